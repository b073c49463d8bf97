"""Lemma S*: y^± exist for |s| ≥ R, and lie within r|t|^(M−1) of a polynomial ŷ in t = R/s."""

from collections.abc import Sequence
from functools import reduce

from flint import acb, arb, ctx

from ...arithmetic.discs import Disc
from ...arithmetic.functions import Function
from ...format.certificate import Polynomial
from ...problems.systems.formal import Formal
from ...problems.systems.problem import Problem, at_infinity
from ...refusal import require
from .record import BITS_PER_ROUGH_TERM, SPARE_TERMS


class Approximation:
    """ŷ = the formal terms below order M, plus t^M times a hint, where t = Rw and |t| ≤ 1."""

    def __init__(
        self, problem: Problem, formal: Formal, tail: Sequence[Polynomial], R: arb
    ) -> None:
        self.problem, self.M, self.R = problem, len(formal), R
        self.terms = self.M + max(p.length for p in tail) + SPARE_TERMS
        self.y: list[Function] = []
        self.slope: list[Function] = []  # t dŷ/dt
        for j, polynomial in enumerate(tail):
            low = [vector[j] / R**k for k, vector in enumerate(formal)]
            high = polynomial.function().shift(self.M)
            self.y.append(Function.of(low, self.terms) + high)
            self.slope.append(
                Function.of([k * x for k, x in enumerate(low)]) + high.derivative().shift(1)
            )

    def w(self, terms: int) -> Function:
        """w = t/R."""
        return Function.of([0, 1 / self.R], terms)

    def epsilon(self) -> arb:
        """ε ≥ ‖V(ŷ) − dŷ/ds‖. That residual is O(t^M), so it is at most ε|t|^M."""
        w = self.w(self.terms)
        V = self.problem.rates(self.y, at_infinity(w, self.R))
        residuals: list[arb] = [
            (w * slope + Vj).norm() for slope, Vj in zip(self.slope, V, strict=True)
        ]
        return reduce(arb.max, residuals)

    def deviation(self, r: arb, terms: int) -> list[list[Function]]:
        """Balls that hold J − Λ along every ŷ + t^(M−1)u with |u| ≤ r."""
        balls = [y.keeping(terms).widened(r) for y in self.y]
        return self.problem.deviation(balls, at_infinity(self.w(terms), self.R))

    def rough_K(self, r: arb, rough: int) -> arb:
        """K, from a few terms at a low precision."""
        with ctx.workprec(BITS_PER_ROUGH_TERM * rough):
            return bound_K(self.deviation(r, rough), self.R)

    def discs(self, s: acb, r: arb) -> list[Disc]:
        """Discs that hold y^±(s), given Lemma S* with the radius r, and |s| ≥ R."""
        t = self.R / s
        return [Disc(y(t), r * abs(t) ** (self.M - 1)) for y in self.y]


def bound_K(deviation: list[list[Function]], R: arb) -> arb:
    """K with |J − Λ| ≤ K|w|, from balls for J − Λ, which vanishes at t = 0."""
    return reduce(arb.max, (R * sum(entry.norm() for entry in row) for row in deviation)).upper()


def lemma_s(K: arb, epsilon: arb, r: arb, M: int, R: arb) -> None:
    """Prove |y^± − ŷ| ≤ r|t|^(M−1) on {±Re s ≥ 0, |s| ≥ R}, given K for the radius r."""
    require("Lemma S*, K + 2 ≤ M,", K + 2, "≤", M)
    require("Lemma S*, (π/2) 2^K εR < r,", arb.pi() / 2 * 2**K * epsilon * R, "<", r)
