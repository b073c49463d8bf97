"""Online series as a kind of number, so that the checker's evaluator can run on them.

A `Series` is a sum of constants times powers of w times stored series. Sums and products with w
only rewrite it. A series is stored when a product or a function needs its coefficients.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from flint import acb

from stokes_checker.arithmetic.algebra import Algebra, Value
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.problems.problem import Place

from .relaxed import Coefficients, Product

Terms = dict[tuple[int, int], acb]
"""The factor of each stored series and power of w. Series number 0 is the constant 1."""
ZERO = acb(0)


class Interior:
    """The part of a product's coefficient k that needs no coefficient k of its factors."""

    def __init__(self, a: Coefficients, b: Coefficients) -> None:
        self.a, self.b = a, b
        shifted: Coefficients = []
        self.product = Product(shifted, shifted if a is b else [])

    def __call__(self, k: int) -> Any:
        product = self.product
        if k >= len(product.out) + 2:
            product.a.append(self.a[k - 1])
            if product.b is not product.a:
                product.b.append(self.b[k - 1])
            product.extend(k - 2)
        return product.out[k - 2] if k > 1 else ZERO


class Recording:
    """Stored series in t, with the rule for the next coefficient of each.

    Either s = `middle` + `slope`·t, on a step; or w = `slope`·t, if there is no middle.
    """

    def __init__(self, middle: acb | None, slope: acb) -> None:
        self.middle, self.slope = middle, slope
        self.stored: list[Coefficients] = []
        self.rules: list[tuple[Coefficients, Callable[[int], Any]]] = []
        self.products: dict[tuple[int, ...], int] = {}
        self.rule(lambda k: ZERO if k else acb(1))
        w = Series(self, {(0, 1): acb(1)})
        self.place = Place(w, Series(self, {(0, -1): acb(1)}).times)

    def given(self, series: Coefficients) -> "Series":
        """A series whose coefficients the caller appends."""
        self.stored.append(series)
        return Series(self, {(len(self.stored) - 1, 0): acb(1)})

    def rule(self, coefficient: Callable[[int], Any], out: Coefficients | None = None) -> int:
        """The number of a new series, whose coefficients are appended to `out`."""
        self.stored.append([] if out is None else out)
        self.rules.append((self.stored[-1], coefficient))
        return len(self.stored) - 1

    def extend(self, k: int) -> None:
        """Append coefficient k to every derived series. The given ones must have theirs."""
        for out, coefficient in self.rules:
            out.append(coefficient(k))

    def revise(self, k: int) -> None:
        """Find coefficient k again, after that of a given series has changed."""
        for out, coefficient in self.rules:
            out[k] = coefficient(k)

    def linear(self, factors: list[tuple[acb, int]]) -> int:
        """A sum of multiples of stored series."""
        if len(factors) == 1 and factors[0][0] == 1:
            return factors[0][1]
        constant = sum((x for x, n in factors if n == 0), ZERO)
        pairs = [(x, self.stored[n]) for x, n in factors if n]

        def coefficient(k: int) -> Any:
            total = ZERO if k else constant
            for x, series in pairs:
                total += x * series[k]
            return total

        return self.rule(coefficient)

    def times_w(self, n: int) -> int:
        """A stored series times w."""
        a, middle, slope = self.stored[n], self.middle, self.slope
        if middle is None:
            return self.rule(lambda k: a[k - 1] * slope if k else ZERO)
        out: Coefficients = []
        over = (1 / middle).mid()
        return self.rule(lambda k: ((a[k] - out[k - 1] * slope if k else a[0]) * over).mid(), out)

    def over_w(self, n: int) -> int:
        """A stored series times s, on a step."""
        a, middle, slope = self.stored[n], self.middle, self.slope
        return self.rule(lambda k: a[k] * middle + a[k - 1] * slope if k else a[0] * middle)

    def product(self, m: int, n: int) -> int:
        """The product of two stored series."""
        if (key := (min(m, n), max(m, n))) not in self.products:
            a, b = self.stored[m], self.stored[n]
            inner = Interior(a, b)
            self.products[key] = self.rule(
                lambda k: inner(k) + a[0] * b[k] + a[k] * b[0] if k else a[0] * b[0]
            )
        return self.products[key]

    def inverse(self, n: int) -> int:
        """One over a stored series."""
        a, out = self.stored[n], list[acb]()
        inner = Interior(a, out)
        return self.rule(
            lambda k: (-(inner(k) + a[k] * out[0]) * out[0] if k else 1 / a[0].mid()).mid(), out
        )

    def exp(self, n: int) -> int:
        """e = exp a, from te' = ta'·e."""
        a, out = self.stored[n], list[acb]()
        inner = Interior(self.stored[self.rule(lambda k: a[k] * k)], out)
        return self.rule(
            lambda k: (inner(k) / k + a[k] * out[0] if k else a[0].mid().exp()).mid(), out
        )

    def log(self, n: int) -> int:
        """l = log a, from tl'·a = ta'."""
        a, slope = self.stored[n], list[acb]()
        inner = Interior(slope, a)
        self.rule(lambda k: ((a[k] * k - inner(k)) / a[0].mid()).mid(), slope)
        return self.rule(lambda k: slope[k] / k if k else a[0].mid().log())


class Series(Algebra):
    """A number for the evaluator, which adds rules to a recording as it computes."""

    rank = 1

    def __init__(self, recording: Recording, terms: Terms) -> None:
        self.recording, self.terms = recording, terms

    def lift(self, x: Value) -> "Series":
        """A constant or a series, as a series."""
        if isinstance(x, Series):
            return x
        value = Number.of(x).ball().mid()
        return Series(self.recording, {} if value.is_zero() else {(0, 0): value})

    @cached_property
    def factored(self) -> tuple[acb, int, int]:
        """This series as a constant times a stored one times a power of w, by Horner's rule."""
        recording, powers = self.recording, [power for _, power in self.terms] or [0]
        if len(self.terms) == 1:
            (((n, power), x),) = self.terms.items()
            return x, n, power
        total: list[tuple[acb, int]] = []
        for power in range(max(powers), min(powers) - 1, -1):
            total = [(acb(1), recording.times_w(recording.linear(total)))] if total else []
            total += [(x, n) for (n, k), x in self.terms.items() if k == power]
        return acb(1), recording.linear(total), min(powers)

    @cached_property
    def number(self) -> int:
        """The number of a stored series that equals this one."""
        x, n, power = self.factored
        for _ in range(abs(power)):
            n = self.recording.times_w(n) if power > 0 else self.recording.over_w(n)
        return self.recording.linear([(x, n)])

    def coefficients(self) -> Coefficients:
        """The list that grows with this series' coefficients."""
        return self.recording.stored[self.number]

    def plus(self, other: Value) -> "Series":
        terms = self.lift(other).terms
        both = {key: (x + self.terms[key]).mid() for key, x in terms.items() if key in self.terms}
        return Series(self.recording, self.terms | terms | both)

    def times(self, other: Value) -> "Series":
        one, two = self, self.lift(other)
        if any(n for n, _ in two.terms):
            one, two = two, one
        if any(n for n, _ in two.terms):
            (x, m, j), (y, n, k) = one.factored, two.factored
            return Series(self.recording, {(self.recording.product(m, n), j + k): (x * y).mid()})
        terms: Terms = {}
        for (n, j), x in one.terms.items():
            for (_, k), y in two.terms.items():
                terms[n, j + k] = (terms.get((n, j + k), ZERO) + x * y).mid()
        return Series(self.recording, terms)

    def inverse(self) -> "Series":
        return Series(self.recording, {(self.recording.inverse(self.number), 0): acb(1)})

    def exp(self) -> "Series":
        return Series(self.recording, {(self.recording.exp(self.number), 0): acb(1)})

    def log(self) -> "Series":
        return Series(self.recording, {(self.recording.log(self.number), 0): acb(1)})
