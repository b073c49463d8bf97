"""The bits that each part of the check needs, by a forecast."""

import math
from typing import NamedTuple

from ...series.sizes import GUARD_BITS, LN2
from .forecast import Forecast, Plan

LEAST_BITS = 64  # that the format allows


class Precisions(NamedTuple):
    """Bits for the residual, for J and for the front end; and what they were found from."""

    residual: int
    jacobian: int
    formal: int
    noise: int  # log₂ of the error of V/α, if its arguments have a relative error of 1
    log_delta: float  # of δ/α

    @property
    def outer_terms(self) -> int:
        """So many terms beyond M that the series of the outer region fall to δ."""
        fall = max(20.0, self.noise * LN2 - self.log_delta)
        return next(k for k in range(16, 10**6) if k * math.log(k / 11) > fall)


def precisions(forecast: Forecast, plan: Plan, log_radius: float, more_bits: int) -> Precisions:
    """Precisions at which rounding adds about e^log_radius to the bound on |Θ − Θ̂|."""
    pilot, sizes = forecast.pilot, forecast.corrected(forecast.sizes(plan))
    noise, spread_bits = pilot.noise(plan.depth), math.log2(plan.spread)
    lost = 2 * math.log2(plan.terms) + GUARD_BITS / 2 + more_bits

    log_delta = log_radius - forecast.log_E0(plan.depth) - plan.log_omega - math.log(2 * plan.depth)
    residual = noise - log_delta / LN2 + (plan.M + 2) * spread_bits + lost

    harmless_Q = log_delta - sizes.epsilon - math.log(plan.depth) - plan.outlook.log_growth
    log_Q = min(0.0, max(sizes.Q, forecast.log_widening(plan, sizes), harmless_Q))
    slope_noise = math.log2(plan.depth * pilot.stiffness)
    slope_noise += max(0, noise + pilot.log_sensitivity(plan.depth) / LN2)
    jacobian = slope_noise - log_Q / LN2 + 4 * spread_bits + lost

    formal = max(residual, jacobian) + GUARD_BITS
    if plan.in_xi:  # The terms of the integral are huge, and cancel.
        terms = 2 * (plan.terms + plan.M)
        cancelled = sizes.epsilon - log_delta + 2 * math.sqrt(2 * plan.depth * terms) - plan.depth
        formal = max(formal, cancelled / LN2 + (abs(pilot.nu) + 2) * math.log2(terms) + lost)
    return Precisions(
        residual=max(LEAST_BITS, math.ceil(residual)),
        jacobian=max(LEAST_BITS, math.ceil(jacobian)),
        formal=max(LEAST_BITS, math.ceil(formal)),
        noise=noise,
        log_delta=log_delta,
    )
