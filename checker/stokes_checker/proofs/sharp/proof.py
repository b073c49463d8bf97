"""The `sharp` proof: Lemma S far out, two tubes, then Lemmas S, C and A at the height ρ."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from flint import acb, arb

from ...arithmetic.discs import Disc
from ...format.normal_form.model import Model
from ...problems.constants import Real
from ...problems.normal_form.equation import Equation
from ...problems.normal_form.polynomials import COMPONENTS
from ...refusal import at
from ...workers import run_all
from ..conclusion import Conclusion, enclose
from ..tubes.line import read_off
from .adjoint import Adjoint
from .cone import lemma_c
from .ray import verify_ray
from .record import SharpProof
from .reduced import Reduced
from .series import SharpApproximation, lemma_s


class SharpConstants(NamedTuple):
    """The height, the constants of Lemmas S and C there, and boxes for Δψ and κ₀."""

    rho_star: Real
    L: arb
    A: arb
    delta_phi: acb
    delta_varphi: acb
    kappa0: acb


def verify(model: Model, proof: SharpProof, jobs: int) -> Conclusion:
    """Prove an enclosure of Θ for a model."""
    theta, constants = verify_sharp(Equation(model), proof, jobs)
    return Conclusion(enclose(theta), constants)


def verify_sharp(eq: Equation, proof: SharpProof, jobs: int) -> tuple[Disc, SharpConstants]:
    """Prove that a disc holds Θ for an inner equation."""
    reduced, rho = Reduced(eq), arb(proof.rho)
    far = SharpApproximation(reduced, proof.far.chi, arb(proof.R))
    near = SharpApproximation(reduced, proof.near.chi, rho)
    adjoint = Adjoint(near, proof.eta)

    def near_series() -> arb:
        with at("the near series"):
            lemma_s(reduced, near.U, near.epsilon(), proof.near.r, rho)
            return adjoint.relative_error(
                proof.near.r, lemma_c(reduced, near.U + proof.near.r, rho)
            )

    def far_series() -> None:
        with at("the far series"):
            lemma_s(reduced, far.U, far.epsilon(), proof.far.r, far.R)

    def tube(name: str, side: int) -> None:
        with at(f"tube {name}"):
            verify_ray(far, proof.far.r, side, rho, getattr(proof, name))

    tasks: list[Callable[[], Any]] = [
        near_series,
        far_series,
        partial(tube, "plus", +1),
        partial(tube, "minus", -1),
    ]
    relative_error, *_ = run_all(tasks, jobs)
    A = lemma_c(reduced, near.U + proof.near.r, rho)

    delta_psi = [proof.plus.box[j].minus(proof.minus.box[j]) for j in COMPONENTS]
    z = [disc.times(eq.stokes_factor(rho)) for disc in delta_psi]
    constants = SharpConstants(
        rho_star=Real.of(proof.rho),
        L=arb.pi() * A / 2,
        A=A,
        delta_phi=delta_psi[0].exact().box(),
        delta_varphi=delta_psi[1].exact().box(),
        kappa0=z[0].exact().box(),
    )
    return read_off(adjoint.row, z, relative_error), constants
