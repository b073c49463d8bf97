"""Whether a field's equilibria come in curves, as a conservation law makes them. Never rigorous."""

import random
from collections.abc import Sequence
from typing import Any

from flint import arb

from stokes_checker import NotProvedError, System
from stokes_checker.arithmetic.algebra import Value
from stokes_checker.arithmetic.expressions.duals import derivatives
from stokes_checker.arithmetic.expressions.linear import identity
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.problems.systems.field.point import field, jacobian
from stokes_checker.problems.systems.values import bind

from .equations import rows_of
from .newton import NEGLIGIBLE, Values, refined, rough_solution
from .program import Program
from .spectrum import eigenvalues, rates
from .starts import starts

EQUILIBRIUM_STARTS, EQUILIBRIUM_STEPS = 12, 12
PUSH = 1e-3  # relative: how far an equilibrium is left, to see whether Newton's method returns
CONSERVATION = (
    "a conservation law gives a zero eigenvalue at every equilibrium: if the model has one, use it"
    " to remove a variable"
)


class Equilibria:
    """F = 0. Newton's method moves the variables, and leaves the parameters as they start."""

    def __init__(self, system: System) -> None:
        self.n = len(system.equations)
        self.moving = [name in system.point for name in system.unknowns]

        def record(x: list[Value]) -> list[Value]:
            gradients = derivatives(lambda y: field(system, bind(system, y)), x, identity(len(x)))
            kept = (
                y if moves else Number(0)
                for row in gradients
                for y, moves in zip(row, self.moving, strict=True)
            )
            return [*field(system, bind(system, x)), *kept]

        self.program = Program(len(self.moving), record)

    def __call__(self, x: Sequence[Any]) -> Values:
        flat = self.program(x)
        return Values(flat[: self.n], rows_of(flat[self.n :], self.n, len(x)), 0)


def conservation_refusal(system: System, guess: list[float | None]) -> NotProvedError | None:
    """The explanation of a failed search, if every equilibrium that is met lies on a curve."""
    equilibria, met = Equilibria(system), []
    for start in starts(guess, EQUILIBRIUM_STARTS):
        if x := rough_solution(equilibria, start):
            met.append(neighbour(equilibria, x))
    on_curves = [x for x in met if x is not None]
    if not met or len(on_curves) < len(met):
        return None
    A = jacobian(system, bind(system, [Number(y) for y in on_curves[0]]))
    if not any(z.is_zero() for z in rates(A)):  # They are only close together.
        return None
    return NotProvedError(
        "no Hopf-zero point was found: the equilibria seem to form curves, and one has the"
        f" eigenvalues {eigenvalues(A)}; {CONSERVATION}"
    )


def lies_on_a_curve(system: System, values: list[Number]) -> bool:
    """Whether the equilibrium at these values has others very near it."""
    loose = system._replace(point=dict.fromkeys(system.point))
    named = dict(zip(system.values, values, strict=True))
    x = [arb(named[name].re).mid() for name in loose.unknowns]
    return neighbour(Equilibria(loose), x) is not None


def neighbour(equilibria: Equilibria, x: Sequence[Any]) -> list[arb] | None:
    """Another equilibrium very near x, at the same parameters, if there is one."""
    rng = random.Random(0)
    pushed = [
        y + rng.uniform(-PUSH, PUSH) * (1 + abs(y)) if moves else y
        for y, moves in zip(x, equilibria.moving, strict=True)
    ]
    other, error, _ = refined(equilibria, pushed, EQUILIBRIUM_STEPS)
    apart = max(float(abs(a - b) / (1 + abs(b))) for a, b in zip(other, x, strict=True))
    return other if error < NEGLIGIBLE and PUSH / 1000 < apart < 10 * PUSH else None
