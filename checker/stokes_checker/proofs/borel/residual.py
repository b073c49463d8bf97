"""What the residual F(û) gives: ε, δ and the explicit integral Θ̂."""

from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from ...arithmetic.discs import Disc, I
from ...arithmetic.functions import Function
from ...problems.scalar.evaluation import value_of_F
from ...problems.scalar.problem import ScalarProblem
from .disc import TwoParts, UnitDisc
from .record import BorelProof


class OfTheResidual(NamedTuple):
    """Exact bounds on ⌈res⌉, on ⌈⟨λ·res⟩ − 𝔭⌉ and on ‖λ‖, and a disc that holds Θ̂."""

    epsilon: arb
    delta: arb
    norm_of_lambda: arb
    theta_hat: Disc


def bound_the_residual(
    problem: ScalarProblem, proof: BorelProof, u: TwoParts, adjoint: TwoParts
) -> OfTheResidual:
    """The bounds, for the polynomials û and λ. ε is positive."""
    disc = UnitDisc(problem, proof.rho, proof.M, proof.residual)
    F = value_of_F(problem.model, disc.atoms_of(problem.model, disc.joined(u)), disc.lift)
    residual, lambda_ = disc.from_order_M(F), disc.joined(adjoint).ball
    mean = residual.mean_of_product(lambda_)
    epsilon = disc.weighted_norm(residual.rows, residual.radius)
    if epsilon.is_zero():  # Any positive number will do.
        epsilon = arb((1, -ctx.prec))
    return OfTheResidual(
        epsilon=epsilon,
        delta=disc.weighted_norm({}, mean.radius),
        norm_of_lambda=lambda_.norm(),
        theta_hat=Disc(integral(problem, proof, mean.centre()), arb(0)).exact(),
    )


def integral(problem: ScalarProblem, proof: BorelProof, p: Function) -> acb:
    """Θ̂ = (2π/(α𝒲₀)) Σ 𝔭ₖ ρᵏ (iα)^(μ+k)/Γ(μ + k), over the orders k ≥ M."""
    alpha, mu, root = problem.alpha.ball(), problem.mu.ball(), problem.root
    coefficients, total = p.midpoints(), acb(0)
    for first in range(proof.M * root, (proof.M + 1) * root):
        k = fmpq(first, root)
        factor = arb(proof.rho) ** k * (I * alpha) ** (mu + k) * (mu + k).rgamma()
        for coefficient in coefficients[first::root]:
            total += coefficient * factor
            factor *= I * alpha * proof.rho / (mu + k)
            k += 1
    return 2 * arb.pi() * total / (alpha * problem.W0.ball())
