"""The one place where polynomials are multiplied. FLINT 3.6.0 can get a product wrong."""

from operator import mul
from typing import cast

from flint import fmpz_poly, nmod_poly

PRIME = 2**61 - 1
LONG_FACTOR = 128


def product(a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
    """ab, compared with the product modulo a prime, which FLINT finds by other code.

    The known fault moves a coefficient by 2ᴺ + 1, and this prime divides no such number. It
    strikes only near a power of two, so three times the product escapes it.
    """
    if min(len(a), len(b)) <= 1:
        return a * b[0] if len(b) <= 1 else b * a[0]
    expected = nmod_poly(a, PRIME) * nmod_poly(b, PRIME)
    for factor in 1, 3:
        result: fmpz_poly = unchecked(a, b) if factor == 1 else unchecked(a * factor, b) // factor
        if nmod_poly(result, PRIME) == expected:
            return result
    raise ArithmeticError("FLINT returns a wrong product of polynomials")


def unchecked(a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
    """FLINT's product. It is half as long if in each factor every other term is 0."""
    if min(len(a), len(b)) >= LONG_FACTOR:
        (gap_a, first_a), (gap_b, first_b) = a.deflation_index(), b.deflation_index()
        if gap_a % 2 == gap_b % 2 == 0:
            halves = a.right_shift(first_a).deflate(2), b.right_shift(first_b).deflate(2)
            return cast(fmpz_poly, mul(*halves)).inflate(2).left_shift(first_a + first_b)
    return cast(fmpz_poly, mul(a, b))


def complex_product(
    a: fmpz_poly, b: fmpz_poly, c: fmpz_poly, d: fmpz_poly
) -> tuple[fmpz_poly, fmpz_poly]:
    """The real and imaginary parts of (a + ib)(c + id), from at most three products."""
    if not d:
        return product(a, c), product(b, c)
    if not (a and b and c):
        return product(a, c) - product(b, d), product(a, d) + product(b, c)
    ac, bd = product(a, c), product(b, d)
    k = (lowest_power(a) + lowest_power(b)) % 2  # Any k is right. This one keeps gaps in a + tᵏb.
    mixed = product(a + b.left_shift(k), c + d.left_shift(k)) - ac - bd.left_shift(2 * k)
    return ac - bd, mixed.right_shift(k)


def lowest_power(p: fmpz_poly) -> int:
    """That of the first term which is not 0, or else 0."""
    return next((k for k in range(len(p)) if p[k]), 0)
