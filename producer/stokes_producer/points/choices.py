"""Which of a solution's rational values to make exact, so that Krawczyk's test can take the rest.

An exact value is one unknown less. It may also *close* a condition, which then vanishes
identically. The test needs as many open conditions as unknowns, and their gradients independent.
"""

from collections.abc import Iterator
from itertools import combinations

from flint import arb, ctx, fmpq

from stokes_checker import System

from .located import Located, fixed
from .newton import NEGLIGIBLE, rank
from .proof import open_rows, unhinted


def with_exact(system: System, x: list[arb], exact: dict[int, fmpq]) -> Located:
    """The point x, with fractions in place of the unknowns that have these numbers."""
    named = {name: exact[j] for j, name in enumerate(system.unknowns) if j in exact}
    hints = unhinted(exact.get(len(system.unknowns))) if len(system.equations) > 3 else None
    rest = [y for j, y in enumerate(x) if j not in exact]
    return Located(fixed(system, named), rest, hyperbolic=hints, precision=ctx.prec)


def every_choice(exact: dict[int, fmpq]) -> Iterator[dict[int, fmpq]]:
    """All the sets of values that could be made exact, the largest first."""
    for count in range(len(exact), -1, -1):
        for chosen in combinations(exact, count):
            yield {j: exact[j] for j in chosen}


def few_choices(
    system: System, x: list[arb], exact: dict[int, fmpq], DG: list[list[arb]]
) -> Iterator[dict[int, fmpq]]:
    """Two such sets, where there are too many to try. The first starts from all values, and frees
    those that the open conditions need, each time one that opens the fewest others. The second
    is empty."""
    chosen = dict(exact)
    while chosen:
        rows = open_rows(with_exact(system, x, chosen))
        free = [j for j in range(len(x)) if j not in chosen]
        if len(rows) <= len(free):
            yield chosen
            break
        closed = [row for k, row in enumerate(DG) if k not in rows]
        known = rank([[DG[k][j] for j in free] for k in rows]) if free else 0
        count = len(free)
        for j in sorted(chosen, key=lambda j: sum(abs(row[j]) > NEGLIGIBLE for row in closed)):
            if rank([[DG[k][l] for l in [*free, j]] for k in rows]) > known:
                known += 1
                free.append(j)
                del chosen[j]
        if len(free) == count:
            break
    yield {}


def careful_choice(
    system: System, x: list[arb], exact: dict[int, fmpq], DG: list[list[arb]]
) -> dict[int, fmpq] | None:
    """One more such set, for a point at which the conditions are dependent, as they are where
    equilibria cross an invariant plane. The values that close the dependent ones must stay exact.

    It frees one value at a time. DG cannot tell which conditions that opens, since the gradient of
    one may vanish at this point only. So they are evaluated anew, which costs more.
    """
    chosen, rows = exact, open_rows(with_exact(system, x, exact))
    while len(rows) > len(x) - len(chosen):
        free = [j for j in range(len(x)) if j not in chosen]
        options = []
        for j in chosen:
            rest = {l: value for l, value in chosen.items() if l != j}
            opened = open_rows(with_exact(system, x, rest))
            determined = rank([[DG[k][l] for l in [*free, j]] for k in opened]) > len(free)
            if determined and rank([DG[k] for k in opened]) == len(opened):
                options.append((rest, opened))
                if opened == rows:
                    break
        if not options:
            return None
        chosen, rows = min(options, key=lambda option: len(option[1]))
    return chosen
