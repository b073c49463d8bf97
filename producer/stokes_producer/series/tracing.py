"""Online series as a kind of number, so that the checker's evaluator can run on them.

An `OnlineSeries` is a sum of constants times powers of w times stored series. Sums and products
with w only rewrite it. A series is stored when a product or a function needs its coefficients.
"""

from functools import cached_property

from flint import acb

from stokes_checker.arithmetic.algebra import Algebra, Value
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.problems.systems.problem import Place

from .online import Tape
from .relaxed import Coefficients

Combination = dict[tuple[int, int], acb]
"""The factor of each stored series and power of w. Series number 0 is the constant 1."""


class Recording(Tape):
    """A tape in t that knows w, and numbers its series.

    Either s = `middle` + `slope`·t, on a step; or w = `slope`·t, if there is no middle.
    """

    def __init__(self, middle: acb | None, slope: acb) -> None:
        super().__init__()
        self.middle, self.slope = middle, slope
        self.stored = [self.one]
        self.numbers = {id(self.one): 0}

    @property
    def place(self) -> Place:
        """w, and division by it. They hold the tape, so the tape does not keep them."""
        w = OnlineSeries(self, {(0, 1): acb(1)})
        return Place(w, OnlineSeries(self, {(0, -1): acb(1)}).times)

    def number(self, series: Coefficients) -> int:
        """The place of a series among the stored ones."""
        if id(series) not in self.numbers:
            self.numbers[id(series)] = len(self.stored)
            self.stored.append(series)
        return self.numbers[id(series)]

    def given(self, series: Coefficients) -> "OnlineSeries":
        """A series of the tape, or one whose coefficients the caller appends."""
        return OnlineSeries(self, {(self.number(series), 0): acb(1)})

    def combination(self, factors: list[tuple[acb, Coefficients]]) -> Coefficients:
        """A sum of multiples of series."""
        if len(factors) == 1 and factors[0][0] == 1:
            return factors[0][1]
        return self.linear([(x, series, 0) for x, series in factors])

    def times_w(self, a: Coefficients) -> Coefficients:
        """A series times w."""
        middle, slope, zero = self.middle, self.slope, self.zero
        if middle is None:
            return self.rule(lambda k: a[k - 1] * slope if k else zero)
        out: Coefficients = []
        over = (1 / middle).mid()
        return self.rule(lambda k: ((a[k] - out[k - 1] * slope if k else a[0]) * over).mid(), out)

    def over_w(self, a: Coefficients) -> Coefficients:
        """A series times s, on a step."""
        middle, slope = self.middle, self.slope
        return self.rule(lambda k: a[k] * middle + a[k - 1] * slope if k else a[0] * middle)


class OnlineSeries(Algebra):
    """A number for the evaluator, which adds rules to a recording as it computes."""

    rank = 2

    def __init__(self, recording: Recording, terms: Combination) -> None:
        self.recording, self.terms = recording, terms

    def lift(self, x: Value) -> "OnlineSeries":
        """A constant or a series, as a series."""
        if isinstance(x, OnlineSeries):
            return x
        value = Number.of(x).ball().mid()
        return OnlineSeries(self.recording, {} if value.is_zero() else {(0, 0): value})

    @cached_property
    def factored(self) -> tuple[acb, Coefficients, int]:
        """This series as a constant times a stored one times a power of w, by Horner's rule."""
        recording, powers = self.recording, [power for _, power in self.terms] or [0]
        if len(self.terms) == 1:
            (((n, power), x),) = self.terms.items()
            return x, recording.stored[n], power
        total: list[tuple[acb, Coefficients]] = []
        for power in range(max(powers), min(powers) - 1, -1):
            total = [(acb(1), recording.times_w(recording.combination(total)))] if total else []
            total += [(x, recording.stored[n]) for (n, k), x in self.terms.items() if k == power]
        return acb(1), recording.combination(total), min(powers)

    @cached_property
    def coefficients(self) -> Coefficients:
        """The list that grows with this series' coefficients."""
        x, series, power = self.factored
        for _ in range(abs(power)):
            series = self.recording.times_w(series) if power > 0 else self.recording.over_w(series)
        return self.recording.combination([(x, series)])

    def plus(self, other: Value) -> "OnlineSeries":
        terms = self.lift(other).terms
        both = {key: (x + self.terms[key]).mid() for key, x in terms.items() if key in self.terms}
        return OnlineSeries(self.recording, self.terms | terms | both)

    def times(self, other: Value) -> "OnlineSeries":
        one, two = self, self.lift(other)
        if any(n for n, _ in two.terms):
            one, two = two, one
        if any(n for n, _ in two.terms):
            (x, a, j), (y, b, k) = one.factored, two.factored
            n = self.recording.number(self.recording.product(a, b))
            return OnlineSeries(self.recording, {(n, j + k): (x * y).mid()})
        terms: Combination = {}
        for (n, j), x in one.terms.items():
            for (_, k), y in two.terms.items():
                terms[n, j + k] = (terms.get((n, j + k), 0) + x * y).mid()
        return OnlineSeries(self.recording, terms)

    def inverse(self) -> "OnlineSeries":
        return self.recording.given(self.recording.inverse(self.coefficients))

    def exp(self) -> "OnlineSeries":
        return self.recording.given(self.recording.exp(self.coefficients))

    def log(self) -> "OnlineSeries":
        return self.recording.given(self.recording.log(self.coefficients))
