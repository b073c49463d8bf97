"""What the two methods for a single model conclude."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, arb

from ..arithmetic.discs import Disc


class Conclusion(NamedTuple):
    """A disc that holds Θ, and enclosures of the quantities on the way, under their JSON keys."""

    theta: Disc
    quantities: dict[str, arb | acb]


def conclude(theta: Disc, delta_psi: Sequence[Disc], kappa0: Disc, **constants: arb) -> Conclusion:
    """Gather the results of a proof."""
    theta = theta.exact()
    discs = {"delta_phi": delta_psi[0], "delta_varphi": delta_psi[1], "kappa0": kappa0}
    boxes = {key: disc.exact().box() for key, disc in discs.items()}
    return Conclusion(
        theta, {**constants, **boxes, "theta": theta.box(), "abs_theta": theta.modulus()}
    )
