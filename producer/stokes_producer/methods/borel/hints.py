"""From a plan to the record of a proof."""

import math
from contextlib import suppress

from flint import arb, ctx, fmpq

from stokes_checker import NotProvedError, limits
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.arithmetic.series.expansions import Expansion
from stokes_checker.problems.scalar.problem import ScalarProblem
from stokes_checker.proofs.borel.disc import UnitDisc
from stokes_checker.proofs.borel.jacobian import bound_nearby
from stokes_checker.proofs.borel.record import BorelProof, Size, Tail
from stokes_checker.report.terminal.progress import Progress

from ...encoding import fixed_point
from ...series.sizes import log2
from .plan import BorelPlan, least_M
from .series import NOISE_BITS, Jacobian, adjoint_series, jacobian_along, largest, solution_series

FROM_JETS = 12  # orders, unless the start has more
RADIUS_STEPS = 8  # by factors of 4, in the search for R


class TooLowError(NotProvedError):
    """A height at which the series are not yet small."""


def hints_for(plan: BorelPlan, R: fmpq | None, progress: Progress) -> BorelProof:
    """The proof at this height. M is fitted to the hints, and so is R if it is not given."""
    survey, root = plan.survey, plan.survey.problem.root
    bits = plan.bits(1) + NOISE_BITS
    with ctx.workprec(bits):
        problem = survey.precise_problem()
        k0 = int(problem.model.start.order)
        size = Size(bits, 1, limits.HARMONIC if problem.start.has_angle else 0)
        disc, orders = UnitDisc(problem, plan.rho, 0, size), plan.N * root
        u = solution_series(
            disc, max(FROM_JETS, k0 + 1), orders, lambda done: progress("series", done, 3 * orders)
        )
        J = jacobian_along(disc, u, (plan.adjoint_N + 2) * root)
        M = fitted_M(plan, disc, J)
        adjoint = adjoint_series(disc, J, plan.adjoint_N * root)
        progress("series", 2, 3)
        solution, row = (tails_of(disc, f, M * root, bits - NOISE_BITS) for f in (u, adjoint))
    harmonics = max((abs(n) for f in (u, adjoint) for _, n in f.terms), default=0)
    residual, jacobian, nonlinear = plan._replace(M=M).sizes(harmonics)
    with ctx.workprec(residual.precision):
        alpha = survey.frequency.hint()
    R = R or best_radius(problem, plan.rho, nonlinear, u)
    return BorelProof(alpha, plan.rho, R, M, solution, row, residual, jacobian, nonlinear)


def fitted_M(plan: BorelPlan, disc: UnitDisc, J: Jacobian) -> int:
    """The least M that suits these Jₐ."""
    first = second = 0.0
    for atom, Ja in J.items():
        if not isinstance(Ja, Number):
            from_1, from_2 = (Ja.centre().shift(-k * disc.root).norm() for k in (1, 2))
            first += float(plan.survey.C[atom] * abs(from_1 - from_2) * plan.rho)
            second += float(plan.survey.C[atom] * from_2 * plan.rho**2)
    M = least_M(plan.survey, min(first, 1e100), min(second, 1e100))
    if M > plan.N or M * disc.root > limits.LOW_ORDERS:
        raise TooLowError("along the series, the derivative of the equation is not yet small")
    return M


def tails_of(disc: UnitDisc, f: Expansion, low: int, bits: int) -> list[Tail]:
    """The terms from the order `low` on, to so many bits below the largest of all."""
    exponent = max(-limits.EXPONENT, log2(largest(disc, f)) - bits)
    rows = sorted(disc.in_xi(f).items())
    return [Tail(n, fixed_point(row[low:], exponent)) for n, row in rows if len(row) > low]


def best_radius(problem: ScalarProblem, rho: fmpq, size: Size, u: Expansion) -> fmpq:
    """A power of two R that makes Φ/R² about the least, and leaves room to double it."""
    with ctx.workprec(size.precision):
        disc = UnitDisc(problem, rho, 0, size)
        first = u.below(problem.start.k0 + 1 + 2 * problem.root)
        polynomial = disc.polynomial(first)
        costs: dict[int, float] = {}

        def cost(n: int) -> float:
            if n not in costs:
                costs[n] = math.inf
                with suppress(NotProvedError):
                    costs[n] = log2(bound_nearby(disc, polynomial, arb((1, n)))) - 2 * n
            return costs[n]

        # The scale of u is that of its first coefficient in w.
        sizes = [log2(x) for (k, _), x in sorted(first.terms.items()) if k]
        n = max(-400, min(400, sizes[0])) if sizes and not problem.model.start.logarithm else 0
        while cost(n) == math.inf and n > -400:
            n -= 2
        step = 2 if cost(n + 2) < cost(n) else -2
        for _ in range(RADIUS_STEPS):
            n += step if cost(n + step) < cost(n) else 0
    return fmpq(2) ** n
