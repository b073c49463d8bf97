"""The line Im s = −ρ, along which tubes carry the two solutions to s = −iρ, and what they give."""

from collections.abc import Sequence

from flint import acb, arb

from ...arithmetic.discs import Disc, I
from ...arithmetic.functions import Function
from ...refusal import require
from .tube import Span


class Line:
    """The path s = side·(X − time) − iρ, for times from 0 to the sum X of the steps' lengths.

    The solution marked + comes in from the right (`side` = +1), and the other from the left.
    """

    def __init__(self, side: int, lengths: Sequence[arb], rho: arb) -> None:
        self.side, self.rho, self.X = side, rho, sum(lengths, arb(0))

    def first_point(self, R: arb) -> acb:
        """s at time 0. Proves |s| ≥ R there."""
        s = acb(self.side * self.X, -self.rho)
        require("the tube starts where Lemma S holds, R ≤ |s|,", R, "≤", abs(s))
        return s

    def s(self, span: Span) -> Function:
        """s on a step, as a polynomial in t ∈ [−1, 1]."""
        half = span.length / 2
        middle = acb(self.side * (self.X - span.start - half), -self.rho)
        return Function.of([middle, -self.side * half])


def read_off(row: Sequence[Function], z: Sequence[Disc], relative_error: arb) -> Disc:
    """A disc that holds Θ, given |Θ − λ·z| ≤ relative_error·|z₁| at s = −iρ, where ρw = i."""
    terms = [disc.times(entry(I)) for entry, disc in zip(row, z, strict=True)]
    error = sum((term.radius for term in terms), relative_error * z[0].modulus().upper())
    return Disc(sum((term.centre for term in terms), acb(0)), error)
