"""The half-plane ℍ = {Im s ≤ −ρ}, where v = ρw has |v| ≤ 1, as one region or as two.

On a region, functions of s are function balls, and the norm of a ball bounds its modulus there.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from flint import acb, arb, fmpq

from ...arithmetic.algebra import HALF, Value
from ...arithmetic.functions import Function
from ...arithmetic.numbers import EXACT_I, Number
from ...problems.systems.problem import Place
from ...refusal import require
from .pointwise import Pointwise, in_v


class Region(ABC):
    """A part of ℍ. A *hint* is an exact polynomial: in v if R = ρ, and in ξ = −1 − 2iv if not."""

    name: str

    def __init__(self, rho: fmpq, R: fmpq, terms: int) -> None:
        self.rho, self.R, self.terms = rho, R, terms
        self.w = self.series([acb(0), acb(1 / rho)])
        self.place = Place(self.w, self.over_w)

    @abstractmethod
    def series(self, coefficients: Sequence[acb]) -> Function:
        """The polynomial in v with these coefficients."""

    @abstractmethod
    def with_slope(self, hint: Function) -> tuple[Function, Function]:
        """A hint p, and v dp/dv."""

    @abstractmethod
    def times_v(self, f: Function, k: int) -> Function:
        """vᵏf."""

    @abstractmethod
    def over_v(self, f: Function, k: int) -> Function:
        """f/vᵏ, for a function that is O(vᵏ) at infinity."""

    @abstractmethod
    def reach(self, r: arb, m: int) -> arb:
        """A radius for which the ball about ŷ holds every point within r|v|^m of it."""

    def over_w(self, f: Value) -> Value:
        """sf, for a function that vanishes at infinity."""
        return self.over_v(self.w.lift(f), 1) * Number(self.rho)


class Outer(Region):
    """|s| ≥ R, in t = Rw. The balls are those of the whole disc |t| ≤ 1, and v = (ρ/R)t."""

    name = "the outer region"

    def series(self, coefficients: Sequence[acb]) -> Function:
        ratio = arb(self.rho / self.R)
        return Function.of([x * ratio**k for k, x in enumerate(coefficients)]).keeping(self.terms)

    def hint_in_v(self, hint: Function) -> Function:
        """A hint, as an exact polynomial in v."""
        return hint if self.rho == self.R else in_v(hint)

    def polynomial(self, p: Function) -> Function:
        """An exact polynomial in v."""
        return p.keeping(self.terms) if self.rho == self.R else self.series(p.midpoints())

    def with_slope(self, hint: Function) -> tuple[Function, Function]:
        p = self.hint_in_v(hint)
        return self.polynomial(p), self.polynomial(p.derivative().shift(1))

    def times_v(self, f: Function, k: int) -> Function:
        return f.shift(k).times(Number((self.rho / self.R) ** k)).keeping(self.terms)

    def over_v(self, f: Function, k: int) -> Function:
        """The lemmas show that the dropped terms are 0. As a guard, their balls must hold 0."""
        for order in range(k):
            least = f.coefficient(order).abs_lower()
            require("the guard on a term that must vanish at infinity", least, "≤", 0)
        return f.shift(-k).times(Number((self.R / self.rho) ** k))

    def reach(self, r: arb, m: int) -> arb:
        """The ball holds ŷ + vᵐu for each constant |u| ≤ r, and one of those meets the point."""
        return r * arb(self.rho / self.R) ** m


class Inner(Region):
    """The rest of ℍ, in ξ, which maps ℍ onto the unit disc. There v = i(1 + ξ)/2, and |s| ≤ R."""

    name = "the inner region"

    def series(self, coefficients: Sequence[acb]) -> Function:
        total: Function = Pointwise.of([], self.terms)
        for x in reversed(coefficients):
            total = self.times_v(total, 1) + x
        return total

    def with_slope(self, hint: Function) -> tuple[Function, Function]:
        p = Pointwise.of_polynomial(hint)
        slope = p.derivative()  # v d/dv = (1 + ξ) d/dξ
        return p.keeping(self.terms), (slope + slope.shift(1)).keeping(self.terms)

    def times_v(self, f: Function, k: int) -> Function:
        v = Pointwise.of([EXACT_I * HALF, EXACT_I * HALF])
        for _ in range(k):
            f = f * v
        return f

    def over_v(self, f: Function, k: int) -> Function:
        """Here |1 + ξ| = 2|v| ≥ 2ρ/R."""
        if not isinstance(f, Pointwise):
            raise ArithmeticError("two kinds of function ball meet")
        for _ in range(k):
            f = f.over_one_plus_xi(arb(self.R / (2 * self.rho)))
        return f.times(acb(0, -2) ** k)

    def reach(self, r: arb, m: int) -> arb:
        """The whole radius, since |v| reaches 1."""
        return r


def regions(rho: fmpq, R: fmpq, terms: int, outer_terms: int) -> list[Region]:
    """Regions that cover ℍ. The balls of the first are in the variable of the hints."""
    require("the regions, ρ ≤ R,", rho, "≤", R)
    if rho == R:
        return [Outer(rho, R, terms)]
    return [Inner(rho, R, terms), Outer(rho, R, outer_terms)]
