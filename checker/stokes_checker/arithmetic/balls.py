"""The rules for 1/f, exp f and log f, for every kind of function ball.

The norm is the sum of the moduli of all coefficients. docs/proofs.md proves each rule.
"""

from abc import abstractmethod
from typing import Self

from flint import acb, arb

from ..refusal import require
from .algebra import Algebra
from .discs import Disc


class FunctionBall(Algebra):
    """The functions within `radius` of a polynomial p.

    The rules for exp and log need p and the guess to have a constant as their term of order 0.
    """

    rank = 2
    radius: arb

    @property
    @abstractmethod
    def size(self) -> arb:
        """A quick bound on ‖p‖."""

    @abstractmethod
    def norm(self) -> arb:
        """An exact bound on ‖f‖ for every f in the ball."""

    @abstractmethod
    def centre(self) -> Self:
        """The polynomial p alone."""

    @abstractmethod
    def widened(self, error: arb) -> Self:
        """The ball with `error` added to its radius."""

    @abstractmethod
    def constant(self) -> acb:
        """A ball that holds p₀."""

    @abstractmethod
    def variation(self) -> arb:
        """A bound on ‖p − p₀‖."""

    @abstractmethod
    def euler_derivative(self) -> Self:
        """t·dp/dt, for a ball of radius 0."""

    @abstractmethod
    def guess(self, operation: str) -> Self:
        """A polynomial near 1/p, exp p or log p, which is not trusted."""

    def inverse(self) -> Self:
        """If η = ‖1 − fq‖ < 1, then f has no zero and ‖1/f − q‖ ≤ ‖q‖η/(1 − η)."""
        require("a divisor away from 0", 0, "<", abs(Disc(self.constant(), self.radius).box()))
        q = self.guess("inv")
        eta = (1 - self * q).norm()
        require("a divisor with no zero, ‖1 − fq‖ < 1,", eta, "<", 1)
        return q.widened(q.size * eta / (1 - eta))

    def exp(self) -> Self:
        """With S = ‖p − p₀‖, ‖exp p − q‖ ≤ e^S |q₀ − exp p₀| + e^(2S) ‖tq' − tp'q‖."""
        p, q = self.centre(), self.guess("exp")
        growth = p.variation().exp()
        residual = q.euler_derivative() - p.euler_derivative() * q
        start = abs(q.constant() - p.constant().exp())
        error = growth * (start + growth * residual.norm())
        error += (q.size + error) * self.radius.expm1()
        require("an exponential of a finite size", 0, "≤", error.abs_upper())
        return q.widened(error)

    def log(self) -> Self:
        """If the disc of radius ‖f − p₀‖ about p₀ misses the cut, and m = |p₀| − ‖f − p₀‖, then
        ‖log f − q‖ ≤ |q₀ − log p₀| + (‖tp' − tq'p‖ + the radius of f)/m."""
        p = self.centre()
        p0, reach = p.constant(), p.variation() + self.radius
        clearance = abs(p0) if p0.real >= 0 else abs(p0.imag)
        require("a root or logarithm away from its cut", reach, "<", clearance)
        q = self.guess("log")
        residual = p.euler_derivative() - q.euler_derivative() * p
        start = abs(q.constant() - p0.log())
        return q.widened(start + (residual.norm() + self.radius) / (abs(p0) - reach))
