"""The one place where polynomials are multiplied. FLINT 3.6.0 can get a product wrong."""

from operator import mul

from flint import fmpz_poly, nmod_poly

PRIME = 2**61 - 1


def product(a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
    """ab, compared with the product modulo a prime, which FLINT finds by other code.

    The known fault moves a coefficient by 2ᴺ + 1, and this prime divides no such number. It
    strikes only near a power of two, so three times the product escapes it.
    """
    if min(len(a), len(b)) <= 1:
        return a * b[0] if len(b) <= 1 else b * a[0]
    expected = nmod_poly(a, PRIME) * nmod_poly(b, PRIME)
    for factor in 1, 3:
        result: fmpz_poly = mul(a, b) if factor == 1 else mul(a * factor, b) // factor
        if nmod_poly(result, PRIME) == expected:
            return result
    raise ArithmeticError("FLINT returns a wrong product of polynomials")


def complex_product(
    a: fmpz_poly, b: fmpz_poly, c: fmpz_poly, d: fmpz_poly
) -> tuple[fmpz_poly, fmpz_poly]:
    """The real and imaginary parts of (a + ib)(c + id), from at most three products."""
    if not d:
        return product(a, c), product(b, c)
    ac, bd = product(a, c), product(b, d)
    return ac - bd, product(a + b, c + d) - ac - bd
