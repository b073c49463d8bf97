"""Hints for R > ρ: polynomials in ξ whose residuals vanish modulo ξᴺ.

Each round finds the residual at many bits, and a correction at few bits, from the first terms
of the Jacobian alone. Those terms fall fast, so a round gains about as many bits as it has.
"""

import math
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq, fmpz_poly

from stokes_checker import NotProvedError
from stokes_checker.arithmetic.algebra import HALF
from stokes_checker.arithmetic.expressions.linear import dot, plus_diagonal, transpose
from stokes_checker.arithmetic.functions import Function
from stokes_checker.arithmetic.numbers import EXACT_I
from stokes_checker.format.certificate import Polynomial
from stokes_checker.problems.systems.formal import Formal
from stokes_checker.proofs.contour.curves import adjoint_row, y_hat
from stokes_checker.proofs.contour.regions import Inner
from stokes_checker.proofs.contour.residual import scaled_residual
from stokes_checker.report.terminal.progress import Progress

from ...encoding import fixed_point
from ...series.online import padded
from ...series.rough import Rough
from ...series.sizes import GUARD_BITS, LN2, ln, log2
from ..planning.problems import Problems
from .banded import BandedSolver
from .forecast import Forecast, Plan, Sizes
from .hints import Hints, matrix_G, rounding_unit

SOLVER_BITS, ROUND_BITS = 192, 128  # its precision, and the most that a round is to gain
WIDEST_BAND = 32
PRELUDE_TERMS = 48  # of a first, short hint, along which the Jacobian is taken
SEEN_TERMS = 16  # of a residual, beyond those that vanish
MOST_ROUNDS = 200

Defect = Callable[[list[Polynomial]], list[Function]]


class Earlier(NamedTuple):
    """Earlier hints for the same ρ and M, where there are any."""

    tail: list[Polynomial] | None = None
    eta: list[Polynomial] | None = None


class Truncated(Inner):
    """The inner region's formulas on power series modulo ξ^terms."""

    def series(self, coefficients: Sequence[acb]) -> Function:
        return Rough.from_centre(
            Inner(self.rho, self.R, len(coefficients)).series(coefficients), self.terms
        )

    def with_slope(self, hint: Function) -> tuple[Function, Function]:
        p, slope = super().with_slope(hint)
        return Rough.from_centre(p, self.terms), Rough.from_centre(slope, self.terms)

    def times_v(self, f: Function, k: int) -> Function:
        v = Rough.of([EXACT_I * HALF, EXACT_I * HALF])
        for _ in range(k):
            f = f * v
        return f

    def over_v(self, f: Function, k: int) -> Function:
        """The division runs upward from the constant term, so the cut does not reach back."""
        parts = [part.coeffs() + [0] * (self.terms - len(part)) for part in (f.re, f.im)]
        for _ in range(k):
            parts = [list(accumulate(part, lambda below, term: term - below)) for part in parts]
        return f.like(fmpz_poly(parts[0]), fmpz_poly(parts[1]), arb(0)).times(acb(0, -2) ** k)


class Corrector:
    """The hints of a plan in ξ."""

    def __init__(
        self,
        forecast: Forecast,
        problems: Problems,
        plan: Plan,
        rho: fmpq,
        formal: Formal,
        progress: Progress,
    ) -> None:
        self.forecast, self.plan, self.rho, self.progress = forecast, plan, rho, progress
        self.problem, self.formal = problems.latest.problem, formal
        self.stiffness = forecast.pilot.stiffness
        # what the divisions by v lose, and what the expressions do
        self.lost = math.ceil((plan.M + 2) * math.log2(2 * plan.terms)) + GUARD_BITS
        self.noise = forecast.pilot.noise(plan.depth)

    def region(self, terms: int) -> Truncated:
        """Power series in ξ with this many terms, at the current precision."""
        return Truncated(self.rho, self.rho * self.plan.spread, terms)

    def solution(self, tail: list[Polynomial] | None) -> tuple[list[Polynomial], float]:
        """The tail of ŷ, and log ε/α. The correction starts from an earlier tail, if given."""
        plan, problem, formal, N = self.plan, self.problem, self.formal, self.plan.terms
        expected = self.forecast.corrected(self.forecast.sizes(plan))

        def residual(terms: int) -> Defect:
            return lambda tail: scaled_residual(
                self.region(terms + SEEN_TERMS), problem, formal, tail
            )

        def solver(tail: list[Polynomial], terms: int) -> BandedSolver:
            with ctx.workprec(SOLVER_BITS + self.lost):
                region = self.region(WIDEST_BAND + 1)
                J = problem.jacobian(y_hat(region, formal, tail).value, region.place)
                return self.banded(plus_diagonal(J, [region.w * plan.M] * problem.n), terms)

        if tail is None:
            short, zero = min(N, PRELUDE_TERMS), [fixed_point([], 0)] * problem.n
            enough = max(expected.epsilon, self.forecast.log_amplitude - ROUND_BITS * LN2)
            tail, _ = self.settle(
                "prelude", zero, residual(short), solver(zero, short), enough, self.noise
            )
        return self.settle(
            "solution", tail, residual(N), solver(tail, N), expected.epsilon, self.noise
        )

    def hints(
        self, tail: list[Polynomial], log_epsilon: float, eta: list[Polynomial] | None
    ) -> Hints:
        """A tail, and the row along it. The correction starts from an earlier η, if given."""
        plan, problem, N = self.plan, self.problem, self.plan.terms
        expected = self.forecast.corrected(self.forecast.sizes(plan))
        log_Q = max(expected.Q, self.forecast.log_widening(plan, Sizes(log_epsilon, 0)) - 2)
        eta, log_Q = self.row(tail, eta or [fixed_point([], 0)] * problem.n, min(log_Q, -8.0))
        return Hints(
            tail=tail,
            eta=eta,
            epsilon=(arb(log_epsilon).exp() * problem.alpha.re).upper(),
            log_Q=log_Q + math.log(N),
            residual_terms=2 * (N + plan.M) + self.terms_to_absorb(tail),
            jacobian_terms=N + plan.M + SEEN_TERMS,
        )

    def row(
        self, tail: list[Polynomial], eta: list[Polynomial], log_Q: float
    ) -> tuple[list[Polynomial], float]:
        """η, and the logarithm of the size of q/(αv)."""
        problem, terms = self.problem, self.plan.terms + SEEN_TERMS
        log_Q -= math.log(terms)
        extra = max(0, math.ceil(self.forecast.pilot.log_sensitivity(self.plan.depth) / LN2))
        with ctx.workprec(self.lost + extra - rounding_unit(log_Q, self.plan, self.stiffness)):
            region = self.region(terms)
            y = y_hat(region, self.formal, tail).value
            columns = transpose(matrix_G(problem, y, region.place))
            C = plus_diagonal([[-x for x in column] for column in columns], [region.w] * problem.n)

        def defect(eta: list[Polynomial]) -> list[Function]:
            region = self.region(terms)
            row = adjoint_row(region, eta)
            rounded = [[x.keeping(terms) for x in column] for column in columns]
            q = [dot(row.value, G_l) + by_s for G_l, by_s in zip(rounded, row.by_s, strict=True)]
            return [-region.over_v(x, 1) for x in q]

        return self.settle("row", eta, defect, self.banded(C, self.plan.terms), log_Q, 0)

    def banded(self, C: list[list[Function]], N: int) -> BandedSolver:
        """The solver for the terms of C that matter within a round."""
        with ctx.workprec(SOLVER_BITS):
            terms = [
                [padded(x.cut(WIDEST_BAND + 1).midpoints(), WIDEST_BAND + 1) for x in row]
                for row in C
            ]
            sizes = [max(log2(x[k]) for row in terms for x in row) for k in range(WIDEST_BAND + 1)]
            negligible = log2(self.problem.alpha.ball()) - ROUND_BITS
            band = max([1, *(k for k, size in enumerate(sizes) if size > negligible)])
            kept = [[[z.mid() for z in x[: band + 1]] for x in row] for row in terms]
            return BandedSolver(kept, arb(self.rho), N)

    def settle(
        self,
        stage: str,
        hint: list[Polynomial],
        defect: Defect,
        solver: BandedSolver,
        log_enough: float,
        noise: int,
    ) -> tuple[list[Polynomial], float]:
        """Correct a hint until the first N terms of its defect are small beside the later ones,
        or beside αe^log_enough. Return it, and a bound on log |defect/α| in both regions."""
        N, log_alpha = len(solver.pivots), math.log(self.forecast.pilot.alpha)
        finest = rounding_unit(log_enough - 2, self.plan, self.stiffness)
        start = max(noise * LN2, log_enough)
        is_cold = all(p.length <= PRELUDE_TERMS for p in hint)
        level = start if is_cold else log_enough
        hint = [p._replace(re=p.re[:N], im=p.im[:N]) for p in hint]
        for round_ in range(MOST_ROUNDS):
            unit = max(finest, math.floor(level / LN2) - 2 * ROUND_BITS)
            with ctx.workprec(max(64, noise - unit) + self.lost):
                f = [padded(x.midpoints(), N + SEEN_TERMS) for x in defect(hint)]
            early, late = (
                max(ln(sum(map(abs, terms[part]), arb(0))) for terms in f) - log_alpha
                for part in (slice(N), slice(N, N + SEEN_TERMS))
            )
            if early < max(late, log_enough) - 3:
                outer = (N + SEEN_TERMS) * math.log1p(2 / self.plan.spread)
                return hint, max(late, early, finest * LN2) + outer + 0.3
            if round_ > 1 and early > level + 20:
                break
            level = early
            self.progress(
                stage,
                round(max(0, min(start - level, start - log_enough))),
                round(start - log_enough) + 1,
            )
            with ctx.workprec(SOLVER_BITS):
                step = solver.solve([[x.mid() for x in terms] for terms in f])
            unit = max(finest, math.floor(level / LN2) - ROUND_BITS - GUARD_BITS)
            with ctx.workprec(max(64, noise - unit) + self.lost):
                old = [padded(p.function().midpoints(), N) for p in hint]
                hint = [
                    fixed_point([x + dx for x, dx in zip(terms, more, strict=True)], unit)
                    for terms, more in zip(old, step, strict=True)
                ]
        raise NotProvedError("the correction of the hints does not converge")

    def terms_to_absorb(self, tail: list[Polynomial]) -> int:
        """So many terms that ŷ falls by what M divisions by v can amplify. A product of two hints
        that is cut this much later loses nothing that matters."""
        with ctx.workprec(2 * self.lost):
            y = y_hat(self.region(self.plan.terms), self.formal, tail).value
            terms = [padded(x.midpoints(), self.plan.terms) for x in y]
        sizes = [max(map(log2, order)) for order in zip(*terms, strict=True)]
        low = sizes[0] - self.lost + GUARD_BITS
        return next((k for k, size in enumerate(sizes) if size < low), len(sizes)) + 4
