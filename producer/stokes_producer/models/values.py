"""The values of a model's keys, from a file or from Python, as text or as converted SymPy."""

import decimal
import numbers
import re
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from flint import fmpq, fmpz

from stokes_checker import InputError
from stokes_checker.conditions import plain_name
from stokes_checker.format.expressions.trees import name
from stokes_checker.refusal import at
from stokes_checker.user_numbers import decimal_text, float_value

from .calls import is_matrix, is_sympy
from .expansion import ONE, AnyParser, Expander, NotPolynomialError
from .expression import Parser, normalised
from .language import Language
from .leaves import Leaves
from .symbolic import Symbolic, SymbolReader, converted

Note = Callable[[str], None]
Formula = str | Symbolic
TOP_KEYS = ("name", "solve", "along", "vary")


def settled_value(key: str, value: Any, note: Note, leaves: Leaves) -> Any:
    """A float as the decimal that it means, a SymPy expression converted, and all else as it is."""

    def tell(text: str) -> None:
        note(f"{key}: {text}")

    with at(key):
        if isinstance(value, numbers.Rational):
            return value
        if isinstance(value, numbers.Real):
            return decimal_text(float_value(value, tell))
        if is_sympy(value) or is_matrix(value):
            is_equation = leaves.is_scalar and key == "equation"
            return converted(value, tell, leaves, is_equation)
        return value


def as_formula(key: str, value: Any, note: Note = warnings.warn) -> Formula:
    """A number, a text or a SymPy expression, ready for `parser_of`."""
    value = settled_value(key, value, note, Leaves(note))
    if isinstance(value, Symbolic):
        return value
    if isinstance(value, numbers.Rational | fmpq | fmpz) and not isinstance(value, bool):
        return str(fmpq(int(value.numerator), int(value.denominator)))
    if not isinstance(value, str | decimal.Decimal):
        advice = f"; put {key} above the first table" if key in TOP_KEYS[1:3] else ""
        if key == "equation" and isinstance(value, bool):
            advice = "; in SymPy write Eq(left, right), since == compares the two sides"
        raise InputError(f"{key} must be a number or a string, not {type(value).__name__}{advice}")
    return str(value).encode(errors="replace").decode()


def as_text(key: str, value: Any, note: Note = warnings.warn) -> str:
    """The text of a value that is no more than a text, a number or a symbol."""
    formula = as_formula(key, value, note)
    if isinstance(formula, str):
        return formula
    if formula.root.branches or str(formula.root.head).startswith("#"):
        raise InputError(f"{key} cannot be a SymPy expression")
    return str(formula.root.head)


def parser_of(key: str, formula: Formula, language: Language) -> AnyParser:
    """What reads a formula in this language."""
    if isinstance(formula, Symbolic):
        return SymbolReader(key, formula, language)
    return Parser(key, formula, language)


def as_table(key: str, value: Any) -> dict[str, Formula]:
    """A table, with its names as text."""
    if not isinstance(value, Mapping):
        raise InputError(f"{key} must be a table of names and values, such as [{key}] in a file")
    table = {normalised(str(k)).strip(): as_formula(str(k)[:40], x) for k, x in value.items()}
    if len(table) != len(value):
        raise InputError(f"a name is given twice in {key}")
    return table


def as_names(key: str, value: Any) -> list[str]:
    """Distinct names, from a list, a symbol, or text with commas."""
    parts = re.split(r"[,\s]+", as_text(key, value)) if isinstance(value, Formula) else value
    if not isinstance(parts, list | tuple | set):
        raise InputError(f"{key} must be a list of names, not {type(value).__name__}")
    result = [name(plain_name(normalised(as_text(key, part)))) for part in parts if part != ""]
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
