"""Tubes along Im s = −ρ, from Taylor series in multiprecision. For `sharp` and `analytic`."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from operator import mul
from typing import Any, NamedTuple

from flint import acb, arb, ctx

from stokes_checker import NotProvedError, limits
from stokes_checker.arithmetic.discs import Disc
from stokes_checker.proofs.tubes.record import Tube
from stokes_checker.refusal import at
from stokes_checker.report.terminal.progress import Progress

from ...encoding import fixed_point
from ...series.online import padded, taper
from ...series.relaxed import Coefficients
from ...series.sizes import log2, power_of_two
from .fitting import SLOPE_SLACK, Centre, crossing_box, fit_tube

ROUNDING_BITS = 12  # Rounding errors add up over the terms; a truncation error is made once.
STEP_RATIO = 0.35  # half a step over |s|; about 1/e gives the fewest Taylor terms in all
FEEDBACK = 0.55  # From 0.5 to 0.8, fewer steps and more bits cancel out.
STEP_LOSS = 0.03  # of the error's logarithm, from rounding the radii up
LONGEST_LEAP = 0.3  # over |s|: up to this, one series reaches from a middle to the next
ROOM = 2**12  # Radii are so small that slopes found for larger ones will do.

Rates = Callable[[acb, arb, list[Coefficients]], Callable[[int], list[acb]]]
"""For s + ht and growing series y in t, a function that gives term k of dy/ds, for rising k."""
Slopes = Callable[[float], tuple[float, float]]
"""For the least |s| of a step, guesses at Lemma T's μ and at a row's sum of m."""


class Route(NamedTuple):
    """The lengths of the steps, outermost first, and log₂ of the least Taylor term to keep.
    A step has terms enough for `least_bits` bits of 1/s, even if its series ends sooner."""

    lengths: list[arb]
    exponent: int
    least_bits: int = 0


def plan_steps(rho: float, X: float, ratio: float, slopes: Slopes) -> tuple[list[float], float]:
    """Steps that span X, from the innermost; and the logarithm of what they do to Lemma T's error.

    Half a step is at most `ratio` times |s| at its middle, for the Taylor series. And a step is so
    short that the other components give each one no more than about FEEDBACK of its radius.
    """
    lengths: list[float] = []
    while (x := sum(lengths)) < X:
        if len(lengths) == limits.STEPS:
            raise NotProvedError(f"a tube would need more than {limits.STEPS} steps")
        half, (mu, m) = 0.0, slack(slopes, rho, x)
        for _ in range(8):
            half = ratio * math.hypot(x + half, rho)
        lengths.append(min(2 * half, math.log1p(FEEDBACK * mu / m) / mu * ratio / STEP_RATIO))
    lengths, growth = [length * X / x for length in lengths], 0.0
    for start, length in zip(accumulate(lengths, initial=0.0), lengths, strict=False):
        mu, m = slack(slopes, rho, start)
        growth += mu * length - math.log1p(-m * math.expm1(mu * length) / mu) + STEP_LOSS
    return lengths, growth


def slack(slopes: Slopes, rho: float, x: float) -> tuple[float, float]:
    """The slopes at the distance x along the line, with slack, and never 0."""
    mu, m = (SLOPE_SLACK * y + 1e-9 / rho for y in slopes(math.hypot(x, rho)))
    return mu, m


def exact_steps(lengths: list[float]) -> list[arb]:
    """Short exact numbers a little above the lengths, outermost first."""
    with ctx.workprec(12):
        return [(arb(length) * 1.001).upper() for length in reversed(lengths)]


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
    """The centres of the steps, each from the series at its middle. That series leaps on to the
    next middle if it is near enough; if not, a second series is made where the steps meet."""
    s = acb(ray.side * ray.X, -ray.rho).mid()
    halves = [-ray.side * length / 2 for length in route.lengths]
    at_middle = False
    for number, (length, h) in enumerate(zip(route.lengths, halves, strict=True)):
        progress("tubes", number, len(halves))
        if not at_middle:
            s, value = s + h, ends(taylor(rates, s, h, value, route.exponent))
        leap = sum(halves[number : number + 2], arb(0))
        at_middle = abs(leap) < LONGEST_LEAP * abs(s)
        reach, least = leap if at_middle else h, route.least_bits / math.log2(float(abs(s / h)))
        series = taylor(rates, s, reach, value, route.exponent)
        s, value = s + reach, ends(series)
        series = shrunk(series, h / reach, route.exponent) if reach != h else series
        unit, keep = route.exponent - ROUNDING_BITS, math.ceil(least)
        yield length, [fixed_point(padded(terms, keep), unit, keep) for terms in series]


def ends(series: list[list[acb]]) -> list[acb]:
    """The values at t = 1."""
    return [sum(terms, acb(0)) for terms in series]


def shrunk(series: list[list[acb]], factor: arb, exponent: int) -> list[list[acb]]:
    """The series at factor·t, down to terms of 2^exponent."""
    powers = list(accumulate([factor] * (len(series[0]) - 1), mul, initial=arb(1)))
    series = [list(map(mul, terms, powers)) for terms in series]
    length = len(powers)
    while length > 2 and all(log2(terms[length - 2]) < exponent for terms in series):
        length -= 1
    return [terms[:length] for terms in series]


def make_tube(ray: Any, rates: Rates, start: list[Disc], route: Route, progress: Progress) -> Tube:
    """The tube along a ray, for the solutions from the discs `start`."""
    with at(f"tube {'plus' if ray.side > 0 else 'minus'}"):
        centres = march(ray, rates, [disc.centre for disc in start], route, progress)
        floor = power_of_two(route.exponent - ROUNDING_BITS)
        steps, end = fit_tube(ray, start, centres, floor, ROOM)
    return Tube(steps, crossing_box(end))
