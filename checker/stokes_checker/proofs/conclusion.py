"""What a method concludes."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypedDict

from flint import acb, arb

from ..arithmetic.discs import Disc
from ..problems.constants import Real, SystemConstants

if TYPE_CHECKING:
    from .family.proof import Family


class Enclosure(TypedDict):
    """A box that holds Θ, and an interval that holds |Θ|."""

    theta: acb
    abs_theta: arb


class ProofConstants(Protocol):
    """A method's record of the constants of its proof. Its fields are named as the JSON keys."""

    def _asdict(self) -> Mapping[str, Real | arb | acb]: ...


class Conclusion(NamedTuple):
    """The parts of a theorem. A family has an enclosure only at one value of its parameter, and
    no constants. A normal form states the constants of its system itself."""

    enclosure: Enclosure | None
    of_the_proof: ProofConstants | None = None
    of_the_system: SystemConstants | None = None
    family: "Family | None" = None

    @property
    def nonzero(self) -> bool:
        """Whether Θ ≠ 0 is proved; for a family, on its whole range."""
        if self.family is not None:
            return not self.family.ranges.zeros and not self.family.ranges.undecided
        return self.enclosure is not None and self.enclosure["abs_theta"] > 0

    @property
    def first_moving(self) -> str | None:
        """The first variable of a vector field that the rotation moves, if that is known."""
        hopf_zero = self.of_the_system.hopf_zero if self.of_the_system else None
        return hopf_zero.first_moving if hopf_zero else None


def enclose(theta: Disc) -> Enclosure:
    """The enclosures that follow from a disc that holds Θ."""
    disc = theta.exact()
    return Enclosure(theta=disc.exact().box(), abs_theta=disc.modulus())
