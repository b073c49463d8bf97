"""What an equation shows before any long series: its problem, its zeros, and a proof's pace."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from flint import arb, ctx

from stokes_checker import NotProvedError
from stokes_checker.format.scalar.atoms import Atom
from stokes_checker.format.scalar.equation import ScalarEquation
from stokes_checker.problems.scalar.exponent import roots_of_determinant
from stokes_checker.problems.scalar.frequency import near_harmonics
from stokes_checker.problems.scalar.problem import ScalarProblem
from stokes_checker.problems.scalar.segment import multiplier_bounds

from ...points.scalar.frequency import Frequency, frequency_of
from ...points.scalar.zeros import zeros_near
from ..request import require_plannable

TRIAL_PRECISION = 512
LEAST_GAIN = 0.02  # of the bound's logarithm, for each unit of αρ


class Zero(NamedTuple):
    """A zero of the symbol of a harmonic, over α."""

    place: complex
    harmonic: int


class Pace(NamedTuple):
    """For each unit of αρ: the orders of û and of λ; by how much the logarithm of the last term of
    û falls; and by how much that of the bound on Θ does."""

    orders: float
    adjoint_orders: float
    decay: float
    gain: float


@dataclass(frozen=True)
class SymbolSurvey:
    """The problem at `TRIAL_PRECISION`, with all that the checker proves before the hints."""

    frequency: Frequency
    problem: ScalarProblem
    C: dict[Atom, arb]
    zeros: list[Zero]

    def precise_problem(self) -> ScalarProblem:
        """The problem, with at least the present precision."""
        return self.problem if ctx.prec <= TRIAL_PRECISION else self.frequency.problem()

    @cached_property
    def pace(self) -> Pace:
        """The cheapest ratio of the order to αρ, by orders times bits for one digit.

        A series whose Borel transform has a singularity at ℓα has terms that fall by
        τ(1 + log(ℓ/τ)) for each unit of αρ, if it is cut at the order ταρ.
        """
        near_0 = min([1.0, *(abs(z.place) for z in self.zeros)])
        near_alpha = min([1.0, *(abs(z.place - 1) for z in self.zeros)])
        paces = []
        for tau in (near_0 * n / 32 for n in range(8, 31)):
            shorter = min(tau, near_alpha)
            decay = tau * (1 + math.log(near_0 / tau))
            gain = decay + min(decay, shorter * (1 + math.log(near_alpha / shorter))) - 1
            paces.append(Pace(tau, shorter, decay, gain))
        useful = [pace for pace in paces if pace.gain > LEAST_GAIN]
        if not useful:
            raise NotProvedError(self.obstacle(near_0 <= near_alpha))
        return min(useful, key=lambda pace: pace.orders * pace.decay / pace.gain**2)

    @property
    def power(self) -> float:
        """About the power of αρ in the bound. The late terms of û have one from the exponent at α,
        and those of λ one from the exponent at 0; the rest is fitted to the examples."""
        problem = self.problem
        at_0 = roots_of_determinant(problem.slow) if problem.slow.singular else []
        slow = max((abs(float(z.ball().real)) for z in at_0), default=0)
        fitted = 1 if problem.start.has_angle else 2.5
        return max(0, float(problem.nu.ball().real) + slow + fitted)

    def obstacle(self, is_near_0: bool) -> str:
        """The zero that keeps the series from telling Θ."""
        zero = min(self.zeros, key=lambda z: abs(z.place - (0 if is_near_0 else 1)))
        alpha = float(self.frequency.near)
        z = zero.place * alpha
        re, im = (x if abs(x) > 1e-9 * abs(z) else 0 for x in (z.real, z.imag))
        place = f"{re:.6g} {'-' if im < 0 else '+'} {abs(im):.6g} i" if re else f"{im:.6g} i"
        harmonic = f" in the harmonic {zero.harmonic}" if self.problem.start.has_angle else ""
        return (
            f"the symbol has another zero{harmonic} at κ = {place if im else f'{re:.6g}'}, too near"
            f" {'0' if is_near_0 else 'α'} beside α = {alpha:.6g}: it rules the growth of the"
            " series, which then cannot tell Θ; for an ordinary equation, use [inner]"
        )


def survey_of(model: ScalarEquation) -> SymbolSurvey:
    """Prove the hypotheses on the equation, and find the other zeros of its symbol."""
    frequency = frequency_of(model)
    require_plannable(frequency.near)
    with ctx.workprec(TRIAL_PRECISION):
        problem = frequency.problem()
        C, start, zeros = multiplier_bounds(problem), problem.start, []
        for n in near_harmonics(start, frequency.near * (2 if start.has_angle else 1)):
            p, p_fast = problem.slow.p_of(n), problem.fast.p_of(n)
            zeros += [Zero(z, n) for z in zeros_near(start.symbol(n), frequency.near, p, p_fast)]
    return SymbolSurvey(frequency, problem, C, zeros)
