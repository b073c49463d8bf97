"""The hints of a `paper` proof."""

from typing import Any, NamedTuple

from flint import arb

from ... import limits
from ...format.normal_form.model import Model
from ...format.wire import dyadic, integer, record, size
from ..tubes.record import Tube, tube


class Orbit(NamedTuple):
    """A tube of the real-time flow, and the t before and after which its last step crosses."""

    tube: Tube
    before: arb
    after: arb


class PaperProof(NamedTuple):
    """Orbits from s⁻ = −x + i y_minus, from the segment x + i[y_lower, y_upper], and its ends."""

    precision: int
    x: arb
    y_minus: arb
    y_lower: arb
    y_upper: arb
    minus: Orbit
    plus: Orbit
    lower: Orbit
    upper: Orbit

    method, version = "paper", 1  # type: ignore[misc]


def read_proof(value: Any, model: Model, version: int) -> PaperProof:
    """The record, if it has the right shape."""
    orbit = record(Orbit, tube=tube(3), before=dyadic, after=dyadic)
    return record(
        PaperProof,
        precision=integer(53, limits.PAPER_PRECISION),
        x=size,
        **dict.fromkeys(("y_minus", "y_lower", "y_upper"), dyadic),
        **dict.fromkeys(("minus", "plus", "lower", "upper"), orbit),
    )(value)
