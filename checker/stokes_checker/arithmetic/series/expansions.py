"""Series Σ c·ξᵏe^(int) modulo a power of ξ, in which each coefficient stands by itself.

No harmonic is ever cut, so every coefficient that a series has is a true one.
"""

from collections.abc import Callable
from typing import Self

from flint import acb, ctx, fmpq

from ...limits import METER
from ...refusal import InputError, require
from ..algebra import Algebra, Value
from ..functions import UNCUT
from ..numbers import Number, require_zero
from .surds import Surd

SparseTerms = dict[tuple[int, int], Value]
"""The coefficient of each ξᵏe^(int), under the key (k, n). A missing one is exactly 0."""


class Expansion(Algebra):
    """A series modulo ξ^end, whose coefficients are surds. With no `end` it is a polynomial."""

    rank = 2

    def __init__(self, terms: SparseTerms, end: int = UNCUT) -> None:
        self.end = end
        self.terms = {key: x for key, x in terms.items() if key[0] < end and not x.is_zero()}

    @staticmethod
    def scalar(x: Value) -> Value:
        """A number as a coefficient."""
        return Surd.of(x)

    @classmethod
    def of(cls, f: Value, end: int = UNCUT) -> Self:
        """A number or a series, as a series of this kind, modulo at most ξ^end."""
        if not isinstance(f, Expansion):
            return cls({(0, 0): cls.scalar(f)}, end)
        return cls({key: cls.scalar(x) for key, x in f.terms.items()}, min(end, f.end))

    def order(self, k: int) -> dict[int, Value]:
        """The harmonics of the term in ξᵏ."""
        if k >= self.end:
            raise ArithmeticError("a series does not reach this order")
        return {n: x for (j, n), x in self.terms.items() if j == k}

    def below(self, k: int) -> Self:
        """The polynomial of the terms below ξᵏ."""
        if k > self.end:
            raise ArithmeticError("a series does not reach this order")
        return type(self)({key: x for key, x in self.terms.items() if key[0] < k})

    def plus(self, other: Value) -> Self:
        g = other if isinstance(other, Expansion) else self.of(other)
        spend_on(len(self.terms) + len(g.terms))
        terms = dict(self.terms)
        for key, x in g.terms.items():
            terms[key] = terms[key] + x if key in terms else x
        return type(self)(terms, min(self.end, g.end))

    def times(self, other: Value) -> Self:
        g = other if isinstance(other, Expansion) else self.of(other)
        spend_on(len(self.terms) * len(g.terms))
        end, rising = min(self.end, g.end), sorted(g.terms.items())
        terms: SparseTerms = {}
        for (j, m), x in self.terms.items():
            for (k, n), y in rising:
                if j + k >= end:
                    break
                key = j + k, m + n
                terms[key] = terms[key] + x * y if key in terms else x * y
        return type(self)(terms, end)

    def split(self) -> tuple[Number, Self]:
        """Prove that the term of order 0 is a constant. Return it, and the later terms."""
        first = self.order(0)
        for n in first.keys() - {0}:
            self.require_steady(n, first[n])
        constant: Value = first.get(0, self.scalar(0))
        later = {key: x for key, x in self.terms.items() if key[0] > 0}
        return Number.of(constant), type(self)(later, self.end)

    @staticmethod
    def require_steady(n: int, x: Value) -> None:
        """Prove that a harmonic of the order 0 is not there."""
        fault = "a divisor, and the argument of a function, must be free of t at w = 0"
        require_zero(x, fault, f"its harmonic {n}")

    def substituted(self, ratio: Callable[[int], Value]) -> Self:
        """1 + a₁f + a₂f² + …, where aⱼ/aⱼ₋₁ = ratio(j), for an f with no term of order 0."""
        if self.terms and self.end == UNCUT:
            raise InputError("it must be a polynomial")
        total, summand, j = self.of(0, self.end), self.of(1, self.end), 0
        while summand.terms:  # Each starts at a higher order than the last.
            total, j = total + summand, j + 1
            summand = summand * ratio(j) * self
        return total

    def inverse(self) -> Self:
        c, later = self.split()
        return later.times(c.inverse()).substituted(lambda j: -1).times(c.inverse())

    def exp(self) -> Self:
        c, later = self.split()
        return later.substituted(lambda j: fmpq(1, j)).times(c.exp())

    def log(self) -> Self:
        c, later = self.split()
        log_c, x = c.log(), later.times(c.inverse())
        return x.times(x.substituted(lambda j: fmpq(-j, j + 1))).plus(log_c)

    def power(self, r: Value) -> Self:
        c, later = self.split()
        c.log()  # This proves that c is off the cut.
        binomial = later.times(c.inverse()).substituted(lambda j: (r + 1 - j) * fmpq(1, j))
        return binomial.times(c.power(r))


class BallExpansion(Expansion):
    """The same with `acb` balls for coefficients, where no 0 has to be proved."""

    @staticmethod
    def scalar(x: Value) -> acb:
        return x.ball() if isinstance(x, Number) else acb(x)

    @staticmethod
    def require_steady(n: int, x: Value) -> None:
        """The same expression in surds has proved that it is 0. This is only a guard."""
        require("a harmonic of the order 0 that holds 0", x.abs_lower(), "=", 0)


def spend_on(products: int) -> None:
    """Count this many operations on coefficients."""
    METER.spend((4 + products) * (1 + ctx.prec // 2**10))
