"""From what a file says to the checker's `System`: the same steps for every kind of file."""

import textwrap
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import NoReturn

from flint import fmpq

from stokes_checker import InputError, System, limits
from stokes_checker.arithmetic.expressions.trees import Tree, names
from stokes_checker.format.expressions.trees import name
from stokes_checker.format.systems.reading import validate_system

from .language import Language
from .values import Formula, parser_of


@dataclass
class Draft:
    """A system as its file states it. A parameter with no value has None."""

    equations: dict[str, Tree]
    parameters: dict[str, Tree | None] = field(default_factory=dict)
    let: dict[str, Tree] = field(default_factory=dict)
    point: dict[str, Tree] | None = None  # exact, with 0 for what is left out
    initial: dict[str, Tree] = field(default_factory=dict)  # a guess at the point
    slow: list[str] | None = None  # None for a vector field
    any_case: bool = False
    origin_by_default: bool = True  # for the coordinates that are not set, if some are
    declared: str = "under [parameters]"  # where such a file declares a parameter

    def spelled(self, given: str) -> str:
        """The model's own spelling of a name."""
        same = (x for x in [*self.parameters, *self.equations] if x.lower() == given.lower())
        return next(same, given) if self.any_case else given


def finish(
    draft: Draft, label: str, settings: Mapping[str, Formula], solve: list[str], along: str | None
) -> System:
    """The system, with the `settings` of --set, and with the parameters in `solve` freed."""
    is_field = draft.slow is None
    for word in [*draft.parameters, *draft.let, *draft.equations]:
        name(word)
    if is_field and not 3 <= len(draft.equations) <= limits.UNKNOWNS:
        refuse_variables(draft.equations)
    parameters, coordinates = apply_settings(draft, settings)
    solve = [draft.spelled(x) for x in solve]
    used = needed(draft.equations.values(), parameters | draft.let)
    for x in solve:
        if x not in parameters or x not in used or solve.count(x) > 1:
            known = ", ".join(x for x in parameters if x in used) or "none"
            raise InputError(f"cannot solve for {x}; the parameters in the equations are {known}")
    fixed = used - set(solve)
    if missing := [x for x in parameters if parameters[x] is None and x in fixed]:
        raise InputError(f"the parameter {missing[0]} has no value: give --set {missing[0]}=VALUE")
    parameters = in_order({x: v for x, v in parameters.items() if v is not None or x in solve})

    zeros: dict[str, Tree] = dict.fromkeys(draft.equations, fmpq(0))
    if draft.point is not None or (coordinates and draft.origin_by_default and not solve):
        coordinates = zeros | (draft.point or {}) | coordinates
    guesses = draft.initial | {x: tree for x in solve if (tree := parameters[x]) is not None}
    guesses |= coordinates if solve else {}
    point = {x: None if solve else coordinates.get(x) for x in draft.equations if is_field}
    system = System(
        name=label,
        parameters={x: None if x in solve else tree for x, tree in parameters.items()},
        let={x: tree for x, tree in draft.let.items() if x in used},
        equations=draft.equations,
        slow=draft.slow or [],
        point=point,
        along=along and draft.spelled(along),
        solve=[x for x in parameters if x in solve],
        guesses=guesses,
    )
    return validate_system(system)


def refuse_variables(variables: Collection[str]) -> NoReturn:
    """Refuse a vector field with too few or too many variables."""
    listed = textwrap.shorten(", ".join(variables), 200, placeholder=" …")
    allowed = "at least three" if len(variables) < 3 else f"at most {limits.UNKNOWNS}"
    raise InputError(
        f"a vector field needs {allowed} variables, not {len(variables)}:"
        f" {listed or 'it has no equation'}"
    )


def apply_settings(
    draft: Draft, settings: Mapping[str, Formula]
) -> tuple[dict[str, Tree | None], dict[str, Tree]]:
    """The parameters after --set, and the coordinates that it gives."""
    parameters, coordinates = dict(draft.parameters), {}
    spellings = {x.lower() if draft.any_case else x: x for x in parameters}
    spellings |= {} if draft.slow is None else {"i": "i"}
    language = Language(spellings, any_case=draft.any_case, is_complex=draft.slow is not None)
    if len({draft.spelled(given) for given in settings}) != len(settings):
        raise InputError("a name is set twice")
    for given, text in settings.items():
        x = draft.spelled(given)
        tree = parser_of(x[:40], text, language).parse().tree()
        if x in parameters:
            parameters[x] = tree
        elif x in draft.equations and draft.slow is None:
            coordinates[x] = tree
        else:
            known = ", ".join([*parameters, *(draft.equations if draft.slow is None else [])])
            raise InputError(
                f"cannot set {given[:40]!r}; the names are {known[:200] or 'none'};"
                f" a new parameter must be declared {draft.declared}"
            )
    return parameters, coordinates


def needed(roots: Iterable[Tree], definitions: Mapping[str, Tree | None]) -> set[str]:
    """The names that the trees use, directly or through definitions."""
    found: set[str] = set()
    todo = list(roots)
    while todo:
        new = names(todo.pop()) - found
        found |= new
        todo += [tree for x in new if (tree := definitions.get(x)) is not None]
    return found


def in_order(table: Mapping[str, Tree | None]) -> dict[str, Tree | None]:
    """The definitions, each after those that it uses, and otherwise as they were given."""
    limits.bound("the number of definitions", len(table), limits.TREE_NODES)
    uses = {x: set() if v is None else names(v) & table.keys() for x, v in table.items()}
    place = {x: n for n, x in enumerate(table)}
    if all(place[y] < place[x] for x in table for y in uses[x]):
        return dict(table)
    try:
        order = TopologicalSorter({x: sorted(uses[x]) for x in table}).static_order()
        return {x: table[x] for x in order}
    except CycleError as error:
        raise InputError(f"a definition is circular: {' → '.join(error.args[1][:12])}") from None
