"""From a real vector field with a Hopf-zero point to an inner equation."""

from collections.abc import Sequence

from flint import arb, fmpq

from ....arithmetic.algebra import HALF, Value
from ....arithmetic.expressions.duals import linearly, mixed
from ....arithmetic.expressions.linear import (
    Matrix,
    identity,
    image,
    invert,
    multiply,
    trace,
    transpose,
)
from ....arithmetic.numbers import EXACT_I, Number, require_nonzero
from ....format.certificate import Interval
from ....format.systems.hints import Hyperbolic
from ....format.systems.system import System
from ....refusal import InputError, require
from ...constants import Real
from ..constants import HopfZero, SystemConstants
from ..problem import Place, Problem
from ..spectra import at_matrix, best_column, characteristic, divided
from .point import as_ball, field, jacobian, verify_point


class FieldProblem(Problem):
    """F in the coordinates x = x₀ + φq + ϕq̄ + Σ uⱼhⱼ + Zv, where it is N.

    DF·q = −iαq with 1/2 at the variable `along`; the hⱼ span the hyperbolic subspace; DF·v = 0,
    and N_Z = Z² + … on the Z axis. The unknowns are y, with Z = −w and (φ, ϕ, u) = wy.
    No constant of F can be complex, so x₀, DF and v are real.
    """

    def __init__(
        self,
        system: System,
        box: Sequence[Interval],
        scales: Sequence[arb],
        hyperbolic: Hyperbolic | None = None,
    ) -> None:
        self.system = system
        self.values = verify_point(system, box, hyperbolic.frequency if hyperbolic else None)
        A = jacobian(system, self.values)
        omega = alpha_squared(A, box, hyperbolic)
        self.alpha = positive_root(omega)
        rotation, kernel = neutral_axes(A, self.alpha, omega)
        q = self.measured_along(rotation)
        fast_axes = [q, [x.conjugate() for x in q], *hyperbolic_axes(A, omega, hyperbolic)]
        self.use_axes([*fast_axes, kernel])  # `normalised` needs N in these provisional axes.
        self.use_axes([*fast_axes, self.normalised(kernel)])
        super().__init__(
            slow=[False] * system.dimension,
            J=self.linear_part(A),
            alpha=self.alpha,
            rotating=2,
            axes=identity(system.dimension),
            scales=scales,
        )
        phi, varphi, *_ = identity(len(A))
        self.b = Number(self.derivative(phi, varphi)[-1].re)
        self.exponent = self.d_plus_i_sigma()
        self.nu = self.exponent + 1

    def measured_along(self, rotation: list[Number]) -> list[Number]:
        """Choose `along` if it is open, and scale the vector to have 1/2 there."""
        parts = dict(zip(self.system.equations, rotation, strict=True))
        maybe_moving = [x for x, part in parts.items() if not part.is_zero()]
        moving = [x for x, part in parts.items() if part.is_nonzero()]
        in_doubt = not moving or moving[0] != maybe_moving[0]
        self.first_moving = None if in_doubt else moving[0]
        candidates = moving or maybe_moving or list(parts)
        self.along = self.system.along or candidates[0]
        pivot = parts[self.along]
        require_nonzero(pivot, "choose another along", f"the rotation's part in {self.along}")
        return [x * (2 * pivot).inverse() for x in rotation]

    def use_axes(self, axes: Matrix) -> None:
        """Prove the axes independent, and take them."""
        self.axes: Matrix = transpose(axes)
        self.axes_inverse = invert(self.axes, "degenerate", "the eigenvectors")

    def normalised(self, kernel: list[Number]) -> list[Number]:
        """The Z axis, scaled so that N_Z = Z² + … on it. Proves the point non-degenerate."""
        Z = identity(len(kernel))[-1]
        quadratic = self.derivative(Z, Z)[-1] * HALF
        require_nonzero(quadratic, "a degenerate Hopf-zero point", "the Z² term along the kernel")
        return [x * quadratic.inverse() for x in kernel]

    def linear_part(self, A: Matrix) -> Matrix:
        """DF on the axes other than Z. Each block is invariant, so the rest is exactly 0."""
        zero, others = Number(0), len(A) - 3
        H = multiply(self.axes_inverse[2:-1], multiply(A, [row[2:-1] for row in self.axes]))
        return [
            [-EXACT_I * self.alpha, zero, *[zero] * others],
            [zero, EXACT_I * self.alpha, *[zero] * others],
            *([zero, zero, *row] for row in H),
        ]

    def d_plus_i_sigma(self) -> Number:
        """−∂²N_φ/∂φ∂Z − iαC, where N_Z/w² = 1 − Cw + … along the formal solution.

        That solution has φ = aw² + …, ϕ = āw² + … and u = u₂w² + …. Their terms in N_Z add to C.
        """
        phi, *_, Z = identity(len(self.axes))
        by_Z_Z, by_phi_Z = self.derivative(Z, Z), self.derivative(phi, Z)
        a = by_Z_Z[0] * (2 * EXACT_I * self.alpha).inverse()
        C = self.derivative(Z, Z, Z)[-1] * fmpq(1, 6) + 2 * by_phi_Z[-1] * a
        if self.n > 2:  # There are hyperbolic unknowns.
            u2 = [-x * HALF for x in image(self.order_inverse(2)[2:], by_Z_Z[:-1])]
            C += self.derivative([Number(0), Number(0), *u2, Number(0)], Z)[-1]
        exponent: Number = -by_phi_Z[0] - EXACT_I * self.alpha * Number(C.re)
        return exponent

    def derivative(self, *directions: list[Number]) -> list[Number]:
        """The mixed derivative of N at the origin, along these directions."""
        return mixed(self.N, [Number(0)] * len(self.axes), *directions)

    def constants(self) -> SystemConstants:
        system = self.system
        values = dict(zip(system.values, self.values, strict=True))
        found = {*system.point, *system.solve, *system.unknowns}
        point = {name: Real.of(value.re).ball for name, value in values.items() if name in found}
        hopf_zero = HopfZero(Real.of(self.b.re), self.along, point, self.first_moving)
        d, sigma = Real.of(self.exponent.re), Real.of(self.exponent.im)
        return SystemConstants(Real.of(self.alpha.re), d, sigma, hopf_zero)

    def N(self, u: Sequence[Value]) -> list[Value]:
        """The field in these coordinates, at u."""
        parameters, point = self.values[: -len(u)], self.values[-len(u) :]
        x = [x0 + dx for x0, dx in zip(point, image(self.axes, u), strict=True)]
        return image(self.axes_inverse, field(self.system, parameters + x))

    def typed(self, y: Sequence[Value], place: Place) -> list[Value]:
        """Ṽⱼ = wyⱼ + (Nⱼ/w)/(N_Z/w²). At a Hopf-zero point both divisions are exact, for any y."""
        psi = [place.w * x for x in y]
        *N, N_Z = (linearly(place.over_w, x) for x in self.N([*psi, -place.w]))
        over_D = linearly(place.over_w, N_Z).inverse()
        return [x + Nj * over_D for x, Nj in zip(psi, N, strict=True)]


def alpha_squared(A: Matrix, box: Sequence[Interval], hints: Hyperbolic | None) -> Number:
    """The ω for which z(z² + ω) divides the characteristic polynomial, at a proved point."""
    if hints is None:
        return Number.of(trace(multiply(A, A)) * -HALF)
    return as_ball(box[-1]) if hints.frequency is None else Number(hints.frequency)


def positive_root(omega: Number) -> Number:
    """Prove that α² = ω is positive, and return α."""
    if omega.re <= 0:
        cause = "three zero eigenvalues" if omega.is_zero() else "a neutral saddle"
        raise InputError(f"not a Hopf-zero point, but {cause}: α² is {omega}")
    require("a Hopf-zero point, 0 < α²,", 0, "<", omega.re)
    return Number.of(omega.power(Number(HALF)))


def neutral_axes(A: Matrix, alpha: Number, omega: Number) -> tuple[list[Number], list[Number]]:
    """Vectors that A multiplies by −iα and by 0, if its characteristic polynomial is
    χ = z(z² + ω)χ_H. By Cayley and Hamilton, columns of χ(z)/(z − the rate) at A will do."""
    one, zero = Number(1), Number(0)
    chi_H, _ = divided(characteristic(A), [one, zero, omega, zero])
    rest = at_matrix(chi_H, A)
    rotation = multiply(at_matrix([one, -EXACT_I * alpha, zero], A), rest)
    kernel = multiply(at_matrix([one, zero, omega], A), rest)
    return best_column(rotation), best_column(kernel)


def hyperbolic_axes(A: Matrix, omega: Number, hints: Hyperbolic | None) -> Matrix:
    """A(A² + ω) times each hint. That matrix has rank at most n − 3. So if these n − 3 axes are
    independent, they span its range, which A keeps."""
    if hints is None:
        return []
    onto_range = at_matrix([Number(1), Number(0), omega, Number(0)], A)
    return [image(onto_range, [Number.exactly(z) for z in vector]) for vector in hints.vectors]
