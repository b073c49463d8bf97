"""The theorem: its three inequalities, and its bound on |Θ − Θ̂|."""

from typing import NamedTuple

from flint import acb, arb, fmpq

from ...problems.scalar.problem import ScalarProblem
from ...refusal import require
from .jacobian import OfTheJacobian
from .residual import OfTheResidual


class BorelErrors(NamedTuple):
    """The parts of the bound on |Θ − Θ̂|: from δ, from ‖λ‖ε₂ and from Qr."""

    rounding: arb
    nonlinear: arb
    adjoint: arb


def lemma_v(residual: OfTheResidual, jacobian: OfTheJacobian, R: fmpq) -> tuple[arb, arb]:
    """Prove the hypotheses of Lemma V. Return r, which bounds u − û, and ε₂, which bounds N."""
    require("Lemma V, θ < 1,", jacobian.theta, "<", 1)
    r = 2 * residual.epsilon * jacobian.C / (1 - jacobian.theta)
    require("Lemma V, r < R,", r, "<", R)
    epsilon_2 = jacobian.Phi * r * r / (R * (R - r))
    require("Lemma V, ε₂ < ε,", epsilon_2, "<", residual.epsilon)
    return r, epsilon_2


def carrier_factor(mu: acb, rho: fmpq) -> arb:
    """E, by which the factor s^(−μ) multiplies a bound. It needs Re μ > 0, or μ = 0."""
    if mu.is_zero():
        return arb(1)
    return (
        (-arb.pi() * mu.imag / 2).exp() * arb(rho) ** -mu.real * mu.real.gamma() * abs(mu.rgamma())
    )


def error_terms(
    problem: ScalarProblem, rho: fmpq, R: fmpq, residual: OfTheResidual, jacobian: OfTheJacobian
) -> BorelErrors:
    """Prove that Θ exists, and that |Θ − Θ̂| is at most the sum of these terms."""
    r, epsilon_2 = lemma_v(residual, jacobian, R)
    alpha, E = problem.alpha.ball().real, carrier_factor(problem.mu.ball(), rho)
    require("a pairing that is not 0", 0, "<", abs(problem.W0.ball()))
    factor = 2 * arb.pi() * (alpha * rho).exp() * E / (alpha * abs(problem.W0.ball()))
    return BorelErrors(
        rounding=factor * residual.delta,
        nonlinear=factor * residual.norm_of_lambda * epsilon_2,
        adjoint=factor * jacobian.Q * r,
    )
