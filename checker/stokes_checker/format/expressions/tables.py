"""Tables of named expressions, and the rule that a name has its value before it is used."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from ... import limits
from ...arithmetic.expressions.trees import Tree, names
from ...refusal import InputError
from ..wire import Reader, array, fields
from .trees import name


def validate_definitions(table: Mapping[str, Tree | None], known: set[str]) -> set[str]:
    """Let each definition use the known names and the earlier ones. Return all of these names."""
    known = set(known)
    for key, value in table.items():
        validate_names(key, value, known)
        known.add(key)
    return known


def validate_names(key: str, value: Tree | None, known: set[str]) -> None:
    """Refuse an expression with a name that is not known."""
    if value is not None and (unknown := names(value) - known):
        raise InputError(f"{key} uses {min(unknown)}, which has no value at that place")


def table(value: Reader[Any]) -> Callable[[Any], dict[str, Any]]:
    """A reader for a list of named values, in which the order counts."""

    def read(entries: Any) -> dict[str, Any]:
        rows = array(partial(fields, name=name, value=value), 0, limits.TREE_NODES)(entries)
        result = {row["name"]: row["value"] for row in rows}
        if len(result) != len(rows):
            raise InputError("a name is repeated")
        return result

    return read
