"""From a model file, flags or keywords to the checker's exact `Model`."""

import os
import re
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpz

from stokes_checker import InputError, Model
from stokes_checker.format.model import Monomials, Parameter, validate, validate_name
from stokes_checker.refusal import at
from stokes_checker.report.theorem import formula, printable

from .expression import MU, ONE, PARAMETER, Parser, point_at
from .modelfile import normalise_keys, read_file

ModelSource = str | os.PathLike[str] | Mapping[str, Any] | None
DEFAULTS = {"name": "", "alpha": "1", "b": "1", "c": "0", "d": "1", "f": "0", "g": "0", "h": "0"}
FIXED = "the parameter may enter b, f, g and h, but not alpha, c, d or the Z^3 term of h"


def read_model(
    source: ModelSource = None, *, note: Callable[[str], None] = warnings.warn, **values: Any
) -> Model:
    """The model of a file or a mapping. Keywords override its keys; `note` is told of drops."""
    overrides = normalise_keys((key, value) for key, value in values.items() if value is not None)
    if source is None or isinstance(source, Mapping):
        return build(normalise_keys((source or {}).items()), overrides, note)
    with at(printable(os.fspath(source))):
        return build(read_file(source), overrides, note)


def build(base: dict[str, Any], overrides: dict[str, Any], note: Callable[[str], None]) -> Model:
    """Parse each key's text, and validate the whole."""
    given = {key: as_text(key, value) for key, value in (base | overrides).items()}
    vary = read_range(given["vary"]) if "vary" in given else None
    name = vary.name if vary else None
    if name == "b" and ("b" not in given or ("vary" in overrides and "b" not in overrides)):
        given["b"] = "b"
    texts = DEFAULTS | given
    alpha, c, d = (read_number(key, texts[key], name) for key in ("alpha", "c", "d"))
    for key, value in ("alpha", alpha), ("d", d):
        if value <= 0:
            point_at(key, texts[key], 0, f"{key} must be positive")
    b, f, g, h = (read_polynomial(key, texts[key], name, note) for key in "bfgh")
    return validate(Model(texts["name"], alpha, b, c, d, f, g, h, vary))


def as_text(key: str, value: Any) -> str:
    """The text of a value. A float stands for the decimal that Python prints for it."""
    if isinstance(value, bool) or not isinstance(value, str | int | float | Fraction | fmpq | fmpz):
        raise InputError(f"{key} must be a number or a string, not {type(value).__name__}")
    if type(value) is int:
        return str(fmpz(value))
    return str(value).encode(errors="replace").decode()


def read_number(key: str, text: str, parameter: str | None = None) -> fmpq:
    """An exact number, which may be written as an expression."""
    parser = Parser(key, text, parameter)
    expansion = parser.parse()
    for powers in expansion.keys() - {ONE}:
        parser.fail(
            parser.origin[powers], FIXED if powers[PARAMETER] else f"{key} must be a number"
        )
    return expansion.get(ONE, fmpq(0))


def read_polynomial(
    key: str, text: str, parameter: str | None, note: Callable[[str], None]
) -> Monomials:
    """The terms of b, f, g or h, less those in the unfolding parameter mu."""
    parser = Parser(key, text, parameter)
    kept: Monomials = {}
    dropped = []
    for powers, coefficient in parser.parse().items():
        i, j, k, n, mu = powers
        position, degree = parser.origin[powers], i + j + k + mu
        if key == "b" and degree:
            parser.fail(position, "b must not depend on X, Y, Z or mu")
        if key != "b" and degree < 3:
            problem = f"a term of degree {degree}; in normal form every term has degree 3 or more"
            parser.fail(position, problem)
        if n and (key, i, j, k, mu) == ("h", 0, 0, 3, 0):
            parser.fail(position, FIXED)
        if powers[MU]:
            factors = formula({(i, j, k, n): coefficient}, parameter or "")
            dropped.append(f"{factors}*mu".removeprefix("1*") + f"^{mu}" * (mu > 1))
        else:
            kept[i, j, k, n] = coefficient
    if dropped:
        shown = ", ".join(dropped[:8]) + ", …" * (len(dropped) > 8)
        note(f"dropped from {key}, as terms in mu do not reach the inner equation: {shown}")
    return kept


def read_range(text: str) -> Parameter:
    """A parameter and its range, from NAME=LO:HI."""
    match = re.fullmatch(r"([^=]*)=([^:]*):([^:]*)", text)
    if not match:
        point_at("vary", text, 0, "expected NAME=LO:HI, as in a=0:40")
    name = match[1].strip()
    if name.lower() in ("alpha", "α", "c", "d"):
        point_at("vary", text, 0, FIXED)
    validate_name(name)
    lo, hi = (read_number("the range in vary", end) for end in match.groups()[1:])
    return Parameter(name, lo, hi)
