"""Complex numbers that stay exact while they can, so that a test for 0 means something."""

from flint import acb, arb, fmpq

from ..limits import METER
from ..refusal import InputError, NotProvedError, require
from .algebra import Algebra, Value

Part = fmpq | arb
EXACT_BITS = 8192  # A longer fraction becomes a ball.
FREE_BITS = 1024  # A longer fraction costs steps.
ROOTS = 64  # Exact roots are looked for up to this order.


def part(x: Part | int) -> Part:
    """A fraction if x is a short one or exactly 0, and otherwise a ball.

    Every exact result comes through here, and the time to reduce it grows with its length.
    """
    if isinstance(x, arb):
        return fmpq(0) if x.is_zero() else x
    fraction = fmpq(x)
    if (bits := fraction.height_bits()) <= FREE_BITS:
        return fraction
    METER.spend(bits // 2**7 + bits * bits // 2**20)
    return fraction if bits <= EXACT_BITS else arb(fraction)


class Number(Algebra):
    """re + i·im, where each part is a fraction or a finite ball. 0 times a ball is exactly 0."""

    rank = 0

    def __init__(self, re: Part | int, im: Part | int = 0) -> None:
        self.re, self.im = part(re), part(im)

    @classmethod
    def of(cls, x: "Number | acb | Part | int") -> "Number":
        """The same number. A part of an `acb` that is 1 or −1 counts as exact."""
        if isinstance(x, acb):
            return cls(*(y.fmpq() if abs(y) == 1 else y for y in (x.real, x.imag)))
        return x if isinstance(x, Number) else cls(x)

    @classmethod
    def exactly(cls, z: acb) -> "Number":
        """The number of a hint, whose parts are exact."""
        return cls(z.real.fmpq(), z.imag.fmpq())

    def ball(self) -> acb:
        """A ball that holds the number."""
        return acb(self.re, self.im)

    def is_exact(self) -> bool:
        """Whether both parts are fractions."""
        return isinstance(self.re, fmpq) and isinstance(self.im, fmpq)

    def is_zero(self) -> bool:
        """Whether the number is proved to be exactly 0."""
        return self.re == 0 and self.im == 0

    def is_nonzero(self) -> bool:
        """Whether the number is proved not to be 0."""
        return self.re != 0 or self.im != 0

    def __str__(self) -> str:
        re, im = (x.str(8, radius=False) if isinstance(x, arb) else x for x in (self.re, self.im))
        return f"{re!s:.60}" if self.im == 0 else f"{re!s:.60} + {im!s:.60} i".replace("+ -", "- ")

    def conjugate(self) -> "Number":
        """The complex conjugate."""
        return Number(self.re, -self.im)

    def plus(self, other: Value) -> "Number":
        z = Number.of(other)
        return Number(self.re + z.re, self.im + z.im)

    def times(self, other: Value) -> "Number":
        z = Number.of(other)
        re = part(self.re * z.re) - part(self.im * z.im)
        return Number(re, part(self.re * z.im) + part(self.im * z.re))

    def inverse(self) -> "Number":
        require_nonzero(self, "not analytic there: a pole", "a divisor")
        if isinstance(self.re, arb) or isinstance(self.im, arb):
            return finite(1 / self.ball())
        return self.conjugate().times(1 / (self.re * self.re + self.im * self.im))

    def exp(self) -> "Number":
        return finite(self.ball().exp())

    def log(self) -> "Number":
        if self.im == 0 and self.re <= 0:
            cause = "a branch point" if self.is_zero() else "a complex value on the branch cut"
            raise InputError(f"not analytic there: {cause}, from a root or logarithm of {self}")
        if not self.im != 0:
            require("a positive argument of a root or logarithm", 0, "<", self.re)
        return finite(self.ball().log())

    def power(self, r: Value) -> "Number":
        """The principal power, which is exact if the base is a power of a fraction."""
        if self.is_zero() and r.im == 0 and r.re > 0:
            return self
        x, y = self.re, r.re
        rational = isinstance(y, fmpq) and self.im == 0 and r.im == 0
        if isinstance(x, fmpq) and rational and x > 0 and max(abs(y.p), y.q) <= ROOTS:
            root = fmpq(x.p.root(int(y.q)), x.q.root(int(y.q)))
            if root ** int(y.q) == x:
                return Number(root ** int(y.p))
        return Number.of(super().power(r))

    def apply(self, name: str) -> "Number":
        """A function, whose value at a real number is proved real."""
        if self.im == 0 and name != "log":
            return finite(acb(getattr(arb(self.re), name)()))
        return Number.of(super().apply(name))


EXACT_I = Number(0, 1)


def finite(z: acb) -> Number:
    """The number in a ball, if that is finite."""
    if not z.is_finite():
        raise NotProvedError("a value is not finite: it is too large, or too near a pole")
    return Number.of(z)


def require_zero(x: Number, fault: str, what: str) -> None:
    """Prove x = 0 exactly. It is the model's fault if x ≠ 0; a ball around 0 proves nothing."""
    if x.is_nonzero():
        raise InputError(f"{fault}: {what} is {x}, not 0")
    if not x.is_zero():
        raise NotProvedError(f"balls cannot decide whether {what} is exactly 0")


def require_nonzero(x: Number, fault: str, what: str) -> None:
    """Prove x ≠ 0. It is the model's fault if x is exactly 0."""
    if x.is_zero():
        raise InputError(f"{fault}: {what} is 0")
    if not x.is_nonzero():
        raise NotProvedError(f"balls cannot decide whether {what} is 0")
