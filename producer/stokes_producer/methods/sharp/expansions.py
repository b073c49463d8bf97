"""The series hints of the `sharp` method, with their radii, and the choice of R."""

import math
from collections.abc import Callable
from typing import NamedTuple

from flint import arb, ctx, fmpq

from stokes_checker.arithmetic.functions import Function
from stokes_checker.format.certificate import Polynomial
from stokes_checker.problems.normal_form.equation import Equation
from stokes_checker.problems.normal_form.polynomials import majorant
from stokes_checker.proofs.sharp.adjoint import Adjoint
from stokes_checker.proofs.sharp.cone import lemma_c
from stokes_checker.proofs.sharp.record import SharpSeries
from stokes_checker.proofs.sharp.reduced import Reduced
from stokes_checker.proofs.sharp.series import SharpApproximation, lemma_s
from stokes_checker.refusal import require

from ...encoding import conjugate, fixed_point
from ...series.sizes import (
    GUARD_BITS,
    LN2,
    LN10,
    SIGHT_MARGIN,
    SPARE_BITS,
    height,
    ln,
    log2,
    power_of_two,
)
from ..planning.adapting import SIGHT_BITS, Near, weighted
from ..planning.fitting import DEFECT_SLACK, SETTLED, SLOPE_SLACK, above
from . import formal

RADIUS_ROUNDS = 24
OVERSHOOT = 1 + 1 / 64  # k grows with r, so the next trial for r is a little more than is needed.
SHARP_ROW_BITS = 30  # of λ, beyond the digits


class SharpHints(NamedTuple):
    """The near series and η; and the A, the row λ and Lemma A's relative error that they give."""

    series: SharpSeries
    eta: list[Polynomial]
    A: float
    row: list[Function]
    error: arb


def log2_size(reduced: Reduced, R: arb) -> int:
    """About log₂ of the largest term of χ at the radius R."""
    forcing = majorant(reduced.p[0], arb(0), 1 / R)
    return 0 if forcing.is_zero() else log2(forcing / reduced.eq.alpha)


def best_length(reduced: Reduced, R: arb) -> int:
    """The number of terms of χ that makes its residual least at the radius R."""
    return max(2, round(float(reduced.eq.alpha * R - reduced.eq.d)) - 2)


def fit_r(reduced: Reduced, U: arb, epsilon: arb, R: arb) -> arb:
    """A radius r close to the least for which Lemmas S and C hold with slack."""
    r = arb(0)
    for _ in range(RADIUS_ROUNDS):
        trial, A = r, SLOPE_SLACK * reduced.k(U + r, R) / R
        exponent = (abs(reduced.eq.sigma) + A) * arb.pi() / 2
        require("Lemma S, a moderate L,", exponent, "<", 10_000)
        needed = DEFECT_SLACK * epsilon * exponent.exp()
        if needed * SETTLED < r:
            break
        r = above(needed * OVERSHOOT)
    require("Lemma S, G ε e^L < r,", needed, "<", trial)
    lemma_s(reduced, U, epsilon, r, R)
    require("Lemma C, k < αρ², with slack,", A, "<", reduced.eq.alpha * R)
    return r


def fit_series(
    reduced: Reduced, R: arb, length: int, exponent: int
) -> tuple[SharpSeries, SharpApproximation]:
    """The formal series to `length` terms and to within 2^exponent, with its radius r."""
    chi = fixed_point(formal.solution(reduced, R, length, exponent)[0], exponent)
    pair = [chi, conjugate(chi)]
    psi_hat = SharpApproximation(reduced, pair, R)
    epsilon = psi_hat.epsilon() + power_of_two(exponent) * reduced.eq.alpha
    return SharpSeries(pair, fit_r(reduced, psi_hat.U, epsilon, R)), psi_hat


def near_at(equation: Callable[[], Equation], rho: fmpq, digits: int) -> Near:
    """The series, the row η and A at a height, or a refusal if Lemma S or C fails there."""
    depth = float(equation().alpha * rho)
    bits = math.ceil(depth / LN2) + SIGHT_BITS
    with ctx.workprec(bits + GUARD_BITS):
        reduced, R = Reduced(equation()), arb(rho)
        exponent = log2_size(reduced, R) - bits
        series, psi_hat = fit_series(reduced, R, best_length(reduced, R), exponent)
        A = lemma_c(reduced, psi_hat.U + series.r, R)
        eta_exponent = -math.ceil((min(depth, digits * LN10) + 2 * float(A)) / LN2) - SHARP_ROW_BITS
        eta = formal.adjoint(psi_hat, best_length(reduced, R), eta_exponent)
        eta_hint = [fixed_point(terms, eta_exponent) for terms in eta]
        adjoint = Adjoint(psi_hat, eta_hint)
        error = adjoint.relative_error(series.r, A)
    last = series.chi[0].length - 1
    term = arb.max(*(abs(psi_hat.chi[0].coefficient(max(0, k))) for k in (last, last - 1)))
    factor = ln(reduced.eq.stokes_factor(R))
    to_theta = math.log(2 * math.pi * depth) / 2 - 3 * ln(R) + factor  # by Stirling's formula
    sight = to_theta + (exponent + SIGHT_MARGIN) * LN2
    hints = SharpHints(series, eta_hint, float(A), adjoint.row, error)
    near = Near(rho, hints, ln(error), factor, max(sight, to_theta + ln(term)), sight)
    return weighted(near, adjoint.row)


def log_G(reduced: Reduced, near: Near) -> float:
    """The logarithm of Lemma S's factor on ε."""
    A: float = near.hints.A
    return (abs(float(reduced.eq.sigma)) + SLOPE_SLACK * A) * math.pi / 2


def far_depth(reduced: Reduced, near: Near, log_tolerance: float) -> float:
    """A guess at αR. The series' least term is about e^(−αR) R^d times what it is at ρ."""
    first = float(reduced.eq.alpha * near.rho)
    wanted = near.log_theta - near.log_factor - log_tolerance + log_G(reduced, near)
    depth = first + max(1.0, wanted)
    return depth + float(reduced.eq.d) * math.log(depth / first) + 4  # for the slack, and room


def choose_far(
    reduced: Reduced, near: Near, log_tolerance: float
) -> tuple[fmpq, SharpSeries, SharpApproximation]:
    """A radius R and a series that is within e^log_tolerance of ψ^± for |s| ≥ R."""
    alpha, depth = float(reduced.eq.alpha), far_depth(reduced, near, log_tolerance)
    for _ in range(4):
        R = height(depth / alpha)
        log_epsilon = log_tolerance + 2 * ln(arb(R)) - log_G(reduced, near)
        exponent = math.floor(log_epsilon / LN2 - math.log2(alpha * depth)) - SPARE_BITS
        series, psi_hat = fit_series(reduced, arb(R), best_length(reduced, arb(R)), exponent)
        excess = ln(series.r / arb(R * R)) - log_tolerance
        if excess <= 0:
            break
        depth += min(depth / 2, 1.1 * excess + 1)  # r falls almost like e^(−αR).
    return R, series, psi_hat
