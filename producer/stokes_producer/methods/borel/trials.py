"""Short trials, which measure the bound and tell the height for the digits."""

import math
from typing import NamedTuple

from flint import acb, arb, ctx

from stokes_checker import InputError, NotProvedError, limits
from stokes_checker.proofs.borel.estimate import error_terms
from stokes_checker.proofs.borel.proof import bounds_of
from stokes_checker.proofs.borel.record import BorelProof, Size, bound_sizes
from stokes_checker.report.terminal.progress import silent

from ...series.sizes import LN2, LN10, SPARE_BITS, height, largest_terms, ln, log2
from ..request import TooCostlyError
from .hints import hints_for
from .plan import SPARE_ORDERS, BorelPlan, expected_M
from .survey import SymbolSurvey

AN_HOUR = 3600
LONGEST_FIRST_TRIAL = 10  # seconds
FORECAST_MARGIN = LN10
CONVERGENT = 0.75  # the least surplus that is taken for one
MOST_SAVING = 64  # bits
SHRINKING = 512  # bits, by which ε and Q are made smaller, so that the theorem applies to them


class Measurement(NamedTuple):
    """What a proof at one height gives: Θ̂, and the logarithm of the bound on its error.

    `excess` is the logarithm of the factor by which ε must fall for the theorem to hold with slack.
    `is_noise` says that rounding rules the bound, and not the end of the series.
    `is_steady` says that the measurement before this one had about the same Θ̂.
    """

    plan: BorelPlan
    proof: BorelProof
    theta: acb
    error: float
    excess: float = -math.inf
    is_noise: bool = False
    is_steady: bool = False
    is_first: bool = False

    @property
    def is_believed(self) -> bool:
        """Whether Θ̂ tells the size of Θ."""
        return self.is_steady or self.error < ln(self.theta) - 1

    @property
    def surplus(self) -> float:
        """By how much more the logarithm of a term falls with each order than it would in a
        divergent series. It is 0 unless the series seems to converge."""
        sizes = largest_terms([tail.terms for tail in self.proof.solution])
        root = self.plan.survey.problem.root
        if len(sizes) < 3:
            return 0
        first, last = min(sizes), max(sizes)
        fall = (sizes[first] - sizes[last]) * root / (last - first)
        usual = math.log(self.plan.height / (self.proof.M + (first + last) / (2 * root)))
        return fall - usual if fall - usual > CONVERGENT else 0


def first_plan(survey: SymbolSurvey) -> BorelPlan:
    """The least height at which a proof may hold."""
    M = expected_M(survey)
    if M * survey.problem.root > limits.LOW_ORDERS:
        raise TooCostlyError(
            f"the proof would need {M} exact orders of the series, as the equation's terms in w are"
            " large beside its symbol"
        )
    rho = (M + SPARE_ORDERS) / (survey.pace.adjoint_orders * float(survey.frequency.near))
    return BorelPlan(survey, height(max(rho, 4 * float(max(abs(a.h) for a in survey.C)))), M)


def at_height(plan: BorelPlan, alpha_rho: float) -> BorelPlan:
    """The plan with another αρ."""
    return plan._replace(rho=height(alpha_rho / float(plan.survey.frequency.near)))


def measured(plan: BorelPlan, proof: BorelProof, jobs: int = 1) -> Measurement:
    """The checker's bounds on these hints, also where ε is too large for the theorem."""
    survey, small = plan.survey, arb((1, -SHRINKING))
    with ctx.workprec(proof.precision):
        problem = survey.precise_problem()
        residual, jacobian = bounds_of(problem, survey.C, proof, jobs)
        shrunk = residual._replace(epsilon=residual.epsilon * small)
        errors = error_terms(problem, proof.rho, proof.R, shrunk, jacobian)
    rounding = errors.rounding + residual.theta_hat.radius
    error = rounding + (errors.nonlinear / small + errors.adjoint) / small
    r_over_epsilon = 2 * jacobian.C / (1 - jacobian.theta) / proof.R
    excess = 16 * residual.epsilon * r_over_epsilon * (1 + jacobian.Phi * r_over_epsilon)
    reached = proof.M * problem.root + max((x.terms.length for x in proof.solution), default=0)
    is_noise = bool(4 * rounding > error) or reached < (plan.N - 4) * problem.root
    theta = residual.theta_hat.centre
    unused = plan.saving + log2(error) - log2(rounding) - 3 * SPARE_BITS
    plan = plan._replace(M=proof.M, saving=0 if is_noise else max(0, min(unused, MOST_SAVING)))
    widest = max((abs(tail.harmonic) for tail in proof.solution), default=0)
    plan = plan._replace(width=min(1 / 3, (widest + 1) / (2 * plan.N)))
    return Measurement(plan, proof, theta, ln(error), ln(excess), is_noise)


def first_measurement(plan: BorelPlan, jobs: int = 1) -> Measurement:
    """The measurement at the first height that allows one, from this one on."""
    if not plan.survey.problem.start.has_angle:  # The trial is then too short to repay a fork.
        jobs = 1
    while True:
        try:
            return measured(plan, hints_for(plan, None, silent), jobs)._replace(is_first=True)
        except NotProvedError as error:
            tried, plan = float(plan.rho), at_height(plan, 1.6 * plan.height)
            if plan.seconds > LONGEST_FIRST_TRIAL:
                raise TooCostlyError(f"no height up to ρ = {tried:.4g} serves: {error}") from None


def forecast(known: Measurement, target: float) -> BorelPlan:
    """The plan whose bound should be e^target. Beside its exponential, that has a power of αρ."""
    plan, pace = known.plan, known.plan.survey.pace
    power = plan.survey.power
    # With an angle, the first trial ends close to the order M, and tends to overstate the bound.
    is_crowded = known.is_first and plan.survey.problem.start.has_angle
    overstated = 3 * max(0, plan.crowding - 3) if is_crowded else 0
    alpha_rho, faster = plan.height, 2 * known.surplus * pace.orders
    for _ in range(8):
        growth = power * math.log(alpha_rho / plan.height)
        growth += 2 * (at_height(plan, alpha_rho).crowding - plan.crowding)
        for_digits = (known.error - overstated + growth + FORECAST_MARGIN - target) / (
            pace.gain + faster
        )
        alpha_rho = plan.height + max(0, for_digits, (known.excess + growth) / pace.decay)
    if alpha_rho == plan.height:
        return plan
    extra = max(plan.extra, math.ceil(faster * alpha_rho / LN2))
    return at_height(plan, alpha_rho)._replace(extra=extra)


def require_affordable(plan: BorelPlan, digits: int) -> None:
    """Refuse a plan that would take too long, or that the checker's limits would refuse."""
    model, root = plan.survey.problem.model, plan.survey.problem.root
    sizes = plan.sizes(plan.harmonics)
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
