"""The `analytic` proof: the constants, Lemma S* far out, two tubes, then Lemmas S*, C* and A*."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from flint import acb, arb, ctx

from ...format.systems.system import System
from ...problems.constants import Real, stokes_factor
from ...problems.systems.formal import formal_terms
from ...problems.systems.kinds import problem_of
from ...refusal import at
from ...workers import run_all
from ..conclusion import Conclusion, enclose
from ..tubes.line import read_off
from ..tubes.record import Tube
from .cone import Cone, row
from .ray import verify_ray
from .record import AnalyticProof
from .series import Approximation, lemma_s


class AnalyticConstants(NamedTuple):
    """The height, the K and A of Lemma C* there, and a box for κ₀."""

    rho_star: Real
    K: arb
    A: arb
    kappa0: acb


def verify(system: System, proof: AnalyticProof, jobs: int) -> Conclusion:
    """Prove an enclosure of Θ."""
    with ctx.workprec(proof.formal_precision):
        problem, rho = problem_of(system, proof.box, proof.scales), arb(proof.rho)
        with at("the formal series"):
            formal = formal_terms(problem, proof.M, rho)
    with ctx.workprec(proof.far.precision):
        far = Approximation(problem, formal, proof.far.tail, arb(proof.R))

    def near_series() -> tuple[arb, arb, arb]:
        with ctx.workprec(proof.near.precision), at("the near series"):
            near = Approximation(problem, formal, proof.near.tail, rho)
            cone = Cone(near, proof.near.r)
            lemma_s(cone.K, near.epsilon(), proof.near.r, proof.M, rho)
            A = cone.lemma_c()
            return cone.K, A, cone.lemma_a(proof.eta, A)

    def far_series() -> None:
        with ctx.workprec(proof.far.precision), at("the far series"):
            K = far.rough_K(proof.far.r, proof.rough)
            lemma_s(K, far.epsilon(), proof.far.r, proof.M, far.R)

    def tube(name: str, side: int, hints: Tube) -> None:
        with at(f"tube {name}"):
            verify_ray(far, proof.far.r, proof.rough, side, rho, hints)

    tasks: list[Callable[[], Any]] = [near_series, far_series]
    tasks += [partial(tube, "plus", +1, proof.plus), partial(tube, "minus", -1, proof.minus)]
    (K, A, relative_error), *_ = run_all(tasks, jobs)

    factor = stokes_factor(arb(problem.alpha.re), problem.nu.ball(), rho)
    z = [a.minus(b).times(factor) for a, b in zip(proof.plus.box, proof.minus.box, strict=True)]
    theta = read_off(row(proof.eta), z, relative_error)
    constants = AnalyticConstants(Real.of(proof.rho), K, A, z[0].exact().box())
    return Conclusion(enclose(theta), constants, problem.constants())
