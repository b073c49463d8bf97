"""The plan of an `analytic` proof: its heights, its precisions and its steps."""

import math
from collections.abc import Callable
from functools import partial

from flint import acb, arb, ctx, fmpq

from stokes_checker import NotProvedError, System, limits
from stokes_checker.format.certificate import Interval
from stokes_checker.problems.constants import stokes_factor
from stokes_checker.problems.systems.kinds import problem_of
from stokes_checker.problems.systems.problem import Problem
from stokes_checker.proofs.analytic.cone import row
from stokes_checker.proofs.analytic.ray import Ray
from stokes_checker.proofs.analytic.record import SPARE_TERMS, AnalyticProof
from stokes_checker.proofs.tubes.record import Tube
from stokes_checker.refusal import require
from stokes_checker.report.terminal.progress import Progress
from stokes_checker.workers import run_all

from ...series.relaxed import Coefficients
from ...series.sizes import GUARD_BITS, LN2, NOTHING, SIGHT_MARGIN, SPARE_BITS, ln
from ...series.tracing import Recording
from ..planning.adapting import SIGHT_BITS, Near, afford, weighted
from ..planning.marching import Route, exact_steps, make_tube, plan_steps
from ..planning.problems import Problems
from ..planning.solution import log_theta
from ..planning.survey import Survey, balanced
from ..request import require_plannable
from . import formal
from .expansions import NearHints, fit_near, length_for, order_for
from .far import far_radius, far_series, rough_terms

SURVEY_PRECISION = 512
LARGEST_EXCESS = 4  # of K over its limit as ρ → ∞, or αρ/20. Past this, height is cheaper.
DEPTH_PER_K = 2.4  # Lemma C* needs 2, and its slack a tenth more.


class AnalyticPlanner:
    """Hints for one system. `box` encloses its unknown values, at the current precision."""

    def __init__(
        self, system: System, box: Callable[[], list[Interval]], jobs: int, progress: Progress
    ) -> None:
        self.system, self.jobs, self.progress = system, jobs, progress
        self.problems = Problems(system, box, [arb(1)] * (system.dimension - 1), SURVEY_PRECISION)
        require_plannable(self.problems.latest.problem.alpha.re)
        with ctx.workprec(SURVEY_PRECISION):
            if system.kind == "inner equation" and system.dimension > 1:  # A field's are alike.
                scales = balanced(partial(problem_of, system, []), system.dimension)
                self.problems = Problems(system, box, scales, SURVEY_PRECISION)
            self.survey = Survey(self.problems.latest.problem)
            require("Lemma S*, a moderate K,", arb(self.survey.K), "<", limits.FORMAL_TERMS)
            for k in range(1, order_for(self.survey.K)):
                self.survey.problem.order_inverse(k)  # It refuses a resonance.
        self.alpha = self.survey.alpha

    def first_depth(self, nats: float) -> float:
        """Lemma A*'s error is about e^(K + 4) ρ^(ν + 3) e^(−αρ) (measured), and e³ times that
        for a field, once the series is half as long again as the powers that the model has."""
        K, d = self.survey.K, max(0.0, float(self.survey.problem.nu.re))
        guess = nats + (d + 3) * math.log(nats + 2 * K + 10) + K + 4
        if self.system.kind == "vector field":
            guess += 3
        return max(guess, DEPTH_PER_K * (K + LARGEST_EXCESS), 1.5 * self.survey.latest_power() + 6)

    def is_comfortable(self, rho: fmpq) -> bool:
        """Whether K at this height is near its limit, and small enough for Lemma C*."""
        depth = self.alpha * float(rho)
        try:
            K = self.survey.K_at(arb(rho))
        except NotProvedError:
            return False
        return max(LARGEST_EXCESS, depth / 20) > K - self.survey.K and depth > DEPTH_PER_K * K

    def near_at(self, rho: fmpq, digits: int) -> Near:
        """The best hints at a height."""
        R, depth = arb(rho), self.alpha * float(rho)
        K, noise = self.survey.K_at(R), self.survey.log2_noise(R)
        require("Lemma C*, 2K < αρ,", 2 * arb(K), "<", arb(depth))
        size = self.survey.log2_size(R)
        size = size if size > NOTHING else noise
        exponent = size - math.ceil(depth / LN2 + K) - SIGHT_BITS
        precision = max(size, noise) - exponent + GUARD_BITS
        problem = self.problems.at_least(precision + GUARD_BITS)
        with ctx.workprec(precision):
            length = length_for(problem, R, order_for(K))
            terms = formal.solution(problem, R, length, exponent - max(0, noise - size))
            hints, error = fit_near(problem, terms, K, R, exponent, digits)
            factor = ln(stokes_factor(arb(problem.alpha.re), problem.nu.ball(), R))
            sight = factor + (exponent + SIGHT_MARGIN + K) * LN2
            guess = max(sight, log_theta(problem, terms[0], R))
            return weighted(Near(rho, hints, ln(error), factor, guess, sight), row(hints.eta))

    def proof(self, near: Near, log_tolerance: float, ratio: float, digits: int) -> AnalyticProof:
        """Hints that should enclose each of y^±(−iρ) to within e^log_tolerance."""
        hints: NearHints = near.hints
        R, log_start = far_radius(self.survey.problem, near, log_tolerance, ratio)
        # A step's defect is about α times its last term, and it acts for a time of about R.
        exponent = math.floor((log_start - math.log(8 * self.alpha * float(R))) / LN2)
        noise = self.survey.log2_noise(arb(R))
        precision = max(64, noise - exponent + GUARD_BITS)
        afford([], R, precision, 0, digits)
        far, series = far_series(self.problems, near, R, log_start, noise)
        R, rough = far.R.fmpq(), rough_terms(far, series.r, hints.K, noise, ratio)
        rho, X = float(near.rho), math.sqrt(float(R * R - near.rho * near.rho))
        lengths = exact_steps(plan_steps(rho, X, ratio, hints.slopes)[0])
        spare = SPARE_TERMS * math.log2(max(2, 2 * rho / float(lengths[-1])))  # bits of 1/s
        route = Route(lengths, exponent, noise - exponent - math.floor(spare) + SPARE_BITS)

        def tube(side: int) -> Tube:
            ray = Ray(far.problem, rough, side, lengths, arb(near.rho))
            start = far.discs(ray.first_point(far.R), series.r)
            return make_tube(ray, partial(rates, far.problem), start, route, self.progress)

        with ctx.workprec(precision):
            afford(lengths, R, precision, 2 + self.survey.products, digits)
            plus, minus = run_all([partial(tube, +1), partial(tube, -1)], self.jobs)
        return AnalyticProof(
            precision=precision,
            formal_precision=self.problems.latest.precision,
            rough=rough,
            box=self.problems.latest.box,
            scales=self.problems.scales,
            M=hints.M,
            rho=near.rho,
            R=R,
            far=series,
            near=hints.series,
            eta=hints.eta,
            plus=plus,
            minus=minus,
        )


def rates(problem: Problem, s: acb, h: arb, y: list[Coefficients]) -> Callable[[int], list[acb]]:
    """The terms of V along series y at s + ht."""
    recording = Recording(s, acb(h))
    V = problem.rates([recording.given(series) for series in y], recording.place)
    outputs = [recording.place.w.lift(x).coefficients for x in V]

    def term(k: int) -> list[acb]:
        recording.extend(k)
        return [series[k] for series in outputs]

    return term
