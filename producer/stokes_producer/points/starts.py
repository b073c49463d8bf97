"""Newton's method from many starts, for rough solutions of the Hopf-zero conditions."""

import random
from collections.abc import Iterator
from contextlib import suppress

from .equations import HopfZeroEquations
from .newton import rough_solution

STARTS, WORK = 200, 100_000  # The starts are at most WORK over the length of the program.
EXAMINED = 16  # of the solutions that were met, nearest first
SAME, CLOSE = 1e-4, 0.05  # relative distances: between two solutions, and from a good guess
UNGUESSED = 1e-3  # the weight of a value with no guess in the distance, which is then from 0


def solutions(equations: HopfZeroEquations, guess: list[float | None]) -> list[list[float]]:
    """Rough solutions, nearest to the guess first. A close one ends the search."""

    def distance(x: list[float]) -> float:
        return sum(
            UNGUESSED * (abs(a) - SAME * a) if b is None else abs(a - b) / (1 + abs(b))
            for a, b in zip(x[: len(guess)], guess, strict=True)
        )

    met: list[list[float]] = []
    for number, start in enumerate(starts(guess, min(STARTS, 8 + WORK // equations.cost))):
        x = rough_solution(equations, equations.completed(start, number))
        if x and number == 0 and None not in guess and distance(x) < CLOSE:
            with suppress(ArithmeticError, ValueError):
                if equations(x).alpha_squared > 0:
                    return [x]
        if x and all(
            max(abs(a - b) / (1 + abs(a)) for a, b in zip(x, y, strict=True)) > SAME for y in met
        ):
            met.append(x)
    met.sort(key=lambda x: (not equations(x).alpha_squared > 0, distance(x)))
    return met[:EXAMINED]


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
