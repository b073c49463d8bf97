"""What a few formal terms tell about an equation: its K, its scales, and the bits it loses."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

from flint import acb, arb, ctx, fmpq, fmpz

from stokes_checker import NotProvedError
from stokes_checker.arithmetic.expressions.trees import Tree, nodes
from stokes_checker.arithmetic.functions import Jet
from stokes_checker.problems.systems.problem import Problem, at_infinity

from ...series.sizes import NOTHING, log2, power_of_two
from ...series.tracing import Recording
from .solution import solution

PILOT_TERMS = 10
PILOT_PRECISION = 192
FAR = 2**48  # an αR at which only the leading terms count
GUESSED_ERROR = 16  # bits above the last place, so that it outweighs the error of the constants
LATEST_POWER = 200  # of w, that a series is made long enough to see
DEPTHS = 120, 2000, 30_000  # The basis is balanced at the first αR where the terms converge.
WEAK_COUPLING = 0.05  # a coupling that adds no more than this to K is not worth scaling away


class Survey:
    """The first formal terms of a problem, in powers of w."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.alpha = problem, float(problem.alpha.re)
        self.known_K: dict[tuple[fmpz, fmpz], float] = {}
        for k in range(1, PILOT_TERMS):
            problem.order_inverse(k)  # It refuses a resonance.
        R = arb(PILOT_TERMS / self.alpha)
        with ctx.workprec(PILOT_PRECISION):
            series = solution(problem, R, PILOT_TERMS, NOTHING)
            self.terms = [[x * R**k for k, x in enumerate(terms)] for terms in series]

    @cached_property
    def K(self) -> float:
        """The limit of K at great heights."""
        return self.K_at(arb(FAR / self.alpha))

    @cached_property
    def products(self) -> int:
        """About how many products of series one evaluation takes."""
        recording, n = Recording(acb(1), acb(1)), self.problem.n
        self.problem.rates([recording.given([]) for _ in range(n)], recording.place)
        return len(recording.products)

    def latest_power(self) -> int:
        """The highest exponent in the model: its terms can enter a series as late as that."""
        powers = (x for root in self.problem.system.trees for x in nodes(root))
        return min(LATEST_POWER, max(map(exponent_of, powers)))

    def y(self, R: arb) -> list[Jet]:
        """The terms as polynomials in t = Rw."""
        scaled = [[x / R**k for k, x in enumerate(terms)] for terms in self.terms]
        return [Jet.of(terms, PILOT_TERMS).centre() for terms in scaled]

    def couplings(self, R: arb) -> list[list[float]]:
        """R‖Jⱼₗ − Λⱼδⱼₗ‖, by the first terms. K is the largest sum of a row."""
        with ctx.workprec(PILOT_PRECISION + 3 * max(0, log2(R))):
            place = at_infinity(Jet.of([0, 1 / R], PILOT_TERMS), R)
            rows = self.problem.deviation(self.y(R), place)
            return [[float(R * x.cut(x.terms).norm()) for x in row] for row in rows]

    def K_at(self, R: arb) -> float:
        """About the K of Lemma S* at the radius R."""
        key = R.mid().man_exp()
        if key not in self.known_K:
            self.known_K[key] = max(map(sum, self.couplings(R)))
        return self.known_K[key]

    def log2_size(self, R: arb) -> int:
        """log₂ of the largest of the first terms, in t = Rw."""
        return max(log2(x / R**k) for terms in self.terms for k, x in enumerate(terms))

    def log2_noise(self, R: arb) -> int:
        """About log₂ of the error in V/α for |s| ≥ R, if w and y have a relative error of 1."""
        with ctx.workprec(PILOT_PRECISION + 3 * max(0, log2(R))):
            w, *y = Jet.of([0, 1 / R], PILOT_TERMS), *self.y(R)
            unit = power_of_two(GUESSED_ERROR - ctx.prec)
            place = at_infinity(w.widened(unit / R), R)
            V = self.problem.rates([x.widened(x.norm() * unit) for x in y], place)
            noise = max(log2(w.lift(x).radius / unit) for x in V)
            return noise - log2(arb(self.alpha)) if noise > NOTHING // 2 else log2(1 / R)


def balanced(build: Callable[[list[arb]], Problem], n: int) -> list[arb]:
    """Powers of two for the scales of the basis, which make K about as small as it can be."""
    survey, scales = Survey(build([arb(1)] * (n - 1))), [1.0] * n
    m = survey.couplings(arb(FAR / survey.alpha))
    for depth in DEPTHS:
        with suppress(NotProvedError):
            m = survey.couplings(arb(depth / survey.alpha))
            break

    def K(d: list[float]) -> float:
        return max(
            sum(x * y for x, y in zip(row, d, strict=True)) / d[j] for j, row in enumerate(m)
        )

    for _ in range(20):  # Each round finds a Perron vector, with a little of every coupling added.
        u = [1.0] * n
        for _ in range(60):
            sums = [
                sum((m[j][l] * scales[l] / scales[j] + WEAK_COUPLING) * u[l] for l in range(n))
                for j in range(n)
            ]
            u = [math.sqrt(x * y / max(sums)) for x, y in zip(sums, u, strict=True)]
        better = [2.0 ** round(math.log2(x * y / u[0])) for x, y in zip(scales, u, strict=True)]
        if not K(better) < K(scales) - 10 * WEAK_COUPLING:
            break
        scales = better
    return [arb(x) for x in scales[1:]]


def exponent_of(node: Tree) -> int:
    """The exponent of a power, if that is a plain number, and otherwise 0."""
    if isinstance(node, tuple) and node[0] == "^" and isinstance(node[2], fmpq):
        return int(node[2].ceil())
    return 0
