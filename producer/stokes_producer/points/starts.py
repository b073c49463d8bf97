"""Newton's method from many starts, for rough solutions of the Hopf-zero conditions."""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from flint import arb

from .equations import HopfZeroEquations
from .newton import NEGLIGIBLE, refined, rough_solution

STARTS, WORK = 200, 100_000  # The starts are at most WORK over the cost of the equations.
WIDE_STARTS, WIDE_STEPS = 8, 250  # in balls; a step may only halve a value that is 1e60 too large
SAME, CLOSE = 1e-4, 0.05  # relative distances: between two solutions, and from a good guess
UNGUESSED = 1e-3  # the weight of a value with no guess in the distance, which is then from 0

Solution = Sequence[Any]  # of floats, or of balls


class Solver:
    """Rough solutions, given a guess at some of the unknowns.

    Floats do not suit a model with very large or very small numbers. For such a `wide` one,
    the first starts run in balls, at a precision that makes the scales not matter.
    """

    def __init__(self, equations: HopfZeroEquations, guess: list[arb | None], wide: bool) -> None:
        self.equations, self.wide = equations, wide
        self.guess = [None if x is None else float(x) for x in guess]
        start = [arb(0) if x is None else x for x in guess]
        self.first = self.in_balls(start, 0) if wide else self.in_floats(list(map(float, start)), 0)

    def in_floats(self, start: list[float], number: int) -> Solution | None:
        """Where the start with this number leads."""
        return rough_solution(self.equations, self.equations.completed(start, number))

    def in_balls(self, start: list[arb], number: int) -> Solution | None:
        """The same at the current precision, with steps of any length."""
        x, error, _ = refined(self.equations, self.equations.completed(start, number), WIDE_STEPS)
        return x if error < NEGLIGIBLE else None

    def distance(self, x: Solution) -> float:
        """How far x is from the guess."""
        return sum(
            UNGUESSED * (abs(a) - SAME * a) if b is None else abs(a - b) / (1 + abs(b))
            for a, b in zip(map(float, x), self.guess, strict=False)
        )

    def rotates(self, x: Solution) -> bool:
        """Whether α² is positive at x."""
        with suppress(ArithmeticError, ValueError):
            return bool(self.equations(x).alpha_squared > 0)
        return False

    def close_solution(self) -> Solution | None:
        """The solution that a complete guess leads to, if it is close and so ends the search."""
        x = self.first
        if x and None not in self.guess and self.distance(x) < CLOSE and self.rotates(x):
            return x
        return None

    def solutions(self) -> list[Solution]:
        """The solutions from all starts: those with α² > 0 first, and the nearest of them first."""
        _, *others = starts(self.guess, min(STARTS, 8 + WORK // self.equations.cost))
        ends = [self.first]
        if self.wide:
            few = others[: min(WIDE_STARTS, len(others) // 8)]
            ends += [self.in_balls([arb(y) for y in x], k) for k, x in enumerate(few, 1)]
        ends += [self.in_floats(x, k) for k, x in enumerate(others, 1)]
        met: list[Solution] = []
        for x in ends:
            if x and all(separation(x, y) > SAME for y in met):
                met.append(x)
        return sorted(met, key=lambda x: (not self.rotates(x), self.distance(x)))


def separation(x: Solution, y: Solution) -> float:
    """The largest relative difference between two solutions."""
    return max(float(abs(a - b) / (1 + abs(a))) for a, b in zip(x, y, strict=True))


def starts(guess: list[float | None], count: int) -> Iterator[list[float]]:
    """The guess, then seeded points: some near it, and some at every scale from 0.01 to 100."""
    rng = random.Random(0)
    yield [x or 0.0 for x in guess]
    for number in range(count):
        spread = 1 + number % 2
        yield [
            x * rng.lognormvariate(0, number / count)
            if x and rng.random() < 2 / 3
            else rng.choice((-1, 1)) * 10 ** rng.uniform(-spread, spread)
            for x in guess
        ]
