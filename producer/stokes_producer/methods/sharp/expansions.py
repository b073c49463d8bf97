"""The series hints of the `sharp` method, and the choice of the heights ρ and R where they hold."""

import math
from typing import NamedTuple

from flint import arb, ctx, fmpq

from stokes_checker import NotProvedError
from stokes_checker.arithmetic.polynomials import degree_in_w, majorant
from stokes_checker.format.certificate import Polynomial, Series
from stokes_checker.proofs.sharp.adjoint import Adjoint
from stokes_checker.proofs.sharp.cone import lemma_c
from stokes_checker.proofs.sharp.reduced import Reduced
from stokes_checker.proofs.sharp.series import Approximation, lemma_s
from stokes_checker.refusal import require

from ...encoding import above, conjugate, fixed_point, log2, power_of_two
from . import formal

LN2, LN10 = math.log(2), math.log(10)
GUARD_BITS = 40
SIGHT_BITS = 50  # how far below its usual size the near series can still see Θ
LARGEST_A = 8  # or αρ/20. Each unit of A costs steps and digits; past this, height is cheaper.


class Near(NamedTuple):
    """The hints at the height ρ, and what they tell before any tube is made."""

    rho: fmpq
    series: Series
    eta: list[Polynomial]
    A: float
    log_error: float  # of Lemma A's relative error
    log_delta: float  # of a guess at |Δφ(−iρ)|, from the last terms of the series
    log_sight: float  # of the least |Δφ| for which that guess means anything


def ln(x: arb) -> float:
    """The logarithm of an upper bound on |x|, which a float could not hold itself."""
    return float(x.abs_upper().log()) if not x.is_zero() else -1e9


def height(x: float) -> fmpq:
    """A short binary fraction a little above x."""
    unit = fmpq(2) ** (math.frexp(x)[1] - 10)
    return math.ceil(x / float(unit)) * unit


def log2_size(reduced: Reduced, R: arb) -> int:
    """About log₂ of the largest term of χ at the radius R."""
    forcing = majorant(reduced.p[0], arb(0), 1 / R)
    return 0 if forcing.is_zero() else log2(forcing / reduced.eq.alpha)


def best_length(reduced: Reduced, R: arb) -> int:
    """The number of terms of χ that makes its residual least at the radius R."""
    return max(2, round(float(reduced.eq.alpha * R - reduced.eq.d)) - 2)


def fit_r(reduced: Reduced, U: arb, epsilon: arb, R: arb) -> arb:
    """A radius r close to the least for which Lemma S holds."""
    r = arb(0)
    for _ in range(8):
        exponent = (abs(reduced.eq.sigma) + reduced.k(U + r, R) / R) * arb.pi() / 2
        require("Lemma S, a moderate L,", exponent, "<", 10_000)
        needed = epsilon * exponent.exp()
        if needed * (1025 / 1024) < r:
            break
        r = above(needed * (17 / 16))
    lemma_s(reduced, U, epsilon, r, R)
    return r


def fit_series(
    reduced: Reduced, R: arb, length: int, exponent: int
) -> tuple[Series, Approximation]:
    """The formal series to `length` terms and to within 2^exponent, with its radius r."""
    chi = fixed_point(formal.solution(reduced, R, length, exponent)[0], exponent)
    pair = [chi, conjugate(chi)]
    psi_hat = Approximation(reduced, pair, R)
    epsilon = psi_hat.epsilon() + power_of_two(exponent) * reduced.eq.alpha
    return Series(pair, fit_r(reduced, psi_hat.U, epsilon, R)), psi_hat


def near_at(reduced: Reduced, rho: fmpq, digits: int) -> Near:
    """The best hints at a given height, or a refusal if Lemma S or C fails there."""
    R = arb(rho)
    depth = float(reduced.eq.alpha * R)
    bits = math.ceil(depth / LN2) + SIGHT_BITS
    exponent = log2_size(reduced, R) - bits
    with ctx.workprec(bits + GUARD_BITS):
        series, psi_hat = fit_series(reduced, R, best_length(reduced, R), exponent)
        A = lemma_c(reduced, psi_hat.U + series.r, R)
        eta_exponent = -math.ceil((min(depth, digits * LN10) + 2 * float(A)) / LN2) - 30
        eta = formal.adjoint(psi_hat, best_length(reduced, R), eta_exponent)
        eta_hint = [fixed_point(terms, eta_exponent) for terms in eta]
        error = Adjoint(psi_hat, eta_hint).relative_error(series.r, A)
    last = series.chi[0].length - 1
    term = arb.max(*(abs(psi_hat.chi[0].coefficient(max(0, k))) for k in (last, last - 1)))
    to_delta = math.log(2 * math.pi * depth) / 2 - 3 * ln(R)
    log_sight = to_delta + (exponent + 10) * LN2
    log_delta = max(log_sight, to_delta + ln(term))
    return Near(rho, series, eta_hint, float(A), ln(error), log_delta, log_sight)


def is_comfortable(reduced: Reduced, rho: arb) -> bool:
    """Whether the lemmas look as if they hold with room, by the series' leading terms alone."""
    w = 1 / rho
    U = majorant(reduced.p[0], arb(0), w) / reduced.eq.alpha * w * 1.25
    if not majorant(reduced.D_minus_1, U, w) < 0.5:
        return False
    k = reduced.k(U, rho)
    depth = reduced.eq.alpha * rho
    return k / rho < (depth / 20).max(arb(LARGEST_A)) and 2 * k / rho < depth


def greatest_depth(digits: int) -> float:
    """The largest αρ that is tried. Work grows like its cube."""
    return 1200 + 3 * digits


def choose_near(reduced: Reduced, digits: int, log_error: float) -> Near:
    """Hints at about the least height where Lemma A's relative error is below e^log_error."""
    eq = reduced.eq
    alpha, nats = float(eq.alpha), max(digits * LN10, -log_error - 2)
    least = float(eq.d) + abs(float(eq.sigma)) + degree_in_w(eq.F[0]) + 6
    depth = max(nats + 3.4 * math.log(nats + 1), least)
    reason = "d, σ or a coefficient is too large"
    while depth <= greatest_depth(digits):
        rho = height(depth / alpha)
        if not is_comfortable(reduced, arb(rho)):
            depth *= 1.1
            continue
        try:
            near = near_at(reduced, rho, digits)
        except NotProvedError as error:
            depth, reason = depth * 1.25, str(error)
            continue
        if near.log_error <= log_error:
            return near
        reason = f"Lemma A gives only {digits_of(near)} digits at ρ = {float(rho):g}"
        depth += min(depth, 1.15 * (near.log_error - log_error) + 1)
    raise NotProvedError(
        f"the model needs a height past the limit αρ = {greatest_depth(digits):g}: {reason}"
    )


def digits_of(near: Near) -> int:
    """The number of digits that the hints at a height allow."""
    return max(0, math.floor(-(near.log_error + math.log(4)) / LN10))


def choose_far(
    reduced: Reduced, near: Near, log_tolerance: float
) -> tuple[fmpq, Series, Approximation]:
    """A radius R and a series that is within e^log_tolerance of ψ^± for |s| ≥ R."""
    eq, rho = reduced.eq, float(near.rho)
    alpha = float(eq.alpha)
    wanted = max(1.0, near.log_delta - log_tolerance + abs(float(eq.sigma)) * math.pi / 2 + near.A)
    depth = alpha * rho + wanted
    depth += float(eq.d) * math.log(depth / (alpha * rho)) + math.log(depth) / 2 + 2
    for _ in range(4):
        R = height(depth / alpha)
        exponent = math.floor(
            (log_tolerance + 2 * ln(arb(R)) - abs(float(eq.sigma)) * 1.6 - near.A * 1.6) / LN2
            - math.log2(alpha * depth)
            - 8
        )
        series, psi_hat = fit_series(reduced, arb(R), best_length(reduced, arb(R)), exponent)
        excess = ln(series.r / arb(R * R)) - log_tolerance
        if excess <= 0:
            break
        depth += min(depth / 2, 1.1 * excess + 1)
    return R, series, psi_hat
