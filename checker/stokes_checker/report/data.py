"""A verdict as JSON data. The text of the theorem is made from the same data."""

from fractions import Fraction
from typing import Any

from flint import acb, arb, fmpq

from ..format.model import Model
from ..format.normal_form import model_trees
from ..format.system import System
from ..verdict import Verdict
from .decimals import interval, leading_place, rounded
from .formulas import formula

CONSTANTS = ("rho_min", "M0", "L", "K", "A1", "A2", "A")  # of a proof; 12 digits of each will do
RANGES = {"nonzero_on": "Θ ≠ 0 on", "zeros": "Θ has a zero in", "undecided": "undecided on"}


def model_data(model: Model | System) -> dict[str, Any]:
    """The model, with the keys and the syntax of a model file."""
    if isinstance(model, Model):
        keys = {key: formula(tree, decimals=False) for key, tree in model_trees(model).items()}
        vary = {"vary": "{}={}:{}".format(*model.vary)} if model.vary else {}
        return {"name": model.name} | keys | vary

    def texts(table: dict[str, Any]) -> dict[str, str]:
        given = {x: tree for x, tree in table.items() if tree is not None}
        return {"s*" * (x in model.slow) + x: formula(tree) for x, tree in given.items()}

    data = {
        "equations" if model.point else "inner": texts(model.equations),
        "let": texts(model.let),
    }
    data |= {"parameters": texts(model.parameters), "point": texts(model.point)}
    rest = data | {"along": model.along, "solve": model.solve}
    return {"name": model.name} | {key: value for key, value in rest.items() if value}


def as_data(verdict: Verdict) -> dict[str, Any]:
    """The JSON object. All is rounded outward, except `nonzero_on`, which is rounded inward."""
    data: dict[str, Any] = {"verified": True, "method": verdict.method}
    data |= {"model": model_data(verdict.model), "sha256": verdict.sha256}
    data["nonzero"] = verdict.nonzero
    for key, value in verdict.results.items():
        if isinstance(value, acb):
            data[key] = {"re": interval(value.real), "im": interval(value.imag)}
        elif isinstance(value, arb):
            data[key] = interval(value, 12 if key in CONSTANTS else None)
        elif isinstance(value, fmpq | str):
            data[key] = str(value)
        elif isinstance(value, dict):
            data[key] = {name: interval(x) for name, x in value.items()}
        else:
            place, inward = place_of_ranges(verdict), key == "nonzero_on"
            data[key] = [
                [rounded(lo, place, up=inward), rounded(hi, place, up=not inward)]
                for lo, hi in value
            ]
    return data


def as_json(verdict: Verdict) -> dict[str, Any]:
    """`as_data`, with lists that cover a family's range even if an end of it is no decimal.
    Rounding `nonzero_on` inward leaves a sliver at such an end, which is listed as undecided."""
    data = as_data(verdict)
    for lo, hi in verdict.results.get("nonzero_on", []):
        for end in {lo, hi} & {verdict.pieces[0].lo, verdict.pieces[-1].hi}:
            below, above = (rounded(end, place_of_ranges(verdict), up=up) for up in (False, True))
            data["undecided"] += [[below, above]] if below != above else []
    data.get("undecided", []).sort(key=lambda part: Fraction(part[0]))
    return data


def place_of_ranges(verdict: Verdict) -> int:
    """A decimal place well below the length of each of a family's intervals, and fine enough to
    show the ends of the range exactly if they are decimals."""
    lengths = [hi - lo for key in RANGES for lo, hi in verdict.results[key]]
    ends = verdict.pieces[0].lo, verdict.pieces[-1].hi
    places = [leading_place(arb(length).mid()) - 3 for length in lengths]
    return min(-12, *places, *(-end.q.bit_length() for end in ends))
