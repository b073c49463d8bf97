"""The far series of the `analytic` method: its radius R, and the terms of a rough Jacobian."""

import math
from contextlib import suppress

from flint import arb, ctx, fmpq

from stokes_checker import NotProvedError, limits
from stokes_checker.problems.systems.problem import Problem
from stokes_checker.proofs.analytic.record import BITS_PER_ROUGH_TERM, Series
from stokes_checker.proofs.analytic.series import Approximation

from ...series.sizes import GUARD_BITS, LN2, SPARE_BITS, height, ln, log2, power_of_two
from ..planning.adapting import Near
from ..planning.fitting import SLOPE_SLACK
from ..planning.marching import STEP_RATIO, plan_steps
from ..planning.problems import Problems
from . import formal
from .expansions import K_ROOM, NearHints, length_for, radius_for, tail_of

ROUNDS = 6


def far_radius(
    problem: Problem, near: Near, log_tolerance: float, ratio: float
) -> tuple[fmpq, float]:
    """A first R, and the error at the start of a tube that will have grown to the tolerance."""
    hints: NearHints = near.hints
    alpha, rho = float(problem.alpha.re), float(near.rho)
    power = max(0.0, float(problem.nu.re)) + 2  # r falls like R^power e^(−αR).
    depth = alpha * rho + 1
    for _ in range(ROUNDS):  # The growth of the error, and R, depend on each other.
        X = math.sqrt((depth / alpha) ** 2 - rho**2)
        log_start = log_tolerance - plan_steps(rho, X, ratio, hints.slopes)[1] - 2  # for defects
        wanted = ln(hints.series.r) - log_start + power * math.log(depth / (alpha * rho))
        depth = alpha * rho + max(0, wanted) + 1
    return height(depth / alpha), log_start


def far_series(
    problems: Problems, near: Near, R: fmpq, log_start: float, noise: int
) -> tuple[Approximation, Series]:
    """From a first R, a series that is within e^log_start of y^± for |s| ≥ its own R."""
    hints: NearHints = near.hints
    alpha = float(problems.latest.problem.alpha.re)
    for _ in range(ROUNDS):
        depth = alpha * float(R)
        gain = SLOPE_SLACK * hints.K + 2 * math.log2(depth)  # in bits, from one term's error to r
        exponent = math.floor(log_start / LN2 - gain) - SPARE_BITS
        precision = max(64, noise - exponent + GUARD_BITS)
        most = max(precision, hints.series.precision)
        low = problems.formal(hints.M, near.rho, most, noise - most + GUARD_BITS // 2)
        with ctx.workprec(precision):
            problem = problems.latest.problem
            length = length_for(problem, arb(R), hints.M)
            terms = formal.solution(problem, arb(R), length, exponent - GUARD_BITS // 2)
            tail = tail_of(terms, hints.M, exponent)
            far = Approximation(problem, low, tail, arb(R))
            r = radius_for(hints.K, far.epsilon() + power_of_two(exponent) * alpha, arb(R))
        if (excess := ln(r) - log_start) <= 1:
            break
        R = height(
            (depth + min(depth / 2, 1.1 * excess + 1)) / alpha
        )  # r falls almost like e^(−αR).
    return far, Series(precision, tail, r)


def rough_terms(far: Approximation, r: arb, K: float, noise: int, ratio: float) -> int:
    """So many terms that a rough Jacobian is as good as a full one; more, after a failure."""
    bits = noise + 2 * log2(far.R * far.problem.alpha.re) + SPARE_BITS  # to a part of 1/|s|
    for_tails, for_precision = bits / math.log2(1 / STEP_RATIO), bits / BITS_PER_ROUGH_TERM
    least = max(for_tails, limits.LEAST_ROUGH_TERMS + max(0, for_precision))
    rough = math.ceil(least * math.sqrt(STEP_RATIO / ratio))
    while 2 * rough <= limits.ROUGH_TERMS:
        with suppress(NotProvedError):
            if far.rough_K(r, rough) <= K + K_ROOM / 2:
                break
        rough *= 2
    return rough
