"""The reader of a system, and what makes a vector field or an inner equation valid."""

from typing import Any

from ... import limits
from ...refusal import InputError
from ..expressions.tables import table, validate_definitions, validate_names
from ..expressions.trees import bound_nodes, name, tree
from ..wire import array, fields, optional, text
from .system import System


def read_system(value: Any) -> System:
    """A valid system from a certificate."""
    name_list = array(name, 0, limits.UNKNOWNS)
    parts = fields(
        value,
        name=text,
        parameters=table(optional(tree)),
        point=table(optional(tree)),
        let=table(tree),
        equations=table(tree),
        slow=name_list,
        solve=name_list,
        along=optional(name),
    )
    system = System(**parts, guesses={})
    if system.kind == "vector field" and system.along is None:
        raise InputError("along: a vector field needs a variable here")
    return validate_system(system)


def validate_system(system: System) -> System:
    """Return the system if each name has one meaning, given before its use, within the limits."""
    limits.bound("the length of the name", len(system.name), limits.NAME_LENGTH)
    bound_nodes(system.trees)
    taken = [*system.defined, *system.vocabulary.reserved]
    if len(set(taken)) != len(taken):
        raise InputError("a name is defined twice, or is one of an inner equation's i, s and w")

    constants = set(system.vocabulary.constants) - set(system.defined)
    for_the_point = validate_definitions(system.parameters, constants)
    for key, coordinate in system.point.items():
        validate_names(key, coordinate, for_the_point)
    variables = {*system.equations, *system.vocabulary.time}
    everything = validate_definitions(system.let, for_the_point | variables)
    for key, right_side in system.equations.items():
        validate_names(key, right_side, everything)
    if system.kind == "vector field":
        validate_field(system)
    else:
        validate_inner(system)
    return system


def validate_field(field: System) -> None:
    """Refuse what does not belong to a vector field."""
    limits.bound("the number of variables", len(field.equations), limits.UNKNOWNS)
    if len(field.equations) < 3 or list(field.point) != list(field.equations) or field.slow:
        raise InputError("a vector field has at least three variables, each with a coordinate")
    if field.along not in [None, *field.equations]:
        raise InputError(f"along must be one of the variables {', '.join(field.equations)}")
    if not set(field.solve) <= set(field.parameters):
        raise InputError("solve must name parameters")


def validate_inner(inner: System) -> None:
    """Refuse what does not belong to an inner equation."""
    limits.bound("the number of unknowns", len(inner.equations), limits.UNKNOWNS)
    if len(set(inner.slow) & set(inner.equations)) != len(inner.slow):
        raise InputError("slow must name unknowns of the equation, each at most once")
    if not inner.fast_dimension:
        raise InputError("an inner equation needs a fast unknown")
    if next(iter(inner.equations)) in inner.slow:
        raise InputError("Θ is measured in the first unknown, so list a fast one first")
    if inner.unknowns or inner.solve or inner.along is not None:
        raise InputError("an inner equation has no point: solve and along do not apply")
