"""Claims that a user turns into conditions for success, and the user's numbers in them."""

import re
from collections.abc import Sequence
from fractions import Fraction

from flint import acb, ctx, fmpq, fmpz

from . import limits
from .format.kinds import AnyModel
from .format.wire import Decimal
from .refusal import InputError, NotProvedError, require

Exact = int | str | Fraction | fmpq | fmpz
NUMBER = r"\s*([-+]?)(?:(\d+)/(\d+)|(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([-+]?\d+))?)\s*"


def exact(number: Exact) -> fmpq:
    """A user's number as a fraction. A float is refused, since 0.1 is not 1/10."""
    if not isinstance(number, Exact) or isinstance(number, bool):
        raise InputError(f"{number!r:.40} is not exact: give an integer, a fraction or a string")
    if not isinstance(number, str):
        return fmpq(number.numerator, number.denominator)
    match = re.fullmatch(NUMBER, re.sub(r"(?<=\d)_(?=\d)", "", number).replace("−", "-"), re.ASCII)
    if not match or (match[3] and fmpz(match[3]) == 0):
        raise InputError(f"{number!r:.40} is not a number")
    sign, p, q, whole, fraction, exponent = match.groups("")
    if len(exponent.lstrip("+-")) > 5:
        raise InputError(f"the exponent of {number!r:.40} is too large")
    value = fmpq(fmpz(p or whole + fraction), fmpz(q or 1))
    value *= fmpq(10) ** (int(exponent or 0) - len(fraction))
    return (fmpq if q else Decimal)(-value if sign == "-" else value)


def exact_box(sides: Sequence[Exact]) -> list[fmpq]:
    """A user's box: the bounds on the real part, then those on the imaginary part."""
    box = [exact(side) for side in sides]
    if not (len(box) == 4 and box[0] <= box[1] and box[2] <= box[3]):
        raise InputError("the box needs four numbers, with RE_LO ≤ RE_HI and IM_LO ≤ IM_HI")
    return box


def require_within(theta: acb, box: Sequence[fmpq]) -> None:
    """Prove that the enclosure of Θ lies in the box."""
    with ctx.workprec(limits.PRECISION):
        for name, part, (lo, hi) in ("Re", theta.real, box[:2]), ("Im", theta.imag, box[2:]):
            require(f"the requested lower bound on {name} Θ", lo, "≤", part.lower())
            require(f"the requested upper bound on {name} Θ", part.upper(), "≤", hi)


def require_model(proved: AnyModel, wanted: AnyModel, first_moving: str | None) -> None:
    """Refuse unless the two models are the same, apart from their labels and from guesses."""
    if differing := proved.differences(wanted, first_moving):
        raise NotProvedError(f"the certificate's model differs in {', '.join(differing[:8])}")
