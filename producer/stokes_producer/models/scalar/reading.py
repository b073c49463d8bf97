"""A scalar equation, from the keys of a model file."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from flint import ctx, fmpq

from stokes_checker import InputError, StokesError, limits
from stokes_checker.arithmetic.expressions.trees import Tree, names, nodes
from stokes_checker.format.expressions.trees import name
from stokes_checker.format.scalar.equation import ScalarEquation, Start
from stokes_checker.format.scalar.reading import RESERVED, validate_scalar
from stokes_checker.refusal import at
from stokes_checker.report.formulas import formula

from ..language import Language
from ..system import in_order, needed
from ..tables import without_s
from ..values import TOP_KEYS, Formula, Note, as_formula, as_table, as_text, parser_of
from .balance import balances, logarithm_unit, own_root, rescaled
from .completion import UnbalancedError, completed
from .exact import series_tree
from .leading import Leading, leading_of, parameter_scope, renamed, typed
from .syntax import SCALAR_ADVICE, parsed, refuse_sequences, unknown_of, words_in

SCALAR_KEYS = ("name", "equation", "leading", "harmonic", "parameters", "let")
EXACT_STEPS = 2**22  # for finding a start, which is a few seconds
EXACT_PRECISION = 256
NO_START = Start(1, fmpq(2), None, fmpq(0), fmpq(0))


def read_scalar_keys(
    keys: Mapping[str, Any], settings: Mapping[str, Formula], note: Note
) -> ScalarEquation:
    """The equation, with the start that its leading term has, or that dominant balance gives."""
    for key in (key for key in keys if key not in SCALAR_KEYS):
        advice = f"; for a parameter, use --set {key}=VALUE" if key not in TOP_KEYS else ""
        raise InputError(f"{key} does not go with a scalar equation{advice}")
    model = validate_scalar(equation_of(keys, settings))
    with ctx.workprec(EXACT_PRECISION), limits.METER.allowing(EXACT_STEPS):
        if "leading" in keys:
            start = typed_start(model, as_formula("leading", keys["leading"]))
        else:
            start = found_start(model, note)
    return validate_scalar(model._replace(start=start))


def equation_of(keys: Mapping[str, Any], settings: Mapping[str, Formula]) -> ScalarEquation:
    """The model, with no start yet."""
    equation = as_formula("equation", keys["equation"])
    parameters, let = (as_table(key, keys.get(key, {})) for key in ("parameters", "let"))
    formulas = {"equation": equation} | let
    for key, text in formulas.items():
        refuse_sequences(key[:40], text)
    words = {word for text in [*formulas.values(), *parameters.values()] for word in words_in(text)}
    for x in settings:  # An equation from the command line has no table to declare a parameter in.
        if x in let or not (x in parameters or x in words):
            raise InputError(f"cannot set {x[:40]!r}: it is no parameter of the equation")
    parameters |= settings
    for x in [*parameters, *let]:
        if x in (*SCALAR_KEYS[:4], "method"):
            raise InputError(f"{x} is inside a table; put it above the first table")
        if name(x) in RESERVED:
            raise InputError(
                f"in a scalar equation, {x} is reserved: i² = −1, w = 1/s, t is the angle"
            )
    unknown = name(unknown_of(formulas.values(), [*parameters, *let]))

    def read(key: str, text: Formula) -> Tree:
        tree = without_s(parsed(key[:40], text, unknown, [*parameters, *let, *"istw"], let))
        if "s" in names(tree):
            raise InputError(
                f"{key[:40]}: s may only divide as a whole power, as in {unknown}/s^2;"
                " write the rest in w = 1/s"
            )
        return tree

    constants = Language({x: x for x in [*parameters, "i"]}, advice=SCALAR_ADVICE, is_complex=True)
    values = {x: parser_of(x, text, constants).parse().tree() for x, text in parameters.items()}
    whole, definitions = read("equation", equation), {x: read(x, text) for x, text in let.items()}
    left, right = whole[1:] if isinstance(whole, tuple) and whole[0] == "=" else (whole, fmpq(0))
    used = needed([left, right], definitions)
    model = ScalarEquation(
        name=as_text("name", keys.get("name", "")),
        unknown=unknown,
        parameters={x: tree for x, tree in in_order(values).items() if tree is not None},
        let={x: tree for x, tree in definitions.items() if x in used},
        left=left,
        right=right,
        start=NO_START,
        harmonic=harmonic_of(keys["harmonic"]) if "harmonic" in keys else None,
    )
    if any(isinstance(x, tuple) and x[0] == "=" for tree in model.trees for x in nodes(tree)):
        raise InputError("only the equation may have an equals sign, and only one")
    return respelled(model)


def respelled(model: ScalarEquation) -> ScalarEquation:
    """The model with each atom under its one name."""
    has_angle = model.has_angle
    new = {x: atom.spelled(model.unknown, has_angle) for x, atom in model.atoms.items()}
    return model._replace(
        let={x: renamed(tree, new) for x, tree in model.let.items()},
        left=renamed(model.left, new),
        right=renamed(model.right, new),
    )


def harmonic_of(value: Any) -> int:
    """n*."""
    text = as_text("harmonic", value).strip().replace("−", "-")
    if not re.fullmatch(r"[-+]?[0-9]{1,4}", text) or abs(int(text)) > limits.HARMONIC:
        raise InputError(f"harmonic must be a whole number, of size at most {limits.HARMONIC}")
    return int(text)


def shown(leading: Leading) -> str:
    """A leading term as it would be typed."""
    terms = series_tree(leading.u, leading.root)
    return formula(NO_START._replace(logarithm=leading.logarithm, terms=terms).tree)


def found_start(model: ScalarEquation, note: Note) -> Start:
    """The start of the first leading term that fits."""
    if not (found := balances(model)):
        raise InputError(
            "no leading term was found: no exact multiple of a power of w, and no logarithm,"
            f" balances the equation near {model.unknown} = 0, and it has no forcing; give one with"
            " --leading"
        )
    first, *others = found
    try:
        start = completed(model, first)
    except UnbalancedError as error:
        raise InputError(
            f"no leading term was found: {shown(first)} does not balance, as {error}; give one with"
            " --leading"
        ) from None
    if others:
        listed = ", ".join(map(shown, others))
        note(f"the leading term is taken as {shown(first)}; --leading could also be {listed}")
    return start


def typed_start(model: ScalarEquation, text: Formula) -> Start:
    """The start of a typed leading term. If that does not balance, say which one does."""
    known = [*model.parameters, *"isw", *("t" if model.has_angle else "")]
    on_words = SCALAR_ADVICE | {"t": "the equation has no angle"}
    language = Language({x: x for x in known}, advice=on_words, is_complex=True)
    tree = parser_of("leading", text, language).parse().tree()
    unit, _ = logarithm_unit(model) or (None, [])
    with at("leading"):
        leading = leading_of(typed(tree, parameter_scope(model)), own_root(model), unit)
    try:
        return completed(model, leading)
    except UnbalancedError as error:
        better = better_leading(model, leading)
        advice = f"; {' or '.join(map(shown, better[:4]))} does" if better else f", as {error}"
        raise InputError(f"the leading term {shown(leading)} does not balance{advice}") from None


def better_leading(model: ScalarEquation, leading: Leading) -> list[Leading]:
    """Leading terms that balance: of the typed shape if there are any."""
    with suppress(StokesError):
        if found := rescaled(model, leading):
            return found
    with suppress(StokesError):
        return [x for x in balances(model) if x.logarithm or x.u.terms]
    return []
