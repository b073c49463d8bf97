"""What the first formal terms tell about the bounds of the theorem, at any height.

Everything here is in floats, with α as the unit of a rate. A *depth* is αρ.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from flint import acb, arb, ctx

from stokes_checker import NotProvedError
from stokes_checker.arithmetic.functions import Jet
from stokes_checker.problems.systems.problem import Problem, at_infinity

from ...points.spectrum import midpoints
from ...series.sizes import LN2, NOTHING, ln, power_of_two
from ..planning.fitting import SLOPE_SLACK
from ..planning.solution import log_theta
from ..planning.survey import DEPTHS, FAR, PILOT_PRECISION, PILOT_TERMS, Survey

ORDERS = PILOT_TERMS - 2  # of J. A field divides by w twice.
PROBE_BITS = 320  # y is widened by this part of itself, to see how much that widens J.
HUGE = 1e200  # in place of what a float cannot hold
LATER_TERMS = 2  # times the last known term of a series stands for all the later ones
UNSETTLED = 0.1  # A row of J has settled if its last term adds less than this part of 1 + its sum.


class Outlook(NamedTuple):
    """The theorem's constants at one depth, with slack. `room` is aρ, and infinite with no
    hyperbolic unknown. `settled` says whether the series behind them seem to converge."""

    K: float
    A: float
    c: float
    L: float
    room: float
    settled: bool

    @property
    def log_growth(self) -> float:
        """The logarithm of the factor on Qr in the theorem."""
        return math.log(2 + self.c) + self.A + self.L


class Pilot:
    """The first terms of y and of J, for a problem whose scales are given."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.survey = problem, Survey(problem)
        self.alpha, self.nu = self.survey.alpha, complex(problem.nu.ball())
        self.n, self.neutral = problem.n, len(problem.Lambda)
        self.is_field = problem.system.kind == "vector field"
        self.H = midpoints(problem.hyperbolic_block()).tolist()
        self.rates = [as_complex(row[j] / self.alpha) for j, row in enumerate(self.H)]
        self.Lambda = [complex(x.ball()) / self.alpha for x in problem.Lambda] + self.rates
        self.stiffness = max(map(abs, self.Lambda))
        self.noises: dict[float, int] = {}
        self.weakest = min([1.0, *map(abs, self.rates)])
        self.J, self.log_far_sensitivity = self.jacobian_terms(FAR)
        self.log_near_sensitivity = self.near_sensitivity()
        # log |yₖ| α^k, for each component and order
        self.log_y = [
            [ln(x) + k * math.log(self.alpha) for k, x in enumerate(terms)]
            for terms in self.survey.terms
        ]

    def jacobian_terms(self, depth: int) -> tuple[list[list[list[complex]]], float]:
        """The terms of each entry of J/α in powers of 1/(αs). And the logarithm of the radius that
        J/α gets for |αs| ≥ depth, from a radius 1 of y."""
        R = arb(depth / self.alpha)
        with ctx.workprec(PILOT_PRECISION + PILOT_TERMS * FAR.bit_length()):
            y = self.survey.y(R)
            size = max(x.norm() for x in y)
            probe = power_of_two(-PROBE_BITS) * (size if 0 < size < 1 else 1)
            place = at_infinity(Jet.of([0, 1 / R], PILOT_TERMS), R)
            J = self.problem.jacobian([x.widened(probe) for x in y], place)
            unit = [(R * self.alpha) ** k / self.alpha for k in range(ORDERS)]
            terms = [
                [
                    [as_complex(f.centre().coefficient(k) * unit[k]) for k in range(ORDERS)]
                    for f in row
                ]
                for row in J
            ]
            return terms, max(ln(f.radius / probe / self.alpha) for row in J for f in row)

    def near_sensitivity(self) -> float:
        """The same logarithm at a usual depth, where that at FAR tells nothing. In a normal form
        the leading terms of J do not depend on y."""
        if self.log_far_sensitivity < math.log(FAR) / 2 * (1 if self.is_field else -1):
            for depth in DEPTHS:
                with suppress(NotProvedError):
                    return self.jacobian_terms(depth)[1]
        return NOTHING

    def log_sensitivity(self, depth: float) -> float:
        """The same at any depth. For most fields the radius is in proportion to the depth."""
        scaled = self.log_far_sensitivity + (math.log(depth / FAR) if self.is_field else 0)
        return max(scaled, self.log_near_sensitivity)

    def noise(self, depth: float) -> int:
        """log₂ of the error of V/α, if its arguments have a relative error of 1."""
        if depth not in self.noises:
            self.noises[depth] = self.survey.log2_noise(arb(depth / self.alpha))
        return self.noises[depth]

    def log_theta(self) -> float:
        """A first guess at log |Θ|. A weak rate inflates the later terms, so the least counts."""
        first, R = self.survey.terms[0], arb(1)
        guesses = [log_theta(self.problem, first[:end], R) for end in range(3, len(first) + 1)]
        visible = [
            x for x in guesses if x > max(guesses) - PROBE_BITS * LN2 / 4 and x > NOTHING / 2
        ]
        if not visible:
            return 0.0
        return min(visible) if self.weakest < 1 else visible[-1]

    def couplings(self, depth: float, sigma: float) -> "Couplings":
        """The sizes of the entries of sB, for B = J − Λ − iw·diag(σ̂, −σ̂, 0, …)."""
        twists = [1j * sigma, -1j * sigma][: self.problem.rotating]
        sizes, lasts = [], []
        for j, row in enumerate(self.J):
            series = [list(terms) for terms in row]
            series[j][0] -= self.Lambda[j]
            series[j][1] -= twists[j] if j < len(twists) else 0
            parts = [[abs(x) * depth ** (1 - k) for k, x in enumerate(terms)] for terms in series]
            lasts.append([max(part[-2:]) for part in parts])
            sizes.append([sum(part) + LATER_TERMS * part[-1] for part in parts])
        own = sum(abs(x) * depth ** (1 - k) for k, x in enumerate(self.J[0][0]) if k > 1)
        return Couplings(self, depth, abs(sigma), sizes, lasts, own)


class Couplings(NamedTuple):
    """⌈sBⱼₗ⌉ at a depth, what the last known terms add to each, and the part of A from J₁₁."""

    pilot: Pilot
    depth: float
    sigma: float
    sizes: list[list[float]]
    lasts: list[list[float]]
    own: float

    def outlook(self, scales: Sequence[float] | None = None, smooth: bool = False) -> Outlook:
        """The constants, if the axes are multiplied by `scales`. With `smooth`, every row counts
        a little toward a maximum, so that a search can see its way."""
        pilot, d = self.pilot, scales or [1.0] * self.pilot.n
        most, neutral = soft_max if smooth else max, pilot.neutral
        rows = [
            [SLOPE_SLACK * x * dl / dj for x, dl in zip(row, d, strict=True)]
            for row, dj in zip(self.sizes, d, strict=True)
        ]
        settled = all(
            sum(x * dl / dj for x, dl in zip(last, d, strict=True)) < UNSETTLED * (1 + sum(row))
            for last, row, dj in zip(self.lasts, rows, d, strict=True)
        )
        K = most([sum(row) for row in rows[:neutral]])
        A = (self.own + sum(rows[0][1:neutral])) / SLOPE_SLACK
        if not pilot.rates:
            return Outlook(K=K, A=A, c=0, L=0, room=math.inf, settled=settled)
        decays = [abs(rate.real) * self.depth for rate in pilot.rates]
        b = [sum(row) for row in rows[neutral:]]
        room = min(decay - x for decay, x in zip(decays, b, strict=True))
        mu = max(1.0, (room - K - self.sigma) / 2)
        C = most(
            [1 + x / max(mu, decay - x - room + mu) for decay, x in zip(decays, b, strict=True)]
        )
        c = 2 * C * most([sum(row[:neutral]) for row in rows[neutral:]]) / mu
        L = c * most([sum(row[neutral:]) for row in rows[:neutral]])
        return Outlook(K=K, A=A, c=c, L=L, room=room, settled=settled)


def soft_max(sizes: list[float]) -> float:
    """A little more than the largest size."""
    top = max(sizes)
    return top * math.pow(sum((x / top) ** 8 for x in sizes), 1 / 8) if 0 < top < HUGE else top


def as_complex(z: acb) -> complex:
    """The midpoint in floats."""
    return complex(z) if abs(z) < HUGE else complex(HUGE)
