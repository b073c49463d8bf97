"""Whether a point that meets the Hopf-zero conditions is degenerate. Exact data decide it."""

from contextlib import suppress
from functools import partial

from stokes_checker import InputError, NotProvedError, StokesError, System
from stokes_checker.arithmetic.expressions.duals import mixed
from stokes_checker.arithmetic.expressions.linear import dot, image, invert, multiply, transpose
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.format.certificate import Interval
from stokes_checker.format.systems.hints import Hyperbolic
from stokes_checker.problems.systems.field.point import as_ball, field, jacobian
from stokes_checker.problems.systems.field.problem import alpha_squared, positive_root
from stokes_checker.problems.systems.spectra import at_matrix, best_column, characteristic, divided
from stokes_checker.problems.systems.values import bind

from .symmetry import has_mirror

OTHER_BIFURCATION = "another bifurcation, for which Θ is not defined"
BREAK_IT = "a parameter that breaks the symmetry may give a proper point"
UNNAMED = (
    f"{OTHER_BIFURCATION}; it mostly comes from a symmetry or an invariant plane, and {BREAK_IT}"
)
PITCHFORK = (
    f"a pitchfork–Hopf point, {OTHER_BIFURCATION}; a change of signs keeps the field and reverses"
    f" the kernel, and {BREAK_IT}"
)
CUSP = (
    f"a cusp–Hopf point, {OTHER_BIFURCATION}; other values of the fixed parameters may give a"
    " proper point. If a symmetry reverses the kernel, it is a pitchfork–Hopf point, and needs a"
    " parameter that breaks the symmetry"
)


def degeneracy(system: System, box: list[Interval], hints: Hyperbolic | None) -> StokesError | None:
    """The refusal of a solution in this box, unless α² and the Z² term are proved not to be 0."""
    values = bind(system, [as_ball(x) for x in box[: len(system.unknowns)]])
    omega = alpha_squared(jacobian(system, values), box, hints)
    try:
        positive_root(omega)
    except StokesError as error:
        return type(error)(f"{error}; this is {UNNAMED}")
    kernel = Kernel(system, values, omega)
    term, what = kernel.quadratic_term(), "the Z² term along the kernel is 0"
    if term.is_nonzero():
        return None
    if term.is_zero():
        return InputError(f"{what}, so this is {kernel.bifurcation()}")
    return NotProvedError(
        f"balls cannot decide whether {what}; if so, this is {kernel.bifurcation()}"
    )


class Kernel:
    """The field along a vector v with DF·v = 0, as a row p with p·DF = 0 measures it. This needs
    α² but not α, so it is exact on exact data."""

    def __init__(self, system: System, values: list[Number], omega: Number) -> None:
        self.system, self.values = system, values
        self.A, one, zero = jacobian(system, values), Number(1), Number(0)
        chi_H, _ = divided(characteristic(self.A), [one, zero, omega, zero])
        self.projector = multiply(at_matrix([one, zero, omega], self.A), at_matrix(chi_H, self.A))
        self.v, self.p = best_column(self.projector), best_column(transpose(self.projector))

    def derivative(self, *directions: list[Number]) -> list[Number]:
        """The mixed derivative of F along these directions."""
        still = [Number(0)] * len(self.system.parameters)
        return mixed(partial(field, self.system), self.values, *(still + x for x in directions))

    def quadratic_term(self) -> Number:
        """A multiple of the Z² term."""
        return Number.of(dot(self.p, self.derivative(self.v, self.v)))

    def cubic_term(self) -> Number:
        """A multiple of the Z³ term on the centre manifold, if the Z² term is 0. That manifold
        bends by −hZ²/2, where DF·h = D²F(v, v). Adding the projector makes DF invertible."""
        rows = zip(self.A, self.projector, strict=True)
        regular = [[x + y for x, y in zip(*pair, strict=True)] for pair in rows]
        v = self.v
        h = image(invert(regular, "singular", "DF off its kernel"), self.derivative(v, v))
        own, bent = dot(self.p, self.derivative(v, v, v)), dot(self.p, self.derivative(v, h))
        return Number.of(own - 3 * bent)

    def bifurcation(self) -> str:
        """What the point is if the Z² term is 0, and what may be done about it."""
        with suppress(StokesError):
            if self.cubic_term().is_nonzero():
                return PITCHFORK if has_mirror(self.system, self.values, self.v) else CUSP
        return UNNAMED
