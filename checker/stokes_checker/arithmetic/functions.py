"""Balls of functions on the unit disc, in the norm ‖Σ fₖtᵏ‖ = Σ|fₖ|.

That norm bounds |f| for |t| ≤ 1, and ‖fg‖ ≤ ‖f‖‖g‖. docs/proofs.md proves each rule.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Self

from flint import acb, acb_poly, acb_series, arb, ctx, fmpz, fmpz_poly

from ..refusal import require
from .algebra import Value
from .balls import FunctionBall
from .discs import Disc, I
from .guard import complex_product
from .numbers import Number

ROUNDING_GUARD = 24  # kept beyond the precision, since a polynomial has many coefficients to round
UNCUT = 2**62


class Function(FunctionBall):
    """The functions within `radius` of the polynomial p = 2^exponent · (re + i·im).

    A product keeps the fewer `terms` of its two factors, and adds the rest to its radius.
    """

    kind = "on the disc"  # What the radius means. Balls of two kinds never meet.

    def __init__(
        self, re: fmpz_poly, im: fmpz_poly, exponent: int, radius: arb, terms: int = UNCUT
    ) -> None:
        self.re, self.im, self.exponent, self.radius, self.terms = re, im, exponent, radius, terms
        self.length = max(len(re), len(im))
        self.bits = max(re.height_bits(), im.height_bits())
        self.top = exponent + self.bits if self.length else -UNCUT  # |re|, |im| < 2^top

    @classmethod
    def of(cls, coefficients: Sequence[Value], terms: int = UNCUT) -> Self:
        """A ball that holds every polynomial with coefficients in these balls."""
        balls = [z.ball() if isinstance(z, Number) else acb(z) for z in coefficients]
        parts = [x for z in balls for x in (z.real, z.imag)]
        radius = sum(map(arb.rad, parts), arb(0))
        require("finite coefficients", sum(not z.is_finite() for z in balls), "=", 0)
        pairs = [(m, int(e)) for m, e in (x.mid().man_exp() for x in parts)]
        lowest = min((e for m, e in pairs if m), default=0)
        top = max((e + m.bit_length() for m, e in pairs if m), default=0)
        unit = max(lowest, top - ctx.prec - ROUNDING_GUARD)
        whole = [shifted(m, e - unit) for m, e in pairs]
        if unit > lowest:  # Each part has been rounded.
            radius += arb((len(parts), unit))
        return cls(fmpz_poly(whole[::2]), fmpz_poly(whole[1::2]), unit, radius.upper(), terms)

    def like(self, re: fmpz_poly, im: fmpz_poly, radius: arb) -> Self:
        """A ball of the same kind, unit and number of terms."""
        return type(self)(re, im, self.exponent, radius, self.terms)

    def lift(self, x: Value) -> "Function":
        """A constant, or a function ball of this kind, as a function ball of this kind."""
        if not isinstance(x, Function):
            return self.of([x], self.terms)
        if x.kind != self.kind:
            raise ArithmeticError("two kinds of function ball meet")
        return x

    def widened(self, error: arb) -> Self:
        """The ball with `error` added to its radius."""
        return self.like(self.re, self.im, (self.radius + error).upper())

    def centre(self) -> Self:
        """The polynomial p alone."""
        return self.like(self.re, self.im, arb(0))

    def in_units(self, unit: int) -> Self:
        """A ball that holds this one, whose centre is made of multiples of 2^unit."""
        re, im, radius = self.re, self.im, self.radius
        if unit == self.exponent:
            return self
        if self.length and unit < self.exponent:
            re, im = (p * (fmpz(1) << (self.exponent - unit)) for p in (re, im))
        elif self.length and unit > self.exponent:
            re, im = (p // (fmpz(1) << min(unit - self.exponent, self.bits)) for p in (re, im))
            radius = (radius + arb((2 * self.length, unit))).upper()
        return type(self)(re, im, unit, radius, self.terms)

    @cached_property
    def size(self) -> arb:
        """A quick bound on ‖p‖, at most about √2 times too large."""
        coarse = self.centre().in_units(max(self.exponent, self.top - ROUNDING_GUARD))
        total = sum(map(abs, coarse.re.coeffs() + coarse.im.coeffs()))
        return arb((total, coarse.exponent)) + coarse.radius

    def norm(self) -> arb:
        """An exact bound on ‖f‖ for every f in the ball."""
        with ctx.workprec(53):
            coarse = self.in_units(max(self.exponent, self.top - 53 - ROUNDING_GUARD))
            return sum(map(acb.abs_upper, coarse.midpoints()), coarse.radius).upper()

    def midpoints(self) -> list[acb]:
        """Balls that hold the coefficients of p."""
        unit = arb((1, self.exponent))
        return [acb(self.re[k], self.im[k]) * unit for k in range(self.length)]

    def coefficient(self, k: int) -> acb:
        """A ball that holds fₖ for every f in the ball."""
        return Disc(acb(self.re[k], self.im[k]) * arb((1, self.exponent)), self.radius).box()

    def __call__(self, t: acb | arb | int) -> acb:
        """A ball that holds f(t) for every f in the ball, given |t| ≤ 1."""
        re, im = (acb(p(t)) if type(t) is int else acb_poly(p)(acb(t)) for p in (self.re, self.im))
        return Disc((re + I * im) * arb((1, self.exponent)), self.radius).box()

    def shift(self, k: int) -> Self:
        """tᵏf. For k < 0 it holds (f − its terms below t⁻ᵏ)·tᵏ: the quotient, where t⁻ᵏ | f."""
        re, im = (p.left_shift(k) if k >= 0 else p.right_shift(-k) for p in (self.re, self.im))
        return self.like(re, im, self.radius)

    def derivative(self) -> Self:
        """dp/dt. No norm bounds a derivative, so the ball must be the polynomial alone."""
        if not self.radius.is_zero():
            raise ArithmeticError("a function ball has no derivative")
        return self.like(self.re.derivative(), self.im.derivative(), self.radius)

    def euler_derivative(self) -> Self:
        return self.derivative().shift(1)

    def constant(self) -> acb:
        return self.centre().coefficient(0)

    def variation(self) -> arb:
        return self.centre().shift(-1).norm()

    def tail(self, terms: int) -> arb:
        """A bound on the norm of what p has beyond this many terms."""
        return self.centre().shift(-terms).size

    def cut(self, terms: int) -> Self:
        """A ball that holds this one, with at most this many terms in its centre."""
        if self.length <= terms:
            return self
        re, im = self.re.truncate(terms), self.im.truncate(terms)
        return self.like(re, im, (self.radius + self.tail(terms)).upper())

    def keeping(self, terms: int) -> Self:
        """The cut ball, rounded to the precision. Its products keep this many terms too."""
        f = type(self)(self.re, self.im, self.exponent, self.radius, terms).cut(terms)
        short = (
            f.bits < ctx.prec + 3 * ROUNDING_GUARD
        )  # Rounding off a few bits is not worth its time.
        return f if short else f.in_units(f.top - ctx.prec - ROUNDING_GUARD)

    def __neg__(self) -> Self:
        return self.like(-self.re, -self.im, self.radius)

    def plus(self, other: Value) -> Self:
        if isinstance(other, Number | int) and Number.of(other).is_zero():
            return self
        g = self.lift(other)
        unit = max(
            min(self.exponent, g.exponent), max(self.top, g.top) - ctx.prec - 3 * ROUNDING_GUARD
        )
        f, g = self.in_units(unit), g.in_units(unit)
        radius = (f.radius + g.radius).upper()
        return type(self)(f.re + g.re, f.im + g.im, unit, radius, min(f.terms, g.terms))

    def times(self, other: Value) -> "Function":
        if isinstance(other, Number) and other.im == 0 and other.re in (0, 1):
            return self if other.re == 1 else self.lift(0)
        f, g = self, self.lift(other)
        radius = f.radius * g.radius
        for one, two in (f, g), (g, f):
            radius += 0 if one.radius.is_zero() else one.radius * two.size
        re, im = complex_product(f.re, f.im, g.re, g.im)
        return type(self)(re, im, f.exponent + g.exponent, radius).keeping(min(f.terms, g.terms))

    def guess(self, operation: str) -> Self:
        """A polynomial near 1/p, exp p or log p, from series arithmetic that is not trusted."""
        cap, ctx.cap = ctx.cap, self.terms if self.length > 1 else 1
        try:
            with ctx.workprec(ctx.prec + ROUNDING_GUARD):
                series = getattr(acb_series(self.midpoints()), operation)()
        finally:
            ctx.cap = cap
        return self.of([z.mid() for z in series.coeffs()], self.terms).centre()


class Jet(Function):
    """A function ball modulo t^terms. It encloses Taylor coefficients, and bounds no value."""

    kind = "jet"

    def tail(self, terms: int) -> arb:
        return arb(0)

    def shift(self, k: int) -> Self:
        """A division by a power of t loses as many terms."""
        f = super().shift(k)
        return type(self)(f.re, f.im, f.exponent, f.radius, f.terms + min(k, 0))

    def coefficient(self, k: int) -> acb:
        if k >= self.terms:
            raise ArithmeticError("a jet does not reach this order")
        return super().coefficient(k)


def shifted(m: fmpz, places: int) -> fmpz:
    """m · 2^places, rounded down."""
    return m << places if m and places >= 0 else m >> min(abs(places), m.bit_length())
