"""What a certificate holds, record for record as in docs/format.md.

Everything but the model is a hint. Each `arb` and `acb` in a record is an exact dyadic number.
"""

from typing import NamedTuple

from flint import arb, fmpq, fmpz_poly

from ..arithmetic.discs import Disc
from ..arithmetic.functions import Function
from .model import Model

FORMAT = "stokes-cert"
VERSION = 1


class Polynomial(NamedTuple):
    """2^exponent · Σ (re[k] + i im[k]) tᵏ, with its integers still in the bytes of the file."""

    exponent: int
    re: list[bytes]
    im: list[bytes]

    @property
    def length(self) -> int:
        """The number of terms, zeros included."""
        return len(self.re)

    def function(self) -> Function:
        """The polynomial, as a function ball of radius 0."""
        re, im = ([int.from_bytes(x, signed=True) for x in part] for part in (self.re, self.im))
        return Function(fmpz_poly(re), fmpz_poly(im), self.exponent, arb(0))


class Step(NamedTuple):
    """One step of a tube: for each component a centre in t ∈ [−1, 1], a radius R and a bound δ."""

    length: arb
    centre: list[Polynomial]
    radius: list[arb]
    remainder: list[arb]


class Tube(NamedTuple):
    """Steps that end at Re s = 0, and the crossing box there: one disc for each component."""

    steps: list[Step]
    box: list[Disc]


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


class Series(NamedTuple):
    """ψ̂ = w³χ(Rw), and the radius r of Lemma S."""

    chi: list[Polynomial]
    r: arb


class SharpProof(NamedTuple):
    """Series for |s| ≥ R and |s| ≥ ρ, the row λ = (1 + tη₁, t²η₂) in t = ρw, and two tubes."""

    precision: int
    rho: fmpq
    R: fmpq
    far: Series
    near: Series
    eta: list[Polynomial]
    plus: Tube
    minus: Tube


class Node(NamedTuple):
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
    nodes: list[Node]


class FamilyProof(NamedTuple):
    """Pieces that cover the range, from left to right."""

    precision: int
    pieces: list[Piece]


class Certificate(NamedTuple):
    """A model, and the hints for a proof about it."""

    model: Model
    proof: PaperProof | SharpProof | FamilyProof

    @property
    def method(self) -> str:
        """The name of the proof's method."""
        return {PaperProof: "paper", SharpProof: "sharp", FamilyProof: "family"}[type(self.proof)]
