"""What the problems of all kinds share: how a theorem states a constant, and the factor of Θ."""

from typing import NamedTuple, Protocol

from flint import acb, arb, fmpq

from ..arithmetic.discs import require_printable

Result = acb | arb | fmpq | int | str | dict[str, arb] | list[tuple[fmpq, fmpq]]
"""The value of a JSON key."""


class Real(NamedTuple):
    """A ball that holds a real number, and the number itself if it is known to be a fraction."""

    ball: arb
    exact: fmpq | None

    @classmethod
    def of(cls, x: fmpq | arb) -> "Real":
        """The record of a number that is fit to print."""
        require_printable(abs(arb(x)))
        return cls(arb(x), x if isinstance(x, fmpq) else None)


class ModelConstants(Protocol):
    """The constants that a kind of model has."""

    @property
    def results(self) -> dict[str, Result]:
        """The constants, under their JSON keys."""


def stokes_factor(alpha: arb, nu: acb, rho: arb) -> acb:
    """s^(−ν) e^(iαs) at s = −iρ, with the principal logarithm, for ρ > 0."""
    return (alpha * rho - nu * acb(rho.log(), -arb.pi() / 2)).exp()
