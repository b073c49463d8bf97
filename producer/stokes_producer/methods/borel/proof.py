"""The `borel` method: from trials to the proof that has the digits."""

import math

from flint import acb, arb

from stokes_checker import InputError, NotProvedError, Verdict
from stokes_checker.format.kinds import AnyModel
from stokes_checker.proofs.borel.record import BorelProof

from ...series.sizes import LN2, LN10, ln
from ..request import USUAL_DIGITS, Request, TooCostlyError, width
from .hints import hints_for
from .plan import BorelPlan
from .survey import survey_of
from .trials import (
    FORECAST_MARGIN,
    Measurement,
    at_height,
    first_measurement,
    first_plan,
    forecast,
    measured,
    require_affordable,
)

MOST_TRIALS = 12
DEEPER_DIGITS = 15  # at which a box that holds 0 is looked at, before Θ ≠ 0 is left undecided
LONG_PROOF = 8  # seconds, from which a second trial is worth its time
LONGEST_LOOK = 60  # seconds, for a Θ that is far smaller than the digits resolve
TRIAL_SHARE = 0.4  # of the height of such a proof


def target_for(known: Measurement, digits: int) -> float:
    """The logarithm of the error to aim at. A small Θ̂ that is in doubt may stand for 0."""
    size = ln(known.theta)
    if not known.is_believed:
        size = max(size, -DEEPER_DIGITS * LN10)
    return size - digits * LN10 - 2 * LN2


def next_plan(known: Measurement, digits: int) -> tuple[BorelPlan, bool]:
    """The next plan, and whether it is meant to be the last."""
    plan, target = known.plan, target_for(known, digits)
    if known.is_noise and known.error > target:  # More bits may do, with no more orders.
        missing = math.ceil((known.error + FORECAST_MARGIN - target) / LN2)
        return plan._replace(extra=plan.extra + missing), False
    final = forecast(known, target)
    is_far = final.seconds > LONG_PROOF and TRIAL_SHARE * final.height > 1.5 * plan.height
    if is_far and not known.is_believed:
        return at_height(plan, min(TRIAL_SHARE * final.height, 4 * plan.height)), False
    return final, True


def expected_seconds(known: Measurement, digits: int) -> float:
    """The time for so many digits, from one short trial."""
    plan = forecast(known, target_for(known, digits))
    require_affordable(plan, digits)
    return plan.seconds


def has_digits(verdict: Verdict, digits: int, zero_digits: int) -> bool:
    """Whether the box is narrow enough: beside Θ, or if it holds 0, in absolute terms."""
    if verdict.nonzero:
        return bool(width(verdict) * 10**digits <= verdict.abs_theta)
    return bool(width(verdict) * arb(10) ** zero_digits <= 1)


def produce(model: AnyModel, request: Request) -> Verdict:
    """The checker's verdict on a proof with the digits that are asked for."""
    if model.kind != "scalar equation":
        raise InputError("the borel method needs a scalar equation, under the key equation")
    digits = request.digits or USUAL_DIGITS
    request.progress("symbol", 0, 1)
    known = first_measurement(first_plan(survey_of(model)), request.jobs)
    if request.rho is not None:
        return at_given_height(known, request, digits)
    verdict = search(known, request, digits)
    if not verdict.nonzero:
        request.note(why_undecided(known))
    return verdict


def search(known: Measurement, request: Request, digits: int) -> Verdict:
    """Improve the forecast until a proof has the digits. If its box holds 0, but the estimates of
    Θ agree, go on as long as that is affordable."""
    undecided = None
    for _ in range(MOST_TRIALS):
        plan, is_last = next_plan(known, digits)
        if undecided and plan.seconds > LONGEST_LOOK:
            break
        require_affordable(plan, digits)
        is_new = plan is not known.plan
        proof = hints_for(plan, known.proof.R, request.progress) if is_new else known.proof
        verdict = checked(plan, proof, request) if is_last else None
        if verdict and has_digits(verdict, digits, digits + DEEPER_DIGITS - 1):
            if verdict.nonzero or not agree(known.theta, verdict.theta.mid()):
                return verdict
            undecided = verdict
        new = measured(plan, proof, request.jobs)
        known = new._replace(is_steady=agree(known.theta, new.theta))
    if undecided is None:
        raise NotProvedError(f"no proof with {digits} digits was found in {MOST_TRIALS} trials")
    return undecided


def agree(earlier: acb, later: acb) -> bool:
    """Whether two estimates of Θ share their first digit."""
    return bool(10 * abs(later - earlier) < abs(later))


def why_undecided(known: Measurement) -> str:
    """What a box that holds 0 may mean."""
    problem = known.plan.survey.problem
    step = math.gcd(*(tail.harmonic for tail in known.proof.solution))
    if problem.start.has_angle and step > 1 and problem.harmonic % step:
        return (
            f"Θ is probably 0, since the series has only harmonics that are multiples of {step},"
            f" and Θ is that of the harmonic {problem.harmonic}; rescale t, so that 2π is the least"
            " period"
        )
    return "Θ is 0, as for an integrable equation, or else smaller than its enclosure shows"


def checked(plan: BorelPlan, proof: BorelProof, request: Request) -> Verdict | None:
    """The verdict, or None if a lemma fails."""
    request.progress("checking", 2, 3)
    try:
        return request.verify(plan.survey.problem.model, proof)
    except TooCostlyError:
        raise
    except NotProvedError:
        return None


def at_given_height(known: Measurement, request: Request, digits: int) -> Verdict:
    """The verdict at the user's own height, if that is enough for the digits."""
    plan, _ = next_plan(known, digits)
    plan = plan._replace(rho=request.rho or plan.rho)
    advice = f"rho = {float(plan.rho):.6g} is too low for {digits} digits; raise it, or omit --rho"
    require_affordable(plan, digits)
    try:
        proof = hints_for(plan, known.proof.R, request.progress)
    except NotProvedError as error:
        raise NotProvedError(f"{advice}: {error}") from None
    verdict = checked(plan, proof, request)
    if verdict is None or not has_digits(verdict, digits, digits):
        raise NotProvedError(advice)
    return verdict
