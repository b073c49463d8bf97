"""A parsed expression multiplied out to exact rational terms, if it is a polynomial."""

from collections.abc import Callable

from flint import fmpq

from stokes_checker import limits
from stokes_checker.format.wire import Decimal

from .expression import Parser
from .language import Node
from .symbolic import SymbolReader

AnyParser = Parser | SymbolReader
Powers = tuple[int, ...]
Multiplied = dict[Powers, fmpq]
"""The non-zero coefficient of each product of powers of X, Y, Z, the parameter and mu."""

ONE: Powers = (0, 0, 0, 0, 0)
PARAMETER, MU = 3, 4
MAX_PRODUCTS = 400_000


class NotPolynomialError(Exception):
    """An expression that is no polynomial with rational coefficients, from this place on."""

    def __init__(self, parser: AnyParser, position: int) -> None:
        self.parser, self.position = parser, position


def variable(index: int) -> Multiplied:
    """One of the five variables."""
    return {tuple(1 if n == index else 0 for n in range(len(ONE))): fmpq(1)}


class Expander:
    """The terms of one text. `named` gives those of a name, or None if it is not rational."""

    def __init__(self, parser: AnyParser, named: Callable[[str], Multiplied | None]) -> None:
        self.parser, self.named, self.products = parser, named, 0
        self.decimals: set[fmpq] = set()
        self.origin: dict[Powers, int] = {}  # where each term of the outermost sum first appears
        root = parser.parse()
        total: Multiplied = {}
        for node in root.branches if root.head == "+" else [root]:
            for powers, coefficient in self.expand(node).items():
                self.accumulate(total, powers, coefficient, node.position)
                self.origin.setdefault(powers, node.position)
        self.terms = {key: Decimal(x) if abs(x) in self.decimals else x for key, x in total.items()}

    def expand(self, node: Node, depth: int = 1) -> Multiplied:
        """The terms of a node."""
        limits.bound("the depth of an expression", depth, 4 * limits.TREE_DEPTH)
        result: Multiplied = {}
        if not node.branches:
            terms = self.named(node.head) if isinstance(node.head, str) else {ONE: node.head}
            if terms is None:
                raise NotPolynomialError(self.parser, node.position)
            for powers, coefficient in terms.items():
                self.decimals |= {abs(coefficient)} if type(coefficient) is Decimal else set()
                self.accumulate(result, powers, coefficient, node.position)
            return result
        if node.head not in ("+", "-", "*", "/", "^"):
            raise NotPolynomialError(self.parser, node.position)
        parts = []
        for branch in node.branches:
            parts.append((self.expand(branch, depth + 1), branch.position))
        result, *_ = parts[0]
        if node.head == "-":
            return {powers: -coefficient for powers, coefficient in result.items()}
        for other, position in parts[1:]:
            if node.head == "+":
                for powers, coefficient in other.items():
                    self.accumulate(result, powers, coefficient, position)
            elif node.head == "^":
                result = self.power(result, self.constant(other, position), position)
            else:
                factor = other if node.head == "*" else self.reciprocal(other, position)
                result = self.multiply(result, factor, position)
        return result

    def constant(self, value: Multiplied, position: int) -> fmpq:
        """The value of an expansion that has no symbol."""
        if any(powers != ONE for powers in value):
            raise NotPolynomialError(self.parser, position)
        return value.get(ONE, fmpq(0))

    def reciprocal(self, value: Multiplied, position: int) -> Multiplied:
        """One over a number."""
        divisor = self.constant(value, position)
        if divisor == 0:
            self.parser.fail(position, "division by zero")
        return {ONE: 1 / divisor}

    def power(self, base: Multiplied, exponent: fmpq, position: int) -> Multiplied:
        """A whole power."""
        if exponent.q != 1:
            raise NotPolynomialError(self.parser, position)
        if abs(exponent) > limits.RATIONAL_BITS:
            problem = f"the exponent is too large; the degree limit is {limits.DEGREE}"
            self.parser.fail(position, problem)
        factor, result = self.reciprocal(base, position) if exponent < 0 else base, {ONE: fmpq(1)}
        for _ in range(abs(int(exponent.p))):
            result = self.multiply(result, factor, position)
        return result

    def multiply(self, left: Multiplied, right: Multiplied, position: int) -> Multiplied:
        """The product, if it is within the limits."""
        self.products += max(1, len(left) * len(right))
        if self.products > MAX_PRODUCTS:
            self.parser.fail(position, "the expression is too large to multiply out")
        result: Multiplied = {}
        for first, x in left.items():
            for second, y in right.items():
                powers = tuple(map(int.__add__, first, second))
                if max(sum(powers[:PARAMETER]), *powers) > limits.DEGREE:
                    self.parser.fail(position, f"the degree is past the limit of {limits.DEGREE}")
                self.accumulate(result, powers, x * y, position)
        return result

    def accumulate(self, total: Multiplied, powers: Powers, term: fmpq, position: int) -> None:
        """Add one term to an expansion."""
        value = total.pop(powers, 0) + term
        if value.height_bits() > limits.RATIONAL_BITS:
            problem = f"a coefficient needs more than {limits.RATIONAL_BITS} bits"
            self.parser.fail(position, problem)
        if value != 0:
            total[powers] = value
