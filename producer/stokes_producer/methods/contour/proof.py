"""The producer of `contour` proofs: forecast, make the hints, check them, and adapt."""

import math

from flint import arb, ctx, fmpq

from stokes_checker import NotProvedError, Verdict, limits
from stokes_checker.format.kinds import AnyModel
from stokes_checker.problems.systems.formal import Formal
from stokes_checker.proofs.contour.estimate import omega
from stokes_checker.proofs.contour.record import ContourProof, Effort

from ...points.located import Located
from ...series.sizes import GUARD_BITS, LN2, LN10, height, ln
from ..planning.adapting import PRINTING
from ..planning.fitting import DEFECT_SLACK, above
from ..planning.problems import Problems
from ..request import USUAL_DIGITS, Request, TooCostlyError, require_plannable, width
from .admission import hint_of_width, objection
from .balancing import balanced_scales
from .forecast import Forecast, Plan
from .hints import Hints
from .in_v import MORE_TERMS, FormalSeries
from .in_xi import Corrector, Earlier
from .pilot import Pilot
from .precisions import LEAST_BITS, Precisions, precisions
from .reach import within_reach

FIRST_PRECISION = 512
WARM_START = 1.3  # A plan that starts from earlier hints is about this much quicker.
PLANS = 10  # that are tried, at most
MARGIN = 3  # nats, by which a forecast aims below the tolerance
DEEPER = 1.25  # the factor on the depth after a lemma has failed
CLOSER_LOOK = 15 * LN10  # below a box that holds 0, before Θ ≠ 0 is left undecided
SURE_BITS = 0.75  # the part of the forecast bits that is counted on, before Θ is known
WORTH_A_PROCESS = 0.3  # seconds of a whole proof


def produce(model: AnyModel, request: Request) -> Verdict:
    """The verdict on a `contour` proof."""
    located = request.point()
    request.progress("planning", 0, 1)
    return ContourPlanner(located, request.digits or USUAL_DIGITS).prove(request)


class ContourPlanner:
    """The search for a proof of so many digits, at one point."""

    def __init__(self, located: Located, digits: int) -> None:
        self.located, self.digits = located, digits
        self.use_scales([1.0] * located.system.dimension)
        pilot = self.forecast.pilot
        weakest_decay = min([1.0, *(abs(rate.real) for rate in pilot.rates)])
        usual_depth = max(digits * LN10 + 60, (30 + abs(pilot.nu.imag)) / weakest_decay)
        scales = balanced_scales(pilot, usual_depth)
        if set(scales) != {1}:
            self.use_scales(scales)
        self.margin: float = MARGIN  # It also takes up what the forecast does not see.
        self.is_measured = False  # whether a check has told the size of Θ
        self.is_invisible = False  # whether the formal series shows no sign of Θ
        self.more_bits = 0
        self.earlier: dict[tuple[fmpq, int], Earlier] = {}  # the latest hints in ξ, by ρ and M

    def use_scales(self, scales: list[float]) -> None:
        """Start from the problem with these factors on its axes."""
        located, factors = self.located, [arb(x) for x in scales[1:]]
        self.problems = Problems(
            located.system, located.box, factors, FIRST_PRECISION, located.hyperbolic
        )
        require_plannable(self.problems.latest.problem.alpha.re)
        with ctx.workprec(FIRST_PRECISION):
            self.forecast = Forecast(Pilot(self.problems.latest.problem))

    def plan(self, rho: fmpq | None = None) -> Plan:
        """The cheapest plan by the present forecast, or a refusal that says what is to blame."""
        depth = None if rho is None else float(rho) * self.forecast.pilot.alpha
        forecast = self.forecast
        log_error = forecast.target(self.digits) - self.margin
        plan = forecast.cheapest(log_error, depth)
        for earlier_rho, _ in self.earlier:  # Its hints save most of the rounds.
            if (earlier_depth := float(earlier_rho) * forecast.pilot.alpha) < forecast.least_depth:
                continue
            longer = forecast.cheapest(log_error, earlier_depth)
            if plan and longer and forecast.seconds(longer) < WARM_START * forecast.seconds(plan):
                plan = longer
        return within_reach(self.forecast, plan, self.digits, rho)

    def prove(self, request: Request) -> Verdict:
        """The checker's verdict on the first proof that is valid and narrow enough."""
        forecast, has_looked_closer = self.forecast, False
        failure = NotProvedError("the hints stay too poor")
        for _ in range(PLANS):
            plan = self.plan(request.rho)
            self.require_admissible(plan, request.rho)
            try:
                proof = self.proof(plan, request)
                if proof is None:
                    continue
                request.progress("checking", 0, 1)
                verdict = request.verify(self.located.system, proof)
            except TooCostlyError:
                raise
            except NotProvedError as error:
                if request.rho is not None:
                    raise NotProvedError(
                        f"at ρ = {request.rho}, {error}; raise --rho or omit it"
                    ) from None
                forecast.least_depth, failure = plan.depth * DEEPER, error
                continue
            log_width = ln(width(verdict))
            log_unit = ln(verdict.abs_theta.lower()) if verdict.nonzero else 0
            is_narrow = log_width + PRINTING <= log_unit - self.digits * LN10
            if is_narrow and (verdict.nonzero or has_looked_closer or self.is_invisible):
                return verdict
            if (shortfall := log_width - LN2 - forecast.target(self.digits)) > 0:
                self.margin += shortfall
                self.more_bits += math.ceil(shortfall / LN2)
            if not verdict.nonzero and not has_looked_closer:
                # The centre of a box is far better than its bound.
                centre = min(max(ln(verdict.theta.mid()), log_width - 2 * CLOSER_LOOK), log_width)
                log_unit = min(centre, log_width - CLOSER_LOOK + self.digits * LN10)
                has_looked_closer = True
            if verdict.nonzero or log_unit < forecast.log_theta:
                self.resize_theta(plan, log_unit)
            self.is_measured = True
            failure = NotProvedError(
                f"the box for Θ stays {width(verdict).str(3, radius=False)} wide"
            )
        raise NotProvedError(f"no proof in {PLANS} attempts; in the last, {failure}")

    def require_admissible(self, plan: Plan, rho: fmpq | None) -> None:
        """Refuse a plan that is past the checker's limits, if every other kind of plan is too.
        Hints that turn out poor only lead to longer ones."""
        system, forecast = self.located.system, self.forecast
        if reason := objection(system, plan, self.outline(plan)):
            depth = None if rho is None else plan.depth
            others = forecast.candidates(forecast.target(self.digits) - self.margin, depth)
            if all(objection(system, x, self.outline(x)) for x in others):
                raise TooCostlyError(
                    f"the proof would be past the checker's limits: at the least, {reason};"
                    " lower --digits"
                )

    def outline(self, plan: Plan) -> ContourProof:
        """A record with no hints, and with less effort than this plan is forecast to need."""
        bits, empty = self.precisions(plan), [hint_of_width(0)] * self.located.system.dimension
        formal, residual, jacobian = (
            max(LEAST_BITS, int(SURE_BITS * x)) for x in (bits.formal, bits.residual, bits.jacobian)
        )
        rho = height(plan.depth / self.forecast.pilot.alpha)
        terms = plan.terms + (0 if plan.in_xi else MORE_TERMS)
        return self.frame(plan, rho, Hints(empty, empty, arb(1), 0, 0, 0))._replace(
            precision=max(formal, self.problems.latest.precision),
            residual=Effort(residual, plan.terms + terms),
            jacobian=Effort(jacobian, terms),
            outer_terms=plan.M,
        )

    def resize_theta(self, plan: Plan, log_theta: float) -> None:
        """Take another size for Θ, and keep what is known of the sizes of this plan's hints."""
        known = self.forecast.corrected(self.forecast.sizes(plan))
        self.forecast.log_theta = log_theta
        self.forecast.learn(plan, known)

    def is_promising(self, plan: Plan, log_epsilon: float, log_Q: float | None = None) -> bool:
        """Learn from measured sizes, and say whether they should give the digits. A row is made no
        better than the radius r lets it be, so only a Q beyond that teaches anything."""
        sizes = self.forecast.corrected(self.forecast.sizes(plan))._replace(epsilon=log_epsilon)
        widening = self.forecast.log_widening(plan, sizes)
        if log_Q is not None and (log_Q < sizes.Q or log_Q > widening + 1):
            sizes = sizes._replace(Q=log_Q)
        self.forecast.learn(plan, sizes)
        allowed = self.forecast.target(self.digits) - self.margin + MARGIN
        return self.forecast.log_error(plan, sizes) <= allowed

    def proof(self, plan: Plan, request: Request) -> ContourProof | None:
        """The hints of a plan, unless they turn out too poor to be worth a check."""
        forecast = self.forecast
        rho = request.rho or height(plan.depth / forecast.pilot.alpha)
        plan = plan._replace(depth=float(rho) * forecast.pilot.alpha)
        self.problems.at_least(self.precisions(plan).formal)
        if plan.in_xi:
            hints = self.hints_in_xi(plan, rho, request)
        else:
            hints = self.hints_in_v(plan, rho, request)
        if hints is None:
            return None
        log_epsilon = ln(hints.epsilon / forecast.pilot.alpha)
        is_promising = self.is_promising(plan, log_epsilon, hints.log_Q)
        return self.record(plan, rho, hints) if is_promising else None

    def hints_in_v(self, plan: Plan, rho: fmpq, request: Request) -> Hints | None:
        """The formal series, unless the terms of y end too high."""
        request.progress("series", 0, 2)
        series = FormalSeries(self.forecast, self.problems, plan, rho)
        self.read_theta(series)
        if not self.is_promising(plan, series.log_epsilon()):
            return None
        request.progress("series", 1, 2)
        jobs = request.jobs if self.forecast.seconds(plan) > WORTH_A_PROCESS else 1
        return series.hints(self.formal_terms(plan, rho), jobs)

    def hints_in_xi(self, plan: Plan, rho: fmpq, request: Request) -> Hints | None:
        """Polynomials in ξ, unless the residual of y stays too large."""
        formal = self.formal_terms(plan, rho)
        corrector = Corrector(self.forecast, self.problems, plan, rho, formal, request.progress)
        start = self.earlier.get((rho, plan.M), Earlier())
        tail, log_epsilon = corrector.solution(start.tail)
        self.earlier = {(rho, plan.M): start._replace(tail=tail)}
        if not self.is_promising(plan, log_epsilon):
            return None
        hints = corrector.hints(tail, log_epsilon, start.eta)
        self.earlier = {(rho, plan.M): Earlier(tail, hints.eta)}
        return hints

    def read_theta(self, series: FormalSeries) -> None:
        """Until a check has told it, take the size of Θ from the last terms of a series."""
        if self.is_measured:
            return
        forecast = self.forecast
        self.is_invisible = series.log_late_theta < series.log_sight
        if self.is_invisible:
            forecast.log_theta = min(0.0, series.log_sight + self.digits * LN10 / 2)
        elif forecast.pilot.weakest < 1:  # The last terms come from another rate.
            forecast.log_theta = min(forecast.log_theta, series.log_late_theta)
        else:
            forecast.log_theta = series.log_late_theta - 1

    def precisions(self, plan: Plan) -> Precisions:
        """The bits for each part of the check, by the present forecast."""
        log_radius = self.forecast.target(self.digits) - MARGIN
        return precisions(self.forecast, plan, log_radius, self.more_bits)

    def formal_terms(self, plan: Plan, rho: fmpq) -> Formal:
        """The checker's formal terms, at a precision that serves its residual."""
        bits = self.precisions(plan)
        return self.problems.formal(
            plan.M, rho, bits.residual, bits.noise - bits.residual + GUARD_BITS // 4
        )

    def record(self, plan: Plan, rho: fmpq, hints: Hints) -> ContourProof:
        """The proof, with a problem that is precise enough for it."""
        bits = self.precisions(plan)
        self.problems.at_least(bits.formal)
        if max(bits.residual, bits.jacobian) > limits.PRECISION:
            raise TooCostlyError(f"the proof would need more than {limits.PRECISION} bits")
        return self.frame(plan, rho, hints)

    def frame(self, plan: Plan, rho: fmpq, hints: Hints) -> ContourProof:
        """The record around these hints, with r fitted to the residual."""
        bits, sigma = self.precisions(plan), arb(plan.sigma)
        with ctx.workprec(53):
            rates = [(row[j] * 1).mid() for j, row in enumerate(self.forecast.pilot.H)]
        return ContourProof(
            precision=self.problems.latest.precision,
            box=self.problems.latest.box,
            scales=self.problems.scales,
            hyperbolic=self.located.hyperbolic,
            rates=rates,
            rho=rho,
            R=rho * plan.spread,
            M=plan.M,
            sigma=sigma,
            r=above(DEFECT_SLACK * omega(plan.M, sigma) * hints.epsilon * rho),
            tail=hints.tail,
            eta=hints.eta,
            residual=Effort(bits.residual, hints.residual_terms),
            jacobian=Effort(bits.jacobian, hints.jacobian_terms),
            outer_terms=plan.M + bits.outer_terms if plan.in_xi else 2,
        )
