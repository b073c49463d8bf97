"""A vector field or an inner equation, from the tables of a model file."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from flint import fmpq

from stokes_checker import InputError
from stokes_checker.arithmetic.expressions.trees import Tree, names

from .language import AS_A_RECURRENCE, BUILTINS, Language
from .system import Draft
from .values import TOP_KEYS, Formula, as_table, parser_of

LEFT_SIDE = re.compile(r"(?P<slow>s\s*[*·\s]\s*)?(?:d(?P<d>\w+)\s*/\s*d[st]|(?P<x>\w+)\s*['′’]?)")


def read_tables(keys: Mapping[str, Any]) -> Draft:
    """The draft for [equations] or [inner], with [parameters], [let] and [point]."""
    is_inner = "inner" in keys
    kind = "inner" if is_inner else "equations"
    if is_inner:
        refuse_shifts(as_table(kind, keys[kind]))
    rows = [(*unknown(key, is_inner), text) for key, text in as_table(kind, keys[kind]).items()]
    variables = [x for x, _, _ in rows]
    parameters, let, point = (as_table(k, keys.get(k, {})) for k in ("parameters", "let", "point"))
    defined = [*variables, *parameters, *let]
    reserved = ["i", "s", "w"] if is_inner else []
    for x in defined:
        if x in reserved:
            raise InputError(f"in [inner], {x} is reserved: i² = −1 and w = 1/s")
        if x in TOP_KEYS[:3]:
            raise InputError(f"{x} is inside a table; put it above the first table")
    if len(set(defined)) != len(defined):
        twice = next(x for n, x in enumerate(defined) if x in defined[:n])
        raise InputError(f"{twice[:40]} is defined twice")
    if stray := [x for x in point if is_inner or x not in variables]:
        advice = "; put it above the first table" if stray[0] in TOP_KEYS else ""
        raise InputError(f"[point] has {stray[0][:40]!r}, which is no coordinate{advice}")

    def language_of(known: Iterable[str]) -> Language:
        return Language({x: x for x in known}, definitions=frozenset(let), is_complex=is_inner)

    def parsed(key: str, text: Formula, language: Language) -> Tree:
        tree = parser_of(key[:40], text, language).parse().tree()
        return in_w(key, tree) if is_inner else tree

    constants, everything = map(language_of, ([*parameters, *reserved[:1]], defined + reserved))
    given = {x: parsed(x, text, constants) for x, text in point.items()}
    return Draft(
        {x: parsed(x, text, everything) for x, _, text in rows},
        {x: parsed(x, text, constants) for x, text in parameters.items()},
        {x: parsed(x, text, everything) for x, text in let.items()},
        given if "point" in keys else None,
        slow=[x for x, slow, _ in rows if slow] if is_inner else None,
    )


def refuse_shifts(table: Mapping[str, Formula]) -> None:
    """Lead an inner equation with a shift, such as u(s+1), to the kind of model that has them."""
    for text in (x for row in table.items() for x in row if isinstance(x, str)):
        match = re.search(r"\b(\w+)\s*\(\s*s\s*[-+−]\s*[\d./]+\s*\)", text)
        if match and match[1] not in BUILTINS:
            raise InputError(f"[inner] has no shifts such as {match[0][:40]}; {AS_A_RECURRENCE}")


def unknown(key: str, is_inner: bool) -> tuple[str, bool]:
    """The unknown on the left side of an equation, and whether it is slow."""
    match = LEFT_SIDE.fullmatch(key)
    if not match or (match["slow"] and not is_inner):
        examples = 'y, or "s*v" for a slow one' if is_inner else "x"
        raise InputError(f"{key[:40]!r} is no left side: write the unknown, such as {examples}")
    return match["d"] or match["x"], bool(match["slow"])


def in_w(key: str, tree: Tree) -> Tree:
    """The tree with each division by a power of s as a product with w."""
    result = without_s(tree)
    if "s" in names(result):
        raise InputError(
            f"{key}: s may only divide as a whole power, as in y/s^2; write the rest in w = 1/s,"
            ' and an equation for s dv/ds under the key "s*v"'
        )
    return result


def without_s(tree: Tree) -> Tree:
    """The tree with the divisions by s that it shows replaced."""
    if not isinstance(tree, tuple):
        return tree
    operator, *branches = tree[0], *map(without_s, tree[1:])
    above, below = branches[0], branches[-1]
    if operator == "^" and isinstance(below, tuple) and below[0] == "-":
        above, below = fmpq(1), ("^", above, below[1])
    elif operator != "/":
        return operator, *branches
    power, rest = powers_of_s(below)
    if not power:
        return operator, *branches
    w = "w" if power == 1 else ("^", "w", fmpq(power))
    product = w if above == 1 else ("*", above, w)
    return product if rest is None else ("/", product, rest)


def powers_of_s(tree: Tree) -> tuple[int, Tree | None]:
    """A product as sⁿ times the rest, which is None if there is none."""
    if tree == "s":
        return 1, None
    if isinstance(tree, tuple) and tree[0] == "*":
        powers, factors = zip(*map(powers_of_s, tree[1:]), strict=True)
        rest = [factor for factor in factors if factor is not None]
        return sum(powers), ("*", *rest) if len(rest) > 1 else next(iter(rest), None)
    if isinstance(tree, tuple) and tree[0] == "^" and isinstance(n := tree[2], fmpq) and n.q == 1:
        power, base = powers_of_s(tree[1])
        return (power * int(n.p), None if base is None else ("^", base, n)) if n else (0, tree)
    return 0, tree
