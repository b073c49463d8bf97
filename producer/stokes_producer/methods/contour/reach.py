"""Whether a plan is within reach, and what is to blame if it is not."""

from flint import fmpq

from stokes_checker import NotProvedError, limits

from ...series.sizes import LN2
from ..request import TooCostlyError
from .forecast import DEEPEST, Forecast, Plan

LONGEST_SECONDS = 3600
WEAK = 0.25  # A rate below this part of α is named as a cause.


def within_reach(forecast: Forecast, plan: Plan | None, digits: int, rho: fmpq | None) -> Plan:
    """The plan, unless there is none or it would take too long."""
    if plan is None and rho is not None:
        raise NotProvedError(
            f"at ρ = {rho}, the contour method cannot reach {digits} digits;"
            " lower --digits, or raise --rho or omit it"
        )
    forecast_text = ""
    if plan is not None and plan.depth / LN2 <= limits.PRECISION:
        if (seconds := forecast.seconds(plan)) <= LONGEST_SECONDS:
            return plan
        forecast_text = f", with a forecast of {seconds / 3600:.2g} hours for {digits} digits"
    cause = culprit(forecast) if rho is None else f"ρ = {rho} is high; lower --rho or omit it"
    raise TooCostlyError(f"Θ is out of reach{forecast_text}: {cause}")


def culprit(forecast: Forecast) -> str:
    """What makes a proof costly, in the user's terms."""
    pilot, causes = forecast.pilot, []
    if pilot.rates:
        rate = min(pilot.rates, key=lambda rate: abs(rate.real))
        if abs(rate.real) < WEAK:
            z = rate * pilot.alpha
            shown = (
                f"{z.real:.3g}"
                if abs(z.imag) < 1e-9 * abs(z)
                else f"{z.real:.3g} ± {abs(z.imag):.3g} i"
            )
            causes.append(f"the rate {shown} is weak: its real part is α/{1 / abs(rate.real):.4g}")
    exponent = pilot.nu - 1 if pilot.is_field else pilot.nu
    K = pilot.couplings(DEEPEST, 0).outlook().K
    if abs(exponent) > max(20, K / 3):
        names = ("d", "σ") if pilot.is_field else ("Re ν", "Im ν")
        causes.append(
            f"the exponent is large: {names[0]} = {exponent.real:.4g}"
            f" and {names[1]} = {exponent.imag:.4g}"
        )
    elif K > 50:
        causes.append(f"the unknowns are strongly coupled: K is about {K:.3g}")
    return "; ".join(causes) or "the digits are too many for equations of this size"
