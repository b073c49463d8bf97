"""The `contour` proof: the problem, the two sets of bounds, and the theorem."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from flint import arb

from ...arithmetic.discs import Disc
from ...format.systems.system import System
from ...problems.constants import Real
from ...problems.systems.formal import formal_terms
from ...problems.systems.kinds import problem_of
from ...refusal import at
from ...workers import run_all
from ..conclusion import Conclusion, enclose
from .estimate import error_terms
from .jacobian import bound_jacobian
from .record import ContourProof
from .residual import bound_residual


class ContourConstants(NamedTuple):
    """The height, and the K and A of the theorem there."""

    rho_star: Real
    K: arb
    A: arb


def verify(system: System, proof: ContourProof, jobs: int) -> Conclusion:
    """Prove an enclosure of Θ."""
    problem = problem_of(system, proof.box, proof.scales, proof.hyperbolic)
    signature = problem.signature()
    with at("the formal series"):
        formal = formal_terms(problem, proof.M, arb(proof.rho))
    tasks: list[Callable[[], Any]] = [
        partial(bound_residual, problem, formal, proof),
        partial(bound_jacobian, problem, formal, proof),
    ]
    residual, bounds = run_all(tasks, jobs)
    errors = error_terms(proof, arb(problem.alpha.re), problem.nu.ball(), residual, bounds)
    theta = Disc(residual.theta_hat.centre, sum(errors, residual.theta_hat.radius))
    return Conclusion(
        enclose(theta),
        of_the_proof=ContourConstants(Real.of(proof.rho), bounds.K, bounds.A),
        of_the_system=problem.constants()._replace(signature=signature),
    )
