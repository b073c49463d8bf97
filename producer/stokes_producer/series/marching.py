"""Tubes along Im s = −ρ, from Taylor series in multiprecision. For `sharp` and `analytic`."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from flint import acb, arb, ctx

from stokes_checker import NotProvedError
from stokes_checker.arithmetic.discs import Disc
from stokes_checker.format import limits
from stokes_checker.format.certificate import Tube
from stokes_checker.refusal import at
from stokes_checker.report.progress import Progress

from ..encoding import fixed_point
from .fitting import Centre, crossing_box, fit_tube
from .online import padded, taper
from .relaxed import Coefficients
from .sizes import log2, power_of_two

ROUNDING_BITS = 12  # Rounding errors add up over the terms; a truncation error is made once.
ROOM = 2**12  # Radii are so small that slopes found for larger ones will do.

Rates = Callable[[acb, arb, list[Coefficients]], Callable[[int], list[acb]]]
"""For s + ht and growing series y in t, a function that gives term k of dy/ds, for rising k."""


class Route(NamedTuple):
    """The lengths of the steps, outermost first, and log₂ of the least Taylor term to keep.
    A step has terms enough for `least_bits` bits of 1/s, even if its series ends sooner."""

    lengths: list[arb]
    exponent: int
    least_bits: int = 0


def step_lengths(
    rho: float, X: float, ratio: float, longest: Callable[[float], float]
) -> list[arb]:
    """Steps that span at least X. Half a step is at most `ratio` times |s| at its middle, for the
    Taylor series; and for Lemma T a step is at most `longest` of its least |s|."""
    lengths: list[float] = []
    while (x := sum(lengths)) < X:
        if len(lengths) == limits.STEPS:
            raise NotProvedError(f"a tube would need more than {limits.STEPS} steps")
        half = 0.0
        for _ in range(8):
            half = ratio * math.hypot(x + half, rho)
        lengths.append(min(2 * half, longest(math.hypot(x, rho))))
    with ctx.workprec(12):  # short numbers, with a sum just above X
        return [(arb(length) * (X / x * 1.001)).upper() for length in reversed(lengths)]


def taylor(rates: Rates, s: acb, h: arb, value: Sequence[acb], exponent: int) -> list[list[acb]]:
    """The solution through `value` at s, as series in t at s + ht, down to terms of 2^exponent."""
    y, full = [[x.mid()] for x in value], ctx.prec
    term = rates(s, h, y)
    with ctx.workprec(full):
        for k in range(1, min(limits.TERMS, 4 * full)):
            factor = h / k
            for series, slope in zip(y, term(k - 1), strict=True):
                series.append((slope * factor).mid())
            if k % 4 == 0 and max(log2(x) for series in y for x in series[-2:]) < exponent:
                return y
            taper(k, y, exponent - ROUNDING_BITS, full)
    raise NotProvedError("the Taylor series of a step does not converge")


def march(
    ray: Any, rates: Rates, value: list[acb], route: Route, progress: Progress
) -> Iterator[Centre]:
    """The centres of the steps. Each takes two series: one to reach its middle, and its own."""
    s = acb(ray.side * ray.X, -ray.rho).mid()
    for number, length in enumerate(route.lengths):
        h = -ray.side * length / 2
        for half in 0, 1:
            progress("tubes", 2 * number + half, 2 * len(route.lengths))
            series = taylor(rates, s, h, value, route.exponent)
            s, value = s + h, [sum(terms, acb(0)) for terms in series]
        least = math.ceil(route.least_bits / math.log2(float(abs((s - h) / h))))
        unit = route.exponent - ROUNDING_BITS
        yield length, [fixed_point(padded(terms, least), unit, keep=least) for terms in series]


def make_tube(ray: Any, rates: Rates, start: list[Disc], route: Route, progress: Progress) -> Tube:
    """The tube along a ray, for the solutions from the discs `start`."""
    with at(f"tube {'plus' if ray.side > 0 else 'minus'}"):
        centres = march(ray, rates, [disc.centre for disc in start], route, progress)
        floor = power_of_two(route.exponent - ROUNDING_BITS)
        steps, end = fit_tube(ray, start, centres, floor, ROOM)
    return Tube(steps, crossing_box(end))
