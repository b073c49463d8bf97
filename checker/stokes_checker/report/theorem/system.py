"""What a report says about vector fields and inner equations alike."""

from collections.abc import Mapping

from flint import fmpq

from ...arithmetic.expressions.trees import Tree
from ...format.systems.system import System
from ...problems.systems.constants import SystemConstants
from ..formulas import formula
from .letters import own_symbols
from .structure import Block, Equality, Expression, Sentence, Symbols, with_definitions


def system_data(model: System, equations_key: str) -> dict[str, object]:
    """The model, with the keys and the syntax of a model file."""

    def texts(table: Mapping[str, Tree | None]) -> dict[str, str]:
        given = {x: tree for x, tree in table.items() if tree is not None}
        return {f"s*{x}" if x in model.slow else x: formula(tree) for x, tree in given.items()}

    parts: dict[str, object] = {
        equations_key: texts(model.equations),
        "let": texts(model.let),
        "parameters": texts(model.parameters),
        "point": texts(model.point),
        "along": model.along,
        "solve": model.solve,
    }
    return {"name": model.name, **{key: part for key, part in parts.items() if part}}


def symbols(model: System) -> Symbols:
    """The theorem's own symbols, and under "x" the variable in which Θ is measured."""
    along = Expression(model.along or next(iter(model.equations)))
    return {**own_symbols("sdbZασνφτkCδ", model.defined), "x": along}


def signature_terms(model: System, constants: SystemConstants) -> Symbols | None:
    """The symbols, with the counts of the hyperbolic eigenvalues, if there are any."""
    if constants.signature is None or not any(constants.signature):
        return None
    counts = {key: Expression(fmpq(n)) for key, n in constants.signature._asdict().items()}
    return {**symbols(model), **counts}


def equations(model: System, left_sides: Mapping[str, str]) -> list[Block]:
    """The equations and their definitions. Each left side has a place for its unknown."""
    lines = [
        Equality(Sentence(left_sides[x], {"x": Expression(x)}), Expression(right))
        for x, right in model.equations.items()
    ]
    return with_definitions(lines, model.let | model.parameters)
