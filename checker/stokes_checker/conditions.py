"""Claims that a user turns into conditions for success, and the user's numbers in them."""

import decimal
import numbers
import re
import sys
import warnings
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsFloat

from flint import acb, arb, ctx, fmpq, fmpz

from . import limits
from .arithmetic.numbers import Number
from .format.kinds import AnyModel, differences
from .format.wire import Decimal
from .refusal import InputError, NotProvedError, require

if TYPE_CHECKING:
    from .format.systems.system import System

UserNumber = str | SupportsFloat | fmpq | fmpz
LONG_FLOAT = 15  # A float with this many digits was probably computed, not typed.
DOUBLE_BITS = 53
TYPED_DIGITS = 10  # A large double with so few digits was typed, as 1e30 is.
FLOAT_EXPONENT = 330_000  # in base 2, and so about that of five digits in base 10
SIMPLE_DENOMINATOR = 10**5
NUMBER = r"\s*([-+]?)(?:(\d+)/(\d+)|(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([-+]?\d+))?)\s*"
WORD_IN_TEX = r"(?:\\?[^\W_]+|\\(?:mathrm|text)\{[^\W_]+\})"
NAME_IN_TEX = rf"{WORD_IN_TEX}(?:_{WORD_IN_TEX}|_\{{{WORD_IN_TEX}\}})*"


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


def plain_name(written: str) -> str:
    """A user's name as a model has it: mu for \\mu, and x_1 for x_{1} or x[1]."""
    if re.fullmatch(NAME_IN_TEX, written):
        return re.sub(r"\\(?:mathrm|text)\{|[\\{}]", "", written)
    if indexed := re.fullmatch(rf"({WORD_IN_TEX})\[([0-9]+(?:, ?[0-9]+)*)\]", written):
        return "_".join([plain_name(indexed[1]), *re.findall("[0-9]+", indexed[2])])
    return written


def exact_box(sides: Sequence[UserNumber]) -> list[fmpq]:
    """A user's box: the bounds on the real part, then those on the imaginary part."""
    box = [] if isinstance(sides, str | bytes) else [exact(side) for side in sides]
    if not (len(box) == 4 and box[0] <= box[1] and box[2] <= box[3]):
        raise InputError("the box needs four numbers, with RE_LO ≤ RE_HI and IM_LO ≤ IM_HI")
    return box


def exact_ranges(point: Mapping[Any, Sequence[UserNumber]]) -> dict[str, tuple[fmpq, fmpq]]:
    """A user's range for each of some names."""
    if not isinstance(point, Mapping):
        raise InputError('point must give a range for each name, as in {"G": ("1.68", "1.69")}')
    ranges = {}
    for key, ends in point.items():
        is_call = getattr(key, "is_Function", False)  # SymPy's x(t)
        name = plain_name(str(key.func if is_call else key))
        if name in ranges:
            raise InputError(f"{name!r:.40} is given two ranges")
        if not isinstance(ends, tuple | list) or len(ends) != 2:
            raise InputError(f"the range of {name!r:.40} needs two numbers, LO and HI")
        lo, hi = ranges[name] = exact(ends[0]), exact(ends[1])
        if lo > hi:
            raise InputError(f"the range of {name!r:.40} is reversed: it needs LO ≤ HI")
    return ranges


def validate_point_names(model: AnyModel, names: Sequence[str]) -> None:
    """Refuse a name that is no coordinate or parameter of a vector field."""
    if model.kind != "vector field":
        raise InputError(f"--point needs a vector field; this {model.kind} has no point to choose")
    for name in names:
        if name not in model.values:
            known = ", ".join([*model.point, *model.parameters][:40])
            raise InputError(f"in --point, {name!r:.40} is no coordinate or parameter: {known}")


def require_point(
    system: "System", box: Mapping[str, arb], ranges: Mapping[str, tuple[fmpq, fmpq]]
) -> None:
    """Prove that each of these values of a vector field lies in its range.

    The box holds the unknown values. The others are evaluated, so a fraction is compared as one.
    """
    from .problems.systems.values import bind

    with ctx.workprec(limits.PRECISION):
        numbers = bind(system, [Number(box[name]) for name in system.unknowns])
        values = dict(zip(system.values, numbers, strict=True))
        for name, (lo, hi) in ranges.items():
            require_between(name, values[name].re, lo, hi)


def require_between(name: str, value: arb | fmpq, lo: fmpq, hi: fmpq) -> None:
    """Prove that lo ≤ value ≤ hi."""
    least, most = (value, value) if isinstance(value, fmpq) else (value.lower(), value.upper())
    require(f"the requested lower bound on {name}", lo, "≤", least)
    require(f"the requested upper bound on {name}", most, "≤", hi)


def require_within(theta: acb, box: Sequence[fmpq]) -> None:
    """Prove that the enclosure of Θ lies in the box."""
    with ctx.workprec(limits.PRECISION):
        require_between("Re Θ", theta.real, *box[:2])
        require_between("Im Θ", theta.imag, *box[2:])


def require_model(proved: AnyModel, wanted: AnyModel, constants: Any) -> None:
    """Refuse unless the two models are the same, apart from their labels and from guesses."""
    if differing := differences(proved, wanted, constants):
        raise NotProvedError(f"the certificate's model differs in {', '.join(differing[:8])}")
