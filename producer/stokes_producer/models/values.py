"""The values of a model's keys, from a file or from Python, as text."""

import decimal
import numbers
import re
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from flint import fmpq, fmpz

from stokes_checker import InputError
from stokes_checker.conditions import float_value
from stokes_checker.format.trees import name
from stokes_checker.refusal import at

from .expansion import ONE, Expander, NotPolynomialError
from .expression import Parser, normalised
from .language import Language

Note = Callable[[str], None]
TOP_KEYS = ("name", "solve", "along", "vary")


def settled(key: str, value: Any, note: Note) -> Any:
    """A value or a table from Python, with each float as its shortest decimal."""
    if isinstance(value, Mapping):
        return {x: settled_value(str(x)[:40], entry, note) for x, entry in value.items()}
    return settled_value(key, value, note)


def settled_value(key: str, value: Any, note: Note) -> Any:
    """The same for one value."""
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational):
        with at(key):
            float_value(str(value), lambda text: note(f"{key}: {text}"))
        return str(value)
    return value


def as_text(key: str, value: Any, note: Note = warnings.warn) -> str:
    """The text of a value. A float stands for its shortest decimal."""
    value = settled_value(key, value, note)
    if isinstance(value, numbers.Rational | fmpq | fmpz) and not isinstance(value, bool):
        return str(fmpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, bool) or not isinstance(value, str | decimal.Decimal):
        advice = f"; put {key} above the first table" if key in TOP_KEYS[1:3] else ""
        raise InputError(f"{key} must be a number or a string, not {type(value).__name__}{advice}")
    return str(value).encode(errors="replace").decode()


def as_table(key: str, value: Any) -> dict[str, str]:
    """A table, with its names and its values as text."""
    if not isinstance(value, Mapping):
        raise InputError(f"{key} must be a table of names and values, such as [{key}] in a file")
    table = {normalised(str(k)).strip(): as_text(str(k)[:40], x) for k, x in value.items()}
    if len(table) != len(value):
        raise InputError(f"a name is given twice in {key}")
    return table


def as_names(key: str, value: Any) -> list[str]:
    """Distinct names, from a list or from text with commas."""
    parts = re.split(r"[,\s]+", value) if isinstance(value, str) else value
    if not isinstance(parts, list | tuple):
        raise InputError(f"{key} must be a list of names, not {type(value).__name__}")
    result = [name(normalised(as_text(key, part))) for part in parts if part != ""]
    if len(set(result)) != len(result):
        raise InputError(f"a name is given twice in {key}")
    return result


def read_number(key: str, text: str) -> fmpq:
    """An exact number, which may be written as an expression."""
    parser = Parser(key, text, Language({}))
    try:
        return Expander(parser, lambda _: None).terms.get(ONE, fmpq(0))
    except NotPolynomialError as error:
        parser.fail(error.position, f"{key} must be a rational number")
