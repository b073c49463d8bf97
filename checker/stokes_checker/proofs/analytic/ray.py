"""The bounds of Lemma T for an inner equation along Im s = −ρ."""

from collections.abc import Sequence

from flint import arb, ctx

from ...problems.systems.problem import Place, Problem
from ..tubes.line import Line
from ..tubes.record import Tube
from ..tubes.tube import Span, verify_box, verify_tube
from .record import BITS_PER_ROUGH_TERM, SPARE_TERMS
from .series import Approximation


class Ray(Line):
    """dy/d(time) = −side·V(y, w), with w the function ball 1/s on each step."""

    def __init__(
        self, problem: Problem, rough: int, side: int, lengths: Sequence[arb], rho: arb
    ) -> None:
        super().__init__(side, lengths, rho)
        self.problem, self.rough = problem, rough

    def place(self, span: Span, terms: int) -> Place:
        """w on a step. Proves s ≠ 0 for |t| ≤ 1."""
        s = self.s(span).keeping(terms)
        return Place(s.inverse(), s.times)

    def slopes(self, span: Span, radii: Sequence[arb]) -> list[list[arb]]:
        """Norms of J − Λ on the tube. Λ is imaginary, so the diagonal ones bound ∓Re Jⱼⱼ."""
        with ctx.workprec(BITS_PER_ROUGH_TERM * self.rough):
            tube = [p.keeping(self.rough).widened(R) for p, R in zip(span.p, radii, strict=True)]
            deviation = self.problem.deviation(tube, self.place(span, self.rough))
            return [[entry.norm() for entry in row] for row in deviation]

    def defects(self, span: Span) -> list[arb]:
        """‖dpⱼ/d(time) + side·Vⱼ(p)‖."""
        terms = span.terms + SPARE_TERMS
        V = self.problem.rates([p.keeping(terms) for p in span.p], self.place(span, terms))
        return [(span.velocity(j) + Vj * self.side).norm() for j, Vj in enumerate(V)]


def verify_ray(far: Approximation, r: arb, rough: int, side: int, rho: arb, tube: Tube) -> None:
    """Prove that the crossing box holds y^±(−iρ), given Lemma S* for ŷ with the radius r."""
    ray = Ray(far.problem, rough, side, [step.length for step in tube.steps], rho)
    verify_box(tube.box, verify_tube(ray, far.discs(ray.first_point(far.R), r), tube.steps))
