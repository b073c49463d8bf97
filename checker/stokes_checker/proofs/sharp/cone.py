"""Lemma C: below −iρ, the rescaled difference z = s^(−ν₁) e^(iαs) Δψ stays in a cone."""

from flint import arb

from ...refusal import require
from .reduced import Reduced


def lemma_c(reduced: Reduced, U: arb, rho: arb) -> arb:
    """Given |ψ^±| ≤ U/|s|² on the ray s = −it, t ≥ ρ, prove that |z₂| ≤ |z₁| ≤ |κ₀|e^A there.
    Return A."""
    k = reduced.k(U, rho)
    require("Lemma C, k < αρ²,", k, "<", reduced.eq.alpha * rho * rho)
    return k / rho
