"""What every kind of number derives from its sum, product, inverse, exponential and logarithm."""

from abc import ABC, abstractmethod
from typing import Any, TypeAlias

from flint import fmpq

from .discs import I

Value: TypeAlias = Any
"""Any number of the evaluator: an `Algebra`, or an int, a fraction or a ball that meets one."""

HALF = fmpq(1, 2)
FUNCTIONS = ("sqrt", "exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan")


class Algebra(ABC):
    """A commutative algebra over ℂ. Where two kinds meet, the one of higher `rank` computes.

    `inverse` and `log` return only if they have proved the argument away from 0 and from the
    cut (−∞, 0]. So every function here is analytic, on its principal branch, where it returns.
    """

    rank: int

    @abstractmethod
    def plus(self, other: Value) -> Value:
        """The sum with a number of the same or a lower rank."""

    @abstractmethod
    def times(self, other: Value) -> Value:
        """The product with a number of the same or a lower rank."""

    @abstractmethod
    def inverse(self) -> Value:
        """One over this."""

    @abstractmethod
    def exp(self) -> Value:
        """The exponential."""

    @abstractmethod
    def log(self) -> Value:
        """The principal logarithm."""

    def __add__(self, other: Value) -> Value:
        return other.plus(self) if getattr(other, "rank", 0) > self.rank else self.plus(other)

    def __mul__(self, other: Value) -> Value:
        return other.times(self) if getattr(other, "rank", 0) > self.rank else self.times(other)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Value:
        return self.times(-1)

    def __sub__(self, other: Value) -> Value:
        return self + -other

    def __rsub__(self, other: Value) -> Value:
        return -self + other

    def power(self, r: Value) -> Value:
        """The principal power."""
        return (self.log() * r).exp()

    def apply(self, name: str) -> Value:
        """One of `FUNCTIONS`, other than sqrt, which is a power."""
        if name in ("exp", "log"):
            return getattr(self, name)()
        if name == "atan":
            return ((1 + self * I).log() - (1 - self * I).log()) * -I * HALF
        if name in ("sin", "cos", "tan"):
            return (self * I).apply(name + "h") * (1 if name == "cos" else -I)
        if name == "tanh":
            return 1 - 2 * (1 + (2 * self).exp()).inverse()
        up, down = self.exp(), (-self).exp()
        return (up + down if name == "cosh" else up - down) * HALF
