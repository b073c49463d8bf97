"""Where Θ is not zero, by bisection, and where it has a zero, by a change of sign."""

from collections import deque
from collections.abc import Sequence
from functools import reduce
from itertools import groupby, pairwise
from typing import NamedTuple

from flint import acb, arb, fmpq

from ...arithmetic.discs import Disc, I
from ...format.normal_form.model import Model
from ..conclusion import Ranges
from .interpolation import Interpolant

CELLS = 4096  # examined in one piece, at most; what is left is undecided
SAMPLED_CELLS = 64  # cells of one piece, for the size of Θ


class Cell(NamedTuple):
    """An interval of parameters, with the `sign` of Θ on the whole of it."""

    lo: fmpq
    hi: fmpq
    sign: int


def sign(theta: Disc, phase: acb | None) -> int:
    """0 unless the disc proves Θ ≠ 0. Then the sign of the real number phase·Θ, or else +1."""
    if phase is None:
        return 1 if theta.modulus() > 0 else 0
    real = theta.times(phase).box().real
    if real > 0:
        return 1
    return -1 if real < 0 else 0


def bisect(piece: Interpolant, phase: acb | None) -> list[Cell]:
    """Cells that cover the piece. A cell without a sign is halved while that can help."""
    cells: list[Cell] = []
    queue = deque([(piece.lo, piece.hi)])
    while queue:
        lo, hi = queue.popleft()
        theta = piece.over(lo, hi)
        cell = Cell(lo, hi, sign(theta, phase))
        if not cell.sign and theta.radius > 2 * piece.error and len(cells) + len(queue) < CELLS:
            queue += [(lo, (lo + hi) / 2), ((lo + hi) / 2, hi)]
        else:
            cells.append(cell)
    return sorted(cells)


def locate_zeros(model: Model, pieces: Sequence[Interpolant]) -> Ranges:
    """Sort the range, which the pieces cover from left to right. Only a reversible family, for
    which i e^(−iπd/2) Θ is real and continuous, has both signs and hence any proved zero."""
    phase = I * acb(-model.d / 2).exp_pi_i() if model.reversible else None
    cells = [cell for piece in pieces for cell in bisect(piece, phase)]
    groups = [list(group) for _, group in groupby(cells, key=lambda cell: cell.sign)]
    runs = [Cell(group[0].lo, group[-1].hi, group[0].sign) for group in groups]
    signs = [0, *(run.sign for run in runs), 0]
    ranges = Ranges([], [], [])
    for before, run, after in zip(signs, runs, signs[2:], strict=False):
        if run.sign:
            ranges.nonzero_on.append((run.lo, run.hi))
        elif before * after < 0:
            ranges.zeros.append((run.lo, run.hi))
        else:
            ranges.undecided.append((run.lo, run.hi))
    return ranges


def magnitude(pieces: Sequence[Interpolant]) -> arb:
    """An interval that holds |Θ| for every parameter in the range."""
    moduli = []
    for piece in pieces:
        ends = [
            piece.lo + (piece.hi - piece.lo) * n / SAMPLED_CELLS for n in range(SAMPLED_CELLS + 1)
        ]
        moduli += [piece.over(lo, hi).exact().modulus() for lo, hi in pairwise(ends)]
    return reduce(arb.union, moduli).nonnegative_part()
