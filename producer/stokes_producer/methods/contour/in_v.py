"""Hints for R = ρ: the formal series of y and of λ, cut near their least terms."""

import math
from collections.abc import Callable
from functools import reduce
from typing import Any

from flint import acb, arb, ctx, fmpq

from stokes_checker.format.certificate import Polynomial
from stokes_checker.problems.systems.formal import Formal
from stokes_checker.problems.systems.problem import at_infinity
from stokes_checker.proofs.contour.regions import Outer
from stokes_checker.proofs.contour.residual import scaled_residual
from stokes_checker.workers import run_all

from ...encoding import fixed_point
from ...series.rough import Rough
from ...series.sizes import GUARD_BITS, LN2, NOTHING, SIGHT_MARGIN, ln, log2, power_of_two
from ..planning.adapting import SIGHT_BITS
from ..planning.problems import Problems
from ..planning.row import formal_row
from ..planning.solution import log_theta, solution
from .forecast import Forecast, Plan, Sizes
from .hints import Hints, matrix_G, rounding_unit

MORE_TERMS = 12  # that a product keeps, beyond those that its hints fill
LAST_TERMS = 3  # by which the size of what is cut off is judged


class FormalSeries:
    """The formal series of y in v, at the height of a plan."""

    def __init__(self, forecast: Forecast, problems: Problems, plan: Plan, rho: fmpq) -> None:
        self.forecast, self.problems, self.plan, self.rho = forecast, problems, plan, rho
        pilot, R = forecast.pilot, arb(rho)
        self.stiffness = pilot.stiffness
        self.noise = pilot.noise(plan.depth)
        size = pilot.survey.log2_size(R)
        size = size if size > NOTHING // 2 else self.noise
        fall = plan.depth * pilot.weakest / LN2
        self.exponent = size - math.ceil(fall + plan.outlook.K) - SIGHT_BITS
        self.precision = max(size, self.noise) - self.exponent + GUARD_BITS
        problem = problems.at_least(max(self.precision + GUARD_BITS, problems.latest.precision))
        with ctx.workprec(self.precision):
            lowest = self.exponent - max(0, self.noise - size)
            self.terms = solution(problem, R, plan.terms, lowest)
            self.log_late_theta = log_theta(problem, self.terms[0], R)
        self.log_sight = (
            forecast.log_E0(plan.depth) + (self.exponent + SIGHT_MARGIN + plan.outlook.K) * LN2
        )

    def log_epsilon(self) -> float:
        """A guess at log ε/α, from the last terms."""
        return max(self.exponent * LN2, log_of_last(self.terms) + 1)

    def hints(self, formal: Formal, jobs: int) -> Hints:
        """The polynomials. The row is found while the residual is measured."""
        plan, M = self.plan, self.plan.M
        unit = rounding_unit(self.log_epsilon(), plan, self.stiffness)
        tail = [fixed_point(terms[M:], unit) for terms in self.terms]
        tasks: list[Callable[[], Any]] = [self.row, lambda: self.epsilon(formal, tail, unit)]
        (eta, log_Q), epsilon = run_all(tasks, jobs)
        return Hints(
            tail=tail,
            eta=eta,
            epsilon=epsilon,
            log_Q=log_Q,
            residual_terms=2 * plan.terms + MORE_TERMS,
            jacobian_terms=plan.terms + MORE_TERMS,
        )

    def epsilon(self, formal: Formal, tail: list[Polynomial], unit: int) -> arb:
        """The checker's ε, from half its terms and bits. It is never 0."""
        problem = self.problems.latest.problem
        with ctx.workprec(max(64, self.noise - unit + GUARD_BITS // 2)):
            region = Outer(self.rho, self.rho, self.plan.terms + 2 * MORE_TERMS)
            norms = (x.norm() for x in scaled_residual(region, problem, formal, tail))
            return (reduce(arb.max, norms) + power_of_two(unit) * problem.alpha.re).upper()

    def row(self) -> tuple[list[Polynomial], float]:
        """η, and a guess at log Q/α from its last terms."""
        plan, problem, R = self.plan, self.problems.latest.problem, arb(self.rho)
        expected = self.forecast.sizes(plan)
        widening = self.forecast.log_widening(plan, Sizes(self.log_epsilon(), NOTHING))
        log_Q = min(-8.0, max(expected.Q, widening))
        unit = rounding_unit(log_Q, plan, self.stiffness)
        with ctx.workprec(max(self.precision, GUARD_BITS - unit + 2 * log2(arb(plan.depth)))):
            terms = plan.terms + MORE_TERMS
            y = [Rough.of(series, terms) for series in self.terms]
            G = matrix_G(problem, y, at_infinity(Rough.of([0, 1 / R], terms), R))
            eta = formal_row(G, R, plan.terms, unit - GUARD_BITS // 4)
        eta = up_to_the_least_term(eta)
        return [fixed_point(terms, unit) for terms in eta], max(unit * LN2, log_of_last(eta) + 2)


def log_of_last(series: list[list[acb]]) -> float:
    """The logarithm of the largest among the last terms."""
    return max(ln(x) for terms in series for x in terms[-LAST_TERMS:])


def up_to_the_least_term(series: list[list[acb]]) -> list[list[acb]]:
    """The series, without the terms that grow again. A rate near −iα makes those of λ do so."""
    sizes = [max(map(log2, terms)) for terms in zip(*series, strict=True)]
    ends = range(len(sizes), LAST_TERMS - 1, -1)
    end = min(ends, key=lambda end: max(sizes[end - LAST_TERMS : end]))
    has_grown = max(sizes[-LAST_TERMS:]) > max(sizes[end - LAST_TERMS : end]) > NOTHING
    return [terms[:end] for terms in series] if has_grown else series
