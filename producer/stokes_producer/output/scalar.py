"""All but Θ of a scalar equation, as the user meets it: in Python, as text and as JSON."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from flint import acb, arb, ctx

from stokes_checker import NotProvedError
from stokes_checker.format.scalar.equation import ScalarEquation
from stokes_checker.problems.scalar.constants import ScalarConstants, constants_of
from stokes_checker.report.decimals import interval
from stokes_checker.report.formulas import formula
from stokes_checker.report.theorem.letters import renaming
from stokes_checker.report.theorem.scalar import exponents, symbols

from ..methods.borel.proof import expected_seconds
from ..methods.borel.survey import TRIAL_PRECISION, SymbolSurvey, survey_of
from ..methods.borel.trials import Measurement, first_measurement, first_plan
from ..methods.request import USUAL_DIGITS
from .point import JSON_DIGITS, TEXT_DIGITS, WithBalls
from .reach import FEW_DIGITS, STARTING_SECONDS, Reach


@dataclass(frozen=True, eq=False)
class ScalarPoint(WithBalls):
    """The start and the exponents of a scalar equation, which are proved, and named as in a
    verdict. `reach` is an estimate. With no angle, `harmonic` is None."""

    start: str
    alpha: arb
    nu: acb
    harmonic: int | None
    reach: Reach
    model: ScalarEquation = field(repr=False)
    constants: ScalarConstants = field(repr=False)

    def __str__(self) -> str:
        own = symbols(self.model, self.constants)
        lines = [f"{self.model.unknown} = {self.start} + …"]
        lines += map(str, exponents(self.constants, own, TEXT_DIGITS))
        if self.harmonic is not None:
            among = "the odd ones" if self.constants.odd else "all"
            lines.append(f"Θ is measured in the harmonic {self.harmonic}, among {among}")
        lines += map(str, renaming([own["α"], own["ν"]]))
        return "\n    ".join(["Proved:", *lines]) + f"\nEstimated:\n    {self.reach}"

    def data(self) -> dict[str, Any]:
        """The JSON object. Intervals are rounded outward, and all but `estimates` is proved."""
        re, im = (interval(x, JSON_DIGITS) for x in (self.nu.real, self.nu.imag))
        data: dict[str, Any] = {"alpha": interval(self.alpha, JSON_DIGITS)}
        data |= {"nu": {"re": re, "im": im}, "start": self.start}
        if self.harmonic is not None:
            data["harmonic"] = self.harmonic
        return data | {"estimates": self.reach._asdict()}


def scalar_point(model: ScalarEquation) -> ScalarPoint:
    """Prove the hypotheses on the equation, and forecast the time for Θ."""
    survey = survey_of(model)
    with ctx.workprec(TRIAL_PRECISION):
        constants = constants_of(survey.problem)
        nu = acb(constants.nu_re.ball, constants.nu_im.ball)
    with ctx.workprec(64):
        reach = borel_reach(survey)
    start = formula(model.start.tree)
    return ScalarPoint(start, constants.alpha.ball, nu, constants.harmonic, reach, model, constants)


def borel_reach(survey: SymbolSurvey) -> Reach:
    """The time for the usual digits, or else for a few, or what stands in the way of those."""
    try:
        known = first_measurement(first_plan(survey))
        with suppress(NotProvedError):
            return reach_for(known, USUAL_DIGITS)
        return reach_for(known, FEW_DIGITS)
    except NotProvedError as error:
        return Reach("borel", FEW_DIGITS, None, str(error))


def reach_for(known: Measurement, digits: int) -> Reach:
    """The time for so many digits."""
    return Reach("borel", digits, STARTING_SECONDS + expected_seconds(known, digits))
