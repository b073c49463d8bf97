"""From a real vector field with a Hopf-zero point to an inner equation with two fast unknowns."""

from collections.abc import Sequence

from flint import arb, fmpq

from ..arithmetic.algebra import HALF, Value
from ..arithmetic.duals import linearly, mixed
from ..arithmetic.linear import (
    Matrix,
    identity,
    image,
    invert,
    multiply,
    plus_diagonal,
    trace,
    transpose,
)
from ..arithmetic.numbers import EXACT_I, Number, require_nonzero
from ..format.certificate import Interval
from ..format.system import System
from ..refusal import InputError, require
from .constants import HopfZero, Real, SystemConstants
from .point import field, jacobian, verify_point
from .problem import Place, Problem


class FieldProblem(Problem):
    """F in the coordinates x = x₀ + φq + ϕq̄ + Zv, where it is N; with Z = −w and (φ, ϕ) = wy.

    DF·q = −iαq with 1/2 at the variable `along`; DF·v = 0, and N₃ = Z² + … on the Z axis.
    No constant of F can be complex, so x₀, DF and v are real.
    """

    def __init__(self, system: System, box: Sequence[Interval], scales: Sequence[arb]) -> None:
        self.system, self.values = system, verify_point(system, box)
        A = jacobian(system, self.values)
        alpha = frequency(A)
        rotation = best_column(multiply(A, plus_diagonal(A, [-EXACT_I * alpha] * 3)))
        kernel = best_column(plus_diagonal(multiply(A, A), [alpha * alpha] * 3))
        q = self.measured_along(rotation)
        self.use_basis(q, kernel)
        self.use_basis(q, self.normalised(kernel))
        J = [[-EXACT_I * alpha, Number(0)], [Number(0), EXACT_I * alpha]]
        super().__init__([False, False], J, alpha, scales)
        phi, varphi, _ = identity(3)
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
        self.along = self.system.along or (moving or maybe_moving)[0]
        pivot = parts[self.along]
        require_nonzero(pivot, "choose another along", f"the rotation's part in {self.along}")
        return [x * (2 * pivot).inverse() for x in rotation]

    def normalised(self, kernel: list[Number]) -> list[Number]:
        """The present Z axis, scaled so that N₃ = Z² + … on it. Proves the point non-degenerate."""
        Z = identity(3)[-1]
        quadratic = self.derivative(Z, Z)[-1] * HALF
        require_nonzero(quadratic, "a degenerate Hopf-zero point", "the Z² term along the kernel")
        return [x * quadratic.inverse() for x in kernel]

    def d_plus_i_sigma(self) -> Number:
        """−∂²N₁/∂φ∂Z − iαC, where N₃/w² = 1 − Cw + … along the formal solution φ = aw² + …."""
        phi, _, Z = identity(3)
        a = self.derivative(Z, Z)[0] * (2 * EXACT_I * self.alpha).inverse()
        by_phi_Z = self.derivative(phi, Z)
        C = self.derivative(Z, Z, Z)[-1] * fmpq(1, 6) + 2 * by_phi_Z[-1] * a
        exponent: Number = -by_phi_Z[0] - EXACT_I * self.alpha * Number(C.re)
        return exponent

    def derivative(self, *directions: list[Number]) -> list[Number]:
        """The mixed derivative of N at the origin, along these directions."""
        return mixed(self.N, [Number(0)] * 3, *directions)

    def use_basis(self, q: list[Number], v: list[Number]) -> None:
        """Take (q, q̄, v) as the axes."""
        self.axes: Matrix = transpose([q, [x.conjugate() for x in q], v])
        self.axes_inverse = invert(self.axes, "degenerate", "the eigenvectors")

    def constants(self) -> SystemConstants:
        system = self.system
        values = dict(zip(system.values, self.values, strict=True))
        found = {*system.point, *system.solve, *system.unknowns}
        point = {name: Real.of(value.re).ball for name, value in values.items() if name in found}
        hopf_zero = HopfZero(Real.of(self.b.re), self.along, point, self.first_moving)
        d, sigma = Real.of(self.exponent.re), Real.of(self.exponent.im)
        return SystemConstants(Real.of(self.alpha.re), d, sigma, hopf_zero)

    def N(self, u: Sequence[Value]) -> list[Value]:
        """The field at (φ, ϕ, Z) = u, in these coordinates."""
        x = [x0 + dx for x0, dx in zip(self.values[-3:], image(self.axes, u), strict=True)]
        return image(self.axes_inverse, field(self.system, self.values[:-3] + x))

    def typed(self, y: Sequence[Value], place: Place) -> list[Value]:
        """Ṽⱼ = wyⱼ + (Nⱼ/w)/(N₃/w²). At a Hopf-zero point both divisions are exact for every y."""
        psi = [place.w * x for x in y]
        *N, N3 = (linearly(place.over_w, x) for x in self.N([*psi, -place.w]))
        over_D = linearly(place.over_w, N3).inverse()
        return [x + Nj * over_D for x, Nj in zip(psi, N, strict=True)]


def frequency(A: Matrix) -> Number:
    """α > 0, for a real 3 × 3 matrix whose trace and determinant are 0."""
    alpha_squared = trace(multiply(A, A)) * -HALF
    if alpha_squared.re <= 0:
        cause = "three zero eigenvalues" if alpha_squared.is_zero() else "a neutral saddle"
        raise InputError(f"not a Hopf-zero point, but {cause}: α² is {alpha_squared}")
    require("a Hopf-zero point, 0 < α²,", 0, "<", alpha_squared.re)
    return Number.of(alpha_squared.power(Number(HALF)))


def best_column(projector: Matrix) -> list[Number]:
    """The column with the largest diagonal entry, of a multiple of a projector of rank one."""
    columns = transpose(projector)
    return columns[max(range(len(columns)), key=lambda l: abs(columns[l][l].ball()).mid())]
