"""What a method concludes."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol, TypedDict

from flint import acb, arb, fmpq

from ..arithmetic.discs import Disc
from ..problems.constants import ModelConstants, Real

Stretch = tuple[fmpq, fmpq]


class Enclosure(TypedDict):
    """A box that holds Θ, and an interval that holds |Θ|."""

    theta: acb
    abs_theta: arb


class ProofConstants(Protocol):
    """A method's record of the constants of its proof. Its fields are named as the JSON keys."""

    def _asdict(self) -> Mapping[str, Real | arb | acb]: ...


class Ranges(NamedTuple):
    """Closed intervals that together cover the range. Each of `zeros` holds a zero of Θ."""

    nonzero_on: list[Stretch]
    zeros: list[Stretch]
    undecided: list[Stretch]


class OverARange(Protocol):
    """What is proved of Θ over a range of a parameter."""

    @property
    def ranges(self) -> Ranges:
        """Where Θ is zero, and where not."""

    @property
    def at(self) -> fmpq | None:
        """The value of the parameter at which an enclosure was asked for."""

    def with_member(self, at: fmpq) -> "Conclusion":
        """The conclusion, with the enclosure of Θ at one value."""


class Conclusion(NamedTuple):
    """The parts of a theorem. A family has an enclosure only at one value of its parameter, and
    no constants. A normal form states the constants of its system itself."""

    enclosure: Enclosure | None
    of_the_proof: ProofConstants | None = None
    of_the_system: ModelConstants | None = None
    family: OverARange | None = None
    bounds: Mapping[str, arb] | None = None  # of the proof, by their symbols; JSON leaves them out

    @property
    def nonzero(self) -> bool:
        """Whether Θ ≠ 0 is proved; for a family, on its whole range."""
        if self.family is not None:
            return not self.family.ranges.zeros and not self.family.ranges.undecided
        return self.enclosure is not None and self.enclosure["abs_theta"] > 0


def enclose(theta: Disc) -> Enclosure:
    """The enclosures that follow from a disc that holds Θ."""
    disc = theta.exact()
    return Enclosure(theta=disc.exact().box(), abs_theta=disc.modulus())
