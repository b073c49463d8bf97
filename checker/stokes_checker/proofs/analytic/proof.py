"""The `analytic` proof: the constants, Lemma S* far out, two tubes, then Lemmas S*, C* and A*."""

from collections.abc import Callable
from functools import partial
from typing import Any

from flint import arb, ctx

from ...arithmetic.discs import require_printable
from ...format.system import System
from ...problems.field import FieldProblem
from ...problems.formal import formal_terms
from ...problems.kinds import problem_of
from ...problems.problem import Problem
from ...refusal import at
from ...workers import run_all
from ..conclusion import Conclusion, conclude, stokes_factor
from ..line import read_off
from .cone import Cone, row
from .ray import verify_ray
from .record import AnalyticProof
from .series import Approximation, lemma_s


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

    def tube(name: str, side: int) -> None:
        with at(f"tube {name}"):
            verify_ray(far, proof.far.r, proof.rough, side, rho, getattr(proof, name))

    tasks: list[Callable[[], Any]] = [near_series, far_series]
    tasks += [partial(tube, "plus", +1), partial(tube, "minus", -1)]
    (K, A, relative_error), *_ = run_all(tasks, jobs)

    factor = stokes_factor(arb(problem.alpha.re), problem.nu.ball(), rho)
    z = [a.minus(b).times(factor) for a, b in zip(proof.plus.box, proof.minus.box, strict=True)]
    theta = read_off(row(proof.eta), z, relative_error)
    results, details = constants_of(system, problem)
    results |= {"rho_star": rho, "K": K, "A": A}
    return conclude(theta, {"kappa0": z[0]}, results, rho_star=proof.rho, **details)


def constants_of(system: System, problem: Problem) -> tuple[dict[str, Any], dict[str, Any]]:
    """The system's own constants: as results, and as details that keep exact values exact."""
    nu = problem.exponent if isinstance(problem, FieldProblem) else problem.nu
    exact = {"alpha": problem.alpha.re, "d": nu.re, "sigma": nu.im}
    results: dict[str, Any] = {"alpha": arb(exact["alpha"]), "nu": nu.ball()}
    details: dict[str, Any] = {"exact": exact}
    if isinstance(problem, FieldProblem):
        values = dict(zip(system.values, problem.values, strict=True))
        found = {*system.point, *system.solve, *system.unknowns}
        point = {name: arb(value.re) for name, value in values.items() if name in found}
        exact["b"], details["first_moving"] = problem.b.re, problem.first_moving
        results |= {"b": arb(exact["b"]), "along": problem.along, "point": point}
    for value in [*exact.values(), *results.get("point", {}).values()]:
        require_printable(abs(arb(value)))
    return results, details
