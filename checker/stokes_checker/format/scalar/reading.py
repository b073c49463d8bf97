"""The reader of a scalar equation, and what makes one valid."""

import re
from typing import Any

from ... import limits
from ...arithmetic.algebra import FUNCTIONS
from ...arithmetic.expressions.trees import Tree
from ...refusal import InputError, at
from ..expressions.tables import table, validate_definitions, validate_names
from ..expressions.trees import bound_nodes, name, tree
from ..wire import fields, height, integer, optional, record, text, unread
from .atoms import atom_named, validate_spelling
from .equation import Logarithm, ScalarEquation, Start

RESERVED = ("i", "pi", "s", "t", "w")
harmonic = integer(-limits.HARMONIC, limits.HARMONIC)


def read_scalar(value: Any) -> ScalarEquation:
    """A valid scalar equation from a certificate."""
    with at("unknown"):
        unknown = name(fields(value, **dict.fromkeys(ScalarEquation._fields, unread))["unknown"])

    def with_atoms(tokens: Any) -> Tree:
        return tree(tokens, lambda leaf: text(leaf) if atom_named(leaf, unknown) else name(leaf))

    start = record(
        Start,
        root=integer(1, limits.ROOT),
        order=height,
        logarithm=optional(record(Logarithm, factor=tree, constant=tree, power=height)),
        terms=tree,
        completion=tree,
    )
    model = record(
        ScalarEquation,
        name=text,
        unknown=name,
        parameters=table(tree),
        let=table(with_atoms),
        left=with_atoms,
        right=with_atoms,
        start=start,
        harmonic=optional(harmonic),
    )(value)
    return validate_scalar(model)


def validate_scalar(model: ScalarEquation) -> ScalarEquation:
    """Return the model if each name has one meaning, given before its use, within the limits."""
    start, atoms, has_angle = model.start, model.atoms, model.has_angle
    limits.bound("the length of the name", len(model.name), limits.NAME_LENGTH)
    limits.bound("the number of atoms", len(atoms), limits.ATOMS)
    of_the_log = start.logarithm[:2] if start.logarithm else ()
    bound_nodes([*model.trees, start.terms, start.completion, *of_the_log])

    taken = [*model.defined, *RESERVED]
    if len(set(taken)) != len(taken):
        raise InputError(f"a name is defined twice, or is one of {', '.join(RESERVED)}")
    if clash := [x for x in model.defined[1:] if atom_named(x, model.unknown)]:
        raise InputError(f"{clash[0]} is a derivative of {model.unknown}, and cannot be defined")
    if re.search("_s*t*$", model.unknown) or model.unknown in FUNCTIONS:
        raise InputError(f"the unknown {model.unknown} has the name of a derivative or a function")
    for spelling, atom in atoms.items():
        validate_spelling(spelling, atom, model.unknown, has_angle)

    constants = validate_definitions(model.parameters, {"i", "pi"})
    everything = validate_definitions(model.let, {*constants, *atoms, "w", "t"})
    for side in model.left, model.right:
        validate_names("the equation", side, everything)
    for part in of_the_log:
        validate_names("the logarithm", part, {"i", "pi"})
    for part in start.terms, start.completion:
        validate_names("the start", part, {"i", "pi", "w", "t"} if has_angle else {"i", "pi", "w"})

    if start.order < 2 or (start.order * start.root).q != 1:
        raise InputError("the order of the start must be a multiple of ϰ, and at least 2")
    if start.logarithm and (start.logarithm.power * start.root).q != 1:
        raise InputError("the power of w in the logarithm must be a multiple of ϰ")
    limits.bound(
        "the order of the start, over ϰ,", int(start.order * start.root), limits.LOW_ORDERS
    )
    if model.harmonic is not None and not has_angle:
        raise InputError("a harmonic can be chosen only where the equation has an angle t")
    return model
