"""The hints of a tube."""

from typing import NamedTuple

from flint import arb

from ... import limits
from ...arithmetic.discs import Disc
from ...format.certificate import Polynomial, disc, polynomial
from ...format.wire import Reader, array, record, size


class Step(NamedTuple):
    """One step of a tube: for each component a centre in t ∈ [−1, 1], a radius and a bound δ."""

    length: arb
    centre: list[Polynomial]
    radius: list[arb]
    remainder: list[arb]


class Tube(NamedTuple):
    """Steps that end at Re s = 0, and the crossing box there: one disc for each component."""

    steps: list[Step]
    box: list[Disc]


def tube(n: int) -> Reader[Tube]:
    """A reader for a tube in ℂⁿ with at least one step."""
    sizes, centre = array(size, n, n), array(polynomial, n, n)
    step = record(Step, length=size, centre=centre, radius=sizes, remainder=sizes)
    return record(Tube, steps=array(step, 1, limits.STEPS), box=array(disc, n, n))
