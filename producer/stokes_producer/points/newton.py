"""The Hopf-zero conditions as a list of operations, and Newton's method on them. Never rigorous."""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from flint import arb, arb_mat, ctx

from stokes_checker import System
from stokes_checker.arithmetic.algebra import FUNCTIONS, Algebra, Value
from stokes_checker.arithmetic.duals import derivatives
from stokes_checker.arithmetic.linear import dot, identity, transpose
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.problems.point import conditions, jacobian
from stokes_checker.problems.values import bind

ROUGH_STEPS = 80  # A multiple root gains only a fraction of a bit a step.
ROUGH_ACCURACY, FLOAT_DAMPING = 1e-7, -36
LONGEST_STEP, LARGEST = 2, 1e12
NEGLIGIBLE = 1e-18


def operations_of(library: Any) -> dict[str, Callable[[Any, Any], Any]]:
    """The operations of a program, on two operands each, from `math` or from `arb`."""

    def unary(f: Callable[[Any], Any]) -> Callable[[Any, Any], Any]:
        return lambda x, _: f(x)

    table = {name: unary(getattr(library, name)) for name in FUNCTIONS}
    return table | {"+": operator.add, "*": operator.mul, "inverse": unary(lambda x: 1 / x)}


ON_FLOATS, ON_BALLS = operations_of(math), operations_of(arb)


class Symbol(Algebra):
    """The result of one operation of a program. Computing with it lengthens the program."""

    rank = 1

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


class Values(NamedTuple):
    """The five conditions at a point, their gradients, and α²."""

    G: list[Any]
    DG: list[list[Any]]
    alpha_squared: Any


class Program:
    """The conditions of a system, recorded once at the current precision, to be run many times."""

    def __init__(self, system: System) -> None:
        self.n = len(system.unknowns)
        self.constants: list[arb] = []  # Their indices count back from −1.
        self.operations: dict[tuple[str, int, int], int] = {}
        x = [Symbol(self, j) for j in range(self.n)]
        A = jacobian(system, bind(system, x))
        trace = sum(dot(row, column) for row, column in zip(A, transpose(A), strict=True))
        gradients = derivatives(lambda y: conditions(system, y), x, identity(self.n))
        results = [*conditions(system, x), *(y for row in gradients for y in row), trace]
        self.results = [self.index(y) for y in results]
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

    def __call__(self, x: Sequence[Any]) -> Values:
        """The values at a point of floats or of balls. Floats raise outside a function's domain."""
        table, constants = (
            (ON_BALLS, self.constants[::-1]) if isinstance(x[0], arb) else (ON_FLOATS, self.floats)
        )
        memory = [*x, *[0.0] * len(self.operations), *constants]
        for (name, i, j), k in self.operations.items():
            memory[k] = table[name](memory[i], memory[j])
        *flat, trace = (memory[i] for i in self.results)
        return Values(flat[:5], [flat[5 + j * self.n :][: self.n] for j in range(5)], -trace / 2)


def newton_step(values: Values, x: Sequence[Any], damping: int) -> tuple[list[arb], arb]:
    """The least-squares step, in which what is below 2^damping does not count; and how far x
    seems to be from a solution. Each is relative to 1 + |x|."""
    sizes = [1 + abs(arb(y)) for y in x]
    rows, right, miss = [], [], arb(0)
    for G, gradient in zip(values.G, values.DG, strict=True):
        row = [size * y for size, y in zip(sizes, gradient, strict=True)]
        norm = sum(map(abs, row), abs(arb(G)) * arb((1, damping))).mid()
        if not norm.is_zero():
            rows.append([(y / norm).mid() for y in row])
            right.append([(G / norm).mid()])
            miss += abs(right[-1][0])
    if not rows:
        return [arb(0)] * len(x), miss
    J = arb_mat(rows)
    normal = J.transpose() * J + arb_mat(len(x), len(x), arb((1, 2 * damping)))
    step = normal.solve(J.transpose() * arb_mat(right), nonstop=True, algorithm="approx")
    return [y.mid() for y in step.entries()], miss.mid()


def rough_solution(program: Program, start: Sequence[float]) -> list[float] | None:
    """Where Newton's method in floats leads from a start, if that is a solution."""
    x, last = list(start), list(start)
    with ctx.workprec(128):
        for _ in range(ROUGH_STEPS):
            try:
                step, miss = newton_step(program(x), x, FLOAT_DAMPING)
            except (ArithmeticError, ValueError):  # outside a function's domain: go back half way
                x = [(a + b) / 2 for a, b in zip(x, last, strict=True)]
                continue
            length = max(abs(float(y)) for y in step)
            if not math.isfinite(length) or max(map(abs, x)) > LARGEST:
                return None
            if length < ROUGH_ACCURACY:
                return x if miss < 100 * ROUGH_ACCURACY else None
            shrink = min(1, LONGEST_STEP / length)
            last, x = (
                x,
                [a - shrink * float(y) * (1 + abs(a)) for a, y in zip(x, step, strict=True)],
            )
    return None


def refined(program: Program, start: Sequence[Any], steps: int) -> tuple[list[arb], arb, int]:
    """A better solution at the current precision, its last relative step, and the rank of DG."""
    x, length = [arb(y).mid() for y in start], arb(1)
    for _ in range(steps):
        values = program(x)
        step, miss = newton_step(values, x, -ctx.prec // 3)
        length = sum(map(abs, step), miss)
        if not length.is_finite():
            return x, arb(1), 0
        x = [(a - y * (1 + abs(a))).mid() for a, y in zip(x, step, strict=True)]
        if length < arb((1, 24 - ctx.prec)):
            break
    return x, length, rank(values.DG)


def rank(rows: list[list[arb]]) -> int:
    """The number of pivots that are not negligible."""
    rows, found = [[y.mid() for y in row] for row in rows], 0
    while rows:
        size, j, l = max((abs(y), j, l) for j, row in enumerate(rows) for l, y in enumerate(row))
        if not size > NEGLIGIBLE:
            break
        pivot, found = rows.pop(j), found + 1
        rows = [
            [(y - row[l] / pivot[l] * p).mid() for y, p in zip(row, pivot, strict=True)]
            for row in rows
        ]
    return found
