"""Plan for a width, make the hints, check them, and adapt. For `sharp` and `analytic`."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

from flint import arb, fmpq

from stokes_checker import NotProvedError, Verdict, limits
from stokes_checker.arithmetic.discs import I
from stokes_checker.arithmetic.functions import Function
from stokes_checker.format.kinds import AnyModel
from stokes_checker.report.terminal.progress import Progress

from ...series.sizes import LN10, height, ln
from ..request import USUAL_DIGITS, Request, TooCostlyError, width
from .marching import STEP_RATIO

T = TypeVar("T")
ATTEMPTS = 6
HIGHER = 1.1, 1.25  # factors on αρ: where the lemmas look tight, and where one has failed
SHORTER = 0.6  # The steps shrink by this factor after a lemma has failed.
SIGHT_BITS = 50  # how far below its usual size a near series can still see Θ
PRINTING = 0.05  # of the logarithm of the width, left for rounding it to decimals
# The box's side is twice its radius. Lemma A gets half of that, and each tube an eighth.
LEMMA_A_SHARE, TUBE_SHARE = math.log(1 / 4), math.log(1 / 16)


class Goal(NamedTuple):
    """The width is to be 10^−digits times `scale`, or times |Θ| if there is no scale."""

    digits: int
    scale: arb | None = None
    rho: fmpq | None = None


class Near(NamedTuple):
    """A method's hints at the height ρ, and what they tell before any tube is made."""

    rho: fmpq
    hints: Any
    log_error: float  # of Lemma A's error over |Θ|
    log_factor: float  # of what an error at the height becomes in Θ
    log_theta: float  # of a guess at |Θ|, from the last terms of the series
    log_sight: float  # of the least |Θ| for which that guess means anything


def weighted(near: Near, row: Sequence[Function]) -> Near:
    """From sizes that are relative to κ₀, those relative to Θ, which is about λ₁κ₀."""
    sizes = [abs(entry(I)) for entry in row]
    log_error, log_factor = near.log_error - ln(sizes[0]), near.log_factor + ln(sum(sizes, arb(0)))
    return near._replace(log_error=log_error, log_factor=log_factor)


class Checked(NamedTuple):
    """What the checker says of a proof: the longer side of the box, and a ball for |Θ|."""

    width: arb
    modulus: arb


class Planner(Protocol):
    """What a method offers for one model."""

    alpha: float

    def first_depth(self, nats: float) -> float:
        """A guess at the αρ for which Lemma A's relative error is e^−nats."""

    def is_comfortable(self, rho: fmpq) -> bool:
        """Whether the lemmas look as if they hold with room, by a few terms of the series."""

    def near_at(self, rho: fmpq, digits: int) -> Near:
        """The best hints at a height, or a refusal if a lemma fails there."""

    def proof(self, near: Near, log_tolerance: float, ratio: float, digits: int) -> Any:
        """Hints that should enclose each solution at −iρ to within e^log_tolerance."""


def prove_model(planner: Planner, model: AnyModel, request: Request) -> Verdict:
    """The checker's verdict on the first proof that meets the request."""

    def measured(proof: Any) -> tuple[Verdict, Checked]:
        verdict = request.verify(model, proof)
        return verdict, Checked(width(verdict), verdict.abs_theta)

    goal = Goal(request.digits or USUAL_DIGITS, rho=request.rho)
    return prove(planner, goal, measured, request.progress)


def prove(
    planner: Planner, goal: Goal, check: Callable[[Any], tuple[T, Checked]], progress: Progress
) -> T:
    """What `check` returns for the first proof that it finds valid and narrow enough."""
    progress("series", 0, 1)
    log_digits = -goal.digits * LN10
    log_error = log_digits + LEMMA_A_SHARE
    near = make_near(planner, goal, log_error)
    log_theta = ln(goal.scale) if goal.scale is not None else near.log_theta - 1
    ratio, failure, last_excess = STEP_RATIO, None, math.inf
    for _ in range(ATTEMPTS):
        log_tolerance = log_theta + log_digits - near.log_factor + TUBE_SHARE
        try:
            proof = planner.proof(near, log_tolerance, ratio, goal.digits)
            progress("checking", 0, 1)
            result, (side, modulus) = check(proof)
        except TooCostlyError:
            raise
        except NotProvedError as error:
            ratio, failure = ratio * SHORTER, error
            continue
        decided = goal.scale is None and modulus > 0
        unit = goal.scale if goal.scale is not None else modulus.lower() if decided else arb(1)
        excess = ln(side) - ln(unit) - log_digits + PRINTING
        unseen = log_theta - near.log_sight
        if goal.scale is None and not decided and unseen > 0:
            log_theta = min(0, log_theta - unseen - 1)  # Look closer before giving up on Θ ≠ 0.
        elif excess <= 0:
            return result
        else:
            log_theta -= excess + 2
            stuck, last_excess = excess > last_excess - 1, excess
            if stuck or near.log_error + ln(modulus) - LEMMA_A_SHARE > ln(unit) + log_digits:
                log_error = min(log_error, near.log_error) - excess - 1  # Lemma A is to blame.
                near = make_near(planner, goal, log_error)
        failure = NotProvedError(f"the box for Θ stays {side.str(3, radius=False)} wide")
    raise NotProvedError(f"no proof in {ATTEMPTS} attempts; in the last, {failure}")


def greatest_depth(digits: int) -> float:
    """The largest αρ that is tried. Work grows like its cube."""
    return 1200 + 3 * digits


def afford(steps: list[arb], R: fmpq, precision: int, products: int, digits: int) -> None:
    """Refuse a tube that is too much work. 10⁸ terms × bits × products take about a minute."""
    terms = sum(precision / math.log2(2 * float(R / length)) for length in steps)
    if precision > limits.PRECISION or terms * precision * products > 2e8 + 4000 * digits**2:
        raise TooCostlyError(
            f"the proof needs {len(steps)} steps a tube at {precision} bits, past the"
            " producer's limit on work; σ or a coefficient is too large for α"
        )


def make_near(planner: Planner, goal: Goal, log_error: float) -> Near:
    """The hints at the user's height, or else at one of the producer's choice."""
    if goal.rho is None:
        return choose_near(planner, goal.digits, log_error)
    if planner.alpha * float(goal.rho) > (limit := greatest_depth(goal.digits)):
        raise NotProvedError(f"αρ is past the limit of {limit:g}; lower --rho or omit it")
    try:
        near = planner.near_at(goal.rho, goal.digits)
    except NotProvedError as error:
        raise NotProvedError(f"at ρ = {goal.rho}, {error}; raise --rho or omit it") from None
    if near.log_error > log_error:
        raise NotProvedError(
            f"at ρ = {goal.rho}, Lemma A gives only {digits_of(near)} of the {goal.digits} digits;"
            " lower --digits, or raise --rho or omit it"
        )
    return near


def choose_near(planner: Planner, digits: int, log_error: float) -> Near:
    """Hints at about the least height where Lemma A's relative error is below e^log_error."""
    depth = start_depth(planner, digits, log_error)
    reason = "an exponent or a coefficient is too large"
    while (depth := comfortable_depth(planner, depth, digits)) <= greatest_depth(digits):
        rho = height(depth / planner.alpha)
        try:
            near = planner.near_at(rho, digits)
        except NotProvedError as error:
            depth, reason = depth * HIGHER[1], str(error)
            continue
        if near.log_error <= log_error:
            return near
        reason = f"Lemma A gives only {digits_of(near)} digits at ρ = {float(rho):g}"
        # The error falls like e^(−αρ), less the growth of a power of ρ.
        depth += min(depth, 1.15 * (near.log_error - log_error) + 1)
    raise NotProvedError(
        f"the model needs a height past the limit αρ = {greatest_depth(digits):g}: {reason}"
    )


def start_depth(planner: Planner, digits: int, log_error: float) -> float:
    """The αρ that is tried first."""
    return planner.first_depth(max(digits * LN10, -log_error - 2))


def comfortable_depth(planner: Planner, depth: float, digits: int) -> float:
    """The first αρ from `depth` on where the lemmas look as if they hold, or one past the limit."""
    while depth <= greatest_depth(digits):
        if planner.is_comfortable(height(depth / planner.alpha)):
            break
        depth *= HIGHER[0]
    return depth


def digits_of(near: Near) -> int:
    """The number of digits that the hints at a height allow."""
    return max(0, math.floor((LEMMA_A_SHARE - near.log_error) / LN10))
