"""The producer of `sharp` proofs: plan for a width, make the hints, check, and adapt."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from flint import arb, ctx, fmpq

from stokes_checker import NotProvedError
from stokes_checker.format import limits
from stokes_checker.format.certificate import SharpProof
from stokes_checker.proofs.equation import Equation
from stokes_checker.proofs.sharp.reduced import Reduced

from ...progress import Progress
from .expansions import (
    GUARD_BITS,
    LN2,
    LN10,
    Near,
    choose_far,
    choose_near,
    digits_of,
    greatest_depth,
    ln,
    log2_size,
    near_at,
)
from .rays import Route, both_tubes, products, sparser, step_lengths

T = TypeVar("T")
ATTEMPTS = 6
STEP_RATIO = 0.35


class TooCostlyError(NotProvedError):
    """A proof that is out of reach, so that another attempt would only waste time."""


class Task(NamedTuple):
    """What to prove. The width is 10^−digits times `scale`, or times |Θ| if there is no scale."""

    equation: Callable[[], Equation]  # built anew at each precision
    reversible: bool
    digits: int
    scale: arb | None = None
    rho: fmpq | None = None


class Checked(NamedTuple):
    """What the checker says of a proof: the longer side of the box, and a ball for |Θ|."""

    width: arb
    modulus: arb


def prove_sharp(
    task: Task, check: Callable[[SharpProof], tuple[T, Checked]], jobs: int, progress: Progress
) -> T:
    """What `check` returns for the first proof that it finds valid and narrow enough."""
    progress("series", 0, 1)
    log_digits = -task.digits * LN10
    log_error = log_digits - math.log(4)
    near, log_factor = make_near(task, log_error)
    log_theta = ln(task.scale) if task.scale is not None else near.log_delta + log_factor - 1
    ratio, failure = STEP_RATIO, None
    for _ in range(ATTEMPTS):
        log_tolerance = log_theta + log_digits - log_factor - math.log(16)
        try:
            proof = make_proof(task, near, log_tolerance, ratio, jobs, progress)
            progress("checking", 0, 1)
            result, (width, modulus) = check(proof)
        except TooCostlyError:
            raise
        except NotProvedError as error:
            ratio, failure = ratio * 0.6, error
            continue
        decided = task.scale is None and modulus > 0
        unit = task.scale if task.scale is not None else modulus.lower() if decided else arb(1)
        excess = ln(width) - ln(unit) - log_digits + 0.05  # with room for printing
        unseen = log_theta - (near.log_sight + log_factor)
        if task.scale is None and not decided and unseen > 0:
            log_theta = min(0, log_theta - unseen - 1)  # Look closer before giving up on Θ ≠ 0.
        elif excess <= 0:
            return result
        else:
            log_theta -= excess + 2
            if near.log_error + ln(modulus) + math.log(3) > ln(unit) + log_digits:
                log_error = min(log_error, near.log_error) - excess - 1
                near, log_factor = make_near(task, log_error)
        failure = NotProvedError(f"the box for Θ stays {width.str(3, radius=False)} wide")
    raise NotProvedError(f"no proof in {ATTEMPTS} attempts; in the last, {failure}")


def budget(digits: int) -> float:
    """The most work for one tube, in terms × bits × products. 10⁸ takes about a minute."""
    return 2e8 + 4000 * digits**2


def make_near(task: Task, log_error: float) -> tuple[Near, float]:
    """The hints at the height ρ, and the logarithm of |κ₀/Δφ| there."""
    limit = greatest_depth(task.digits)
    with ctx.workprec(math.ceil(limit / LN2) + 200):
        reduced = Reduced(task.equation())
    with ctx.workprec(64):
        if task.rho is None:
            near = choose_near(reduced, task.digits, log_error)
        elif not reduced.eq.alpha * task.rho <= limit:
            raise NotProvedError(f"αρ is past the limit of {limit:g}; lower --rho or omit it")
        else:
            near = near_at_given_height(reduced, task.rho, task.digits, log_error)
        return near, ln(abs(reduced.eq.stokes_factor(arb(near.rho))))


def near_at_given_height(reduced: Reduced, rho: fmpq, digits: int, log_error: float) -> Near:
    """The hints at the user's height, if they can give the digits."""
    try:
        near = near_at(reduced, rho, digits)
    except NotProvedError as error:
        raise NotProvedError(f"at ρ = {rho}, {error}; raise --rho or omit it") from None
    if near.log_error > log_error:
        raise NotProvedError(
            f"at ρ = {rho}, Lemma A gives only {digits_of(near)} of the {digits} digits;"
            " lower --digits, or raise --rho or omit it"
        )
    return near


def make_proof(
    task: Task, near: Near, log_tolerance: float, ratio: float, jobs: int, progress: Progress
) -> SharpProof:
    """Hints that should enclose each of ψ^±(−iρ) to within e^log_tolerance."""
    rho = float(near.rho)
    with ctx.workprec(64):
        rough = Reduced(task.equation())
        size = log2_size(rough, arb(near.rho)) - 3 * math.log2(rho)
        alpha, sigma, m = float(rough.eq.alpha), abs(float(rough.eq.sigma)), rough.eq.cleared()[0]
    log_start = log_tolerance - 2.4 * sigma - 5 * near.A - 1  # Lemma T's errors grow by this much.
    cleared = (m + 2) * math.log((1 + ratio) / (1 - ratio / 2))  # lost with the denominators
    exponent = math.floor((log_start - cleared - math.log(4 * alpha * rho + 4)) / LN2)
    lowest = near.log_sight / LN2 - 10
    precision = max(64, math.ceil(size - min(exponent, lowest)) + GUARD_BITS)
    if precision > limits.PRECISION:
        raise TooCostlyError(f"the proof would need more than {limits.PRECISION} bits")
    with ctx.workprec(precision):
        reduced = Reduced(task.equation())
        R, far, psi_hat = choose_far(reduced, near, log_start)
        X = math.sqrt(float(R * R - near.rho * near.rho))
        stiffness = (4 * near.A + sigma) * rho * STEP_RATIO / ratio
        route = Route(step_lengths(rho, X, ratio, stiffness), exponent)
        terms = sum(precision / math.log2(2 * float(R / length)) for length in route.lengths)
        if terms * precision * products(sparser(reduced.eq.cleared()[1])) > budget(task.digits):
            raise TooCostlyError(
                f"the proof needs {len(route.lengths)} steps a tube at {precision} bits, past the"
                " producer's limit on work; σ or a coefficient is too large for α"
            )
        tubes = both_tubes(psi_hat, far.r, arb(near.rho), route, task.reversible, jobs, progress)
    return SharpProof(precision, near.rho, R, far, near.series, near.eta, *tubes)
