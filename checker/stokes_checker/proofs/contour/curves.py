"""The approximate solution ŷ and the approximate adjoint row λ, as balls on a region."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import arb

from ...arithmetic.functions import Function
from ...format.certificate import Polynomial
from ...problems.systems.formal import Formal
from .regions import Region


class Curve(NamedTuple):
    """The components of a vector, and their derivatives in s."""

    value: list[Function]
    by_s: list[Function]


def y_hat(region: Region, formal: Formal, tail: Sequence[Polynomial]) -> Curve:
    """ŷ = the formal terms below order M, plus v^M·tail."""
    M, rho, curve = len(formal), arb(region.rho), Curve([], [])
    for j, polynomial in enumerate(tail):
        low = [terms[j] / rho**k for k, terms in enumerate(formal)]
        u, u_slope = region.with_slope(polynomial.function())
        value = region.series(low) + region.times_v(u, M)
        slope = region.series([k * x for k, x in enumerate(low)])
        slope += region.times_v(u * M + u_slope, M)
        curve.value.append(value)
        curve.by_s.append(-region.w * slope)  # d/ds = −w·v d/dv
    return curve


def adjoint_row(region: Region, eta: Sequence[Polynomial]) -> Curve:
    """λ = (1, 0, …) + vη."""
    curve = Curve([], [])
    for polynomial in eta:
        u, u_slope = region.with_slope(polynomial.function())
        curve.value.append(region.times_v(u, 1))
        curve.by_s.append(-region.w * region.times_v(u + u_slope, 1))
    curve.value[0] += 1
    return curve
