"""The angle and the logarithm. Neither is a series, and each may enter F in a few ways only."""

from collections.abc import Callable
from typing import NoReturn

from flint import fmpq

from ... import limits
from ...arithmetic.algebra import HALF, Algebra, Value
from ...arithmetic.numbers import Number
from ...arithmetic.series.expansions import Expansion
from ...arithmetic.series.surds import Surd
from ...refusal import InputError

Lift = Callable[[Expansion], Value]
"""From an exact polynomial in w^ϰ and e^(it) to the kind of series that F is evaluated in."""


class Restricted(Algebra):
    """A value that refuses each operation, unless a subclass allows it."""

    rank = 3
    rule: str

    def refuse(self) -> NoReturn:
        """Say how the value may be used."""
        raise InputError(self.rule)

    def require_constant(self, other: Value) -> None:
        """Refuse a factor that is no constant."""
        if isinstance(other, Algebra) and not isinstance(other, Number):
            self.refuse()

    def plus(self, other: Value) -> Value:
        self.refuse()

    def inverse(self) -> Value:
        self.refuse()

    def exp(self) -> Value:
        self.refuse()

    def log(self) -> Value:
        self.refuse()


class Angle(Restricted):
    """A constant multiple of t."""

    rule = (
        "the angle may enter only as sin(k*t) and cos(k*t), with a whole k;"
        " write out a phase, and rescale t to the period 2π"
    )

    def __init__(self, multiple: Surd, lift: Lift) -> None:
        self.multiple, self.lift = multiple, lift

    def times(self, other: Value) -> "Angle":
        self.require_constant(other)
        return Angle(self.multiple * other, self.lift)

    def apply(self, name: str) -> Value:
        k = self.multiple.fraction()
        if name not in ("sin", "cos") or k is None or k.q != 1:
            self.refuse()
        limits.bound("a harmonic", abs(int(k.p)), limits.HARMONIC)
        c = Surd.of(Number(0, -HALF) if name == "sin" else HALF)
        up, down = Expansion({(0, int(k.p)): c}), Expansion({(0, -int(k.p)): c.conjugate()})
        return self.lift(up + down)


class Logarithmic(Restricted):
    """factor·log 𝔪 + rest, where the factor is not 0. `monomial` gives a whole power of 𝔪."""

    rule = (
        "the logarithm of the start may only be added, multiplied by an exact constant, or put"
        " into exp, where it must give a whole power of its argument; in the end it must cancel"
    )

    def __init__(self, factor: Surd, rest: Value, monomial: Callable[[int], Value]) -> None:
        self.factor, self.rest, self.monomial = factor, rest, monomial

    def like(self, factor: Surd, rest: Value) -> Value:
        """Another multiple of the same logarithm. If that is exactly 0, the rest alone."""
        return rest if factor.is_zero() else Logarithmic(factor, rest, self.monomial)

    def plus(self, other: Value) -> Value:
        if isinstance(other, Logarithmic):
            return self.like(self.factor + other.factor, self.rest + other.rest)
        return self.like(self.factor, self.rest + other)

    def times(self, other: Value) -> Value:
        self.require_constant(other)
        return self.like(self.factor * other, self.rest * other)

    def exp(self) -> Value:
        j = self.factor.fraction()
        if j is None or j.q != 1 or j < fmpq(0):
            self.refuse()
        limits.bound("a whole exponent", int(j.p), limits.POWER)
        return self.monomial(int(j.p)) * self.rest.exp()
