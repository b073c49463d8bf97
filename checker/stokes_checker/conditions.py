"""Claims that a user turns into conditions for success, and the user's numbers in them."""

import re
from collections.abc import Sequence
from fractions import Fraction

from flint import acb, ctx, fmpq

from .format import limits
from .format.model import Model
from .refusal import InputError, NotProvedError, require

Exact = int | str | Fraction | fmpq


def exact(number: Exact) -> fmpq:
    """A user's number as a fraction. A float is refused, since 0.1 is not 1/10."""
    if not isinstance(number, int | str | Fraction | fmpq):
        raise InputError(f"{number!r} is not exact: give an integer, a fraction or a string")
    if re.search(r"[eE][-+]?[\d_]{6}", str(number)):
        raise InputError(f"the exponent of {number!r} is too large")
    try:
        value = Fraction(str(number).replace("−", "-"))
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{number!r} is not a number") from None
    return fmpq(value.numerator, value.denominator)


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
            require(f"the requested lower bound on {name} Θ", lo, "≤", part)
            require(f"the requested upper bound on {name} Θ", part, "≤", hi)


def require_model(proved: Model, wanted: Model) -> None:
    """Refuse unless the two models are the same, apart from their names."""
    differing = [key for key in Model._fields[1:] if getattr(proved, key) != getattr(wanted, key)]
    if differing:
        raise NotProvedError(f"the certificate's model differs in {', '.join(differing)}")
