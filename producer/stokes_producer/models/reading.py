"""`read_model`: from a file, a map string, a mapping or keywords to the checker's model."""

import os
import re
import warnings
from collections.abc import Mapping
from typing import Any

from stokes_checker import InputError, System
from stokes_checker.format.kinds import AnyModel
from stokes_checker.format.unfolding.trees import KEYS
from stokes_checker.keywords import naming_keywords
from stokes_checker.refusal import at
from stokes_checker.report.formulas import printable

from .capd import is_map_string, read_map_string
from .keywords import settled
from .modelfile import TABLES, normalise_keys, read_text, read_toml
from .normal_form import read_normal_form
from .system import Draft, finish
from .tables import read_tables
from .values import Formula, Note, as_names, as_table, as_text
from .xppaut import read_ode

ModelSource = str | os.PathLike[str] | Mapping[str, Any] | None
SYSTEM_KEYS = ["name", "solve", "along", "parameters", "point"]


def read_model(
    source: ModelSource = None, *, note: Note | None = warnings.warn, **values: Any
) -> AnyModel:
    """The model of a file, a map string or a mapping. `note` is told of what is dropped.

    Keywords override its keys, and the entries of its tables. `set` gives parameters and
    coordinates their values. `help(produce)` lists the keys.
    """
    with naming_keywords(note) as tell:
        return model_of(source, values, tell)


def model_of(source: ModelSource, values: dict[str, Any], note: Note) -> AnyModel:
    """The model of any source, with these keywords."""
    given = {"set": values.pop("set", None) or {}}
    given |= normalise_keys((key, value) for key, value in values.items() if value is not None)
    if source is None or isinstance(source, Mapping):
        base, keys = settled([normalise_keys((source or {}).items()), given], note, False)
        return completed_model(base, keys, note)
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"a model is a path, a map string or a mapping, not {type(source).__name__}"
        )
    if isinstance(source, str) and is_map_string(source) and not os.path.exists(source):
        (keys,) = settled([given], note, False)
        return completed_model(read_map_string(source), keys, note)
    path = os.fspath(source)
    with at(printable(path)):
        if not os.path.exists(path):
            refuse_an_example(path)
        text = read_text(path)
        if path.lower().endswith(".ode"):
            (keys,) = settled([given], note, False)
            return completed_model(read_ode(text, note, replaced_names(keys)), keys, note)
        found = read_map_string(text) if is_map_string(text) else read_toml(text)
        (keys,) = settled([given], note, isinstance(found, dict) and "equation" in found)
        return completed_model(found, keys, note)


def completed_model(base: Draft | dict[str, Any], keys: dict[str, Any], note: Note) -> AnyModel:
    """The model of a program or of a file's keys, after the keywords."""
    settings = as_table("set", keys.pop("set"))
    if isinstance(base, Draft):
        method = keys.pop("method", None)
        model: AnyModel = from_program(base, keys, settings)
    else:
        refuse_a_method_in_a_table(base)
        method = keys.pop("method", base.pop("method", None))
        model = from_keys(base, keys, settings, note)
    if method is None:
        return model
    from .method import with_method

    return with_method(model, method)


def refuse_a_method_in_a_table(keys: Mapping[str, Any]) -> None:
    """Refuse the line method = "contour" at the end of a file. A parameter may have that name."""
    tables = [table for table in keys.values() if isinstance(table, dict)]
    known = {name for table in tables for name in table}
    for value in (table.get("method") for table in tables):
        if isinstance(value, str) and re.fullmatch("[a-z]{4,}", value) and value not in known:
            raise InputError("method is inside a table; put it above the first table")


def refuse_an_example(path: str) -> None:
    """If a missing file has the name of an example, say how to get that."""
    from ..examples import examples

    if (name := os.path.basename(path).lower().removesuffix(".toml")) in examples():
        raise InputError(
            "cannot read the model file: there is no such file, but an example has this name;"
            f" stokes examples {name} > {name}.toml writes it"
        )


def from_keys(
    base: dict[str, Any], overrides: dict[str, Any], settings: dict[str, Formula], note: Note
) -> AnyModel:
    """The model for the keys of a TOML file."""
    for key in set(TABLES) & set(base) & set(overrides):
        overrides = overrides | {key: as_table(key, base[key]) | as_table(key, overrides[key])}
    keys = base | overrides
    if "equation" in keys:
        from .scalar.reading import read_scalar_keys

        return read_scalar_keys(keys, settings, note)
    for key in {"leading", "harmonic"} & set(keys):
        raise InputError(f"{key} goes only with a scalar equation, under the key equation")
    kinds = [key for key in ("equations", "inner") if key in keys]
    if not kinds:
        return read_normal_form(base, overrides, settings, note)
    draft = read_tables(keys)
    refuse_other_keys(keys, [kinds[0], *SYSTEM_KEYS, "let"], draft)
    return system_for(draft, keys, settings)


def from_program(draft: Draft, keys: dict[str, Any], settings: dict[str, Formula]) -> System:
    """The model for an .ode file or a map string, to which keywords can only give values."""
    refuse_other_keys(keys, SYSTEM_KEYS, draft)
    return system_for(draft, keys, given_values(keys, settings))


def given_values(keys: dict[str, Any], settings: dict[str, Formula]) -> dict[str, Formula]:
    """The values that keywords and --set give to such a model."""
    parameters, point = (as_table(key, keys.get(key, {})) for key in ("parameters", "point"))
    return parameters | point | settings


def replaced_names(keys: dict[str, Any]) -> list[str]:
    """The names whose values in a file the keywords replace or free."""
    settings = as_table("set", keys["set"])
    return [*given_values(keys, settings), *as_names("solve", keys.get("solve", []))]


def system_for(draft: Draft, keys: dict[str, Any], settings: dict[str, Formula]) -> System:
    """The draft, finished with the keys that every kind of system takes."""
    label, solve = as_text("name", keys.get("name", "")), as_names("solve", keys.get("solve", []))
    along = as_text("along", keys["along"]).strip() if "along" in keys else None
    return finish(draft, label, settings, solve, along)


def refuse_other_keys(keys: Mapping[str, Any], allowed: list[str], draft: Draft) -> None:
    """Refuse a key that belongs to another kind of model."""
    for key in (key for key in keys if key not in allowed):
        advice = "; only a polynomial normal form can be varied" if key == "vary" else ""
        if key in KEYS and draft.spelled(key) in draft.parameters:
            advice = f"; for its parameter, use --set {key}=VALUE"
        elif key in KEYS:
            advice = (
                f", which have no parameter {key}; declare one {draft.declared}, and then use"
                f" --set {key}=VALUE"
            )
        raise InputError(f"{key} does not go with this model's own equations{advice}")
