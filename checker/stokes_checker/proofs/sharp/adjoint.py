"""Lemma A: a row λ that nearly solves the adjoint equation reads Θ off z at s = −iρ."""

from collections.abc import Sequence

from flint import arb

from ...arithmetic.functions import Function
from ...format.certificate import Polynomial
from ...problems.normal_form.polynomials import COMPONENTS
from .series import SharpApproximation


class Adjoint:
    """The row λ = (1 + tη₁(t), t²η₂(t)) in t = ρw, beside the series ψ̂ of Lemma C."""

    def __init__(self, psi_hat: SharpApproximation, eta: Sequence[Polynomial]) -> None:
        self.psi_hat = psi_hat
        self.eta = [polynomial.function() for polynomial in eta]
        self.row = [1 + self.eta[0].shift(1), self.eta[1].shift(2)]
        self.length = max(psi_hat.substitute.length, *(p.length + 2 for p in eta))

    def epsilon(self) -> arb:
        """ε_λ with |q₁| + |q₂| ≤ ε_λ|w|² for |s| ≥ ρ, where
        q = dλ/ds + λ(diag(0, a₂ − a₁) + w²𝒦(ψ̂)). The polynomials bounded are D²q/w²."""
        psi_hat, reduced = self.psi_hat, self.psi_hat.reduced
        eq, rho, w, at_psi_hat = reduced.eq, psi_hat.R, psi_hat.w, psi_hat.substitute

        def times(p: Function, q: Function) -> Function:
            return p.times(q).cut(self.length)

        def dot(column: Sequence[Function]) -> Function:
            return self.row[0].times(column[0]).plus(self.row[1] * column[1]).cut(self.length)

        gap = w * (eq.nu[1] - eq.nu[0]) + (eq.rotation[1] - eq.rotation[0])
        linear = [self.eta[j].shift(j + 1).derivative() * -rho for j in COMPONENTS]
        linear[1] += gap * self.eta[1] * (rho * rho)
        D = 1 + at_psi_hat(reduced.D_minus_1)
        wp = w * dot([at_psi_hat(p) for p in reduced.p])
        total = arb(0)
        for l in COMPONENTS:
            dp = dot([at_psi_hat(dp[l]) for dp in reduced.dp])
            total += ((times(linear[l], D) + dp) * D - wp * at_psi_hat(reduced.dE[l])).norm()
        least = reduced.least_D(psi_hat.U, rho)
        return total / least / least

    def relative_error(self, r: arb, A: arb) -> arb:
        """Given Lemmas S and C with r and A, |Θ − λ·z(−iρ)| is at most this times |κ₀|.

        ω bounds |𝒦̄ − 𝒦(ψ̂)| because each kⱼ majorises its row coefficient by coefficient.
        """
        reduced, U, rho = self.psi_hat.reduced, self.psi_hat.U, self.psi_hat.R
        wide, narrow = reduced.k_rows(U + r, rho), reduced.k_rows(U, rho)
        omega = (wide[0] - narrow[0]).max(wide[1] - narrow[1])
        Lambda = self.row[0].norm() + self.row[1].norm()
        return ((self.epsilon() + Lambda * omega) * A.exp() / rho).upper()
