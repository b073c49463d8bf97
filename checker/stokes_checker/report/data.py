"""A verdict as JSON data."""

from typing import TYPE_CHECKING, Any, cast

from flint import acb, arb, fmpq

from ..format.kinds import AnyModel
from ..proofs.proved import Proved
from .decimals import interval
from .formulas import formula
from .ranges import decimal_ranges, undecided_with_slivers
from .theorem.kinds import wording

if TYPE_CHECKING:
    from ..proofs.family.proof import Family

ROUGH_KEYS = ("rho_min", "M0", "L", "K", "A1", "A2", "A")  # 12 digits of each will do.


def model_data(model: AnyModel) -> dict[str, object]:
    """The model, with the keys and the syntax of a model file."""
    return wording(model).model_data(model)


def interval_of(key: str, value: arb) -> list[str]:
    """The decimal ends of the result with this key."""
    return interval(value, 12 if key in ROUGH_KEYS else None)


def as_data(verdict: Proved) -> dict[str, Any]:
    """The JSON object. All is rounded outward, except `nonzero_on`, which is rounded inward."""
    data: dict[str, Any] = {
        "verified": True,
        "method": verdict.method,
        "model": model_data(verdict.model),
        "sha256": verdict.sha256,
        "nonzero": verdict.nonzero,
    }
    if family := cast("Family | None", verdict.conclusion.family):
        data |= decimal_ranges(family)._asdict()
    for key, value in verdict.results.items():
        if isinstance(value, acb):
            data[key] = {"re": interval(value.real), "im": interval(value.imag)}
        elif isinstance(value, arb):
            data[key] = interval_of(key, value)
        elif isinstance(value, fmpq | str):
            data[key] = str(value)
        elif isinstance(value, int):
            data[key] = value
        elif isinstance(value, dict):
            data[key] = {name: interval(x) for name, x in value.items()}
    if verdict.model.kind == "scalar equation":
        data["start"] = formula(verdict.model.start.tree)
    return data


def as_json(verdict: Proved) -> dict[str, Any]:
    """`as_data`, with lists that cover a family's range even if an end of it is no decimal."""
    data = as_data(verdict)
    if family := cast("Family | None", verdict.conclusion.family):
        data["undecided"] = undecided_with_slivers(family)
    return data
