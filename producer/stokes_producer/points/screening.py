"""A quick look at rough solutions, to tell which are worth examining. Never rigorous.

Floats take the flat tail of a function such as tanh or exp for a zero. Newton's method then ends
at another false solution from each start, and these can outnumber the true ones.
"""

from typing import Literal

from .equations import HopfZeroEquations
from .newton import NEGLIGIBLE, rank, refined
from .starts import Solution

SCREENING_STEPS = 16
SETTLING = 4  # So many steps shrink by more than this at a multiple root, and by less on a tail.

Quality = Literal["simple", "multiple", "false"]


def quality(equations: HopfZeroEquations, start: Solution) -> Quality:
    """What a few steps of Newton's method in balls make of a rough solution."""
    _, first_step, _ = refined(equations, start, 1)
    x, last_step, found_rank = refined(equations, start, SCREENING_STEPS)
    if not (last_step < NEGLIGIBLE or SETTLING * last_step < first_step):
        return "false"
    if last_step < NEGLIGIBLE and found_rank == len(x):
        return "simple"
    # Far enough out on a tail, even balls see no slope, and an unknown seems not to matter.
    gradients = equations(x).DG
    idle = any(rank([[row[j] * (1 + abs(y))] for row in gradients]) == 0 for j, y in enumerate(x))
    return "false" if idle else "multiple"


def screened(equations: HopfZeroEquations, met: list[Solution], most: int) -> list[Solution]:
    """In their order, the simple solutions and at most so many of the multiple ones, of which a
    curve of solutions gives one for each start."""
    kept, multiple = [], 0
    for x in met:
        found = quality(equations, x)
        multiple += found == "multiple"
        if found == "simple" or (found == "multiple" and multiple <= most):
            kept.append(x)
    return kept
