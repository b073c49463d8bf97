"""Dual numbers: the derivatives of an expression, by the chain rule, over any kind of number."""

from collections.abc import Callable, Sequence

from ..algebra import Algebra, Value
from ..numbers import Number

Map = Callable[[list[Value]], list[Value]]

DERIVATIVES: dict[str, Callable[[Value, Value], Value]] = {  # f'(x), from x and y = f(x)
    "exp": lambda x, y: y,
    "log": lambda x, y: x.inverse(),
    "sin": lambda x, y: x.apply("cos"),
    "cos": lambda x, y: -x.apply("sin"),
    "tan": lambda x, y: 1 + y * y,
    "sinh": lambda x, y: x.apply("cosh"),
    "cosh": lambda x, y: x.apply("sinh"),
    "tanh": lambda x, y: 1 - y * y,
    "atan": lambda x, y: (1 + x * x).inverse(),
}


class Dual(Algebra):
    """A value, and its derivative along each numbered direction. A missing one is 0."""

    rank = 4

    def __init__(self, value: Value, partials: dict[int, Value]) -> None:
        self.value, self.partials = value, partials

    def chain(self, value: Value, slope: Value) -> "Dual":
        """f of this number, given f and f' at its value."""
        return Dual(value, {l: x * slope for l, x in self.partials.items()})

    def plus(self, other: Value) -> "Dual":
        if not isinstance(other, Dual):
            return Dual(self.value + other, self.partials)
        both = {l: x + other.partials[l] for l, x in self.partials.items() if l in other.partials}
        return Dual(self.value + other.value, self.partials | other.partials | both)

    def times(self, other: Value) -> "Dual":
        if not isinstance(other, Dual):
            return self.chain(self.value * other, other)
        return self.chain(self.value * other.value, other.value).plus(other.chain(0, self.value))

    def inverse(self) -> "Dual":
        y = self.value.inverse()
        return self.chain(y, -(y * y))

    def exp(self) -> "Dual":
        return self.apply("exp")

    def log(self) -> "Dual":
        return self.apply("log")

    def power(self, r: Value) -> "Dual":
        if isinstance(self.value, Number):
            self.value.log()  # A constant may be a root of 0, but here that is a branch point.
        y = self.value.power(r)
        return self.chain(y, y * self.value.inverse() * r)

    def apply(self, name: str) -> "Dual":
        y = self.value.apply(name)
        return self.chain(y, DERIVATIVES[name](self.value, y))


def linearly(f: Callable[[Value], Value], x: Value) -> Value:
    """A linear map, applied to a number and to each of its derivatives."""
    if not isinstance(x, Dual):
        return f(x)
    return Dual(linearly(f, x.value), {l: linearly(f, y) for l, y in x.partials.items()})


def derivatives(
    f: Map, x: Sequence[Value], directions: Sequence[Sequence[Number]]
) -> list[list[Value]]:
    """The derivative of each component of f at x (a row) along each direction (a column).

    Calls may be nested, if all that varies reaches f through x: each dual in x is wrapped anew,
    so that duals of two depths never meet.
    """
    seeded = []
    for j, value in enumerate(x):
        seeds = {l: u[j] for l, u in enumerate(directions) if not u[j].is_zero()}
        seeded.append(Dual(value, seeds) if seeds or isinstance(value, Dual) else value)
    partials = [y.partials if isinstance(y, Dual) else {} for y in f(seeded)]
    return [[row.get(l, Number(0)) for l in range(len(directions))] for row in partials]


def mixed(
    f: Map, x: Sequence[Value], first: Sequence[Number], *more: Sequence[Number]
) -> list[Value]:
    """The mixed derivative of f at x along all the given directions."""
    inner = (lambda y: mixed(f, y, *more)) if more else f
    return [row[0] for row in derivatives(inner, x, [first])]
