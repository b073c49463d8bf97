"""The proof for a family: pieces that cover the range, each with its nodes and Lemmas B and I."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple, cast

from flint import acb, arb, ctx, fmpq

from ...arithmetic.discs import Disc
from ...format.normal_form.model import Model, Parameter
from ...problems.normal_form.equation import Equation
from ...refusal import InputError, at, require
from ...workers import run_all
from ..conclusion import Conclusion, Enclosure, Ranges
from ..sharp.proof import verify_sharp
from .bound import lemma_b, over_disc
from .interpolation import Interpolant, lemma_i
from .record import FamilyNode, FamilyProof, Piece
from .zeros import locate_zeros, magnitude


class Family(NamedTuple):
    """Θ on each piece; where it is zero and where not; an interval that holds every |Θ|; and the
    value of the parameter at which an enclosure was asked for."""

    pieces: list[Interpolant]
    ranges: Ranges
    magnitude: arb
    at: fmpq | None = None

    def with_member(self, at: fmpq) -> Conclusion:
        """The conclusion for the family, with the enclosure of Θ at one value."""
        return Conclusion(member(self.pieces, at), family=self._replace(at=at))


def verify(model: Model, proof: FamilyProof, jobs: int) -> Conclusion:
    """Prove where on the range Θ is not zero, where it has zeros, and how large it is."""
    pieces = verify_family(model, proof, jobs)
    return Conclusion(None, family=Family(pieces, locate_zeros(model, pieces), magnitude(pieces)))


def member(pieces: Sequence[Interpolant], at: fmpq) -> Enclosure:
    """Enclosures of Θ and |Θ| at one value of the parameter."""
    for piece in pieces:
        if piece.lo <= at <= piece.hi:
            theta = piece.over(at, at).exact()
            return Enclosure(theta=theta.box(), abs_theta=theta.modulus())
    raise InputError(f"{at!s:.60} is outside the range, {pieces[0].lo} to {pieces[-1].hi}")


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
            interpolants.append(verify_piece(model, piece, proof.version, jobs))
    return interpolants


def verify_piece(model: Model, piece: Piece, version: int, jobs: int) -> Interpolant:
    """Prove a polynomial enclosure of Θ on one piece."""
    with at("Lemma B"):
        M = lemma_b(over_disc(model, piece.lo, piece.hi, piece.Q), arb(piece.rho), piece.r)
    tasks = [partial(verify_node, model, piece.lo, piece.hi, node) for node in piece.nodes]
    nodes = [node.x for node in piece.nodes]
    p, error = lemma_i(nodes, run_all(tasks, jobs), piece.Q, M, chebyshev=version > 1)
    return Interpolant(piece.lo, piece.hi, p, error)


def verify_node(model: Model, lo: fmpq, hi: fmpq, node: FamilyNode) -> Disc:
    """Prove that a disc holds Θ for the member of the family at the node."""
    parameter = (lo + hi + node.x * (hi - lo)) / 2
    with ctx.workprec(node.proof.precision), at(f"node x = {node.x}"):
        theta, _ = verify_sharp(Equation(model, acb(parameter)), node.proof, 1)
        return theta.exact()
