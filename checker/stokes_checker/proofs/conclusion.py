"""What a method concludes."""

from typing import Any, NamedTuple

from flint import acb, arb

from ..arithmetic.discs import Disc


class Conclusion(NamedTuple):
    """Whether Θ ≠ 0 is proved, the results under their JSON keys, and what else a report uses."""

    nonzero: bool
    results: dict[str, Any]
    details: dict[str, Any]


def conclude(
    theta: Disc, discs: dict[str, Disc], results: dict[str, Any], **details: Any
) -> Conclusion:
    """Gather the results for one model: a disc that holds Θ, other discs, and other results."""
    theta = theta.exact()
    boxes = {key: disc.exact().box() for key, disc in (discs | {"theta": theta}).items()}
    results = results | boxes | {"abs_theta": theta.modulus()}
    return Conclusion(theta.modulus() > 0, results, details | {"disc": theta})


def stokes_factor(alpha: arb, nu: acb, rho: arb) -> acb:
    """s^(−ν) e^(iαs) at s = −iρ, with the principal logarithm, for ρ > 0."""
    return (alpha * rho - nu * acb(rho.log(), -arb.pi() / 2)).exp()
