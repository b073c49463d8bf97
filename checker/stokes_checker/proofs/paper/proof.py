"""Steps 6 to 8: from four crossing boxes to Δψ(−iρ*), and from there to Θ."""

from typing import NamedTuple

from flint import acb, arb, fmpq

from ...arithmetic.discs import Disc
from ...format.normal_form.model import Model
from ...problems.constants import Real
from ...problems.normal_form.equation import Equation
from ...problems.normal_form.polynomials import COMPONENTS
from ...refusal import at, require
from ..conclusion import Conclusion, enclose
from .existence import Constants, existence, least_height
from .flow import Flow, verify_orbit
from .record import Orbit, PaperProof


class PaperConstants(NamedTuple):
    """The two heights, the constants of Steps 1 to 7, and boxes for Δψ and κ₀."""

    rho_min: Real
    rho_star: arb
    M0: arb
    L: arb
    A1: arb
    A2: arb
    A: arb
    delta_phi: acb
    delta_varphi: acb
    kappa0: acb


def verify(model: Model, proof: PaperProof, jobs: int) -> Conclusion:
    """Prove an enclosure of Θ by the paper's eight steps."""
    require("the paper method's c = 0", model.c, "=", 0)
    require("the paper method's d = 1", model.d, "=", 1)
    eq = Equation(model)
    least = least_height(eq)
    rho_min = arb(least)
    M0 = existence(eq, rho_min)[0].M0

    for name, side, y_lower, y_upper in [
        ("minus", -1, proof.y_minus, proof.y_minus),
        ("plus", +1, proof.y_lower, proof.y_upper),
        ("lower", +1, proof.y_lower, proof.y_lower),
        ("upper", +1, proof.y_upper, proof.y_upper),
    ]:
        flow = Flow(eq, side, rho_min)
        with at(f"tube {name}"):
            verify_orbit(flow, flow.start(M0, proof.x, y_lower, y_upper), getattr(proof, name))
    rho_star = bolzano(proof.lower, proof.minus, proof.upper)
    delta_psi = [proof.plus.tube.box[j].minus(proof.minus.tube.box[j]) for j in COMPONENTS]

    rho = rho_star.lower()
    constants, L = existence(eq, rho)
    A1, A2 = operator_norms(eq, constants, rho)
    kappa0 = delta_psi[0].times(eq.stokes_factor(rho_star))
    theta = step_eight(kappa0, A1, A2)
    stated = PaperConstants(
        rho_min=Real.of(least),
        rho_star=rho_star,
        M0=constants.M0,
        L=L,
        A1=A1,
        A2=A2,
        A=A1.max(A2),
        delta_phi=delta_psi[0].exact().box(),
        delta_varphi=delta_psi[1].exact().box(),
        kappa0=kappa0.exact().box(),
    )
    return Conclusion(enclose(theta), stated)


def bolzano(lower: Orbit, minus: Orbit, upper: Orbit) -> arb:
    """Lemma B.1: an orbit from the segment crosses at the same s = −iρ* as the orbit from s⁻.
    Return an interval that holds ρ*."""
    below, middle, above = (orbit.tube.box[2].box().imag for orbit in (lower, minus, upper))
    require("Bolzano, the lower orbit crosses below ψ⁻,", below, "<", middle)
    require("Bolzano, the upper orbit crosses above ψ⁻,", middle, "<", above)
    return -middle


def operator_norms(eq: Equation, constants: Constants, rho: arb) -> tuple[arb, arb]:
    """Step 7: bounds A₁ and A₂ on the two components of the operator 𝒢, at every height ≥ ρ."""
    M11, M12 = dict(constants.M11), constants.M12
    M11[2] += constants.leftover
    A1 = sum((M11[n] / ((n - 1) * rho ** (n - 1)) + M12[n] / (n * rho**n) for n in M12), arb(0))
    A2 = sum((M12[n] / rho ** (n - 1) + M11[n] / rho**n for n in M12), arb(0)) / (2 * eq.alpha)
    return A1, A2


def step_eight(kappa0: Disc, A1: arb, A2: arb) -> Disc:
    """Step 8: if A = max(A₁, A₂) < 1/2, then |Θ − κ₀| ≤ |κ₀|A₁/(1 − A)."""
    A = A1.max(A2)
    require("Step 8, A < 1/2,", A, "<", fmpq(1, 2))
    return Disc(kappa0.centre, kappa0.radius + kappa0.modulus().upper() * A1 / (1 - A))
