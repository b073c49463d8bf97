"""The constants of a scalar equation, as a theorem states them."""

from typing import NamedTuple

from flint import acb, fmpq

from ...arithmetic.discs import Disc
from ...arithmetic.numbers import Number
from ...arithmetic.series.expansions import Expansion
from ...format.scalar.atoms import PLAIN, Atom
from ..constants import Real, Result
from .jets import Jets
from .problem import ScalarProblem

PREVIOUS, NEXT = Atom(0, 0, fmpq(-1)), Atom(0, 0, fmpq(1))


class ScalarConstants(NamedTuple):
    """α and ν. With an angle, also n*, the n* that is taken unless one is chosen, and whether the
    harmonics are the odd ones. For a recurrence, a box that holds ω."""

    alpha: Real
    nu_re: Real
    nu_im: Real
    harmonic: int | None
    usual_harmonic: int | None
    odd: bool
    omega: acb | None = None

    @property
    def results(self) -> dict[str, Result]:
        """The constants, under their JSON keys."""
        results: dict[str, Result] = {"alpha": self.alpha.ball}
        results["nu"] = acb(self.nu_re.ball, self.nu_im.ball)
        if self.harmonic is not None:
            results["harmonic"] = self.harmonic
        if self.omega is not None:
            results["omega"] = self.omega
        return results


def constants_of(problem: ScalarProblem, theta: Disc | None = None) -> ScalarConstants:
    """The constants. ω needs a disc that holds Θ."""
    has_angle, factor = problem.start.has_angle, omega_over_theta(problem)
    return ScalarConstants(
        Real.of(problem.alpha.re),
        Real.of(problem.nu.re),
        Real.of(problem.nu.im),
        problem.harmonic if has_angle else None,
        problem.usual_harmonic if has_angle else None,
        problem.start.odd,
        theta.times(factor.ball()).exact().box() if theta and factor else None,
    )


def omega_over_theta(problem: ScalarProblem) -> Number | None:
    """2ν − 1 times the leading coefficient of u', if the equation is a recurrence in u(s − 1), u
    and u(s + 1) with no w in it, whose symbol is a multiple of that of Δ²."""
    model, start, c = problem.model, problem.start, problem.start.c
    if set(c) != {PREVIOUS, PLAIN, NEXT} or {"w", "t"} & model.used:
        return None
    if not ((c[PREVIOUS] - c[NEXT]).is_zero() and (c[PLAIN] + 2 * c[NEXT]).is_zero()):
        return None
    jets = Jets(Expansion, start.root, start.k0 + start.root + 1)
    slope = jets.slope(model, jets.polynomial(start.u)).terms
    if not slope or not slope[min(slope)].is_nonzero():
        return None
    factor: Number = (2 * problem.nu - 1) * slope[min(slope)]
    return factor
