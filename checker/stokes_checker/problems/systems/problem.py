"""The equation s^πⱼ dyⱼ/ds = Ṽⱼ(y, w) that the lemmas are about, in a basis that splits it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import arb

from ...arithmetic.algebra import Value
from ...arithmetic.expressions.duals import derivatives
from ...arithmetic.expressions.linear import (
    Matrix,
    identity,
    image,
    invert,
    multiply,
    plus_diagonal,
    transpose,
)
from ...arithmetic.functions import Function
from ...arithmetic.numbers import EXACT_I, Number
from ...format.systems.system import System
from ...refusal import require
from ..constants import Real
from .constants import Signature, SystemConstants


class Place(NamedTuple):
    """Where an equation is evaluated: the function w there, and the division by it."""

    w: Value
    over_w: Callable[[Value], Value]


def at_infinity(w: Function, R: arb) -> Place:
    """The disc |t| ≤ 1, where w = t/R. Only what vanishes at w = 0 may be divided by w here."""
    return Place(w, lambda f: w.lift(f).shift(-1) * R)


class Problem(ABC):
    """An inner equation with Ṽ(0, 0) = 0, and a basis P in which ∂V/∂y(0, 0) is block diagonal.

    The first unknowns of that basis are neutral, with the rates Λ: −iα, then iα if two unknowns
    rotate, then 0 for each slow one. The others are hyperbolic, and have a block H.
    A subclass proves all that of its `axes`, and finds ν.
    """

    system: System
    nu: Number

    def __init__(
        self,
        *,
        slow: list[bool],
        J: Matrix,
        alpha: Number,
        rotating: int,
        axes: Matrix,
        scales: Sequence[arb],
    ) -> None:
        self.slow, self.J, self.alpha, self.rotating = slow, J, alpha, rotating
        self.n = len(slow)
        rotations = [-EXACT_I * alpha, EXACT_I * alpha]
        self.Lambda = rotations[:rotating] + [Number(0)] * slow.count(True)
        factors = [Number(1), *(Number(scale.fmpq()) for scale in scales)]
        columns = [[x * c for x in axis] for axis, c in zip(axes, factors, strict=True)]
        self.P: Matrix = transpose(columns)
        self.P_inverse = invert(self.P, "degenerate", "the eigenvectors")
        self.order_inverses: dict[int, Matrix] = {}

    @abstractmethod
    def typed(self, y: Sequence[Value], place: Place) -> list[Value]:
        """Ṽ, in the typed unknowns."""

    def constants(self) -> SystemConstants:
        """The constants that a theorem states."""
        return SystemConstants(Real.of(self.alpha.re), Real.of(self.nu.re), Real.of(self.nu.im))

    def hyperbolic_block(self) -> Matrix:
        """H. The slow rows of ∂V/∂y(0, 0) are 0, and its fast rows are those of J̃."""
        rows = zip(self.J, self.slow, strict=True)
        linear = [[Number(0)] * self.n if slow else row for row, slow in rows]
        neutral = len(self.Lambda)
        axes = [row[neutral:] for row in self.P]
        return multiply(self.P_inverse[neutral:], multiply(linear, axes))

    def signature(self) -> Signature:
        """Prove that H has no eigenvalue on the imaginary axis, and count those on each side:
        none of its Gershgorin discs meets the axis."""
        H = self.hyperbolic_block()
        for j, row in enumerate(H):
            radius = sum((abs(x.ball()) for l, x in enumerate(row) if l != j), arb(0))
            require("Gershgorin, a hyperbolic rate,", radius, "<", abs(row[j].ball().real))
        stable = len([row for j, row in enumerate(H) if row[j].re < 0])
        return Signature(stable, len(H) - stable)

    def order_inverse(self, k: int) -> Matrix:
        """(J̃ + kΠ)⁻¹, which gives the formal term of order k. Proves that k is not resonant."""
        k = k if any(self.slow) else 1  # With Π = 0, every order has the same matrix.
        if k not in self.order_inverses:
            rows = plus_diagonal(self.J, [k if slow else 0 for slow in self.slow])
            self.order_inverses[k] = invert(rows, f"a resonance at the order {k}", f"J + {k}Π")
        return self.order_inverses[k]

    def rates(self, y: Sequence[Value], place: Place) -> list[Value]:
        """V = dy/ds, in the basis P."""
        typed = zip(self.typed(image(self.P, y), place), self.slow, strict=True)
        return image(self.P_inverse, [place.w * V if slow else V for V, slow in typed])

    def jacobian(self, y: Sequence[Function], place: Place) -> list[list[Function]]:
        """Prove V analytic on the balls y, and return balls that hold J = ∂V/∂y there."""
        J = derivatives(lambda x: self.rates(x, place), y, identity(self.n))
        return [[place.w.lift(x) for x in row] for row in J]

    def deviation(self, y: Sequence[Function], place: Place) -> list[list[Function]]:
        """The same for J − diag Λ."""
        return plus_diagonal(self.jacobian(y, place), [-rate for rate in self.Lambda])
