"""All that a report is made from."""

from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from ..format.kinds import AnyModel
from ..problems.constants import Real, Result
from .conclusion import Conclusion


class Conditions(NamedTuple):
    """What a user asks to be shown, beyond what the certificate sets out to prove."""

    model: "AnyModel | None"
    nonzero: bool
    within: list[fmpq] | None
    point: dict[str, tuple[fmpq, fmpq]]


@dataclass(frozen=True)
class Proved:
    """A certificate, its conclusion, and the conditions that were asked for, which all hold."""

    method: str
    model: AnyModel
    sha256: str
    conclusion: Conclusion
    certificate: bytes
    conditions: Conditions

    @property
    def nonzero(self) -> bool:
        """Whether Θ ≠ 0 is proved; for a family, on its whole range."""
        return self.conclusion.nonzero

    @property
    def results(self) -> dict[str, Result]:
        """The conclusion, under its JSON keys."""
        conclusion = self.conclusion
        results: dict[str, Result] = {}
        if conclusion.of_the_system:
            results |= conclusion.of_the_system.results
        if conclusion.of_the_proof:
            for key, value in conclusion.of_the_proof._asdict().items():
                results[key] = value.ball if isinstance(value, Real) else value
        if family := conclusion.family:
            results |= family.ranges._asdict()
            if family.at is not None:
                results["at"] = family.at
        if enclosure := conclusion.enclosure:
            results |= {"theta": enclosure["theta"], "abs_theta": enclosure["abs_theta"]}
        return results
