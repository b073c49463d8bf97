"""Lemma S: ψ^± exist for |s| ≥ R, and lie within r/|s|² of a polynomial ψ̂ in w."""

from collections.abc import Sequence

from flint import acb, arb

from ...arithmetic.functions import Function
from ...format.certificate import Polynomial
from ...problems.normal_form.polynomials import COMPONENTS, Substitution, times
from ...refusal import require
from .reduced import Reduced, in_uv


class SharpApproximation:
    """ψ̂ = w³χ(t) on |s| ≥ R, where t = Rw runs over the unit disc. There |ψ̂| ≤ U|w|²."""

    def __init__(self, reduced: Reduced, chi: Sequence[Polynomial], R: arb) -> None:
        self.reduced, self.R = reduced, R
        self.chi = [polynomial.function() for polynomial in chi]
        self.w = Function.of([0, 1 / R])
        self.U = (arb.max(*map(Function.norm, self.chi)) / R).upper()
        length = 1 + max(polynomial.length for polynomial in chi)
        self.substitute = Substitution(self.w * self.chi[0], self.w * self.chi[1], self.w, length)

    def __call__(self, s: acb) -> list[acb]:
        """ψ̂(s)."""
        return [chi(self.R / s) / s**3 for chi in self.chi]

    def epsilon(self) -> arb:
        """ε with |N/D − dψ̂/ds| ≤ ε|w|³ at ψ = ψ̂, for |s| ≥ R."""
        eq = self.reduced.eq
        D = 1 + self.substitute(self.reduced.D_minus_1)
        residuals = []
        for j, chi in zip(COMPONENTS, self.chi, strict=True):  # N and dψ̂/ds, both over w³
            F = self.substitute(times(in_uv(eq.F[j]), w=-3))
            N = (self.w * eq.drift[j] + eq.rotation[j]) * chi + F
            slope = -self.w * (3 * chi + chi.derivative().shift(1))
            residuals.append((N - D * slope).norm())
        return arb.max(*residuals) / self.reduced.least_D(self.U, self.R)


def lemma_s(reduced: Reduced, U: arb, epsilon: arb, r: arb, R: arb) -> arb:
    """Prove |ψ^± − ψ̂| ≤ r/|s|² on {±Re s ≥ 0, Im s ≤ 0, |s| ≥ R}, for a ψ̂ of size U|w|² and
    residual ε|w|³. Return L."""
    L = arb.pi() * reduced.k(U + r, R) / (2 * R)
    G = (abs(reduced.eq.sigma) * arb.pi() / 2).exp()
    require("Lemma S, G ε e^L < r,", G * epsilon * L.exp(), "<", r)
    return L
