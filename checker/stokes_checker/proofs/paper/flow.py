"""Step 6, first half: orbits of the real-time flow (φ, ϕ, s)' = (N₁, N₂, D), up to Re s = 0."""

from collections.abc import Sequence

from flint import acb, arb

from ...arithmetic.discs import UNIT_INTERVAL, Disc
from ...problems.normal_form.equation import Equation
from ...problems.normal_form.polynomials import (
    COMPONENTS,
    Substitution,
    Terms,
    derivative,
    majorant,
)
from ...refusal import require
from ..tubes.tube import Span, verify_box, verify_tube
from .record import Orbit


class Flow:
    """The flow forwards along ψ⁻ (`side` = −1) or backwards along ψ⁺ (`side` = +1)."""

    def __init__(self, eq: Equation, side: int, rho_min: arb) -> None:
        self.eq, self.side, self.rho_min = eq, side, rho_min
        self.m, self.cleared = eq.cleared()

    def start(self, M0: arb, x: arb, y_lower: arb, y_upper: arb) -> list[Disc]:
        """Discs that hold (ψ^±(s), s) for every s on the segment ±x + i[y_lower, y_upper]."""
        psi = Disc(acb(0), M0 / x**3)
        s = Disc(acb(self.side * x, (y_lower + y_upper) / 2), abs(y_upper - y_lower) / 2)
        return [psi, psi, s]

    def slopes(self, span: Span, radii: Sequence[arb]) -> list[list[arb]]:
        """Bound the Jacobian on the tube. Prove too that Im s ≤ −ρ_min there, so that orbits stay
        on the graph of ψ^±, and that Re D > 0, so that Re s is strictly monotone."""
        eq = self.eq
        s = Disc(span.p[2](UNIT_INTERVAL), radii[2]).box()
        require("Step 6, Im s ≤ −ρ_min,", s.imag, "≤", -self.rho_min)
        w, far = 1 / s.abs_lower(), s.abs_upper()
        psi = (span.p[0].norm() + radii[0]).max(span.p[1].norm() + radii[1])

        def by(variable: int, terms: Terms) -> arb:
            return majorant(derivative(terms, variable), psi, w)

        T = majorant(eq.T, psi, w)
        require("Step 6, Re D > 0 from |D − 1| < 1,", far * far * T, "<", 1)
        rows = [[by(0, eq.F[j]), by(1, eq.F[j]), w * w * by(2, eq.N[j])] for j in COMPONENTS]
        x = (-self.side * s.real).upper()
        for j in COMPONENTS:  # The linear part adds ∓Re w = x/|s|², whichever sign x has.
            rows[j][j] += (x * w * w).max(x / far / far)
        return [
            *rows,
            [far * far * by(0, eq.T), far * far * by(1, eq.T), 2 * far * T + by(2, eq.T)],
        ]

    def defects(self, span: Span) -> list[arb]:
        """Bound |sᵐ(pᵢ' − Vᵢ)| by multiplying polynomials, and divide by the least |s|ᵐ."""
        on_centre = Substitution(span.p[0], span.p[1], span.p[2], span.terms + self.m)
        power = on_centre({(0, 0, self.m): acb(1)})
        least = span.p[2](UNIT_INTERVAL).abs_lower() ** self.m
        return [
            (power * span.velocity(i) + on_centre(V) * self.side).norm() / least
            for i, V in enumerate(self.cleared)
        ]


def verify_orbit(flow: Flow, start: Sequence[Disc], orbit: Orbit) -> None:
    """Prove that each orbit from `start` meets Re s = 0 exactly once, inside the crossing box."""
    verify_tube(flow, start, orbit.tube.steps)
    last = orbit.tube.steps[-1]
    p = [polynomial.function() for polynomial in last.centre]
    for t in (orbit.before, orbit.after):
        require("the crossing window lies in the last step", t.abs_upper(), "≤", 1)
    radius = last.radius[2]
    require(
        "Re s has not crossed 0 before the window", radius, "<", flow.side * p[2](orbit.before).real
    )
    require("Re s has crossed 0 after the window", radius, "<", -flow.side * p[2](orbit.after).real)
    window = orbit.before.union(orbit.after)
    verify_box(orbit.tube.box, [Disc(q(window), r) for q, r in zip(p, last.radius, strict=True)])
