"""Lemmas C* and A*: below −iρ, z = s^(−ν) e^(iαs) (y⁺ − y⁻) stays in a cone, and λ·z gives Θ."""

from collections.abc import Sequence

from flint import arb

from ...arithmetic.expressions.linear import dot, transpose
from ...arithmetic.functions import Function
from ...format.certificate import Polynomial
from ...refusal import require
from .series import Approximation, bound_K


class Cone:
    """The equation dz/ds = (J + iα − νw)z for |s| ≥ ρ, where y^± are within r of the series."""

    def __init__(self, near: Approximation, r: arb) -> None:
        problem, self.rho, self.w = near.problem, near.R, near.w(near.terms)
        self.alpha, self.matrix = arb(problem.alpha.re), near.deviation(r, near.terms)
        self.K = bound_K(self.matrix, self.rho)
        for j, rate in enumerate(problem.Lambda):
            gap = rate - problem.Lambda[0] if j else 0
            self.matrix[j][j] += gap - self.w * problem.nu

    def lemma_c(self) -> arb:
        """Given Lemma S*, prove |zⱼ| ≤ |ρw||z₁| for j ≠ 1, and |z₁| ≤ |κ₀|e^A. Return A."""
        require("Lemma C*, 2K < αρ,", 2 * self.K, "<", self.alpha * self.rho)
        return (self.rho * sum(entry.norm() for entry in self.matrix[0])).upper()

    def lemma_a(self, eta: Sequence[Polynomial], A: arb) -> arb:
        """Given Lemma C* with A, |Θ − λ·z(−iρ)| is at most this times |κ₀|. It is ρe^A Σ‖qₗ‖, for
        q = dλ/ds + λ(J + iα − νw)."""
        total, lambdas = arb(0), row(eta)
        for p, column in zip(eta, transpose(self.matrix), strict=True):
            slope = p.function().shift(1).derivative().shift(1)  # t dλ/dt
            total += (dot(lambdas, column) - self.w * slope).norm()
        return (self.rho * total * A.exp()).upper()


def row(eta: Sequence[Polynomial]) -> list[Function]:
    """λ = (1 + tη₁, tη₂, …, tηₙ)."""
    first, *others = (p.function().shift(1) for p in eta)
    return [first + 1, *others]
