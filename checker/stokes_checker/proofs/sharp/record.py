"""The hints of a `sharp` proof."""

from typing import Any, NamedTuple

from flint import arb, fmpq

from ...format.certificate import Polynomial, polynomial, precision
from ...format.normal_form.model import Model
from ...format.wire import array, height, record, size
from ..tubes.record import Tube, tube


class SharpSeries(NamedTuple):
    """ψ̂ = w³χ(Rw), and the radius r of Lemma S."""

    chi: list[Polynomial]
    r: arb


class SharpProof(NamedTuple):
    """Series for |s| ≥ R and |s| ≥ ρ, the row λ = (1 + tη₁, t²η₂) in t = ρw, and two tubes."""

    precision: int
    rho: fmpq
    R: fmpq
    far: SharpSeries
    near: SharpSeries
    eta: list[Polynomial]
    plus: Tube
    minus: Tube

    method, version = "sharp", 1  # type: ignore[misc]


pair = array(polynomial, 2, 2)
series = record(SharpSeries, chi=pair, r=size)
sharp = record(
    SharpProof,
    precision=precision,
    rho=height,
    R=height,
    far=series,
    near=series,
    eta=pair,
    plus=tube(2),
    minus=tube(2),
)


def read_proof(value: Any, model: Model, version: int) -> SharpProof:
    """The record, if it has the right shape."""
    return sharp(value)
