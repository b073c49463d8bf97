"""SymPy's expressions, converted node by node. SymPy is never imported: only a caller who has
loaded it can give one of its objects."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn

from flint import fmpq

from stokes_checker import InputError, limits
from stokes_checker.arithmetic.algebra import FUNCTIONS
from stokes_checker.user_numbers import float_value

from .calls import is_matrix, is_sympy
from .expression import quotient
from .language import Language, Node
from .leaves import Leaves

IMAGINARY_UNIT, CIRCLE_CONSTANT = "#i", "#pi"  # No model can have these names.


@dataclass(frozen=True)
class Symbolic:
    """A converted expression, whose symbols are still to be looked up in a model."""

    root: Node


def converted(
    expression: Any, note: Callable[[str], None], leaves: Leaves, is_equation: bool = False
) -> Symbolic:
    """A SymPy expression, in the order in which SymPy prints it."""
    converter = Converter(note, leaves)
    if is_matrix(expression):
        raise InputError("a Matrix is no formula; give one of its entries, such as F[0]")
    try:
        if is_equation and is_sympy(expression, "Eq"):
            return Symbolic(branch("=", *map(converter.node, expression.args)))
        return Symbolic(converter.node(expression))
    except RecursionError:
        raise InputError("the expression is nested too deeply") from None


def branch(head: str | fmpq, *branches: Node) -> Node:
    """A node that has no place in any text."""
    return Node(head, 0, branches)


def product(factors: list[Node]) -> Node:
    """The product of any number of factors."""
    if len(factors) > 1:
        return branch("*", *factors)
    return factors[0] if factors else branch(fmpq(1))


class Converter:
    """Makes the nodes that the parser would make of the same formula."""

    def __init__(self, note: Callable[[str], None], leaves: Leaves) -> None:
        self.sympy: Any = sys.modules["sympy"]
        self.note, self.leaves, self.count = note, leaves, 0
        self.texts: dict[Any, str] = {}

    def node(self, x: Any) -> Node:
        """Any expression. One that SymPy holds once may be met many times, so each is counted."""
        self.count += 1
        limits.bound("the number of nodes in the expression", self.count, 10 * limits.TREE_NODES)
        is_derivative = is_sympy(x, "Derivative", "Subs")
        if self.leaves.has_name(x) or (is_derivative and self.leaves.is_scalar):
            return branch(self.leaves.in_formula(x))
        if is_derivative:
            raise InputError(
                f"SymPy's {type(x).__name__!r} is not supported in a right side; solve the"
                " equations for their first derivatives"
            )
        if x.is_Rational or x.is_Float:
            return branch("-", self.number(-x)) if x < 0 else self.number(x)
        if isinstance(x, self.sympy.Add):
            return self.sum(x)
        if isinstance(x, self.sympy.Mul):
            return self.fraction(self.in_order(x, x.as_ordered_factors))
        if isinstance(x, self.sympy.Pow):
            return self.fraction([x])
        if x is self.sympy.E:
            return branch("exp", branch(fmpq(1)))
        if x is self.sympy.I:
            return branch(IMAGINARY_UNIT)
        if x is self.sympy.pi:
            return branch(CIRCLE_CONSTANT)
        return self.function(x)

    def number(self, x: Any) -> Node:
        """A Rational or a Float that is not negative."""
        value = fmpq(int(x.p), int(x.q)) if x.is_Rational else float_value(x, self.note)
        limits.bound("a number's size in bits", value.height_bits(), limits.TREE_BITS)
        return branch(fmpq(value) if value.q == 1 else value)

    def sum(self, x: Any) -> Node:
        """A sum. Its terms are converted first, since SymPy takes long to order a huge one."""
        terms = {term: self.node(term) for term in x.args}
        return branch("+", *(terms[term] for term in self.in_order(x, x.as_ordered_terms)))

    def in_order(self, x: Any, as_printed: Callable[[], list[Any]]) -> list[Any]:
        """The terms or factors as SymPy prints them. Its order for a `Subs` depends on hidden
        dummies, and so on the run; there the order is that of the converted texts."""
        if not (self.leaves.is_scalar and x.has(self.sympy.Subs)):
            return as_printed()
        return sorted(x.args, key=lambda part: (not part.is_number, self.text_of(part)))

    def text_of(self, x: Any) -> str:
        """A text to sort by, which is made once for each expression, and with no note."""
        if x not in self.texts:
            quiet = Converter(lambda _: None, Leaves(lambda _: None, is_scalar=True))
            quiet.texts = self.texts
            self.texts[x] = repr(quiet.node(x))
        return self.texts[x]

    def fraction(self, factors: list[Any]) -> Node:
        """A product, with its sign in front and its negative powers below the line."""
        above, below, negative = [], [], False
        for x in factors:
            if (x.is_Rational or x.is_Float) and x < 0:
                x, negative = -x, not negative
            if x.is_Rational:
                above += [self.number(self.sympy.Integer(x.p))] if x.p != 1 else []
                below += [self.number(self.sympy.Integer(x.q))] if x.q != 1 else []
            elif not isinstance(x, self.sympy.Pow):
                above.append(self.node(x))
            elif (x.exp.is_Rational or x.exp.is_Float) and x.exp < 0:
                below.append(self.power(x.base, -x.exp))
            else:
                above.append(self.power(x.base, x.exp))
        size = quotient(product(above), product(below)) if below else product(above)
        return branch("-", size) if negative else size

    def power(self, base: Any, exponent: Any) -> Node:
        """A power, or a square root."""
        if exponent is self.sympy.S.One:
            return self.node(base)
        if exponent is self.sympy.S.Half:
            return branch("sqrt", self.node(base))
        return branch("^", self.node(base), self.node(exponent))

    def function(self, x: Any) -> Node:
        """One of the checker's functions. A user's own Function("sin") is none of them."""
        name = type(x).__name__
        if name in FUNCTIONS and x.func is getattr(self.sympy, name) and len(x.args) == 1:
            return branch(name, self.node(x.args[0]))
        if x.func is self.sympy.log:  # with a base
            return quotient(*(branch("log", self.node(argument)) for argument in x.args))
        if isinstance(x, self.sympy.logic.boolalg.BooleanAtom):
            raise InputError(f"SymPy has already decided that this is {x}, so no formula is left")
        if not x.args:
            raise InputError(f"SymPy's {str(x)!r:.40} is not supported; use I, E, pi and numbers")
        known = ", ".join(FUNCTIONS)
        raise InputError(f"SymPy's {name!r:.40} is not supported; the functions are {known}")


class SymbolReader:
    """Stands in for the `Parser` of a text: it gives each symbol its meaning in a model."""

    def __init__(self, key: str, given: Symbolic, language: Language) -> None:
        self.key, self.root, self.language = key, given.root, language

    def fail(self, position: int, problem: str) -> NoReturn:
        """Refuse the expression, which has no text to point into."""
        raise InputError(f"{self.key}: {problem}")

    def parse(self) -> Node:
        """The whole expression."""
        return self.resolved(self.root, 1)

    def resolved(self, node: Node, depth: int) -> Node:
        """A copy with the model's own names."""
        limits.bound("the depth of an expression", depth, limits.TREE_DEPTH)
        if isinstance(node.head, str) and not node.branches:
            return self.meaning(node.head)
        return branch(node.head, *(self.resolved(x, depth + 1) for x in node.branches))

    def meaning(self, word: str) -> Node:
        """A symbol or a constant. SymPy's I and pi are never a model's own i and pi."""
        names = self.language.names
        if word == IMAGINARY_UNIT:
            if not self.language.is_complex:
                self.fail(0, "I is not real, and only an inner or a scalar equation may be complex")
            return branch("i")
        if word == CIRCLE_CONSTANT:
            four_atan_1 = branch("*", branch(fmpq(4)), branch("atan", branch(fmpq(1))))
            return four_atan_1 if "pi" in names else branch("pi")
        spelling = word.lower() if self.language.any_case else word
        if spelling not in names:
            advice = self.language.advice.get(spelling, self.language.known_names)
            self.fail(0, f"unknown symbol {word[:30]!r}; {advice}")
        return branch(names[spelling])
