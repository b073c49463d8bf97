"""Sizes as floats and as logarithms, for planning."""

import math

from flint import acb, arb, fmpq

from stokes_checker.format.certificate import Polynomial

LN2, LN10 = math.log(2), math.log(10)
GUARD_BITS = 40  # of precision, beyond what the least term that matters needs
SPARE_BITS = 8  # for the sum of many errors, where each has been estimated
SIGHT_MARGIN = 10  # bits above the rounding of a series, from which its terms mean something
NOTHING = -(10**9)  # stands for the logarithm of 0


def ln(x: arb | acb) -> float:
    """The logarithm of an upper bound on |x|, which a float could not hold itself."""
    return float(x.abs_upper().log()) if not x.is_zero() else NOTHING


def log2(x: arb | acb) -> int:
    """The least n with |x| < 2ⁿ, from the upper bound."""
    mantissa, exponent = x.abs_upper().man_exp()
    return int(mantissa.bit_length() + exponent) if mantissa else NOTHING


def power_of_two(n: int) -> arb:
    """2ⁿ, exactly."""
    return arb((1, n))


def height(x: float) -> fmpq:
    """A short binary fraction a little above x."""
    unit = fmpq(2) ** (math.frexp(x)[1] - 10)
    return math.ceil(x / float(unit)) * unit


def largest_terms(hint: list[Polynomial]) -> dict[int, float]:
    """For each power that a component has, the logarithm of its largest coefficient."""
    largest: dict[int, arb] = {}
    for polynomial in hint:
        for k, term in enumerate(polynomial.function().midpoints()):
            largest[k] = abs(term).max(largest.get(k, arb(0)))
    return {k: ln(size) for k, size in largest.items() if size > 0}
