"""A model's keys as Python gives them, with every name made text and every formula converted."""

from collections.abc import Mapping
from typing import Any

from stokes_checker import InputError
from stokes_checker.conditions import plain_name
from stokes_checker.refusal import at

from .calls import is_call, is_matrix, is_symbol, is_sympy, left_side, rows_of
from .leaves import Leaves
from .values import Note, settled_value

SYSTEM_TABLES = ("equations", "inner")


def settled(layers: list[dict[str, Any]], note: Note, is_scalar: bool) -> list[dict[str, Any]]:
    """Each set of keys, with no float and no SymPy object left. Together they are one model."""
    leaves = Leaves(note, is_scalar or any("equation" in keys for keys in layers))
    systems = [  # They come first, since their left sides say which symbol is the time.
        {key: with_names(key, keys[key], leaves) for key in SYSTEM_TABLES if key in keys}
        for keys in layers
    ]
    results = [
        {key: settled_key(key, value, note, leaves) for key, value in (keys | tables).items()}
        for keys, tables in zip(layers, systems, strict=True)
    ]
    tables = [value for keys in results for value in keys.values() if isinstance(value, dict)]
    leaves.refuse_false_atoms(name for table in tables for name in table)
    return results


def settled_key(key: str, value: Any, note: Note, leaves: Leaves) -> Any:
    """A table, one or more names, or a value."""
    if isinstance(value, Mapping):
        table = table_of(key, [(name_of(x, leaves), entry) for x, entry in value.items()])
        return {x: settled_value(x[:40], entry, note, leaves) for x, entry in table.items()}
    if key == "solve" and is_collection(value):
        return [name_of(x, leaves) if leaves.has_name(x) else x for x in value]
    if key in ("solve", "along") and (leaves.has_name(value) or isinstance(value, str)):
        return name_of(value, leaves)
    return settled_value(key, value, note, leaves)


def is_collection(value: Any) -> bool:
    """Whether this lists several things, in Python's way or in SymPy's."""
    return isinstance(value, list | tuple | set) or is_sympy(value, "Tuple") or is_matrix(value)


def table_of(key: str, rows: list[tuple[str, Any]]) -> dict[str, Any]:
    """A table in which no row hides another."""
    if len(table := dict(rows)) != len(rows):
        raise InputError(f"a name is given twice in {key}")
    return table


def name_of(x: Any, leaves: Leaves) -> str:
    """The key of a table. SymPy may order the factors of a slow unknown's s*v either way."""
    if not is_sympy(x):
        return plain_name(str(x))
    if leaves.has_name(x):
        if is_call(x) and not all(is_sympy(argument, "Symbol") for argument in x.args):
            raise InputError(f"{str(x)!r:.40} cannot be a name: its arguments must be variables")
        return leaves.name(x)
    if x.is_number:
        raise InputError(f"SymPy's {str(x)!r:.40} is a number; a name must be a Symbol")
    others = [factor for factor in x.args if not is_symbol(factor, "s")]
    if x.is_Mul and len(x.args) == 2 and len(others) == 1 and leaves.has_name(others[0]):
        return f"s*{leaves.name(others[0])}"
    return str(x)


def with_names(key: str, equations: Any, leaves: Leaves) -> Any:
    """The equations of a system as a table, in which a text stands for each left side."""
    with at(key):
        if isinstance(equations, Mapping):
            rows = list(equations.items())
        elif is_collection(equations) or is_sympy(equations, "Eq"):
            if isinstance(equations, set):
                raise InputError("the order of the equations counts, so give a list, not a set")
            rows = rows_of(equations)
        else:
            return equations
        named = [(unknown_text(left, key == "inner", leaves), right) for left, right in rows]
    return table_of(key, named)


def unknown_text(left: Any, is_inner: bool, leaves: Leaves) -> str:
    """The text for a left side. One that is written with a function says what the time is."""
    if not is_sympy(left) or not left.find(is_call):
        return name_of(left, leaves)
    call, slow = left_side(left)
    (time,) = call.args
    if is_inner and not is_symbol(time, "s"):
        raise InputError(f"the variable of an inner equation is s, not {time}")
    if leaves.time not in (None, time):
        raise InputError(f"the derivatives are in two variables, {leaves.time} and {time}")
    leaves.time, leaves.is_autonomous = time, not is_inner
    return f"s*{leaves.name(call)}" if slow else leaves.name(call)
