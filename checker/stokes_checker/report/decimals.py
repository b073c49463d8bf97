"""Decimal strings for balls and fractions, rounded in a stated direction."""

from decimal import MAX_PREC, ROUND_CEILING, ROUND_FLOOR, Context, Decimal, localcontext

from flint import arb, ctx, fmpq, fmpz

FINEST_PLACE = -40_000
EXACTLY = Context(prec=MAX_PREC)


def interval(x: arb, digits: int | None = None) -> list[str]:
    """["lo", "hi"] around the ball, to two places past its radius, or to at most `digits`."""
    places = [FINEST_PLACE]
    if not x.is_exact():
        places.append(leading_place(x.rad()) - 2)
    if not x.is_zero():
        places.append(leading_place(x.abs_upper()) + 1 - (digits or x.bits() + 20))
    place = max(places)
    with ctx.workprec(64 + x.bits() + 4 * abs(place)):
        scaled = x * arb(10) ** -place if place < 0 else x / arb(10) ** place
        ends = scaled.lower().floor(), scaled.upper().ceil()
    lo, hi = (end.fmpz() for end in ends)
    return [decimal(max(lo, fmpz(0)) if x >= 0 else lo, place), decimal(hi, place)]


def leading_place(x: arb) -> int:
    """About log₁₀ x, for an exact x > 0. It decides how many digits are shown, and no more."""
    mantissa, exponent = x.man_exp()
    return int((mantissa.bit_length() + exponent - 1) * 30103 // 100000)


def rounded(x: fmpq, place: int, *, up: bool) -> str:
    """The fraction, rounded up or down to a multiple of 10^place."""
    scaled = x / fmpq(10) ** place
    return decimal(scaled.ceil() if up else scaled.floor(), place)


def decimal(n: fmpz, place: int) -> str:
    """n · 10^place, exactly and without trailing zeros."""
    if n == 0:
        return "0"
    sign, digits = "-" if n < 0 else "", str(abs(n))
    point = len(digits) + place
    digits = digits.rstrip("0")
    if not -4 < point < 17:
        return f"{sign}{digits[0]}.{digits[1:]}".rstrip(".") + f"e{point - 1}"
    if point <= 0:
        return f"{sign}0.{'0' * -point}{digits}"
    return f"{sign}{digits[:point].ljust(point, '0')}.{digits[point:]}".rstrip(".")


def written(x: Decimal) -> str:
    """A decimal number in the form of `decimal`."""
    sign, digits, place = x.as_tuple()
    return decimal((-1) ** sign * fmpz("".join(map(str, digits))), int(place))


def shortened(ends: list[str], digits: int | None, inward: bool = False) -> list[str]:
    """An interval with at most `digits` digits at each end. Rounded inward, it may be empty."""
    modes = (ROUND_CEILING, ROUND_FLOOR) if inward else (ROUND_FLOOR, ROUND_CEILING)
    contexts = [Context(digits or MAX_PREC, mode) for mode in modes]
    lo, hi = (c.create_decimal(end) for c, end in zip(contexts, ends, strict=True))
    return [written(lo), written(hi)] if lo <= hi else []


def plain(re: list[str], im: list[str] | None = None, digits: int | None = None) -> str:
    """A short decimal number, and a bound on its distance from every point of a box."""
    box = [[Decimal(end) for end in part] for part in (re, im or ["0", "0"])]
    with localcontext(EXACTLY):
        width, size = max(hi - lo for lo, hi in box), max(abs(end) for x in box for end in x)
        place = size.adjusted() + 1 - (digits or -FINEST_PLACE)
        if width:
            place = max(place, width.adjusted())
        unit = Decimal(1).scaleb(place)
        x, y = (((lo + hi) * Decimal("0.5")).quantize(unit) for lo, hi in box)
        error = sum(max(hi - c, c - lo) for (lo, hi), c in zip(box, (x, y), strict=True))
    text = f"{written(x)} + {written(y)} i".replace("+ -", "- ") if x else f"{written(y)} i"
    text = text if y else written(x)
    return text + (f" ± {written(Context(1, ROUND_CEILING).plus(error))}" if error else "")
