"""The `borel` method: short trials measure the bound, and tell the height for the digits."""

import math
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from stokes_checker import InputError, NotProvedError, Verdict, limits
from stokes_checker.format.kinds import AnyModel
from stokes_checker.proofs.borel.estimate import error_terms
from stokes_checker.proofs.borel.proof import bounds_of
from stokes_checker.proofs.borel.record import BorelProof, Size, bound_sizes
from stokes_checker.report.terminal.progress import silent

from ...series.sizes import LN2, LN10, height, ln
from ..request import USUAL_DIGITS, Request, TooCostlyError, width
from .hints import hints_for
from .plan import SPARE_ORDERS, BorelPlan, expected_M
from .survey import TRIAL_PRECISION, SymbolSurvey, survey_of

AN_HOUR = 3600
MOST_TRIALS = 16
DEEPER_DIGITS = 15  # at which a box that holds 0 is looked at, before Θ ≠ 0 is left undecided
FORECAST_MARGIN = 2 * LN10  # of a forecast, in logarithms


class Measurement(NamedTuple):
    """What a proof at one height gives: Θ̂, and the logarithm of the bound on its error.
    `is_noise` says that rounding rules that bound, and not the end of the series."""

    plan: BorelPlan
    proof: BorelProof
    theta: acb
    error: float
    is_noise: bool


def first_plan(survey: SymbolSurvey) -> BorelPlan:
    """The least height at which a proof may hold."""
    M = expected_M(survey)
    if M * survey.problem.root > limits.LOW_ORDERS:
        raise TooCostlyError(
            f"the proof would need {M} exact orders of the series, as the equation's terms in w are"
            " large beside its symbol"
        )
    rho = (M + SPARE_ORDERS) / (survey.pace.adjoint_orders * float(survey.frequency.near))
    return BorelPlan(survey, height(max(rho, 4 * float(max(abs(atom.h) for atom in survey.C)))), M)


def at_height(plan: BorelPlan, alpha_rho: float) -> BorelPlan:
    """The plan with another αρ."""
    return plan._replace(rho=height(alpha_rho / float(plan.survey.frequency.near)))


def measured(plan: BorelPlan, proof: BorelProof, jobs: int = 1) -> Measurement:
    """The checker's bounds on these hints."""
    survey = plan.survey
    with ctx.workprec(proof.precision):
        is_fine = proof.precision <= TRIAL_PRECISION
        problem = survey.problem if is_fine else survey.frequency.problem()
        residual, jacobian = bounds_of(problem, survey.C, proof, jobs)
        errors = error_terms(problem, proof.rho, proof.R, residual, jacobian)
    rounding = errors.rounding + residual.theta_hat.radius
    error = rounding + errors.nonlinear + errors.adjoint
    reached = proof.M * problem.root + max((x.terms.length for x in proof.solution), default=0)
    is_noise = bool(4 * rounding > error) or reached < (plan.N - 4) * problem.root
    return Measurement(
        plan._replace(M=proof.M), proof, residual.theta_hat.centre, ln(error), is_noise
    )


def first_measurement(plan: BorelPlan) -> Measurement:
    """The measurement at the first height that holds, from this one on."""
    while True:
        try:
            return measured(plan, hints_for(plan, None, silent))
        except NotProvedError as error:
            plan = at_height(plan, 1.6 * plan.height)
            if plan.seconds > AN_HOUR / 100:
                raise TooCostlyError(
                    f"no height up to ρ = {float(plan.rho):.4g} serves: {error}"
                ) from None


def forecast(known: Measurement, target: float) -> BorelPlan:
    """The plan whose bound should be e^target. Beside its exponential, that has a power of αρ."""
    plan = known.plan
    problem, gain = plan.survey.problem, plan.survey.pace.gain
    power = max(0, float(problem.nu.ball().real) + 3)
    alpha_rho = plan.height
    for _ in range(8):
        growth = power * math.log(alpha_rho / plan.height)
        alpha_rho = plan.height + max(0, known.error + growth + FORECAST_MARGIN - target) / gain
    return at_height(plan, alpha_rho)


def require_affordable(plan: BorelPlan, digits: int) -> None:
    """Refuse a plan that would take too long, or that the checker's limits would refuse."""
    model, root = plan.survey.problem.model, plan.survey.problem.root
    sizes = plan.sizes(plan.harmonics // 2)
    advice = f"Θ is out of reach at {digits} digits, which need {plan.N} orders of the series"
    if plan.seconds > AN_HOUR:
        raise TooCostlyError(f"{advice}, and more than an hour; ask for fewer digits")
    file_bytes = plan.N * root * (plan.harmonics + 1) * (plan.bits(1) // 8 + 8)
    try:
        limits.bound("the precision", sizes[0].precision, limits.PRECISION)
        limits.bound("the number of terms", sizes[0].terms, limits.TERMS)
        bound_sizes(model, sizes, Size(0, plan.N * root, 0), file_bytes)
    except InputError as error:
        raise TooCostlyError(f"{advice}: the proof is past the checker's limits: {error}") from None


class HeightSearch:
    """The rounds of one request. Each measurement improves the forecast and the size of Θ."""

    def __init__(self, survey: SymbolSurvey, request: Request) -> None:
        self.request, self.digits = request, request.digits or USUAL_DIGITS
        self.known = first_measurement(first_plan(survey))
        self.is_steady = False  # whether the last two estimates of Θ agree

    def learn(self, new: Measurement) -> None:
        """Take in a measurement."""
        self.is_steady = bool(4 * abs(new.theta - self.known.theta) < abs(new.theta))
        self.known = new

    @property
    def knows_size(self) -> bool:
        """Whether the estimate of Θ can be believed."""
        return self.is_steady or self.known.error < ln(self.known.theta) - 1

    @property
    def target(self) -> float:
        """The logarithm of the error that is asked for. Where Θ may be 0, it is absolute."""
        if self.knows_size:
            return ln(self.known.theta) - self.digits * LN10 - 2 * LN2
        return -(self.digits + DEEPER_DIGITS) * LN10

    def next_plan(self) -> tuple[BorelPlan, bool]:
        """The next plan, and whether it is meant to be the last."""
        known, plan = self.known, self.known.plan
        if known.is_noise and not self.knows_size and known.error > self.target:
            missing = math.ceil((known.error + FORECAST_MARGIN - self.target) / LN2)
            return plan._replace(extra=plan.extra + missing), False
        final = forecast(known, self.target)
        if self.knows_size or final.height < 1.2 * plan.height:
            return final, True
        return at_height(plan, min(final.height, 1.5 * plan.height)), False


def expected_seconds(survey: SymbolSurvey, digits: int) -> float:
    """The time for so many digits, from one short trial."""
    known = first_measurement(first_plan(survey))
    size = ln(known.theta) if known.error < ln(known.theta) else min(0, ln(known.theta))
    plan = forecast(known, max(size, -DEEPER_DIGITS * LN10) - digits * LN10)
    require_affordable(plan, digits)
    return plan.seconds


def produce(model: AnyModel, request: Request) -> Verdict:
    """The checker's verdict on a proof with the digits that are asked for."""
    if model.kind != "scalar equation":
        raise InputError("the borel method needs a scalar equation, under the key equation")
    request.progress("symbol", 0, 1)
    search = HeightSearch(survey_of(model), request)
    for _ in range(MOST_TRIALS):
        plan, is_last = search.next_plan()
        if is_last and request.rho is not None:
            plan = plan._replace(rho=request.rho)
        require_affordable(plan, search.digits)
        known = search.known
        if plan.rho == known.plan.rho and plan.extra == known.plan.extra:
            proof = known.proof
        else:
            proof = at_given_height(plan, request, known.proof.R)
        if not is_last:
            search.learn(measured(plan, proof, request.jobs))
            continue
        request.progress("checking", 2, 3)
        verdict = request.verify(model, proof)
        scale = verdict.abs_theta if verdict.nonzero else arb(1)
        is_deep = verdict.nonzero or ln(width(verdict)) < -(search.digits + 10) * LN10
        if width(verdict) * 10**search.digits <= scale and (is_deep or request.rho is not None):
            return verdict
        if request.rho is not None:
            raise NotProvedError(too_low(request.rho, search.digits))
        error = ln(width(verdict) / 2)
        search.learn(
            Measurement(plan._replace(M=proof.M), proof, verdict.theta.mid(), error, False)
        )
    raise NotProvedError(f"no proof with {search.digits} digits was found in {MOST_TRIALS} rounds")


def at_given_height(plan: BorelPlan, request: Request, R: fmpq) -> BorelProof:
    """The hints. A failure at the user's own height is put down to that."""
    try:
        return hints_for(plan, R, request.progress)
    except NotProvedError as error:
        if plan.rho != request.rho:
            raise
        raise NotProvedError(
            f"{too_low(plan.rho, request.digits or USUAL_DIGITS)}: {error}"
        ) from None


def too_low(rho: fmpq, digits: int) -> str:
    """The refusal of a height."""
    return f"rho = {float(rho):.6g} is too low for {digits} digits; raise it, or omit --rho"
