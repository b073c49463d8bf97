"""Expression trees."""

from collections.abc import Iterable, Iterator
from typing import Any

from flint import fmpq

Tree = fmpq | str | tuple[Any, ...]
"""A number, a name, or an operator followed by its branches. "-" has one branch, and negates."""


def nodes(root: Tree) -> Iterator[Tree]:
    """Every subtree, each after its branches."""
    for branch in root[1:] if isinstance(root, tuple) else ():
        yield from nodes(branch)
    yield root


def names(root: Tree) -> set[str]:
    """The names in a tree."""
    return {node for node in nodes(root) if isinstance(node, str)}


def total(*summands: Tree) -> Tree:
    """A sum, with the summands of an inner sum taken into it and with no 0."""
    flat = [y for x in summands for y in (x[1:] if isinstance(x, tuple) and x[0] == "+" else [x])]
    flat = [x for x in flat if x != 0]
    return ("+", *flat) if len(flat) > 1 else flat[0] if flat else fmpq(0)


def cost(node: Tree) -> int:
    """About how many operations on function balls a node takes, without those of its branches."""
    if not isinstance(node, tuple):
        return 0
    if node[0] in ("+", "-", "*"):
        return len(node) - 1
    return 4 if node[0] in ("/", "^") and node[2] in range(1, 9) else 24


def total_cost(roots: Iterable[Tree]) -> int:
    """The cost of all the nodes of these trees."""
    return sum(cost(node) for root in roots for node in nodes(root))
