"""Tubes that carry ψ^± along the line Im s = −ρ, from where Lemma S knows them to s = −iρ."""

from collections.abc import Sequence

from flint import arb

from ...arithmetic.discs import UNIT_INTERVAL, Disc
from ...problems.normal_form.polynomials import COMPONENTS, Substitution
from ..tubes.line import Line
from ..tubes.record import Tube
from ..tubes.tube import Span, verify_box, verify_tube
from .reduced import Reduced
from .series import SharpApproximation


class SharpRay(Line):
    """The inner equation of a normal form along the line."""

    def __init__(self, reduced: Reduced, side: int, lengths: Sequence[arb], rho: arb) -> None:
        super().__init__(side, lengths, rho)
        self.reduced, (self.m, self.cleared) = reduced, reduced.eq.cleared()

    def start(self, psi_hat: SharpApproximation, r: arb) -> list[Disc]:
        """Discs that hold ψ^± at time 0, given Lemma S for ψ̂ with the radius r."""
        s = self.first_point(psi_hat.R)
        return [Disc(centre, r / abs(s * s)) for centre in psi_hat(s)]

    def bounds(self, span: Span, radii: Sequence[arb]) -> tuple[arb, arb]:
        """U ≥ |s²ψ| and S ≤ |s| on a tube around the step's centre."""
        s = self.s(span)
        square = s * s
        U = [(square * span.p[j]).norm() + square.norm() * radii[j] for j in COMPONENTS]
        return arb.max(*U), s(UNIT_INTERVAL).abs_lower()

    def slopes(self, span: Span, radii: Sequence[arb]) -> list[list[arb]]:
        """The Jacobian is ∓(diag(a) + w²𝒦). In ∓Re aⱼ the term in d is never positive, because
        time runs towards Re s = 0, and the term in σ is at most |σ|ρ/|s|²."""
        U, S = self.bounds(span, radii)
        m = self.reduced.k(U, S) / (S * S)
        mu = abs(self.reduced.eq.sigma) * self.rho / (S * S) + m
        return [[mu, m], [m, mu]]

    def defects(self, span: Span) -> list[arb]:
        """Bound |sᵐD(pⱼ' − Vⱼ)| by multiplying polynomials, and divide by the least |sᵐD|."""
        U, S = self.bounds(span, [arb(0), arb(0)])
        least = S**self.m * self.reduced.least_D(U, S)
        on_centre = Substitution(span.p[0], span.p[1], self.s(span), span.terms)
        *N, D = map(on_centre, self.cleared)
        return [(D * span.velocity(j) + N[j] * self.side).norm() / least for j in COMPONENTS]


def verify_ray(psi_hat: SharpApproximation, r: arb, side: int, rho: arb, tube: Tube) -> None:
    """Prove that the crossing box holds ψ^±(−iρ), given Lemma S for ψ̂ with the radius r."""
    ray = SharpRay(psi_hat.reduced, side, [step.length for step in tube.steps], rho)
    verify_box(tube.box, verify_tube(ray, ray.start(psi_hat, r), tube.steps))
