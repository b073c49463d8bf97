"""The Hopf-zero point: exact conditions, and Krawczyk's test for those that are not."""

from collections.abc import Sequence
from functools import partial

from flint import arb

from ..arithmetic.algebra import Value
from ..arithmetic.discs import UNIT_INTERVAL
from ..arithmetic.duals import derivatives
from ..arithmetic.linear import dot, identity, image, invert, multiply, trace
from ..arithmetic.numbers import Number, require_zero
from ..format.certificate import Interval
from ..format.system import System
from ..refusal import InputError, NotProvedError, require
from .values import bind, right_sides


def field(system: System, values: Sequence[Value]) -> list[Value]:
    """F, at values of the parameters and of the variables."""
    return right_sides(system, dict(zip(system.values, values, strict=True)))


def jacobian(system: System, values: Sequence[Value]) -> list[list[Value]]:
    """DF, at values of the parameters and of the variables."""
    still = [Number(0)] * len(system.parameters)
    return derivatives(
        partial(field, system), values, [still + unit for unit in identity(len(system.equations))]
    )


def conditions(system: System, unknowns: Sequence[Value]) -> list[Value]:
    """The five numbers that vanish at a Hopf-zero point: F, and the trace and determinant of DF."""
    values = bind(system, unknowns)
    A = jacobian(system, values)
    cofactors = [A[1][l - 2] * A[2][l - 1] - A[1][l - 1] * A[2][l - 2] for l in range(3)]
    return [*field(system, values), trace(A), dot(A[0], cofactors)]


def verify_point(system: System, box: Sequence[Interval]) -> list[Number]:
    """Prove that the five conditions hold for some values in the returned balls."""
    B = [Number(centre + UNIT_INTERVAL * radius) for centre, radius in box]
    on_box = conditions(system, B)
    if box:
        krawczyk(system, box, B, [n for n, G in enumerate(on_box) if not G.is_zero()])
        return bind(system, B)
    labels = [*(f"{x}'" for x in system.equations), "the trace", "the determinant"]
    for G, label in sorted(zip(on_box, labels, strict=True), key=lambda x: not x[0].is_nonzero()):
        require_zero(G, "not a Hopf-zero point", label)
    return bind(system, B)


def krawczyk(system: System, box: Sequence[Interval], B: list[Number], rows: list[int]) -> None:
    """Prove that the conditions G with these numbers have a zero in the box, which B holds:
    c − C·G(c) + (1 − C·DG(B))(box − c) lies in the interior of the box."""
    require("Krawczyk, as many conditions as unknowns,", len(rows), "=", len(box))

    def G(unknowns: list[Value]) -> list[Value]:
        values = conditions(system, unknowns)
        return [values[n] for n in rows]

    unit = identity(len(box))
    DG = derivatives(G, B, unit)
    try:
        inverse = invert(DG, "singular", "DG")
    except (InputError, NotProvedError):
        raise NotProvedError("Krawczyk, an invertible DG on the box, fails") from None
    C = [[Number(arb(x.re).mid()) for x in row] for row in inverse]
    newton = image(C, G([Number(centre) for centre, _ in box]))
    for j, row in enumerate(multiply(C, DG)):
        spread = [abs((x - y).ball()) for x, y in zip(unit[j], row, strict=True)]
        reach = abs(newton[j].ball()) + dot(spread, [radius for _, radius in box])
        require("Krawczyk, the image lies inside the box,", reach, "<", box[j].radius)
