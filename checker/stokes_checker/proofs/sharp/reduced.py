"""The equation in (u, v) = ψ/w², where dψⱼ/ds = aⱼψⱼ + Pⱼ/D, and the bound k on its kernel 𝒦."""

from flint import acb, arb

from ...problems.normal_form.equation import Equation
from ...problems.normal_form.polynomials import COMPONENTS, Terms, add, derivative, majorant, times
from ...refusal import require


def in_uv(terms: Terms) -> Terms:
    """The polynomial at φ = w²u, ϕ = w²v."""
    return {(a, b, c + 2 * (a + b)): x for (a, b, c), x in terms.items()}


class Reduced:
    """Polynomials in (u, v, w): D − 1 = h₀w + w²E, p = P/w³, and the parts of

    𝒦ⱼₗ = (dp[j][l]·D − w·p[j]·dE[l])/D², where dp[j][l] = ∂ₗPⱼ/w⁴ and dE[l] = ∂ₗE.
    """

    def __init__(self, eq: Equation) -> None:
        self.eq = eq
        self.D_minus_1 = times(in_uv(eq.T), w=-2)
        E = times({key: x for key, x in self.D_minus_1.items() if key != (0, 0, 1)}, w=-2)
        self.p = []
        for j in COMPONENTS:
            E_times_a = add(times(E, eq.rotation[j]), times(E, eq.nu[j], w=1))
            bracket = add({(0, 0, 0): eq.h0 * eq.nu[j]}, E_times_a)
            self.p.append(add(times(in_uv(eq.F[j]), w=-3), times(bracket, acb(-1), psi=j, w=1)))
        self.dp = [[times(derivative(p, l), w=-1) for l in COMPONENTS] for p in self.p]
        self.dE = [derivative(E, l) for l in COMPONENTS]

    def least_D(self, U: arb, R: arb) -> arb:
        """Prove that |D| is at least this positive number for |u|, |v| ≤ U and |s| ≥ R."""
        deviation = majorant(self.D_minus_1, U, 1 / R)
        require("the denominator, |D − 1| < 1,", deviation, "<", 1)
        return 1 - deviation

    def k_rows(self, U: arb, R: arb) -> list[arb]:
        """kⱼ(U, R) ≥ |𝒦ⱼ₁| + |𝒦ⱼ₂| for |u|, |v| ≤ U and |s| ≥ R. As a power series in U and
        1/R, kⱼ majorises that row of 𝒦 coefficient by coefficient."""
        w, least = 1 / R, self.least_D(U, R)
        greatest = 2 - least
        dE = sum(majorant(terms, U, w) for terms in self.dE)
        return [
            (sum(majorant(terms, U, w) for terms in dp) * greatest + w * majorant(p, U, w) * dE)
            / least
            / least
            for p, dp in zip(self.p, self.dp, strict=True)
        ]

    def k(self, U: arb, R: arb) -> arb:
        """k(U, R) ≥ |𝒦| for |u|, |v| ≤ U and |s| ≥ R."""
        return arb.max(*self.k_rows(U, R))
