"""The problem for each kind of system. Only the kind that is met is loaded."""

from collections.abc import Sequence

from flint import arb

from ...format.certificate import Interval
from ...format.systems.hints import Hyperbolic
from ...format.systems.system import System
from .problem import Problem


def problem_of(
    system: System,
    box: Sequence[Interval],
    scales: Sequence[arb],
    hyperbolic: Hyperbolic | None = None,
) -> Problem:
    """Prove that the system gives an inner equation of the kind that the lemmas need."""
    match system.kind:
        case "vector field":
            from .field.problem import FieldProblem

            return FieldProblem(system, box, scales, hyperbolic)
        case "inner equation":
            from .inner.problem import InnerProblem

            return InnerProblem(system, scales, hyperbolic)
