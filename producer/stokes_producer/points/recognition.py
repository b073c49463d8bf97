"""The fraction that a number seems to be."""

import math
from fractions import Fraction

from flint import arb, fmpq

DENOMINATOR, RECOGNISED = 10**12, 1e-32  # A value this near such a fraction is tried as it.
SMALLEST = 1e-70  # Below this a value is taken for 0, whatever its digits.


def fraction(x: arb) -> fmpq | None:
    """The short fraction that x seems to be, if there is one. A small one may also have a power
    of ten below it."""
    if SMALLEST < abs(x) < 1:
        scale = 10 ** -math.floor(math.log10(abs(float(x))))
        if value := short_fraction(x * scale):
            return fmpq(value / scale)
    return short_fraction(x)


def short_fraction(x: arb) -> fmpq | None:
    """The fraction with a small denominator that x seems to be, if there is one."""
    exact = x.mid().fmpq() if abs(x) > RECOGNISED else fmpq(0)
    near = Fraction(int(exact.p), int(exact.q)).limit_denominator(DENOMINATOR)
    value = fmpq(near.numerator, near.denominator)
    return value if abs(x - value) < RECOGNISED else None
