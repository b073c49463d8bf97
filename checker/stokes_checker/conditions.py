"""Claims that a user turns into conditions for success."""

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from flint import acb, arb, ctx, fmpq

from . import limits
from .arithmetic.numbers import Number
from .format.kinds import SHOWN_DIFFERENCES, AnyModel, differences
from .refusal import InputError, NotProvedError, require
from .user_numbers import UserNumber, exact

if TYPE_CHECKING:
    from .format.systems.system import System

WORD_IN_TEX = r"(?:\\?[^\W_]+|\\(?:mathrm|text)\{[^\W_]+\})"
NAME_IN_TEX = rf"{WORD_IN_TEX}(?:_{WORD_IN_TEX}|_\{{{WORD_IN_TEX}\}})*"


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
        raise NotProvedError(
            f"the certificate's model differs in {', '.join(differing[:SHOWN_DIFFERENCES])}"
        )
