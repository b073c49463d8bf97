"""Whether the checker's limits on work rule out a plan, before it has any hints.

Those limits grow with the file, and the work grows with the widest integer of the hints. So a plan
is ruled out only if it is refused at every width, with the longest file that this width gives.
"""

from collections.abc import Iterator
from itertools import pairwise

from stokes_checker import InputError, System, limits
from stokes_checker.format.certificate import Certificate, Polynomial
from stokes_checker.proofs.contour.record import ContourProof, bound_counted_work, operations

from ...encoding import encode
from .forecast import Plan

BYTES_OF_ANY_TERM = 8  # for msgpack, and for the bits of a last term
BYTES_OF_THE_REST = 512  # for r, and for the heads of the polynomials


def hint_of_width(width: int) -> Polynomial:
    """A stand-in for hints whose widest integer has so many bytes."""
    return Polynomial(0, [b"\1" * width], [b""])


def widths() -> Iterator[int]:
    """From 0 to the most bytes of an integer, in steps of a sixteenth."""
    width = 0
    while width < limits.PRECISION // 8:
        yield width
        width += 1 + width // 16
    yield limits.PRECISION // 8


def added_bytes(system: System, plan: Plan, outline: ContourProof, width: int) -> int:
    """More than hints of this width add to an outline, and a box that may still be refined.
    The terms fall ever more slowly, so on average they have less than half the width."""
    hints = 4 * system.dimension * plan.terms * (width // 2 + BYTES_OF_ANY_TERM)
    return hints + len(outline.box) * outline.precision // 4 + BYTES_OF_THE_REST


def objection(system: System, plan: Plan, outline: ContourProof) -> str | None:
    """The limit that every proof with at least the effort of the outline is past, if any."""
    count, size = operations(system), len(encode(Certificate(system, outline)))
    reasons = []
    for width, next_width in pairwise(widths()):
        proof = outline._replace(tail=[hint_of_width(width)])
        file_bytes = size + added_bytes(system, plan, outline, next_width)
        try:
            bound_counted_work(system, count, proof, file_bytes)
        except InputError as error:
            reasons.append(str(error))
        else:
            return None
    return reasons[0]
