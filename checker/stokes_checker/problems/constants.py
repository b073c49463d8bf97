"""The constants of a system, as a theorem states them."""

from typing import NamedTuple

from flint import acb, arb, fmpq

from ..arithmetic.discs import require_printable


class Real(NamedTuple):
    """A ball that holds a real number, and the number itself if it is known to be a fraction."""

    ball: arb
    exact: fmpq | None

    @classmethod
    def of(cls, x: fmpq | arb) -> "Real":
        """The record of a number that is fit to print."""
        require_printable(abs(arb(x)))
        return cls(arb(x), x if isinstance(x, fmpq) else None)


class HopfZero(NamedTuple):
    """What only a vector field has. `first_moving` is None if balls leave it in doubt."""

    b: Real
    along: str
    point: dict[str, arb]
    first_moving: str | None


class Signature(NamedTuple):
    """How many hyperbolic eigenvalues have a negative, and a positive, real part."""

    stable: int
    unstable: int


class SystemConstants(NamedTuple):
    """α and the exponent, which is ν for an inner equation and d + iσ for a vector field."""

    alpha: Real
    exponent_re: Real
    exponent_im: Real
    hopf_zero: HopfZero | None = None
    signature: Signature | None = None  # only from a method that allows hyperbolic eigenvalues

    @property
    def exponent(self) -> acb:
        """A box that holds the exponent."""
        return acb(self.exponent_re.ball, self.exponent_im.ball)


def stokes_factor(alpha: arb, nu: acb, rho: arb) -> acb:
    """s^(−ν) e^(iαs) at s = −iρ, with the principal logarithm, for ρ > 0."""
    return (alpha * rho - nu * acb(rho.log(), -arb.pi() / 2)).exp()
