"""The product of two series whose coefficients arrive one at a time.

Radii are ignored, and products are not guarded: a wrong hint can only fail the check.
"""

from operator import mul
from typing import Any

from flint import acb, arb, ctx, fmpz, fmpz_poly

from stokes_checker.arithmetic.functions import shifted

from .sizes import NOTHING, log2

Coefficients = list[Any]
Pair = tuple[fmpz_poly, fmpz_poly]  # the real and the imaginary part
BLOCK = 8
SPARE_BITS = 16
ZERO = fmpz_poly([]), fmpz_poly([])


class FixedPoint:
    """A copy of a growing series as whole multiples of 2^unit."""

    def __init__(self, series: Coefficients) -> None:
        self.series, self.bits, self.unit = series, ctx.prec + SPARE_BITS, NOTHING
        self.parts: tuple[list[fmpz], list[fmpz]] = [], []

    def block(self, start: int, size: int) -> tuple[Pair, int]:
        """These coefficients to the current precision, and their unit's power of two."""
        re, im = self.parts
        fresh = self.series[len(re) : start + size]
        if self.unit == NOTHING and (top := max(map(log2, fresh), default=NOTHING)) != NOTHING:
            self.unit = top - self.bits
        for z in fresh:
            (x, e), (y, f) = z.real.mid().man_exp(), z.imag.mid().man_exp()
            re.append(shifted(x, int(e) - self.unit))
            im.append(shifted(y, int(f) - self.unit))
        a, b = fmpz_poly(re[start : start + size]), fmpz_poly(im[start : start + size])
        excess = max(a.height_bits(), b.height_bits()) - ctx.prec - SPARE_BITS
        return (scaled((a, b), -excess), self.unit + excess) if excess > 64 else ((a, b), self.unit)


def scaled(pair: Pair, places: int) -> Pair:
    """The polynomial times 2^places."""
    a, b = pair
    if not places or not (a or b):
        return pair
    factor = fmpz(1) << abs(places)
    return (a * factor, b * factor) if places > 0 else (a // factor, b // factor)


class Product:
    """The product of two series, whose k-th coefficient is due as soon as theirs are known.

    Pairs with an index below `BLOCK` are multiplied one by one. The others are multiplied ahead
    of time, in square blocks of doubling size (relaxed multiplication, after van der Hoeven).
    Each size keeps what it owes to its present block of coefficients, and to the next one.
    """

    def __init__(self, a: Coefficients, b: Coefficients) -> None:
        self.a, self.b = a, b
        self.out: Coefficients = []
        self.left = FixedPoint(a)
        self.right = self.left if b is a else FixedPoint(b)
        self.unit = NOTHING
        self.present: dict[int, Pair] = {}
        self.next: dict[int, Pair] = {}
        self.ahead: list[acb] = []

    def extend(self, k: int) -> None:
        """Append coefficient k."""
        a, b = self.a, self.b
        if k < 2 * BLOCK or not isinstance(a[0], acb):
            self.out.append(sum(map(mul, a, b[k::-1])))
            return
        if k % BLOCK == 0:
            self.look_ahead(k)
        total = sum(map(mul, a, b[k : k - BLOCK : -1]))
        total += total if a is b else sum(map(mul, b, a[k : k - BLOCK : -1]))
        self.out.append(total + self.ahead[k % BLOCK])

    def look_ahead(self, n: int) -> None:
        """Find what the blocks add to the coefficients from n on."""
        size = min(n & -n, 1 << n.bit_length() - 2)
        while size >= BLOCK:
            re, im = self.next.get(size, ZERO)
            if n == 2 * size or self.a is self.b:
                pairs = [self.block(self.left, self.right, size, n, twice=n > 2 * size)]
            else:
                pairs = [self.block(self.left, self.right, size, n, twice=False)]
                pairs.append(self.block(self.right, self.left, size, n, twice=False))
            if larger := self.present.get(2 * size):
                pairs.append(half(larger, size, n // size % 2))
            for x, y in pairs:
                re, im = re + x, im + y
            self.present[size], self.next[size] = half((re, im), size, 0), half((re, im), size, 1)
            size //= 2
        (re, im), unit = self.present[BLOCK], arb((1, self.unit))
        self.ahead = [acb(re[k], im[k]) * unit for k in range(BLOCK)]

    def block(self, one: FixedPoint, two: FixedPoint, size: int, n: int, twice: bool) -> Pair:
        """one[size : 2·size] times two[n − size : n], in this product's unit."""
        ((a, b), e), ((c, d), f) = one.block(size, size), two.block(n - size, size)
        if not ((a or b) and (c or d)):
            return ZERO
        if self.unit == NOTHING:
            self.unit = one.unit + two.unit + one.bits - 4 * SPARE_BITS
        ac, bd = a * c, b * d
        return scaled((ac - bd, (a + b) * (c + d) - ac - bd), e + f + twice - self.unit)


def half(pair: Pair, size: int, upper: int) -> Pair:
    """The first `size` coefficients, or those after them."""
    a, b = pair
    return (
        (a.right_shift(size), b.right_shift(size))
        if upper
        else (a.truncate(size), b.truncate(size))
    )
