"""A system's problem, built again whenever a lemma needs its constants to more bits."""

from collections.abc import Callable
from typing import NamedTuple

from flint import arb, ctx, fmpq

from stokes_checker import System, limits
from stokes_checker.format.certificate import Interval
from stokes_checker.format.systems.hints import Hyperbolic
from stokes_checker.problems.systems.formal import FIRST_BLOCK, Formal, formal_terms
from stokes_checker.problems.systems.kinds import problem_of
from stokes_checker.problems.systems.problem import Problem

from ...series.sizes import GUARD_BITS, log2
from ..request import TooCostlyError

BITS_PER_EVALUATION = 12  # a first guess at what each one loses of the derived formal terms
PRECISION_ROUNDS = 4


class Built(NamedTuple):
    """A problem, with the precision and the box that it was built from."""

    precision: int
    box: list[Interval]
    problem: Problem


class Problems:
    """The most precise problem so far. `box` encloses the unknowns at the current precision."""

    def __init__(
        self,
        system: System,
        box: Callable[[], list[Interval]],
        scales: list[arb],
        precision: int,
        hyperbolic: Hyperbolic | None = None,
    ) -> None:
        self.system, self.box, self.scales, self.hyperbolic = system, box, scales, hyperbolic
        self.latest = self.build(precision)

    def build(self, precision: int) -> Built:
        """The problem at this precision."""
        if precision > limits.PRECISION:
            raise TooCostlyError(f"the proof would need more than {limits.PRECISION} bits")
        with ctx.workprec(precision):
            box = self.box()
            return Built(precision, box, problem_of(self.system, box, self.scales, self.hyperbolic))

    def at_least(self, precision: int) -> Problem:
        """The problem, with constants of at least this precision."""
        if self.latest.precision < precision:
            self.latest = self.build(precision)
        return self.latest.problem

    def formal(self, M: int, rho: fmpq, precision: int, exponent: int) -> Formal:
        """The checker's formal terms, at a precision that makes their radii below 2^exponent."""
        precision += GUARD_BITS + BITS_PER_EVALUATION * min(
            M, FIRST_BLOCK + 2 * (self.system.dimension + M.bit_length())
        )
        for _ in range(PRECISION_ROUNDS):
            problem = self.at_least(precision)
            with ctx.workprec(self.latest.precision):
                low = formal_terms(problem, M, arb(rho))
            worst = max(log2(x.rad() / arb(rho) ** k) for k, terms in enumerate(low) for x in terms)
            if worst <= exponent:
                break
            precision = self.latest.precision + worst - exponent + GUARD_BITS
        return low
