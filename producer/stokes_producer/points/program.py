"""A computation as a list of operations, which runs on floats or on balls. Never rigorous."""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

from flint import arb

from stokes_checker.arithmetic.algebra import FUNCTIONS, Algebra, Value
from stokes_checker.arithmetic.numbers import Number


def operations_of(library: Any) -> dict[str, Callable[[Any, Any], Any]]:
    """The operations of a program, on two operands each, from `math` or from `arb`."""

    def unary(f: Callable[[Any], Any]) -> Callable[[Any, Any], Any]:
        return lambda x, _: f(x)

    table = {name: unary(getattr(library, name)) for name in FUNCTIONS}
    return table | {"+": operator.add, "*": operator.mul, "inverse": unary(lambda x: 1 / x)}


ON_FLOATS, ON_BALLS = operations_of(math), operations_of(arb)


class Symbol(Algebra):
    """The result of one operation of a program. Computing with it lengthens the program."""

    rank = 2

    def __init__(self, program: "Program", index: int) -> None:
        self.program, self.index = program, index

    def plus(self, other: Value) -> Value:
        return self if is_constant(other, 0) else self.program.operation("+", self, other)

    def times(self, other: Value) -> Value:
        if is_constant(other, 0):
            return Number(0)
        return self if is_constant(other, 1) else self.program.operation("*", self, other)

    def inverse(self) -> Value:
        return self.apply("inverse")

    def exp(self) -> Value:
        return self.apply("exp")

    def log(self) -> Value:
        return self.apply("log")

    def apply(self, name: str) -> Value:
        return self.program.operation(name, self, self)


def is_constant(x: Value, value: int) -> bool:
    """Whether x is exactly this number."""
    return not isinstance(x, Symbol) and (Number.of(x) - value).is_zero()


class Program:
    """Operations on n numbers, recorded once at the current precision, to be run many times."""

    def __init__(self, n: int, record: Callable[[list[Value]], list[Value]]) -> None:
        self.n = n
        self.constants: list[arb] = []  # Their indices count back from −1.
        self.operations: dict[tuple[str, int, int], int] = {}
        self.results = [self.index(y) for y in record([Symbol(self, j) for j in range(n)])]
        self.floats = [float(c) for c in reversed(self.constants)]

    def index(self, x: Value) -> int:
        """Where the value of a symbol or of a constant is."""
        if isinstance(x, Symbol):
            return x.index
        self.constants.append(arb(Number.of(x).re))
        return -len(self.constants)

    def operation(self, name: str, x: Value, y: Value) -> Symbol:
        """The result of an operation, which is recorded if it is new."""
        key = name, self.index(x), self.index(y)
        return Symbol(self, self.operations.setdefault(key, self.n + len(self.operations)))

    def __call__(self, x: Sequence[Any]) -> list[Any]:
        """The results, at the first n of these floats or balls. Floats raise outside a domain."""
        table, constants = (
            (ON_BALLS, self.constants[::-1]) if isinstance(x[0], arb) else (ON_FLOATS, self.floats)
        )
        memory = [*x[: self.n], *[0.0] * len(self.operations), *constants]
        for (name, i, j), k in self.operations.items():
            memory[k] = table[name](memory[i], memory[j])
        return [memory[i] for i in self.results]
