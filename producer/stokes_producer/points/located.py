"""A point that was found, and a box around it for Krawczyk's test."""

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from flint import arb, ctx, fmpq

from stokes_checker import NotProvedError, System
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.format.certificate import Interval
from stokes_checker.format.systems.hints import Hyperbolic
from stokes_checker.problems.systems.field.point import conditions, verify_point

from .equations import equations_of
from .newton import Values, moved, newton_step, refined
from .spectrum import magnitude

SEARCH_PRECISION, WIDE_PRECISION = 384, 1536  # the second for very large or very small numbers
LEAST_LOST, CENTRE_GUARD = 32, 64  # of a box, and of Newton's method for its centre


class Located(NamedTuple):
    """A system with every value that could be made exact, and numbers for the others.

    In more than three variables α² is one more number, the last, unless it is a fraction.
    """

    system: System
    x: list[arb]
    in_doubt: bool = False  # whether the rotation moves a variable before `along`
    hyperbolic: Hyperbolic | None = None
    precision: int = SEARCH_PRECISION  # of x, and the least at which Newton's method can be run

    @property
    def frequency(self) -> fmpq | None:
        """The exact frequency of the hints, if there is one."""
        return self.hyperbolic.frequency if self.hyperbolic else None

    def box(self) -> list[Interval]:
        """A box that passes Krawczyk's test, about as narrow as the precision allows."""
        if not self.x:
            return []
        if self.hyperbolic is None and self.precision == SEARCH_PRECISION:
            return tested_box(self)
        return estimated_box(self)


def around(x: list[arb], lost: int) -> list[Interval]:
    """The box around x that has lost so many bits of the precision."""
    return [Interval(y, arb((1, lost - ctx.prec)) * (1 + abs(y)).ceil().upper()) for y in x]


def tested_box(located: Located) -> list[Interval]:
    """The narrowest of a few boxes that passes the test."""
    x, _, _ = refined(equations_of(located.system), located.x, 20)
    for lost in LEAST_LOST, 64, 128, ctx.prec // 2:
        box = around(x, lost)
        with suppress(NotProvedError):
            verify_point(located.system, box)
            break
    return box


def estimated_box(located: Located) -> list[Interval]:
    """A box that is well wider than Newton's step from its centre, in the checker's balls. In many
    variables the test itself costs far more than this."""
    precisions = [max(ctx.prec, located.precision) + CENTRE_GUARD]
    while precisions[-1] > 2 * located.precision:  # Each step doubles the digits.
        precisions.append(precisions[-1] // 2 + CENTRE_GUARD)
    with ctx.workprec(precisions[0]):
        equations, x = equations_of(located.system, located.frequency), located.x
    for precision in reversed(precisions):
        with ctx.workprec(precision):
            values = equations(x)
            x = moved(x, newton_step(values, x, -precision // 3)[0])
    x = [(+y).mid() for y in x]
    G = conditions(located.system, [Number(y) for y in x], located.frequency)
    errors = [abs(value.ball()).upper() for value in G]
    with ctx.workprec(located.precision):
        reach = largest_step(values.DG, errors, x)
    return around(x, max(LEAST_LOST, magnitude(reach) + ctx.prec + 16) if reach > 0 else LEAST_LOST)


def largest_step(DG: list[list[arb]], errors: list[arb], x: list[arb]) -> arb:
    """About the largest relative step that errors of these sizes in the conditions could cause."""
    reach = arb(0)
    for j, error in enumerate(errors):
        if not error.is_zero():
            alone = [error if l == j else arb(0) for l in range(len(errors))]
            reach += sum(map(abs, newton_step(Values(alone, DG, 0), x, -ctx.prec // 3)[0]))
    return reach.mid()


def fixed(system: System, values: Mapping[str, fmpq]) -> System:
    """The system with exact values for some of its unknowns."""
    parameters, point = (
        {name: values.get(name, tree) for name, tree in table.items()}
        for table in (system.parameters, system.point)
    )
    return system._replace(parameters=parameters, point=point)
