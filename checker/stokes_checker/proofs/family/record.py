"""The hints of a proof for a family."""

from typing import Any, NamedTuple

from flint import arb, fmpq

from ... import limits
from ...format.certificate import precision
from ...format.normal_form.model import Model
from ...format.wire import array, fields, height, rational, record, size
from ..sharp.record import SharpProof, sharp


class FamilyNode(NamedTuple):
    """A proof for the member of a family at x ∈ [−1, 1]."""

    x: fmpq
    proof: SharpProof


class Piece(NamedTuple):
    """A range [lo, hi] of the parameter, the hints for Lemma B on |x| ≤ Q, and the nodes."""

    lo: fmpq
    hi: fmpq
    Q: fmpq
    rho: fmpq
    r: arb
    nodes: list[FamilyNode]


class FamilyProof(NamedTuple):
    """Pieces that cover the range, from left to right. The version decides Lemma I's norm."""

    precision: int
    pieces: list[Piece]
    version: int

    @property
    def method(self) -> str:
        """The name of the method."""
        return "family"


def read_proof(value: Any, model: Model, version: int) -> FamilyProof:
    """The record, if it has the right shape."""
    nodes = array(record(FamilyNode, x=rational, proof=sharp), 1, limits.NODES)
    piece = record(Piece, lo=rational, hi=rational, Q=height, rho=height, r=size, nodes=nodes)
    parts = fields(value, precision=precision, pieces=array(piece, 1, limits.PIECES))
    return FamilyProof(**parts, version=version)
