"""A user's numbers as exact fractions: from text, and from floats of any precision."""

import decimal
import numbers
import re
import sys
import warnings
from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction
from typing import Any, SupportsFloat

from flint import fmpq, fmpz

from .format.wire import Decimal
from .refusal import InputError

UserNumber = str | SupportsFloat | fmpq | fmpz
LONG_FLOAT = 15  # A float with this many digits was probably computed, not typed.
DOUBLE_BITS = 53
TYPED_DIGITS = 10  # A large double with so few digits was typed, as 1e30 is.
FLOAT_EXPONENT = 330_000  # in base 2, and so about that of five digits in base 10
SIMPLE_DENOMINATOR = 10**5
NUMBER = r"\s*([-+]?)(?:(\d+)/(\d+)|(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([-+]?\d+))?)\s*"


def exact(number: UserNumber, note: Callable[[str], None] = warnings.warn) -> fmpq:
    """A user's number as a fraction. For a float see `float_value`: 0.1 is 1/10."""
    if isinstance(number, numbers.Rational | fmpq | fmpz) and not isinstance(number, bool):
        return fmpq(int(number.numerator), int(number.denominator))
    if isinstance(number, str | decimal.Decimal):
        return parse_number(str(number))
    if isinstance(number, numbers.Real) and not isinstance(number, bool):
        return float_value(number, note)
    raise InputError(f"{number!r:.40} is not an integer, a fraction, a float or a string")


def float_value(number: Any, note: Callable[[str], None]) -> fmpq:
    """What a float of Python, NumPy, mpmath or SymPy means: the shortest decimal that its own
    precision cannot tell from it, but a whole number is itself. `note` is told of a long one."""
    held, bits = binary_value(number)
    value = shortest_decimal(held, bits) if held else held
    if held.q == 1 and not (bits == DOUBLE_BITS and digits_in(value) <= TYPED_DIGITS):
        value = held
    digits, reliable = digits_in(value), len(str(fmpz(2) ** (bits - 1))) - 1
    if digits >= LONG_FLOAT or (digits > reliable and value != held):
        fraction = Fraction(int(value.p), int(value.q))
        simple = fraction.limit_denominator(SIMPLE_DENOMINATOR)
        advice = "give a string or a fraction for another value"
        if 0 < abs(simple - fraction) * 10 ** (LONG_FLOAT - 1) < abs(fraction):
            advice = f'for {simple}, write "{simple}"'
        note(f"the float {decimal_text(value)} means exactly {value}; {advice}")
    return Decimal(value)


def binary_value(number: Any) -> tuple[fmpq, int]:
    """The fraction that a float holds, and its precision in bits. What it prints may be neither."""
    if hasattr(number, "_mpf_"):  # SymPy's or mpmath's
        negative, mantissa, exponent, length = map(int, number._mpf_)
        if exponent and not mantissa:
            raise InputError(f"{str(number)!r:.40} is not a number")
        if abs(exponent + length) > FLOAT_EXPONENT:
            raise InputError("the exponent of a float is too large")
        # mpmath's do not keep their precision, and their context may have changed since.
        bits = getattr(number, "_prec", None) or max(number.context.prec, DOUBLE_BITS)
        return (-1) ** negative * mantissa * fmpq(2) ** exponent, max(bits, length)
    try:
        held = fmpq(*map(int, number.as_integer_ratio()))
    except (AttributeError, OverflowError, ValueError):
        raise InputError(f"{str(number)!r:.40} is not a number") from None
    bits, least = DOUBLE_BITS, sys.float_info.min_exp - 1
    if (numpy := sys.modules.get("numpy")) and isinstance(number, numpy.floating):
        bits, least = numpy.finfo(number.dtype).nmant + 1, numpy.finfo(number.dtype).minexp
    return held, bits - max(0, least - binary_exponent(held))  # A subnormal one has fewer bits.


def binary_exponent(x: fmpq) -> int:
    """The n with 2ⁿ ≤ |x| < 2ⁿ⁺¹, if the denominator is a power of 2."""
    return int(x.p.bit_length() - x.q.bit_length())


def shortest_decimal(x: fmpq, bits: int) -> fmpq:
    """The nearest of the shortest decimals that round to x ≠ 0 at this precision."""
    if x < 0:
        return -shortest_decimal(-x, bits)
    top = binary_exponent(x)
    above = fmpq(2) ** (top - bits)  # half of the gap to the next float
    below = above / 2 if x == fmpq(2) ** top else above
    wins_ties = (x / (4 * above)).q == 1

    def fitting(places: int) -> list[fmpq]:
        unit = fmpq(10) ** -places
        ends = (x / unit).floor(), (x / unit).ceil()
        nearest_first = sorted(ends, key=lambda n: (abs(n * unit - x), n % 2))
        return [
            y
            for y in (n * unit for n in nearest_first)
            if x - below < y < x + above or (wins_ties and y in (x - below, x + above))
        ]

    places = range(-max(top, 0) - 1, x.q.bit_length())  # The last gives x itself.
    return fitting(places[bisect_left(places, True, key=lambda n: bool(fitting(n)))])[0]


def decimal_text(x: fmpq) -> str:
    """All the digits of a fraction whose denominator divides a power of 10."""
    places = int(x.q.bit_length())
    whole = str((x * fmpz(10) ** places).p)
    digits = whole.rstrip("0")
    exponent = len(whole) - len(digits) - places
    return str(x if x.q == 1 else decimal.Decimal(f"{digits}e{exponent}")).lower()


def digits_in(x: fmpq) -> int:
    """The number of its significant digits."""
    return len(re.sub(r"e.*|\D", "", decimal_text(x)).strip("0"))


def parse_number(number: str) -> fmpq:
    """The value of a decimal or of p/q."""
    match = re.fullmatch(NUMBER, re.sub(r"(?<=\d)_(?=\d)", "", number).replace("−", "-"), re.ASCII)
    if not match or (match[3] and fmpz(match[3]) == 0):
        raise InputError(f"{number!r:.40} is not a number")
    sign, p, q, whole, fraction, exponent = match.groups("")
    if len(exponent.lstrip("+-")) > 5:
        raise InputError(f"the exponent of {number!r:.40} is too large")
    value = fmpq(fmpz(p or whole + fraction), fmpz(q or 1))
    value *= fmpq(10) ** (int(exponent or 0) - len(fraction))
    return (fmpq if q else Decimal)(-value if sign == "-" else value)
