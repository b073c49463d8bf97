"""The constants of a system, as a theorem states them."""

from typing import NamedTuple

from flint import acb, arb

from ..constants import Real, Result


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

    @property
    def first_moving(self) -> str | None:
        """The first variable of a vector field that the rotation moves, if that is known."""
        return self.hopf_zero.first_moving if self.hopf_zero else None

    @property
    def results(self) -> dict[str, Result]:
        """The constants, under their JSON keys."""
        results: dict[str, Result] = {"alpha": self.alpha.ball, "nu": self.exponent}
        if field := self.hopf_zero:
            results |= {"b": field.b.ball, "along": field.along, "point": field.point}
        if self.signature is not None:
            results |= self.signature._asdict()
        return results
