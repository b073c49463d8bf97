"""A normal form, from the keys alpha to h: a polynomial `Model`, or else a vector field."""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from flint import ctx, fmpq

from stokes_checker import InputError, Model, System
from stokes_checker.arithmetic.expressions.duals import mixed
from stokes_checker.arithmetic.expressions.linear import identity
from stokes_checker.arithmetic.expressions.trees import Tree
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.format.expressions.trees import name
from stokes_checker.format.normal_form.model import Monomials, Parameter, validate, validate_name
from stokes_checker.format.unfolding.field import as_field
from stokes_checker.format.unfolding.trees import KEYS, polynomial_tree
from stokes_checker.problems.systems.values import bind, scope_of
from stokes_checker.refusal import at
from stokes_checker.report.formulas import formula

from .expansion import (
    MU,
    ONE,
    PARAMETER,
    AnyParser,
    Expander,
    Multiplied,
    NotPolynomialError,
    variable,
)
from .expression import point_at
from .language import Language
from .system import Draft, finish, in_order, needed
from .values import TOP_KEYS, Formula, Note, as_formula, as_table, as_text, parser_of, read_number

DEFAULTS = {"name": "", "alpha": "1", "b": "1", "c": "0", "d": "1", "f": "0", "g": "0", "h": "0"}
FIXED = "the parameter may enter b, f, g and h, but not alpha, c, d or the Z^3 term of h"
LOW_DEGREE = "in normal form every term has degree 3 or more"
SPELLINGS = {"X": "X", "x": "X", "Y": "Y", "y": "Y", "Z": "Z", "z": "Z"}
SPELLINGS |= dict.fromkeys(("mu", "Mu", "MU", "μ"), "mu")


def read_normal_form(
    base: dict[str, Any], overrides: dict[str, Any], settings: dict[str, Formula], note: Note
) -> Model | System:
    """The model for a file's keys, after the options that override them."""
    keys = base | overrides
    if misplaced := [key for key in ("solve", "point") if keys.get(key)]:
        raise InputError(f"a normal form has its point at the origin: {misplaced[0]} is not for it")
    parameters, let = (as_table(key, keys.get(key, {})) for key in ("parameters", "let"))
    given = {key: as_formula(key, keys[key]) for key in DEFAULTS if key in keys}
    for x, text in settings.items():
        if x not in parameters and x not in KEYS[:4]:
            raise InputError(
                f"cannot set {x[:40]!r}: it is no parameter of this normal form;"
                " a new one must be declared under [parameters]"
            )
        (parameters if x in parameters else given)[x] = text
    vary = read_range(as_text("vary", keys["vary"])) if "vary" in keys else None
    if (
        vary
        and vary.name == "b"
        and ("b" not in given or ("vary" in overrides and "b" not in overrides))
    ):
        given["b"] = "b"
    if vary and vary.name in settings:
        raise InputError(f"{vary.name} is both set and varied")
    parameters.pop(vary.name if vary else "", None)
    for x in map(name, [*parameters, *let]):
        if x in ("X", "Y", "Z") or x in parameters.keys() & let.keys():
            raise InputError(f"{x} is defined twice")
        if x in TOP_KEYS:
            raise InputError(f"{x} is inside a table; put it above the first table")
        if x in KEYS and x not in given:
            raise InputError(f'{x} is also a key of the normal form: add {x} = "{x}", or rename it')
    reader = KeyTexts(DEFAULTS | given, parameters, let, vary)
    for x in (x for x in reader.definitions if x not in reader.used):
        if x.lower().replace("α", "alpha") in [*KEYS, *TOP_KEYS]:
            raise InputError(f"{x} is in a table, but no key uses it; put it above the first table")
        note(f"{x} is defined, but not used")
    along = as_text("along", keys["along"]).upper() if "along" in keys else None
    try:
        model = reader.polynomial(note)
        if model.alpha > 0 and model.d > 0 and along is None:
            return validate(model)
    except NotPolynomialError as error:
        if vary:
            error.parser.fail(error.position, "not a polynomial with rational coefficients")
    if vary:
        raise InputError("in a family, alpha and d must be positive, and along does not apply")
    return reader.vector_field(along, note)


class KeyTexts:
    """The texts of a normal form, with the names that they may use."""

    def __init__(
        self,
        texts: Mapping[str, Formula],
        parameters: Mapping[str, Formula],
        let: Mapping[str, Formula],
        vary: Parameter | None,
    ) -> None:
        self.texts, self.vary, self.parameters, self.let = texts, vary, parameters, let
        self.label = as_text("name", texts["name"])
        self.definitions = {**parameters, **let}
        own = [*self.definitions, *([vary.name] if vary else [])]
        spellings = {word: x for word, x in SPELLINGS.items() if x not in own or word == x}
        spellings |= {x: x for x in own}
        self.language = Language(spellings, joined=True, definitions=frozenset(let))
        self.known = {x: variable(n) for n, x in enumerate("XYZ")} | {"mu": variable(MU)}
        self.known |= {vary.name: variable(PARAMETER)} if vary else {}

    @cached_property
    def used(self) -> list[str]:
        """The definitions that the keys use, each after those that it uses itself."""
        trees = {x: self.tree(x, text) for x, text in self.definitions.items()}
        found = needed((self.tree(key, self.texts[key]) for key in KEYS), trees) if trees else set()
        return [x for x in in_order(trees) if x in found]

    def parser(self, key: str, text: Formula) -> AnyParser:
        """What reads a text, and can refuse it."""
        return parser_of(key, text, self.language)

    def tree(self, key: str, text: Formula) -> Tree:
        """A text, as it was typed."""
        return self.parser(key, text).parse().tree()

    def expanded(self, key: str, text: Formula) -> Expander:
        """A text, multiplied out."""
        return Expander(self.parser(key, text), self.known.get)

    def polynomial(self, note: Note) -> Model:
        """The model, if it is polynomial and rational. It is not yet validated."""
        for x in self.used:
            self.known[x] = self.expanded(x, self.definitions[x]).terms
        terms = {key: self.expanded(key, self.texts[key]) for key in KEYS}
        alpha, c, d = (constant(key, terms[key]) for key in ("alpha", "c", "d"))
        if alpha == 0:
            terms["alpha"].parser.fail(0, "alpha must not be 0")
        b, f, g, h = (self.monomials(key, terms[key], note) for key in "bfgh")
        return Model(self.label, alpha, b, c, d, f, g, h, self.vary)

    def monomials(self, key: str, expanded: Expander, note: Note) -> Monomials:
        """The terms of b, f, g or h, less those in the unfolding parameter mu."""
        kept: Monomials = {}
        dropped = []
        for powers, coefficient in expanded.terms.items():
            i, j, k, n, mu = powers
            position, degree = expanded.origin[powers], i + j + k + mu
            if key == "b" and degree:
                expanded.parser.fail(position, "b must not depend on X, Y, Z or mu")
            if key != "b" and degree < 3:
                expanded.parser.fail(position, f"a term of degree {degree}; {LOW_DEGREE}")
            if n and (key, i, j, k, mu) == ("h", 0, 0, 3, 0):
                expanded.parser.fail(position, FIXED)
            if mu:
                term = polynomial_tree(
                    {(i, j, k, n): coefficient}, self.vary.name if self.vary else ""
                )
                power = f"mu^{mu}" if mu > 1 else "mu"
                dropped.append(f"{formula(term)}*{power}".removeprefix("1*"))
            else:
                kept[i, j, k, n] = coefficient
        if dropped:
            shown = ", ".join([*dropped[:8], "…"] if len(dropped) > 8 else dropped)
            note(f"dropped from {key}, as terms in mu do not reach the inner equation: {shown}")
        return kept

    def vector_field(self, along: str | None, note: Note) -> System:
        """The normal form as a vector field in X, Y, Z."""
        trees = {key: self.tree(key, self.texts[key]) for key in KEYS}
        parameters: dict[str, Tree | None] = {
            x: self.tree(x, t) for x, t in self.parameters.items()
        }
        let = {x: self.tree(x, text) for x, text in self.let.items()}
        for key in KEYS[:4]:
            if needed([trees[key]], parameters | let) & {"X", "Y", "Z"}:
                self.parser(key, self.texts[key]).fail(0, f"{key} must be a number")
        if "mu" in needed(trees.values(), parameters | let) - set(self.definitions):
            note("mu is set to 0, as terms in mu do not reach the inner equation")
            parameters["mu"] = fmpq(0)

        def system(equations: dict[str, Tree]) -> System:
            return finish(Draft(equations, parameters, let, {}), self.label, {}, [], along)

        for key in "fgh":
            with at(key), ctx.workprec(256):
                refuse_low_degree(system({"X": trees[key], "Y": fmpq(0), "Z": fmpq(0)}))
        return system(as_field("", trees).equations)


def refuse_low_degree(system: System) -> None:
    """Refuse a first equation whose Taylor series has a term of degree below 3."""
    values, still = bind(system, []), [Number(0)] * len(system.parameters)
    axes = [still + unit for unit in identity(3)]

    def first(x: list[Any]) -> list[Any]:
        return [scope_of(system, dict(zip(system.values, x, strict=True)))(system.equations["X"])]

    linear = [mixed(first, values, u)[0] for u in axes]
    quadratic = [mixed(first, values, u, v)[0] for u in axes for v in axes]
    for degree, terms in enumerate([first(values), linear, quadratic]):
        if any(term.is_nonzero() for term in terms):
            raise InputError(f"a term of degree {degree}; {LOW_DEGREE}, or use [equations]")


def constant(key: str, expanded: Expander) -> fmpq:
    """The value of alpha, c or d."""
    terms: Multiplied = expanded.terms
    for powers in terms.keys() - {ONE}:
        problem = FIXED if powers[PARAMETER] else f"{key} must be a number"
        expanded.parser.fail(expanded.origin[powers], problem)
    return terms.get(ONE, fmpq(0))


def read_range(text: str) -> Parameter:
    """A parameter and its range, from NAME=LO:HI."""
    if text.count("=") > 1 or re.match(r"\s*\w+\s*[,;]\s*\w+\s*=", text):
        point_at("vary", text, text.rindex("="), "a family has only one parameter")
    match = re.fullmatch(r"([^=]*)=([^:]*):([^:]*)", text)
    if not match:
        point_at("vary", text, 0, "expected NAME=LO:HI, as in a=0:40")
    parameter = match[1].strip()
    if parameter.lower() in ("alpha", "α", "c", "d"):
        point_at("vary", text, 0, FIXED)
    validate_name(parameter)
    lo, hi = (read_number("the range in vary", end) for end in match.groups()[1:])
    return Parameter(parameter, lo, hi)
