"""The values of a system's names, and of its right sides."""

from collections.abc import Sequence

from flint import arb

from ...arithmetic.algebra import Value
from ...arithmetic.expressions.evaluation import Scope
from ...arithmetic.numbers import EXACT_I, Number
from ...format.systems.system import System
from ...refusal import at


def constants() -> dict[str, Value]:
    """The names that have a value unless a model gives them one. A vector field cannot use i."""
    return {"pi": Number(arb.pi()), "i": EXACT_I}


def bind(system: System, unknowns: Sequence[Value]) -> list[Value]:
    """The values of the parameters and of the coordinates, given those that are not exact."""
    scope = Scope(constants() | dict(zip(system.unknowns, unknowns, strict=True)))
    for name, tree in system.values.items():
        if tree is not None:
            with at(name):
                scope.values[name] = scope(tree)
    return [scope.values[name] for name in system.values]


def scope_of(system: System, values: dict[str, Value]) -> Scope:
    """Every name of the system, at values of any kind for the parameters and the variables."""
    scope = Scope(constants() | values)
    for name, tree in system.let.items():
        with at(name):
            scope.values[name] = scope(tree)
    return scope


def right_sides(system: System, values: dict[str, Value]) -> list[Value]:
    """The typed equations, at such values."""
    scope, results = scope_of(system, values), []
    for name, tree in system.equations.items():
        with at(f"the equation for {name}"):
            results.append(scope(tree))
    return results
