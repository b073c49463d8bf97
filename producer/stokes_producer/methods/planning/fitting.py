"""Radii and remainders that make Lemma T hold around given centres, with slack.

Another checker's sound bounds will differ from ours. So every hint is fitted to defects that are
`DEFECT_SLACK` times ours, and to bounds on derivatives that are `SLOPE_SLACK` times ours.
"""

from collections.abc import Iterable, Sequence

from flint import arb, ctx

from stokes_checker.arithmetic.discs import Disc
from stokes_checker.format.certificate import Polynomial
from stokes_checker.proofs.tubes.record import Step
from stokes_checker.proofs.tubes.tube import Field, Span, error_at_end
from stokes_checker.refusal import at, require

Centre = tuple[arb, list[Polynomial]]
"""The length of a step, and its polynomials."""

DEFECT_SLACK, SLOPE_SLACK = 2, 1.101
ABOVE = 1 + 2**-7  # room for rounding a hint to a short number
SETTLED = 1 + 2**-9  # An iteration for a radius may stop with this much room.


def above(x: arb) -> arb:
    """A short exact number a little above a positive x."""
    with ctx.workprec(14):
        return (x.upper() * ABOVE).upper()


def fit_tube(
    field: Field, start: Sequence[Disc], centres: Iterable[Centre], floor: arb, room: int = 1
) -> tuple[list[Step], list[Disc]]:
    """Steps around the centres, and discs at the end. `floor` keeps every bound above 0."""
    steps, discs, time = [], list(start), arb(0)
    for number, (length, centre) in enumerate(centres, 1):
        span = Span.of(Step(length, centre, [], []), time)
        with at(f"step {number}"):
            defects = field.defects(span)
            r = [disc.reach_from(p(-1)) for disc, p in zip(discs, span.p, strict=True)]
            require("a finite defect", sum(defects) + sum(r), "<", arb(2) ** 1000)
            delta = [above(DEFECT_SLACK * defect + floor / length) for defect in defects]
            radii, e = fit_radii(field, span, r, delta, room)
        steps.append(Step(length, centre, radii, delta))
        discs = [Disc(p(1), radius) for p, radius in zip(span.p, e, strict=True)]
        time += length
    return steps, discs


def fit_radii(
    field: Field, span: Span, r: list[arb], delta: list[arb], room: int
) -> tuple[list[arb], list[arb]]:
    """Radii just above e(0) and e(ℓ), by iteration; and e(ℓ). The slopes are found for radii
    that are `room` times the first guess, so that one round is often enough."""
    radii = [above(x + y * span.length) for x, y in zip(r, delta, strict=True)]
    for _ in range(6):
        wide = [max(radii) * room] * len(radii) if room > 1 else radii
        slopes = [[x + abs(x) * (SLOPE_SLACK - 1) for x in row] for row in field.slopes(span, wide)]
        with ctx.workprec(64):
            e = error_at_end(slopes, r, radii, delta, span.length)
            for _ in range(40):
                if all(x * SETTLED < y for x, y in zip(e, radii, strict=True)):
                    break
                radii = [above(x.max(y)) for x, y in zip(r, e, strict=True)]
                e = error_at_end(slopes, r, radii, delta, span.length)
        if all(x <= y for x, y in zip(radii, wide, strict=True)):
            break
    for x, y in zip(e, radii, strict=True):
        require("Lemma T, e(ℓ) < Rad,", x, "<", y)
    return radii, e


def crossing_box(discs: Iterable[Disc]) -> list[Disc]:
    """Exact discs a little larger than the given ones."""
    return [Disc(disc.centre.mid(), above(disc.reach_from(disc.centre.mid()))) for disc in discs]
