"""The proof for a family: pieces that cover the range, each with its nodes and Lemmas B and I."""

from functools import partial
from typing import cast

from flint import acb, arb, ctx, fmpq

from ...arithmetic.discs import Disc
from ...format.certificate import FamilyProof, Node, Piece
from ...format.model import Model, Parameter
from ...refusal import at, require
from ...workers import run_all
from ..equation import Equation
from ..sharp.proof import verify_sharp
from .bound import lemma_b, over_disc
from .interpolation import Interpolant, lemma_i


def verify_family(model: Model, proof: FamilyProof, jobs: int) -> list[Interpolant]:
    """Prove enclosures of Θ on pieces that cover the range from left to right."""
    vary = cast(Parameter, model.vary)  # The reader gives a family no other kind of model.
    end = vary.lo
    for piece in proof.pieces:
        require("the cover, each piece starts where the last one ends,", piece.lo, "=", end)
        require("the cover, each piece runs from left to right,", piece.lo, "<", piece.hi)
        end = piece.hi
    require("the cover, the last piece ends the range,", end, "=", vary.hi)
    interpolants = []
    for number, piece in enumerate(proof.pieces, 1):
        with at(f"piece {number}"):
            interpolants.append(verify_piece(model, piece, jobs))
    return interpolants


def verify_piece(model: Model, piece: Piece, jobs: int) -> Interpolant:
    """Prove a polynomial enclosure of Θ on one piece."""
    with at("Lemma B"):
        M = lemma_b(over_disc(model, piece.lo, piece.hi, piece.Q), arb(piece.rho), piece.r)
    tasks = [partial(verify_node, model, piece.lo, piece.hi, node) for node in piece.nodes]
    p, error = lemma_i([node.x for node in piece.nodes], run_all(tasks, jobs), piece.Q, M)
    return Interpolant(piece.lo, piece.hi, p, error)


def verify_node(model: Model, lo: fmpq, hi: fmpq, node: Node) -> Disc:
    """Prove that a disc holds Θ for the member of the family at the node."""
    parameter = (lo + hi + node.x * (hi - lo)) / 2
    with ctx.workprec(node.proof.precision), at(f"node x = {node.x}"):
        return verify_sharp(Equation(model, acb(parameter)), node.proof, jobs=1).theta
