"""Whether `produce` can prove Θ at a point, by which method, and how soon. Never rigorous."""

import math
from typing import NamedTuple

from stokes_checker import NotProvedError
from stokes_checker.keywords import KEEPS_OPTIONS, with_keywords

from ..methods.request import USUAL_DIGITS, TooCostlyError
from ..methods.table import ENTRIES
from ..points.located import Located

FEW_DIGITS = 3
STARTING_SECONDS = 0.3  # of any run
SLOW_SECONDS = 10  # Beyond this, a faster method is looked for.
TIME_UNITS = {"hours": 3600, "minutes": 60}


class Reach(NamedTuple):
    """About how long a method takes for so many digits. If it cannot give them, `seconds` is None
    and the `obstacle` says why. `contour_seconds` is given if that method would be much faster."""

    method: str
    digits: int
    seconds: float | None
    obstacle: str | None = None
    contour_seconds: float | None = None

    def __str__(self) -> str:
        if self.seconds is None:
            return self.obstacle or ""
        text = (
            f"Θ is in reach: about {duration(self.seconds)} for {self.digits} digits,"
            f" by the {self.method} method"
        )
        if self.contour_seconds is not None:
            text += f", or {duration(self.contour_seconds)} with --method contour"
        return text if KEEPS_OPTIONS.get() else with_keywords(text)


def best_reach(located: Located, default: str) -> Reach:
    """The reach for the usual digits, or for a few if only those can be had."""
    usual = reach_of(located, default, USUAL_DIGITS)
    return usual if usual.seconds is not None else contour_reach(located, FEW_DIGITS)


def reach_of(located: Located, default: str, digits: int) -> Reach:
    """The reach with no --method: by the default method, or by contour if that gives up.
    The forecast of `analytic` also stands for `sharp`, which is seldom slower."""
    if ENTRIES[default].has_tubes:
        from ..methods.analytic.cost import analytic_seconds

        seconds = STARTING_SECONDS + analytic_seconds(located, digits)
        if seconds < SLOW_SECONDS:
            return Reach(default, digits, seconds)
        if math.isfinite(seconds):
            other = contour_reach(located, digits).seconds
            is_faster = other is not None and other < seconds / 2
            return Reach(default, digits, seconds, contour_seconds=other if is_faster else None)
    return contour_reach(located, digits)


def contour_reach(located: Located, digits: int) -> Reach:
    """The reach by the contour method."""
    from ..methods.contour.proof import ContourPlanner

    try:
        planner = ContourPlanner(located, digits)
        seconds = planner.forecast.seconds(planner.plan())
    except NotProvedError as error:
        return Reach("contour", digits, None, obstacle(error))
    return Reach("contour", digits, STARTING_SECONDS + seconds)


def obstacle(error: NotProvedError) -> str:
    """A planner's refusal as a sentence. One that is not about the cost comes from the first terms
    of the series."""
    if not isinstance(error, TooCostlyError):
        return f"Θ is out of reach, since a coefficient is very large or very small: {error}"
    return str(error) if str(error).startswith("Θ") else f"Θ is out of reach: {error}"


def duration(seconds: float) -> str:
    """A time to one digit, which is all that a forecast has."""
    for unit, length in TIME_UNITS.items():
        if seconds > 1.5 * length:
            return f"{one_digit(seconds / length)} {unit}"
    return f"{one_digit(max(1, seconds))} s"


def one_digit(x: float) -> int:
    """A number of at least 1, rounded to its first digit."""
    return int(float(f"{x:.1g}"))
