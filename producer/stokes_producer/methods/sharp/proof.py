"""The plan of a `sharp` proof: its heights, its precision and its steps."""

import math
from collections.abc import Callable

from flint import arb, ctx, fmpq

from stokes_checker import Verdict
from stokes_checker.arithmetic.discs import Disc
from stokes_checker.format.kinds import AnyModel
from stokes_checker.problems.normal_form.equation import Equation
from stokes_checker.problems.normal_form.polynomials import degree_in_w, majorant
from stokes_checker.proofs.sharp.record import SharpProof
from stokes_checker.proofs.sharp.reduced import Reduced
from stokes_checker.proofs.tubes.line import read_off
from stokes_checker.report.terminal.progress import Progress

from ...series.sizes import GUARD_BITS, LN2, SIGHT_MARGIN
from ..planning.adapting import LEMMA_A_SHARE, Near, afford, prove_model
from ..planning.marching import Route, exact_steps, plan_steps
from ..request import Request, require_normal_form, require_plannable
from .expansions import SharpHints, choose_far, far_depth, log2_size, log_G, near_at
from .rays import both_tubes, products, sparser

LARGEST_A = 8  # or αρ/20. Each unit of A costs steps and digits; past this, height is cheaper.


def produce(model: AnyModel, request: Request) -> Verdict:
    """The verdict on a `sharp` proof."""
    form = require_normal_form(model, "sharp")
    require_plannable(form.alpha)
    planner = SharpPlanner(lambda: Equation(form), form.reversible, request.jobs, request.progress)
    return prove_model(planner, form, request)


class SharpPlanner:
    """Hints for one inner equation, which is built anew at each precision."""

    def __init__(
        self, equation: Callable[[], Equation], reversible: bool, jobs: int, progress: Progress
    ) -> None:
        self.equation, self.reversible = equation, reversible
        self.jobs, self.progress = jobs, progress
        self.latest: SharpHints  # of the latest proof
        with ctx.workprec(64):
            self.rough = Reduced(equation())
        self.alpha, self.sigma = float(self.rough.eq.alpha), abs(float(self.rough.eq.sigma))

    def first_depth(self, nats: float) -> float:
        """Lemma A's error is about ρ^(d + 1.4) e^(−αρ) (measured), once the series is some terms
        longer than the model's degree and exponent."""
        eq = self.rough.eq
        least = float(eq.d) + self.sigma + degree_in_w(eq.F[0]) + 6
        return max(nats - LEMMA_A_SHARE + (float(eq.d) + 1.4) * math.log(nats + 10), least)

    def is_comfortable(self, rho: fmpq) -> bool:
        """Whether the lemmas look as if they hold with room, by the series' leading terms alone."""
        reduced, w, depth = self.rough, 1 / arb(rho), self.alpha * float(rho)
        U = majorant(reduced.p[0], arb(0), w) / reduced.eq.alpha * w * 1.25  # with later terms
        if not majorant(reduced.D_minus_1, U, w) < 0.5:
            return False
        A = reduced.k(U, arb(rho)) * w
        return max(depth / 20, LARGEST_A) > A and depth > 2 * A

    def near_at(self, rho: fmpq, digits: int) -> Near:
        """The best hints at a height."""
        return near_at(self.equation, rho, digits)

    def proof(self, near: Near, log_tolerance: float, ratio: float, digits: int) -> SharpProof:
        """Hints that should enclose each of ψ^±(−iρ) to within e^log_tolerance."""
        rho, (series, eta, A, *_) = float(near.rho), near.hints
        m, cleared = self.rough.eq.cleared()
        size = log2_size(self.rough, arb(near.rho)) - 3 * math.log2(rho)

        def slopes(S: float) -> tuple[float, float]:
            return (self.sigma + A) * rho / S**2, A * rho / S**2

        growth = 0.0
        for _ in range(3):  # The growth of the error, and R, depend on each other.
            depth = far_depth(self.rough, near, log_tolerance - growth)
            growth = plan_steps(rho, math.sqrt((depth / self.alpha) ** 2 - rho**2), ratio, slopes)[
                1
            ]
        log_start = log_tolerance - growth - 1
        lost = (m + 2) * math.log((1 + ratio) / (1 - ratio / 2))  # with the cleared denominators
        # A step's defect is about α times its last term, and it acts for a time of about 2ρ.
        exponent = math.floor((log_start - lost - math.log(8 * self.alpha * rho + 8)) / LN2)
        lowest = (
            min(near.log_sight - near.log_factor, log_start - log_G(self.rough, near)) / LN2
            - SIGHT_MARGIN
        )
        precision = max(64, math.ceil(size - min(exponent, lowest)) + GUARD_BITS)
        afford([], near.rho, precision, 0, digits)
        with ctx.workprec(precision):
            reduced = Reduced(self.equation())
            R, far, psi_hat = choose_far(reduced, near, log_start)
            X = math.sqrt(float(R * R - near.rho * near.rho))
            route = Route(exact_steps(plan_steps(rho, X, ratio, slopes)[0]), exponent)
            afford(route.lengths, R, precision, products(sparser(cleared)), digits)
            plus, minus = both_tubes(
                psi_hat, far.r, arb(near.rho), route, self.reversible, self.jobs, self.progress
            )
        self.latest = near.hints
        return SharpProof(
            precision=precision,
            rho=near.rho,
            R=R,
            far=far,
            near=series,
            eta=eta,
            plus=plus,
            minus=minus,
        )

    def forecast(self, proof: SharpProof) -> Disc:
        """The disc that the checker will find for the latest proof. Fitting has run its lemmas."""
        with ctx.workprec(proof.precision):
            factor = self.equation().stokes_factor(arb(proof.rho))
            z = [
                a.minus(b).times(factor)
                for a, b in zip(proof.plus.box, proof.minus.box, strict=True)
            ]
            return read_off(self.latest.row, z, self.latest.error).exact()
