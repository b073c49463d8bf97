"""Readers for expression trees, and for the names in them."""

import re
from collections.abc import Iterable
from typing import Any

from ... import limits
from ...arithmetic.algebra import FUNCTIONS
from ...arithmetic.expressions.trees import Tree, nodes
from ...refusal import InputError
from ..wire import Reader, array, integer, rational, text, unread

BRANCHES = {"/": 2, "^": 2, "-": 1} | dict.fromkeys(FUNCTIONS, 1)  # "+" and "*" have two or more.
NAME_LETTERS = "A-Za-zα-ξπ-ωϑϕϖϱϵΓΔΛΞΠΣΦΨΩ"  # without Θ, and without Greek that looks like Latin


def name(value: Any) -> str:
    """A name that prints as itself, and as no other name or symbol of a theorem."""
    if value == "π" or not re.fullmatch(
        f"[{NAME_LETTERS}][{NAME_LETTERS}0-9_]{{0,31}}", text(value)
    ):
        raise InputError(
            f"{value!r:.40} cannot be a name: use up to 32 Latin or Greek letters, digits and _,"
            " starting with a letter; Θ, π and Greek letters that look like Latin ones are taken"
        )
    return text(value)


def tree(value: Any, leaf: Reader[str] = name) -> Tree:
    """A tree, written as a list in which each operator follows its branches."""
    stack: list[tuple[Tree, int]] = []  # trees, with their depths
    for token in array(unread, 1, limits.TREE_NODES)(value):
        if type(token) is str:
            stack.append((leaf(token), 1))
        elif type(token) is list and len(token) == 2 and type(token[0]) is str:
            operator, count = token[0], integer(1, len(stack))(token[1])
            if not (count > 1 if operator in ("+", "*") else count == BRANCHES.get(operator)):
                raise InputError(f"there is no operator {operator!r:.20} with {count} branches")
            branches, depths = zip(*stack[-count:], strict=True)
            limits.bound("the depth of an expression", 1 + max(depths), limits.TREE_DEPTH)
            stack[-count:] = [((operator, *branches), 1 + max(depths))]
        else:
            stack.append((rational(token, limits.TREE_BITS), 1))
    if len(stack) != 1:
        raise InputError("an expression must be one tree")
    return stack[0][0]


def bound_nodes(roots: Iterable[Tree]) -> None:
    """Refuse expressions that together have too many nodes."""
    size = sum(1 for root in roots for _ in nodes(root))
    limits.bound("the number of nodes in the expressions", size, limits.TREE_NODES)
