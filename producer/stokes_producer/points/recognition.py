"""The fraction that a number seems to be."""

from fractions import Fraction

from flint import arb, fmpq

DENOMINATOR, RECOGNISED = 10**12, 1e-32  # A value this near such a fraction is tried as it.


def fraction(x: arb) -> fmpq | None:
    """The short fraction that x seems to be, if there is one."""
    exact = x.mid().fmpq() if abs(x) > RECOGNISED else fmpq(0)
    near = Fraction(int(exact.p), int(exact.q)).limit_denominator(DENOMINATOR)
    value = fmpq(near.numerator, near.denominator)
    return value if abs(x - value) < RECOGNISED else None
