"""The `borel` proof: the problem, the two polynomials, the two sets of bounds, and the theorem."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from flint import arb

from ...arithmetic.discs import Disc
from ...arithmetic.series.rows import Rows
from ...format.scalar.atoms import Atom
from ...format.scalar.equation import ScalarEquation
from ...problems.constants import Real
from ...problems.scalar.constants import constants_of
from ...problems.scalar.formal import formal_adjoint, formal_solution
from ...problems.scalar.problem import ScalarProblem
from ...problems.scalar.segment import multiplier_bounds
from ...refusal import InputError, at, require
from ...workers import run_all
from ..conclusion import Conclusion, enclose
from .disc import TwoParts, UnitDisc
from .estimate import error_terms
from .jacobian import OfTheJacobian, bound_the_jacobian
from .record import BorelProof, Tail
from .residual import OfTheResidual, bound_the_residual


class BorelConstants(NamedTuple):
    """The height ρ."""

    rho_star: Real


def verify(model: ScalarEquation, proof: BorelProof, jobs: int) -> Conclusion:
    """Prove an enclosure of Θ."""
    problem = ScalarProblem(model, proof.alpha)
    residual, jacobian = bounds_of(problem, multiplier_bounds(problem), proof, jobs)
    errors = error_terms(problem, proof.rho, proof.R, residual, jacobian)
    theta = Disc(residual.theta_hat.centre, sum(errors, residual.theta_hat.radius))
    return Conclusion(
        enclose(theta),
        of_the_proof=BorelConstants(Real.of(proof.rho)),
        of_the_system=constants_of(problem, theta),
        bounds={"θ": jacobian.theta, "ε": residual.epsilon, "δ": residual.delta}
        | {"ΣC": jacobian.C, "Q": jacobian.Q, "Φ": jacobian.Phi},
    )


def bounds_of(
    problem: ScalarProblem, C: dict[Atom, arb], proof: BorelProof, jobs: int
) -> tuple[OfTheResidual, OfTheJacobian]:
    """All bounds of the theorem. û and λ have true terms below the order M, and hints from it."""
    require("a start below the order M", problem.model.start.order, "<", proof.M)
    disc = UnitDisc(problem, proof.rho, proof.M, proof.residual)
    with at("the formal series"):
        u = TwoParts(formal_solution(problem, proof.M), rows_of(problem, proof.solution))
        jet = disc.in_w(u, (proof.M + 2) * problem.root)
        low_adjoint, low_products = formal_adjoint(problem, jet, proof.M)
    adjoint = TwoParts(low_adjoint, rows_of(problem, proof.adjoint))
    tasks: list[Callable[[], Any]] = [
        partial(bound_the_residual, problem, proof, u, adjoint),
        partial(bound_the_jacobian, problem, C, proof, u, adjoint, low_products),
    ]
    residual, jacobian = run_all(tasks, jobs)
    return residual, jacobian


def rows_of(problem: ScalarProblem, tails: list[Tail]) -> Rows:
    """The polynomials of a hint, if it has only harmonics that the series run over."""
    if not all(problem.start.has_harmonic(tail.harmonic) for tail in tails):
        raise InputError("a hint has a harmonic that the series of this equation lack")
    return {tail.harmonic: tail.terms.function() for tail in tails}
