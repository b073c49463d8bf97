"""Balls of polynomials. Unlike a ball of functions, one has a derivative, and can be shifted."""

from collections.abc import Mapping
from typing import NamedTuple

from flint import acb, arb, fmpq

from ..functions import Function
from ..numbers import Number
from .periodic import Periodic
from .shifts import inflated, substituted


class PolynomialBall(NamedTuple):
    """The polynomials in a ball that have orders below `orders`, and harmonics up to `harmonics`
    in absolute value. The centre is one of them."""

    ball: Periodic
    orders: int
    harmonics: int

    def __add__(self, other: "PolynomialBall") -> "PolynomialBall":  # type: ignore[override]
        orders, harmonics = max(self.orders, other.orders), max(self.harmonics, other.harmonics)
        return PolynomialBall(self.ball + other.ball, orders, harmonics)

    def weighted(self, c: Mapping[int, Number]) -> "PolynomialBall":
        """Each harmonic n times Σ cₖnᵏ."""
        if set(c) == {0}:
            return self._replace(ball=self.ball * c[0])
        balls = {k: x.ball() for k, x in c.items()}
        greatest = sum((abs(x) * self.harmonics**k for k, x in balls.items()), arb(0))
        rows = {
            n: row * sum(x * n**k for k, x in balls.items()) for n, row in self.ball.rows.items()
        }
        return self._replace(ball=Periodic.of(rows, self.ball.radius * greatest, self.ball.cut))

    def euler_derivative(self) -> Periodic:
        """ξ∂/∂ξ, which multiplies each term by its order."""
        return self.ball.centre().euler_derivative().widened(self.ball.radius * self.orders)

    def shifted(self, root: int, mu: acb, eta: fmpq) -> Periodic:
        """(1 + ηv)^(−μ) f(v/(1 + ηv)), where v = ξ^root and |η| < 1.

        A row is a sum of powers ξʳ, for r < root, times polynomials in v. The term in vᵏ gains the
        factor (1 + ηv)^(−μ−k), whose norm is at most (1 − |η|)^(−|μ|−k).
        """
        cut, growth = self.ball.cut, arb(1 - abs(eta)) ** -(abs(mu) + fmpq(self.orders, root))
        total = Periodic({}, (self.ball.radius * growth).upper(), cut)
        for n, row in self.ball.rows.items():
            coefficients = row.midpoints()
            for r in range(root):
                if not all(x.is_zero() for x in coefficients[r::root]):
                    gamma, terms = mu + fmpq(r, root), cut.terms // root + 1
                    in_v: Function = substituted(coefficients[r::root], gamma, eta, terms)
                    total += Periodic.of({n: inflated(in_v, root).shift(r)}, arb(0), cut)
        return total
