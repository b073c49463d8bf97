"""Expression trees and strangers' text, as they are printed."""

from flint import fmpq

from ..arithmetic.expressions.trees import Tree
from ..format.wire import Decimal
from .decimals import rounded

SUM, SIGN, PRODUCT, RAISED, ATOM = range(5)  # how tightly an expression binds


def printable(text: str) -> str:
    """Text from a stranger, with line breaks and control characters shown as escapes."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def number(x: fmpq, decimals: bool = True) -> str:
    """An exact number, as a decimal if it was typed as one."""
    return rounded(x, -x.q.bit_length(), up=True) if decimals and type(x) is Decimal else str(x)


def signed_sum(summands: list[str]) -> str:
    """The texts as a sum, in which a leading minus takes the place of the plus."""
    first, *others = summands
    return first + "".join(f" - {x[1:]}" if x[0] == "-" else f" + {x}" for x in others)


def formula(tree: Tree, least: int = SUM, decimals: bool = True) -> str:
    """A tree in the syntax of a model file, in brackets if it binds less tightly than `least`."""

    def show(branch: Tree, level: int) -> str:
        return formula(branch, level, decimals)

    if isinstance(tree, str):
        return tree
    if isinstance(tree, fmpq):
        text = number(tree, decimals)
        level = SIGN if tree < 0 else PRODUCT if "/" in text else ATOM
    else:
        operator, first, *others = tree
        if operator == "+":
            text, level = signed_sum([show(branch, SIGN) for branch in [first, *others]]), SUM
        elif operator == "-":
            text, level = "-" + show(first, PRODUCT), SIGN
        elif operator in ("*", "/"):
            nested = operator == "*" and isinstance(first, tuple) and first[0] == "*"
            parts = [show(first, RAISED if nested else PRODUCT), *(show(x, RAISED) for x in others)]
            text, level = operator.join(parts), PRODUCT
        elif operator == "^":
            text, level = f"{show(first, ATOM)}^{show(others[0], ATOM)}", RAISED
        else:
            text, level = f"{operator}({show(first, SUM)})", ATOM
    return text if level >= least else f"({text})"
