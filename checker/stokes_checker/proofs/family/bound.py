"""Lemma B: a bound on |Θ| over a complex disc of parameters, with no tube."""

from flint import acb, arb, fmpq

from ...arithmetic.discs import Disc
from ...format.normal_form.model import Model
from ...problems.normal_form.equation import Equation
from ...problems.normal_form.polynomials import COMPONENTS, majorant
from ..sharp.cone import lemma_c
from ..sharp.reduced import Reduced
from ..sharp.series import lemma_s


def over_disc(model: Model, lo: fmpq, hi: fmpq, Q: fmpq) -> Reduced:
    """The equations of all members with |x| ≤ Q, where x ∈ [−1, 1] stands for [lo, hi]."""
    return Reduced(Equation(model, Disc(acb((lo + hi) / 2), arb(Q * (hi - lo) / 2)).box()))


def leading_term(reduced: Reduced, rho: arb) -> tuple[arb, arb]:
    """U and ε of Lemma S for ψ̂ⱼ = χⱼw³, where χⱼ = −pⱼ(0)/aⱼ(0) depends on the member.

    The residual over w³ is (νⱼ + 3)χⱼw + (pⱼ − pⱼ(0) − pⱼ(0)(D − 1))/D.
    """
    eq, w = reduced.eq, 1 / rho
    p0 = arb.max(*(p.get((0, 0, 0), acb(0)).abs_upper() for p in reduced.p))
    U = p0 / eq.alpha * w
    least = reduced.least_D(U, rho)
    epsilon = []
    for j in COMPONENTS:
        rest = majorant({key: x for key, x in reduced.p[j].items() if any(key)}, U, w)
        epsilon.append(abs(eq.nu[j] + 3) * U + (rest + p0 * (1 - least)) / least)
    return U, arb.max(*epsilon)


def lemma_b(reduced: Reduced, rho: arb, r: arb) -> arb:
    """Prove that Θ is analytic on the disc of parameters, and return M ≥ |Θ| there."""
    U, epsilon = leading_term(reduced, rho)
    lemma_s(reduced, U, epsilon, r, rho)
    A = lemma_c(reduced, U + r, rho)
    return (2 * r / (rho * rho) * abs(reduced.eq.stokes_factor(rho)) * A.exp()).upper()
