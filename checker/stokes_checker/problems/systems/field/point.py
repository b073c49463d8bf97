"""The Hopf-zero point: exact conditions, and Krawczyk's test for those that are not."""

from collections.abc import Sequence
from functools import partial

from flint import arb, fmpq

from ....arithmetic.algebra import Value
from ....arithmetic.discs import UNIT_INTERVAL
from ....arithmetic.expressions.duals import Map, derivatives
from ....arithmetic.expressions.linear import dot, identity, image, invert, multiply, trace
from ....arithmetic.numbers import Number, require_zero
from ....format.certificate import Interval
from ....format.systems.system import System
from ....limits import METER
from ....refusal import InputError, NotProvedError, require
from ..spectra import characteristic, divided, outside_hyperbolic_blocks, submatrix
from ..values import bind, right_sides


def field(system: System, values: Sequence[Value]) -> list[Value]:
    """F, at values of the parameters and of the variables."""
    return right_sides(system, dict(zip(system.values, values, strict=True)))


def jacobian(system: System, values: Sequence[Value]) -> list[list[Value]]:
    """DF, at values of the parameters and of the variables."""
    still = [Number(0)] * len(system.parameters)
    return derivatives(
        partial(field, system), values, [still + unit for unit in identity(len(system.equations))]
    )


def conditions(
    system: System,
    unknowns: Sequence[Value],
    omega: fmpq | None = None,
    kept: Sequence[int] | None = None,
) -> list[Value]:
    """The numbers that vanish at a Hopf-zero point: F, and then some of DF.

    For three variables those are its trace and its determinant. For more, they say that
    z(z² + ω) divides the characteristic polynomial of DF, or of its `kept` rows and columns.
    If ω is not given, it is the last unknown.
    """
    values = bind(system, unknowns[: len(system.unknowns)])
    A = jacobian(system, values)
    if len(A) == 3:
        top, (a, b, c), (d, e, f) = A
        determinant = dot(top, [b * f - c * e, c * d - a * f, a * e - b * d])
        return [*field(system, values), trace(A), determinant]
    *upper, at_zero = characteristic(A if kept is None else submatrix(A, kept))
    alpha_squared = unknowns[-1] if omega is None else Number(omega)
    _, remainder = divided(upper, [Number(1), Number(0), alpha_squared])
    return [*field(system, values), at_zero, *remainder]


def kept_variables(system: System, B: Sequence[Number]) -> list[int] | None:
    """Some of the variables, whose characteristic polynomial divides that of DF throughout the
    box; or None for all. It may have exact zeros where the whole polynomial has only balls."""
    if len(system.equations) == 3:
        return None
    A = jacobian(system, bind(system, B[: len(system.unknowns)]))
    if all(x.is_exact() for row in A for x in row):
        return None
    kept = outside_hyperbolic_blocks(A)
    return kept if 3 <= len(kept) < len(A) else None


def condition_labels(system: System, kept: Sequence[int] | None) -> list[str]:
    """What each of the conditions is."""
    rates = [f"{x}'" for x in system.equations]
    if len(rates) == 3:
        return [*rates, "the trace", "the determinant"]
    chi = "the characteristic polynomial"
    if kept is not None:
        chi = f"the neutral factor of {chi}"
    return [
        *rates,
        f"the value at 0 of {chi}",
        f"the linear term of {chi} over z, modulo z² + α²,",
        f"the constant term of {chi} over z, modulo z² + α²,",
    ]


def as_ball(interval: Interval) -> Number:
    """A real ball that holds the interval."""
    return Number(interval.centre + UNIT_INTERVAL * interval.radius)


def verify_point(
    system: System, box: Sequence[Interval], omega: fmpq | None = None
) -> list[Number]:
    """Prove that the conditions hold for some unknowns in the box. Return balls that hold the
    parameters and the coordinates there."""
    B = [as_ball(interval) for interval in box]
    kept = kept_variables(system, B)
    on_box = conditions(system, B, omega, kept)
    if box:
        open_rows = [n for n, value in enumerate(on_box) if not value.is_zero()]
        require("Krawczyk, as many conditions as unknowns,", len(open_rows), "=", len(box))

        def G(unknowns: list[Value]) -> list[Value]:
            values = conditions(system, unknowns, omega, kept)
            return [values[n] for n in open_rows]

        krawczyk(G, box)
    else:
        labelled = list(zip(on_box, condition_labels(system, kept), strict=True))
        surely_wrong = [(value, label) for value, label in labelled if value.is_nonzero()]
        for value, label in surely_wrong or labelled:
            require_zero(value, "not a Hopf-zero point", label)
    return bind(system, B[: len(system.unknowns)])


def krawczyk(G: Map, box: Sequence[Interval]) -> None:
    """Prove that G has a zero in the box, whose centre is c:
    c − C·G(c) + (1 − C·DG(box))(box − c) lies in the interior of the box."""
    B = [as_ball(interval) for interval in box]
    unit = identity(len(box))
    DG = derivatives(G, B, unit)
    try:
        inverse = invert(DG, "singular", "DG")
    except (InputError, NotProvedError):
        METER.spend(0)  # If its limit was the cause, that refusal stands.
        raise NotProvedError("Krawczyk, an invertible DG on the box, fails") from None
    C = [[Number(arb(x.re).mid()) for x in row] for row in inverse]
    newton = image(C, G([Number(centre) for centre, _ in box]))
    for j, row in enumerate(multiply(C, DG)):
        spread = [abs((x - y).ball()) for x, y in zip(unit[j], row, strict=True)]
        reach = abs(newton[j].ball()) + dot(spread, [radius for _, radius in box])
        require("Krawczyk, the image lies inside the box,", reach, "<", box[j].radius)
