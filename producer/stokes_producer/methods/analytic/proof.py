"""The plan of an `analytic` proof: its heights, its precisions and its steps."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from flint import acb, arb, ctx, fmpq

from stokes_checker import NotProvedError, System
from stokes_checker.format import limits
from stokes_checker.format.certificate import Tube
from stokes_checker.format.trees import Tree, nodes
from stokes_checker.proofs.analytic.problem import Problem
from stokes_checker.proofs.analytic.proof import problem_of
from stokes_checker.proofs.analytic.ray import Ray
from stokes_checker.proofs.analytic.record import (
    BITS_PER_ROUGH_TERM,
    SPARE_TERMS,
    AnalyticProof,
    Interval,
    Series,
    dimension,
)
from stokes_checker.proofs.analytic.series import Approximation, formal_terms
from stokes_checker.proofs.conclusion import stokes_factor
from stokes_checker.refusal import require
from stokes_checker.report.progress import Progress
from stokes_checker.workers import run_all

from ...series.adapting import SIGHT_BITS, Near, TooCostlyError, afford
from ...series.fitting import SLOPE_SLACK
from ...series.marching import STEP_RATIO, Route, exact_steps, make_tube, plan_steps
from ...series.relaxed import Coefficients
from ...series.sizes import GUARD_BITS, LN2, NOTHING, height, ln, log2, power_of_two
from . import formal
from .expansions import (
    K_ROOM,
    NearHints,
    best_length,
    fit_near,
    log_theta,
    order_for,
    radius_for,
    tail_of,
)
from .survey import Survey, balanced
from .tracing import Recording

SURVEY_PRECISION = 512
LARGEST_EXCESS = 4  # of K over its limit as ρ → ∞, or αρ/20. Past this, height is cheaper.
NORM_EXCESS = 1.1  # On a step, the norm of w is about this much over its greatest modulus.
BITS_PER_ORDER = 12  # a first guess at what each derived formal term loses
LATEST_POWER = 200
SCALES = 1e-9, 1e9  # of α, which the planning holds in floats


class AnalyticPlanner:
    """Hints for one system. `box` encloses its unknown values, at the current precision."""

    def __init__(
        self, system: System, box: Callable[[], list[Interval]], jobs: int, progress: Progress
    ) -> None:
        self.system, self.box, self.jobs, self.progress = system, box, jobs, progress
        self.scales = [arb(1)] * (dimension(system) - 1)
        self.built: tuple[int, list[Interval], Problem] | None = None
        self.alpha = float(self.problem(SURVEY_PRECISION).alpha.re)
        if not SCALES[0] <= self.alpha <= SCALES[1]:
            raise NotProvedError("the producer handles alpha from 1e-9 to 1e9")
        with ctx.workprec(SURVEY_PRECISION):
            if not system.point and self.scales:
                self.scales = balanced(partial(problem_of, system, []), dimension(system), 30)
                self.built = None
            self.survey = Survey(self.problem(SURVEY_PRECISION))
            require("Lemma S*, a moderate K,", arb(self.survey.K), "<", limits.FORMAL_TERMS)
            for k in range(1, order_for(self.survey.K)):
                self.survey.problem.order_inverse(k)  # It refuses a resonance.

    def problem(self, precision: int) -> Problem:
        """The problem, with constants of at least this precision."""
        if precision > limits.PRECISION:
            raise TooCostlyError(f"the proof would need more than {limits.PRECISION} bits")
        if self.built is None or self.built[0] < precision:
            with ctx.workprec(precision):
                box = self.box()
                self.built = precision, box, problem_of(self.system, box, self.scales)
        return self.built[2]

    def first_depth(self, nats: float) -> float:
        """Lemma A*'s error is about 2^K ρ^(ν + 3) e^(−αρ), once the series has passed the powers
        that the model has."""
        powers = [exponent_of(x) for root in self.system.trees for x in nodes(root)]
        K, d = self.survey.K, max(0.0, float(self.survey.problem.nu.re))
        guess = nats + (d + 3) * math.log(nats + 2 * K + 10) + K + 4
        return max(guess, 2.5 * K + 8, 1.5 * min(max(powers), LATEST_POWER) + 6)

    def is_comfortable(self, rho: fmpq) -> bool:
        """Whether K at this height is near its limit, and small enough for Lemma C*."""
        depth = self.alpha * float(rho)
        try:
            K = max(map(sum, self.survey.couplings(arb(rho))))
        except NotProvedError:
            return False
        return max(LARGEST_EXCESS, depth / 20) > K - self.survey.K and depth > 2.4 * K

    def near_at(self, rho: fmpq, digits: int) -> Near:
        """The best hints at a height."""
        R, depth = arb(rho), self.alpha * float(rho)
        K = max(map(sum, self.survey.couplings(R)))
        require("Lemma C*, 2K < αρ,", 2 * arb(K), "<", arb(depth))
        noise = self.survey.log2_noise(R) - log2(arb(self.alpha))
        size = max(log2(x / R**k) for terms in self.survey.terms for k, x in enumerate(terms))
        size = size if size > NOTHING else noise
        exponent = size - math.ceil(depth / LN2 + K) - SIGHT_BITS
        precision = max(size, noise) - exponent + GUARD_BITS
        problem = self.problem(precision + GUARD_BITS)
        with ctx.workprec(precision):
            length = max(best_length(problem, R), order_for(K) + 4)
            terms = formal.solution(problem, R, length, exponent - max(0, noise - size))
            hints, error = fit_near(problem, terms, K, R, exponent, digits)
            factor = ln(stokes_factor(arb(problem.alpha.re), problem.nu.ball(), R))
            sight = factor + (exponent + 10 + K) * LN2
            return Near(
                rho, hints, ln(error), factor, max(sight, log_theta(problem, terms[0], R)), sight
            )

    def proof(self, near: Near, log_tolerance: float, ratio: float, digits: int) -> AnalyticProof:
        """Hints that should enclose each of y^±(−iρ) to within e^log_tolerance."""
        hints: NearHints = near.hints
        rho, slopes = float(near.rho), partial(slopes_at, hints)
        R, log_start = self.far_radius(near, log_tolerance, ratio)
        # A step's defect is about α times its last term, and it acts for a time of about R.
        exponent = math.floor((log_start - math.log(8 * self.alpha * float(R))) / LN2)
        noise = self.survey.log2_noise(arb(R)) - log2(arb(self.alpha))
        precision = max(64, noise - exponent + GUARD_BITS)
        afford([], R, precision, 0, digits)
        R, far, series = self.far_series(near, R, log_start, noise)
        X = math.sqrt(float(R * R - near.rho * near.rho))
        lengths = exact_steps(plan_steps(rho, X, ratio, slopes)[0])
        gain = math.log2(max(2, 2 * rho / float(lengths[-1])))  # bits, from one term to the next
        route = Route(lengths, exponent, noise - exponent - math.floor(SPARE_TERMS * gain) + 8)
        rough = self.rough_terms(far, series.r, hints.K, noise, ratio)
        with ctx.workprec(precision):
            recording = Recording(acb(1), acb(1))
            far.problem.rates([recording.given([]) for _ in far.y], recording.place)
            afford(lengths, R, precision, 2 + len(recording.products), digits)
            tube = partial(self.tube, far, series.r, rough, arb(near.rho), route)
            plus, minus = run_all([partial(tube, +1), partial(tube, -1)], self.jobs)
        formal_precision, box, _ = self.built or (0, [], None)
        return AnalyticProof(
            *(precision, formal_precision, rough, box, self.scales, hints.M, near.rho, R),
            *(series, hints.series, hints.eta, plus, minus),
        )

    def far_radius(self, near: Near, log_tolerance: float, ratio: float) -> tuple[fmpq, float]:
        """A first R, and the error at the start of a tube that will have grown to the tolerance."""
        hints, rho, depth = near.hints, float(near.rho), self.alpha * float(near.rho)
        power = max(0.0, float(self.survey.problem.nu.re)) + 2  # r falls like R^power e^(−αR).
        far = depth + 1
        for _ in range(6):
            X = math.sqrt((far / self.alpha) ** 2 - rho**2)
            log_start = log_tolerance - plan_steps(rho, X, ratio, partial(slopes_at, hints))[1] - 2
            far = depth + max(1, ln(hints.series.r) - log_start + power * math.log(far / depth) + 1)
        return height(far / self.alpha), log_start

    def far_series(
        self, near: Near, R: fmpq, log_start: float, noise: int
    ) -> tuple[fmpq, Approximation, Series]:
        """From a first R, one with a series that is within e^log_start of y^± for |s| ≥ R."""
        hints: NearHints = near.hints
        for _ in range(6):
            depth = self.alpha * float(R)
            exponent = math.floor(
                log_start / LN2 - SLOPE_SLACK * hints.K - 2 * math.log2(depth) - 8
            )
            precision = max(64, noise - exponent + GUARD_BITS)
            floor = max(precision, hints.series.precision)
            problem, low = self.low_terms(hints.M, near.rho, floor, noise - floor + GUARD_BITS // 2)
            with ctx.workprec(precision):
                length = max(best_length(problem, arb(R)), hints.M + 4)
                terms = formal.solution(problem, arb(R), length, exponent - GUARD_BITS // 2)
                tail = tail_of(terms, hints.M, exponent)
                far = Approximation(problem, low, tail, arb(R))
                epsilon = far.epsilon() + power_of_two(exponent) * self.alpha
                series = Series(precision, tail, radius_for(hints.K, epsilon, arb(R)))
            if (excess := ln(series.r) - log_start) <= 1:
                break
            R = height((depth + min(depth / 2, 1.1 * excess + 1)) / self.alpha)
        return fmpq(far.R.fmpq()), far, series

    def low_terms(self, M: int, rho: fmpq, precision: int, exponent: int) -> tuple[Problem, Any]:
        """The checker's formal terms, at a precision that makes their radii below 2^exponent."""
        precision += GUARD_BITS + BITS_PER_ORDER * M
        for _ in range(4):
            problem = self.problem(precision)
            with ctx.workprec(self.built[0] if self.built else precision):
                low = formal_terms(problem, M, arb(rho))
                precision = ctx.prec
            worst = max(log2(x.rad() / arb(rho) ** k) for k, terms in enumerate(low) for x in terms)
            if worst <= exponent:
                break
            precision += worst - exponent + GUARD_BITS
        return problem, low

    def rough_terms(self, far: Approximation, r: arb, K: float, noise: int, ratio: float) -> int:
        """So many terms that a rough Jacobian is as good as a full one."""
        bits = noise + 2 * log2(far.R * self.alpha) + 8  # J is wanted to a part of 1/|s|.
        rough: int = max(
            16, math.ceil(bits / math.log2(1 / STEP_RATIO)), 16 + bits // BITS_PER_ROUGH_TERM
        )
        rough = int(rough * (STEP_RATIO / ratio) ** 0.5)
        while 2 * rough <= limits.ROUGH_TERMS:
            try:
                if far.rough_K(r, rough) <= K + K_ROOM / 2:
                    break
            except NotProvedError:
                pass
            rough *= 2
        return rough

    def tube(
        self, far: Approximation, r: arb, rough: int, rho: arb, route: Route, side: int
    ) -> Tube:
        """The tube of y⁺ (`side` = +1) or y⁻ (`side` = −1)."""
        ray = Ray(far.problem, rough, side, route.lengths, rho)
        start = far.discs(ray.first_point(far.R), r)
        return make_tube(ray, partial(rates, far.problem), start, route, self.progress)


def slopes_at(hints: NearHints, S: float) -> tuple[float, float]:
    """Guesses at Lemma T's μ and at a row's sum of m, where |s| ≥ S."""
    return NORM_EXCESS * hints.mu / S, NORM_EXCESS * hints.coupling / S


def rates(problem: Problem, s: acb, h: arb, y: list[Coefficients]) -> Callable[[int], list[acb]]:
    """The terms of V along series y at s + ht."""
    recording = Recording(s, acb(h))
    V = problem.rates([recording.given(series) for series in y], recording.place)
    outputs = [recording.place.w.lift(x).coefficients() for x in V]

    def term(k: int) -> list[acb]:
        recording.extend(k)
        return [series[k] for series in outputs]

    return term


def exponent_of(node: Tree) -> int:
    """The exponent of a power, if that is a plain number, and otherwise 0."""
    is_power = isinstance(node, tuple) and node[0] == "^" and isinstance(node[2], fmpq)
    return int(node[2].ceil()) if isinstance(node, tuple) and is_power else 0
