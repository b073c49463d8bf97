"""The problem for each kind of system."""

from collections.abc import Sequence

from flint import arb

from ..format.certificate import Interval
from ..format.system import System
from .field import VectorField
from .inner import InnerEquation
from .problem import Problem


def problem_of(system: System, box: Sequence[Interval], scales: Sequence[arb]) -> Problem:
    """Prove that the system gives an inner equation of the kind that the lemmas need."""
    return VectorField(system, box, scales) if system.point else InnerEquation(system, scales)
