"""The theorem of the method: from the bounds to |Θ − Θ̂|. docs/proofs/contour.md proves it."""

from functools import reduce
from typing import NamedTuple

from flint import acb, arb

from ...problems.constants import stokes_factor
from ...refusal import require
from .jacobian import JacobianBounds
from .record import ContourProof
from .residual import Residual


class Leak(NamedTuple):
    """Lemma D's c and L: how much the hyperbolic unknowns add as the line is lowered."""

    c: arb
    L: arb


class ErrorTerms(NamedTuple):
    """The three parts of the bound on |Θ − Θ̂|."""

    of_the_polynomial: arb  # p is not quite λ·res/v^M.
    on_the_line: arb  # λ does not quite solve the adjoint equation along Im s = −ρ,
    below_the_line: arb  # nor from −iρ down to −i∞.


def omega(M: int, sigma: arb) -> arb:
    """Ω = 2^(M−1) e^(|σ̂|π/2), by which Lemma L's weight may lie below |τ/s|^(M−1)."""
    return arb(2) ** (M - 1) * (abs(sigma) * arb.pi() / 2).exp()


def lemma_l(proof: ContourProof, epsilon: arb, bounds: JacobianBounds) -> None:
    """Prove that each line Im s = −τ ≤ −ρ has exactly one pair y^± within r|v|^(M−1)·W of ŷ."""
    rho = arb(proof.rho)
    require("Lemma L, K + 2 ≤ M,", bounds.K + 2, "≤", proof.M)
    for rate, b in zip(proof.rates, bounds.b, strict=True):
        require(
            "Lemma L, M + |σ̂| ≤ aρ,", proof.M + abs(proof.sigma), "≤", (abs(rate.real) - b) * rho
        )
    require("Lemma L, Ωερ < r,", omega(proof.M, proof.sigma) * epsilon * rho, "<", proof.r)


def lemma_d(proof: ContourProof, bounds: JacobianBounds) -> Leak:
    """Given Lemma L, the c and L that bound the jump of ∂y/∂τ + i ∂y/∂x at x = 0."""
    if not proof.rates:
        return Leak(c=arb(0), L=arb(0))
    rho, rows = arb(proof.rho), list(zip([abs(x.real) for x in proof.rates], bounds.b, strict=True))
    a = reduce(arb.min, (rate - b for rate, b in rows))
    mu = (a * rho - bounds.K - abs(proof.sigma)) / 2
    gamma = a - mu / rho
    C = reduce(arb.max, ((rate - gamma) / (rate - gamma - b) for rate, b in rows))
    c = 2 * C * bounds.K_minus / mu
    return Leak(c=c, L=c * bounds.K_plus)


def error_terms(
    proof: ContourProof, alpha: arb, nu: acb, residual: Residual, bounds: JacobianBounds
) -> ErrorTerms:
    """Prove that Θ exists, and that |Θ − Θ̂| ≤ 2ρE₀(Ωδ + Qr + Qr(1 + c)e^(A+L))."""
    rho = arb(proof.rho)
    lemma_l(proof, residual.epsilon, bounds)
    c, L = lemma_d(proof, bounds)
    require("the cone, 2(K + L) < αρ,", 2 * (bounds.K + L), "<", alpha * rho)
    factor = 2 * rho * abs(stokes_factor(alpha, nu, rho))
    on_the_line = factor * bounds.Q * proof.r
    return ErrorTerms(
        of_the_polynomial=factor * omega(proof.M, proof.sigma) * residual.delta,
        on_the_line=on_the_line,
        below_the_line=on_the_line * (1 + c) * (bounds.A + L).exp(),
    )
