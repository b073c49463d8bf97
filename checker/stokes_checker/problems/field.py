"""From a real vector field with a Hopf-zero point to an inner equation with two fast unknowns."""

from collections.abc import Sequence

from flint import arb, fmpq

from ..arithmetic.algebra import HALF, Value
from ..arithmetic.duals import linearly, mixed
from ..arithmetic.linear import Matrix, dot, identity, image, invert, multiply, trace, transpose
from ..arithmetic.numbers import Number, require_nonzero
from ..format.certificate import Interval
from ..format.system import System
from ..refusal import InputError, require
from .constants import Constants, HopfZero, Real
from .point import field, jacobian, verify_point
from .problem import I, Place, Problem


class FieldProblem(Problem):
    """F in the coordinates x = x₀ + φq + ϕq̄ + Zv, where it is N; with Z = −w and (φ, ϕ) = wy.

    DF·q = −iαq with 1/2 at the variable `along`; DF·v = 0, and N₃ = Z² + … on the Z axis.
    No constant of F can be complex, so x₀, DF and v are real.
    """

    def __init__(self, system: System, box: Sequence[Interval], scales: Sequence[arb]) -> None:
        self.system, self.values = system, verify_point(system, box)
        A = jacobian(system, self.values)
        square = multiply(A, A)
        alpha = frequency(square)
        q = eigenvector(square, A, -I * alpha)  # A(A − iα) projects on it, up to a factor,
        v = eigenvector(square, identity(3), alpha * alpha)  # and A² + α² on the kernel.
        parts = {x: part for x, part in zip(system.equations, q, strict=True) if not part.is_zero()}
        moving = [x for x, part in parts.items() if part.is_nonzero()]
        # The first variable that the rotation moves is known only if no earlier one is in doubt.
        self.first_moving = moving[0] if moving[:1] == list(parts)[:1] else None
        self.along = system.along or [*moving, *parts][0]
        pivot = q[list(system.equations).index(self.along)]
        require_nonzero(pivot, "choose another along", f"the rotation's part in {self.along}")
        q = [x * (2 * pivot).inverse() for x in q]

        origin, (phi, varphi, Z) = [Number(0)] * 3, identity(3)
        self.use_basis(q, v)
        quadratic = mixed(self.N, origin, Z, Z)[2] * HALF
        require_nonzero(quadratic, "a degenerate Hopf-zero point", "the Z² term along the kernel")
        self.use_basis(q, [x * quadratic.inverse() for x in v])
        super().__init__(
            [False] * 2, [[-I * alpha, Number(0)], [Number(0), I * alpha]], alpha, scales
        )

        self.b = Number(mixed(self.N, origin, phi, varphi)[2].re)
        a = mixed(self.N, origin, Z, Z)[0] * (2 * I * alpha).inverse()  # φ = aw² + …
        by_phi_Z = mixed(self.N, origin, phi, Z)
        cubic = mixed(self.N, origin, Z, Z, Z)[2] * fmpq(1, 6) + 2 * by_phi_Z[2] * a
        self.exponent: Number = -by_phi_Z[0] - I * alpha * Number(cubic.re)  # d + iσ
        self.nu = self.exponent + 1

    def use_basis(self, q: list[Number], v: list[Number]) -> None:
        """Take (q, q̄, v) as the axes."""
        self.axes: Matrix = transpose([q, [x.conjugate() for x in q], v])
        self.axes_inverse = invert(self.axes, "degenerate", "the eigenvectors")

    def constants(self) -> Constants:
        system = self.system
        values = dict(zip(system.values, self.values, strict=True))
        found = {*system.point, *system.solve, *system.unknowns}
        point = {name: Real.of(value.re).ball for name, value in values.items() if name in found}
        hopf_zero = HopfZero(Real.of(self.b.re), self.along, point, self.first_moving)
        d, sigma = Real.of(self.exponent.re), Real.of(self.exponent.im)
        return Constants(Real.of(self.alpha.re), d, sigma, hopf_zero)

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


def frequency(square: Matrix) -> Number:
    """α > 0, from the square of a real matrix whose trace and determinant are 0."""
    alpha_squared = trace(square) * -HALF
    if alpha_squared.re <= 0:
        cause = "three zero eigenvalues" if alpha_squared.is_zero() else "a neutral saddle"
        raise InputError(f"not a Hopf-zero point, but {cause}: α² is {alpha_squared}")
    require("a Hopf-zero point, 0 < α²,", 0, "<", alpha_squared.re)
    return Number.of(alpha_squared.power(Number(HALF)))


def eigenvector(square: Matrix, other: Matrix, factor: Number) -> list[Number]:
    """A column of square + factor·other, which is a multiple of a projector of rank one."""
    columns = [
        [dot(pair, (1, factor)) for pair in zip(*columns, strict=True)]
        for columns in zip(transpose(square), transpose(other), strict=True)
    ]
    return columns[max(range(3), key=lambda l: abs(columns[l][l].ball()).mid())]
