"""The product of two series whose coefficients arrive one at a time.

Radii are ignored, and products are not guarded: a wrong hint can only fail the check.
"""

from operator import mul
from typing import Any, NamedTuple

from flint import acb, arb, arb_poly, ctx, fmpz, fmpz_poly

from .sizes import NOTHING, log2

Coefficients = list[Any]
Pair = tuple[arb_poly, arb_poly]  # the real and the imaginary part
BLOCK = 16  # From 8 to 32, the time hardly changes.
BLOCK_GUARD = 16
STALE_BITS = 48  # A stored block may have this many bits more than the precision needs.
ZERO = arb_poly([]), arb_poly([])


class FixedBlock(NamedTuple):
    """Coefficients as 2^unit · (re + i·im), with re + im, and the precision that they are for."""

    re: fmpz_poly
    im: fmpz_poly
    both: fmpz_poly
    unit: int
    precision: int


class FixedPoint:
    """A copy of a growing series as whole multiples of 2^unit, handed out in blocks."""

    def __init__(self, series: Coefficients) -> None:
        self.series, self.bits, self.unit = series, ctx.prec + BLOCK_GUARD, NOTHING
        self.re: list[fmpz] = []
        self.im: list[fmpz] = []
        self.first: dict[int, FixedBlock] = {}  # the block of each size that every round uses

    def block(self, start: int, size: int) -> FixedBlock:
        """These coefficients, to about the current precision."""
        known = self.first.get(size) if start == size else None
        if known and 0 <= known.precision - ctx.prec < STALE_BITS:
            return known
        fresh = self.series[len(self.re) : start + size]
        if self.unit == NOTHING and (top := max(map(log2, fresh), default=NOTHING)) != NOTHING:
            self.unit = top - self.bits
        for z in fresh:
            for whole, x in (self.re, z.real), (self.im, z.imag):
                m, e = x.mid().man_exp()
                whole.append(
                    m << (e - self.unit) if m and e > self.unit else m >> abs(self.unit - e)
                )
        re, im = self.re[start : start + size], self.im[start : start + size]
        a, b = fmpz_poly(re), fmpz_poly(im)
        excess = max(a.height_bits(), b.height_bits()) - ctx.prec - BLOCK_GUARD
        if excess < STALE_BITS:
            excess = 0
        else:
            a, b = (fmpz_poly([x >> excess for x in part]) for part in (re, im))
        block = FixedBlock(a, b, a + b, self.unit + excess, ctx.prec)
        if start == size:
            self.first[size] = block
        return block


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
                pairs = [block_product(self.left, self.right, size, n, twice=n > 2 * size)]
            else:
                pairs = [block_product(self.left, self.right, size, n, twice=False)]
                pairs.append(block_product(self.right, self.left, size, n, twice=False))
            if larger := self.present.get(2 * size):
                pairs.append(half(larger, size, n // size % 2))
            for x, y in pairs:
                re, im = re + x, im + y
            self.present[size], self.next[size] = half((re, im), size, 0), half((re, im), size, 1)
            size //= 2
        re, im = self.present[BLOCK]
        self.ahead = [acb(re[k], im[k]) for k in range(BLOCK)]


def block_product(one: FixedPoint, two: FixedPoint, size: int, n: int, twice: bool) -> Pair:
    """one[size : 2·size] times two[n − size : n]."""
    x, y = one.block(size, size), two.block(n - size, size)
    ac, bd, unit = x.re * y.re, x.im * y.im, arb((2 if twice else 1, x.unit + y.unit))
    return arb_poly(ac - bd) * unit, arb_poly(x.both * y.both - ac - bd) * unit


def half(pair: Pair, size: int, upper: int) -> Pair:
    """The first `size` coefficients, or those after them."""
    a, b = pair
    return (
        (a.right_shift(size), b.right_shift(size))
        if upper
        else (a.truncate(size), b.truncate(size))
    )
