"""The value of an expression tree, for every kind of number."""

from collections.abc import Callable, Hashable
from functools import reduce
from operator import add, methodcaller, mul

from flint import fmpq

from ... import limits
from ..algebra import HALF, Value
from ..numbers import Number
from .trees import Tree

INVERSE = methodcaller("inverse")
NEGATIVE = methodcaller("__neg__")


class Scope:
    """Values for names. An operation that recurs on the same operands is done once."""

    number: type[Number] = Number  # the kind of its constants

    def __init__(self, values: dict[str, Value]) -> None:
        self.values = values
        self.known: dict[Hashable, Value] = {}

    def once(self, operation: Callable[..., Value], *operands: Value) -> Value:
        """The operation's result. The operands are kept, so that their `id`s stay theirs."""
        key = operation, *map(id, operands)
        if key not in self.known:
            self.known[key] = operation(*operands), operands
        return self.known[key][0]

    def __call__(self, tree: Tree) -> Value:
        """The value of a tree. It returns only where each operation is proved analytic."""
        if isinstance(tree, str):
            return self.values[tree]
        if isinstance(tree, fmpq):
            return self.known.setdefault((tree.p, tree.q), self.number.of(tree))
        operator, (x, *others) = tree[0], [self(branch) for branch in tree[1:]]
        if operator == "+":
            return reduce(lambda a, b: self.once(add, a, b), others, x)
        if operator == "*":  # Constants come last, so that terms share their monomials.
            factors = sorted([x, *others], key=lambda factor: isinstance(factor, Number))
            return reduce(lambda a, b: self.once(mul, a, b), factors)
        if operator == "-":
            return self.once(NEGATIVE, x)
        if operator == "/":
            return self.once(mul, x, self.once(INVERSE, others[0]))
        if operator in ("^", "sqrt"):
            return self.power(x, others[0] if others else self(HALF))
        return self.once(function, x, operator)

    def power(self, x: Value, r: Value) -> Value:
        """xʳ: by products if r is exactly a whole number, and otherwise the principal power."""
        if not isinstance(r, Number):
            return (self.once(function, x, "log") * r).exp()
        if not (r.im == 0 and isinstance(r.re, fmpq) and r.re.q == 1):
            return self.once(type(x).power, x, r)
        limits.bound("a whole exponent", abs(int(r.re.p)), limits.POWER)
        return self.whole_power(x if r.re >= 0 else self.once(INVERSE, x), abs(int(r.re.p)))

    def whole_power(self, x: Value, n: int) -> Value:
        """xⁿ for n ≥ 0, by squaring."""
        if n < 2:
            return x if n else self.number.of(1)
        root = self.whole_power(x, n // 2)
        square = self.once(mul, root, root)
        return self.once(mul, square, x) if n % 2 else square


def function(x: Value, name: str) -> Value:
    """A named function of x."""
    return x.apply(name)
