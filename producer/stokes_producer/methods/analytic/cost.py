"""About how long an `analytic` proof takes, on two cores. The constants are fitted to runs."""

import math

from stokes_checker import NotProvedError
from stokes_checker.report.terminal.progress import silent

from ...points.located import Located
from ...series.sizes import LN10
from ..planning.adapting import LEMMA_A_SHARE, comfortable_depth, greatest_depth, start_depth
from .planner import AnalyticPlanner

SECONDS_PER_DEPTH = 1e-3  # for each product of series
LINEAR = 0.3  # of a product, for an equation that has none
LONG_NUMBERS = 300  # the αρ at which the length of the numbers doubles the time
STRONG_COUPLING = 15  # the excess of K over |ν| that doubles it


def analytic_seconds(located: Located, digits: int) -> float:
    """The time for a point, which is infinite if the method will give up."""
    try:
        return seconds_of(AnalyticPlanner(located.system, located.box, 1, silent), digits)
    except NotProvedError:
        return math.inf


def seconds_of(planner: AnalyticPlanner, digits: int) -> float:
    """The same for a planner. It keeps what it finds here, so the forecast costs no time."""
    first = start_depth(planner, digits, LEMMA_A_SHARE - digits * LN10)
    depth, survey = comfortable_depth(planner, first, digits), planner.survey
    if depth > greatest_depth(digits):
        return math.inf
    nu = complex(survey.problem.nu.ball())
    depth -= max(0, nu.real) * math.log(depth) / 2  # Height for a large d needs few more bits.
    coupling = 1 + max(0, survey.K - abs(nu)) / STRONG_COUPLING
    per_product = SECONDS_PER_DEPTH * depth * (1 + depth / LONG_NUMBERS) * coupling
    return (survey.products + 2 if survey.products else LINEAR) * per_product
