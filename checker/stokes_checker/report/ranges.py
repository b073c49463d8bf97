"""The ranges of a family's parameter, in decimals."""

from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from flint import arb, fmpq

from .decimals import leading_place, rounded

if TYPE_CHECKING:
    from ..proofs.family.proof import Family


class DecimalRanges(NamedTuple):
    """Intervals that are rounded outward, except `nonzero_on`, which is rounded inward."""

    nonzero_on: list[list[str]]
    zeros: list[list[str]]
    undecided: list[list[str]]


def decimal_ranges(family: "Family") -> DecimalRanges:
    """Each range, rounded the way that keeps its claim true."""
    place, ranges = place_of_ranges(family), family.ranges
    return DecimalRanges(
        nonzero_on=[
            [rounded(lo, place, up=True), rounded(hi, place, up=False)]
            for lo, hi in ranges.nonzero_on
        ],
        zeros=[outward(lo, hi, place) for lo, hi in ranges.zeros],
        undecided=[outward(lo, hi, place) for lo, hi in ranges.undecided],
    )


def undecided_with_slivers(family: "Family") -> list[list[str]]:
    """What the other two lists leave of the range. Rounding `nonzero_on` inward leaves a sliver
    at an end of the range that is no decimal."""
    undecided, place = decimal_ranges(family).undecided, place_of_ranges(family)
    for lo, hi in family.ranges.nonzero_on:
        for end in {lo, hi} & {family.pieces[0].lo, family.pieces[-1].hi}:
            below, above = outward(end, end, place)
            if below != above:
                undecided.append([below, above])
    return sorted(undecided, key=lambda part: Fraction(part[0]))


def outward(lo: fmpq, hi: fmpq, place: int) -> list[str]:
    """An interval that holds [lo, hi]."""
    return [rounded(lo, place, up=False), rounded(hi, place, up=True)]


def place_of_ranges(family: "Family") -> int:
    """A decimal place well below the length of each of a family's intervals, and fine enough to
    show the ends of the range exactly if they are decimals."""
    lengths = [hi - lo for intervals in family.ranges for lo, hi in intervals]
    ends = family.pieces[0].lo, family.pieces[-1].hi
    places = [leading_place(arb(length).mid()) - 3 for length in lengths]
    return min(-12, *places, *(-end.q.bit_length() for end in ends))
