"""Scales for the axes, which make the theorem's constants about as small as they can be."""

import math

from .pilot import Couplings, Pilot

STRIDES = 16, 4, 1  # A scale moves by these powers of two.
WORTH_A_MOVE = 0.05  # in nats of the error, for each power of two
MOST_SWEEPS = 40


def balanced_scales(pilot: Pilot, depth: float) -> list[float]:
    """Powers of two, of which the first is 1. So is the second for a field, its conjugate."""
    couplings = pilot.couplings(depth, pilot.nu.imag)
    fixed = 2 if pilot.is_field else 1
    groups = [[j] for j in range(fixed, pilot.n)]
    groups += [
        group for group in (list(range(k, pilot.n)) for k in {fixed, pilot.neutral}) if group[1:]
    ]
    scales = [1.0] * pilot.n
    least = penalty(couplings, scales)
    for stride in STRIDES:
        for _ in range(MOST_SWEEPS):
            start = least
            for group in groups:
                for factor in 2.0**stride, 2.0**-stride:
                    trial = [x * factor if j in group else x for j, x in enumerate(scales)]
                    if (found := penalty(couplings, trial)) < least - WORTH_A_MOVE * stride:
                        scales, least = trial, found
            if least == start:
                break
    return scales


def penalty(couplings: Couplings, scales: list[float]) -> float:
    """About what the constants add to the logarithm of the error. Each unit of K doubles Ω, which
    the error has twice. A hyperbolic row that leaves Lemma L no room counts most."""
    outlook = couplings.outlook(scales, smooth=True)
    cost = 2 * math.log(2) * outlook.K + outlook.A + outlook.L + math.log1p(outlook.c)
    if rates := couplings.pilot.rates:
        whole = couplings.depth * min(abs(rate.real) for rate in rates)
        cost += 20 * max(0.0, 1 - outlook.room / whole) ** 2
    return cost
