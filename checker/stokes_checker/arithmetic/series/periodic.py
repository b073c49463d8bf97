"""Balls of functions of ξ and of an angle t, in the norm ‖Σ fₖₙξᵏe^(int)‖ = Σ|fₖₙ|."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple, Self

from flint import acb, arb, ctx

from ..algebra import Value
from ..balls import FunctionBall
from ..functions import ROUNDING_GUARD, Function
from ..numbers import Number
from . import guesses
from .rows import Rows, row_products


class Cut(NamedTuple):
    """What a centre keeps: so many orders, and the harmonics up to this one in absolute value."""

    terms: int
    harmonics: int


class Periodic(FunctionBall):
    """The functions within `radius` of p = Σ rows[n](ξ)·e^(int). Each row is exact."""

    def __init__(self, rows: Rows, radius: arb, cut: Cut) -> None:
        self.rows, self.radius, self.cut = rows, radius, cut

    @classmethod
    def of(cls, rows: Mapping[int, Function], radius: arb, cut: Cut) -> Self:
        """A ball that holds all within `radius` of these balls of harmonics. What is beyond the
        cut, or below the precision, goes into its radius."""
        unit = max((row.top for row in rows.values()), default=0) - ctx.prec - ROUNDING_GUARD
        kept = {}
        for n, row in rows.items():
            if abs(n) > cut.harmonics or row.top < unit + ROUNDING_GUARD // 2:
                radius += row.size + row.radius
            else:
                row = row.cut(cut.terms)
                if row.exponent < unit - 2 * ROUNDING_GUARD:
                    row = row.in_units(unit)
                radius += row.radius
                kept[n] = row.centre()
        return cls(kept, radius.upper(), cut)

    def lift(self, x: Value) -> "Periodic":
        """A constant, or a ball of this kind, as a ball of this kind."""
        return x if isinstance(x, Periodic) else self.of({0: Function.of([x])}, arb(0), self.cut)

    @cached_property
    def size(self) -> arb:
        return sum((row.size for row in self.rows.values()), arb(0))

    def norm(self) -> arb:
        return sum((row.norm() for row in self.rows.values()), self.radius).upper()

    def centre(self) -> Self:
        return type(self)(self.rows, arb(0), self.cut)

    def widened(self, error: arb) -> Self:
        return type(self)(self.rows, (self.radius + error).upper(), self.cut)

    def constant(self) -> acb:
        return self.rows[0].constant() if 0 in self.rows else acb(0)

    def variation(self) -> arb:
        return sum((row.norm() if n else row.variation() for n, row in self.rows.items()), arb(0))

    def euler_derivative(self) -> Self:
        if not self.radius.is_zero():
            raise ArithmeticError("a function ball has no derivative")
        rows = {n: row.euler_derivative() for n, row in self.rows.items()}
        return type(self)(rows, self.radius, self.cut)

    def shift(self, k: int) -> Self:
        """ξᵏf. For k < 0 it holds (f − its terms below ξ⁻ᵏ)·ξᵏ."""
        return type(self)({n: row.shift(k) for n, row in self.rows.items()}, self.radius, self.cut)

    def __neg__(self) -> Self:
        return type(self)({n: -row for n, row in self.rows.items()}, self.radius, self.cut)

    def plus(self, other: Value) -> Self:
        if isinstance(other, Number | int) and Number.of(other).is_zero():
            return self
        g = self.lift(other)
        if not g.rows:
            return self.widened(g.radius)
        both = {n: row + g.rows[n] for n, row in self.rows.items() if n in g.rows}
        return self.of(self.rows | g.rows | both, self.radius + g.radius, self.cut)

    def times(self, other: Value) -> Self:
        if isinstance(other, Number) and other.im == 0 and other.re in (0, 1):
            return self if other.re == 1 else self.of({}, arb(0), self.cut)
        g = self.lift(other)
        rows, rounding = row_products(self.rows, g.rows)
        return self.of(rows, rounding + self.radius_of_product(g), self.cut)

    def radius_of_product(self, g: "Periodic") -> arb:
        """A bound on the distance of a product from the product of the centres."""
        radius = self.radius * g.radius
        for one, two in (self, g), (g, self):
            radius += 0 if one.radius.is_zero() else one.radius * two.size
        return radius

    def mean_of_product(self, g: "Periodic") -> Function:
        """A ball of functions of ξ that holds the mean over t of every product."""
        products = [row * g.rows[-n] for n, row in self.rows.items() if -n in g.rows]
        return sum(products, Function.of([])).widened(self.radius_of_product(g))

    def steady(self) -> Self:
        """A ball that holds this one, whose centre has a constant as its term of order 0.

        The derivation ξ∂/∂ξ does not see that order, so exp and log need such a centre.
        """
        moved = sum((abs(row.constant()) for n, row in self.rows.items() if n), arb(0))
        rows = {n: row.shift(-1).shift(1) if n else row for n, row in self.rows.items()}
        return type(self)(rows, (self.radius + moved).upper(), self.cut)

    def guess(self, operation: str) -> Self:
        guess: Self = guesses.near(operation, self.steady().centre())
        return guess.steady().centre()

    def exp(self) -> Self:
        return FunctionBall.exp(self.steady())

    def log(self) -> Self:
        return FunctionBall.log(self.steady())
