"""The choice of a plan: the kind of hint, the depth, σ̂, M and the number of terms.

A forecast has the right exponentials, and rough constants. The proof measures and corrects them.
"""

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

from flint import acb

from stokes_checker import limits

from ...series.sizes import LN2, LN10
from ..planning.fitting import DEFECT_SLACK
from .pilot import Outlook, Pilot

ROOM_IN_K = 0.25  # for what the radius r and the unseen terms add to K
LEAST_TERMS = 4
DEEPEST = 20_000  # A deeper proof would need more bits than the checker takes.
DEPTH_STEP, TERMS_STEP = 1.1, 1.04  # factors of the search
FINER_DEPTHS = 5  # halvings of a step of the depth
ROUND_GAIN = 60  # nats that a round of the correction of a hint in ξ gains
PRODUCT_SECONDS = 2.5e-8  # for a term and a bit of a complex product
OPERATION_SECONDS = 4e-5  # for the interpreter, in one operation on balls
ONLINE_SECONDS = 4e-5  # for the interpreter, in one term of an online product


class Plan(NamedTuple):
    """The shape of a proof. `terms` is the length of ŷ if it is in v, and of its tail if in ξ."""

    in_xi: bool
    depth: float
    sigma: float
    M: int
    terms: int
    outlook: Outlook

    @property
    def log_omega(self) -> float:
        """log Ω."""
        return (self.M - 1) * LN2 + abs(self.sigma) * math.pi / 2

    @property
    def spread(self) -> int:
        """R/ρ."""
        return self.terms if self.in_xi else 1


class Sizes(NamedTuple):
    """Logarithms of ε/α, and of the part of Q/α that does not come from the radius r."""

    epsilon: float
    Q: float


def log_rate_term(rate: complex, k: int, depth: float) -> float:
    """The logarithm of |rate|·Γ(k)/(|rate|·depth)ᵏ: term k of the series that a rate causes."""
    return math.lgamma(k) - k * math.log(abs(rate) * depth) + math.log(abs(rate))


class Forecast:
    """Errors and times of the plans for one problem, given the size of Θ."""

    def __init__(self, pilot: Pilot) -> None:
        self.pilot, self.log_theta = pilot, pilot.log_theta()
        self.products, self.operations = pilot.survey.products + 2, pilot.problem.system.operations
        self.latest_power = pilot.survey.latest_power()
        self.excess = Sizes(0, 0)  # of what was measured over what was forecast
        self.least_depth = 0.0
        by_size = sorted(pilot.rates, key=abs)
        self.hyperbolic = by_size[:4]  # Stronger rates fade faster.
        self.gaps = sorted((rate + 1j for rate in pilot.Lambda[1:]), key=abs)[:4]
        # yₖ is about this times Γ(k)/|rate|ᵏ, for a hyperbolic rate.
        self.log_amplitude = max(
            size + k * math.log(pilot.weakest) - math.lgamma(k)
            for sizes in pilot.log_y
            for k, size in enumerate(sizes)
            if k
        )

    def log_E0(self, depth: float) -> float:
        """log |s^(−ν) e^(iαs)| at s = −iρ."""
        nu = self.pilot.nu
        return depth - nu.real * math.log(depth / self.pilot.alpha) - nu.imag * math.pi / 2

    def log_term(self, k: int, depth: float) -> float:
        """log |yₖ|/ρᵏ, as far as the late terms come from Θ."""
        nu = self.pilot.nu
        gamma = float(acb(k + max(nu.real, 1 - k), nu.imag).lgamma().real)
        factor = nu.imag * math.pi / 2 - nu.real * math.log(self.pilot.alpha) - math.log(math.pi)
        return self.log_theta + factor + gamma - k * math.log(depth)

    def log_r(self, plan: Plan, sizes: Sizes) -> float:
        """log r, with slack."""
        return math.log(DEFECT_SLACK * plan.depth) + plan.log_omega + sizes.epsilon

    def log_widening(self, plan: Plan, sizes: Sizes) -> float:
        """The logarithm of what the radius r adds to Q/α."""
        spread = plan.spread
        sensitivity = self.pilot.log_sensitivity(plan.depth * spread) + 3 * math.log(spread)
        return self.log_r(plan, sizes) + sensitivity + math.log(self.pilot.n)

    def log_error(self, plan: Plan, sizes: Sizes) -> float:
        """The logarithm of the theorem's bound, apart from δ. It is infinite if r spoils K."""
        widening, outlook = self.log_widening(plan, sizes), plan.outlook
        if widening + math.log(plan.depth / plan.spread) > math.log(ROOM_IN_K / 8):
            return math.inf
        factor = math.log(2 * plan.depth) + self.log_E0(plan.depth) + outlook.log_growth
        return factor + self.log_r(plan, sizes) + max(widening, sizes.Q) + LN2

    def sizes(self, plan: Plan) -> Sizes:
        """What the hints of a plan should give, before any correction."""
        if plan.in_xi:
            return next(found for N, found in self.sizes_in_xi(plan) if plan.terms <= N)
        N, depth = plan.terms, plan.depth
        others = [self.log_amplitude + log_rate_term(rate, N, depth) for rate in self.hyperbolic]
        row = [
            log_rate_term(gap, max(1, min(N, round(abs(gap) * depth))), depth) for gap in self.gaps
        ]
        return Sizes(max([self.log_term(N, depth), *others]) + 1, max([-depth, *row]) + 1)

    def sizes_in_xi(self, plan: Plan) -> Iterator[tuple[int, Sizes]]:
        """The sizes for more and more terms in ξ. For one rate, the residual falls as fast as the
        Laguerre polynomial of that degree grows at 2iρ times the rate."""
        M, depth = plan.M, plan.depth
        for_y = [Laguerre(M + self.pilot.nu, 2 * depth, self.log_term(M, depth))]
        for rate in self.hyperbolic:
            for_y.append(
                Laguerre(M, 2j * depth * rate, self.log_amplitude + log_rate_term(rate, M, depth))
            )
        for_row = [
            Laguerre(1, -2j * depth * gap, log_rate_term(gap, 1, depth)) for gap in self.gaps
        ]
        for_row += [Laguerre(1, 2j * depth * rate, 0) for rate in self.hyperbolic]
        N = 0
        while True:
            more = max(2, round(N * (TERMS_STEP - 1)))
            for series in for_y + for_row:
                series.advance(N, more)
            N += more
            epsilon, Q = (max(x.log_residual for x in group) for group in (for_y, for_row))
            yield N, Sizes(epsilon + 8, Q + 3 + math.log(N))

    def corrected(self, sizes: Sizes) -> Sizes:
        """The sizes, with what earlier hints have shown."""
        return Sizes(sizes.epsilon + self.excess.epsilon, sizes.Q + self.excess.Q)

    def learn(self, plan: Plan, measured: Sizes) -> None:
        """Correct later forecasts by what the hints of a plan gave."""
        expected = self.sizes(plan)
        self.excess = Sizes(measured.epsilon - expected.epsilon, measured.Q - expected.Q)

    def shape(self, in_xi: bool, depth: float, sigma: float) -> Plan | None:
        """The plan at a depth, with the best length for a series in v, if the lemmas hold."""
        pilot = self.pilot
        outlook = pilot.couplings(depth, sigma).outlook()
        if not (outlook.settled and depth > 2 * (outlook.K + outlook.L + ROOM_IN_K)):
            return None
        M = max(3, math.ceil(outlook.K + ROOM_IN_K) + 2)
        if M > limits.FORMAL_TERMS or outlook.room < M + abs(sigma) + 1:
            return None
        least_term = math.sqrt(max(0.0, depth**2 - pilot.nu.imag**2)) - pilot.nu.real
        if pilot.weakest < 1:
            least_term = min(least_term, pilot.weakest * depth)
        terms = max(M + LEAST_TERMS, round(least_term))
        if not in_xi and terms < 1.5 * self.latest_power + 6:
            return None
        return Plan(in_xi=in_xi, depth=depth, sigma=sigma, M=M, terms=terms, outlook=outlook)

    def at_depth(self, in_xi: bool, depth: float, sigma: float, log_error: float) -> Plan | None:
        """The shortest plan at a depth whose error is small enough."""
        plan = self.shape(in_xi, depth, sigma)
        if plan is None:
            return None
        if not in_xi:
            return (
                plan
                if self.log_error(plan, self.corrected(self.sizes(plan))) <= log_error
                else None
            )
        best = math.inf
        for N, sizes in self.sizes_in_xi(plan):
            longer = plan._replace(terms=N)
            found = self.log_error(longer, self.corrected(sizes))
            if found <= log_error and max(2 * LEAST_TERMS, 1.5 * self.latest_power) <= N:
                return longer
            if 2 * (N + plan.M) > limits.XI_TERMS / 1.1 or found > best + 10:
                break
            best = min(best, found)
        return None

    def candidates(self, log_error: float, depth: float | None) -> Iterator[Plan]:
        """A good plan of each kind, for each σ̂ that is worth a try."""
        sigmas = [0.0, self.pilot.nu.imag] if abs(self.pilot.nu.imag) > 2 else [0.0]
        kinds = [False, True] if self.pilot.rates else [False]
        for in_xi in kinds:
            for sigma in sigmas:
                if depth is not None:
                    plan = self.at_depth(in_xi, depth, sigma, log_error)
                else:
                    plan = self.best_depth(in_xi, sigma, log_error)
                if plan is not None:
                    yield plan

    def best_depth(self, in_xi: bool, sigma: float, log_error: float) -> Plan | None:
        """The plan at the least depth that will do. In ξ a greater one may need fewer terms."""
        depth = max(8.0, self.least_depth, min(DEEPEST, self.log_theta - log_error) / 2)
        while (plan := self.at_depth(in_xi, depth, sigma, log_error)) is None:
            depth *= DEPTH_STEP
            if depth > DEEPEST:
                return None
        if in_xi:
            while (
                deeper := self.at_depth(in_xi, plan.depth * DEPTH_STEP, sigma, log_error)
            ) and self.seconds(deeper) < self.seconds(plan):
                plan = deeper
            return plan
        too_low = max(self.least_depth, depth / DEPTH_STEP)
        for _ in range(FINER_DEPTHS):
            middle = (too_low + plan.depth) / 2
            if lower := self.at_depth(in_xi, middle, sigma, log_error):
                plan = lower
            else:
                too_low = middle
        return plan

    def cheapest(self, log_error: float, depth: float | None = None) -> Plan | None:
        """The quickest plan whose error is below e^log_error, at this depth if one is given."""
        return min(self.candidates(log_error, depth), key=self.seconds, default=None)

    def seconds(self, plan: Plan) -> float:
        """About how long the hints and their check take."""
        n, N, products = self.pilot.n, plan.terms, self.products
        nats = plan.depth if plan.in_xi else plan.depth * self.pilot.weakest
        bits = 100 + nats / LN2 + plan.M * math.log2(2 * plan.spread)

        def evaluation(terms: float, bits: float) -> float:
            return products * terms * bits * PRODUCT_SECONDS + self.operations * OPERATION_SECONDS

        residual = evaluation(2 * N, 2 * bits)
        row = n * n * (N * bits * PRODUCT_SECONDS + OPERATION_SECONDS)
        jacobian = (n + 1) * evaluation(N, bits)
        blocks = min(
            plan.M, 8 + (n + 2) * math.log2(plan.M) / 2
        )  # evaluations for the formal terms
        formal = blocks * evaluation(plan.M / 2, 2 * bits) + (plan.M * n) ** 2 * 1e-6
        check = max(residual, jacobian + row) + formal
        if not plan.in_xi:
            online = (products + n * n) * N * (ONLINE_SECONDS + 2 * bits * PRODUCT_SECONDS)
            return check + jacobian + online + formal
        rounds = 2 + nats / ROUND_GAIN
        solving = N * (n**3 + rounds * n * n) * 1.5e-5 + N * rounds * 3e-4
        return 1.5 * check + jacobian + rounds * (evaluation(N, bits) + row) + solving

    def target(self, digits: int) -> float:
        """The logarithm of the radius that gives so many digits."""
        return self.log_theta - digits * LN10 - math.log(2.5)


class Laguerre:
    """The size of a residual over |₁F₁(−N; b; x)|, as N grows."""

    def __init__(self, b: complex, x: complex, log_residual: float) -> None:
        self.b, self.x, self.log_residual = b, x, log_residual

    def advance(self, N: int, more: int) -> None:
        """From N to N + `more`, by the larger root of the three-term recurrence."""
        k = N + (more - 1) / 2
        middle = 2 * k + self.b - self.x
        root = cmath.sqrt(middle * middle - 4 * k * (k + self.b))
        growth = max(abs(middle + root), abs(middle - root)) / (2 * max(1.0, abs(k + self.b)))
        self.log_residual -= more * math.log(growth)
