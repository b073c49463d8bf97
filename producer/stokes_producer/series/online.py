"""Power series that grow one coefficient at a time, as a differential equation determines them.

A series is a list. A `Tape` holds the rules that extend the derived series, in order.
The scalars are Python's complex numbers, or Arb's with their radii ignored.
"""

from collections.abc import Callable, Sequence
from typing import Any

from flint import acb, ctx

from stokes_checker.problems.normal_form.polynomials import Terms, factors, rows

from .relaxed import Coefficients, Product
from .sizes import log2

Summand = tuple[Any, Coefficients, int]
"""A factor, a series, and the power of t that multiplies them."""

LATE_TERMS = 32  # A model's own terms can enter a formal series this late.
TAPER_TERMS, TAPER_BITS = 8, 24


def taper(k: int, series: list[Coefficients], exponent: int, full: int, late: bool = False) -> None:
    """Now and then, lower the precision to what the latest terms need for an error 2^exponent."""
    if k % TAPER_TERMS == 0 and (k >= LATE_TERMS or not late):
        size = max(log2(term) for terms in series for term in terms[-TAPER_TERMS // 2 :])
        ctx.prec = min(full, max(64, size - exponent + TAPER_BITS))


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
        return product.out[k - 2] if k > 1 else 0


class Tape:
    """Derived series, each with the rule for its next coefficient. Rules run in their order."""

    def __init__(self, scalar: Callable[[Any], Any] = acb) -> None:
        self.scalar, self.zero = scalar, scalar(0)
        self.rules: list[tuple[Coefficients, Callable[[int], Any]]] = []
        self.products: dict[frozenset[int], Coefficients] = {}  # by the ids of the factors
        zero = self.zero  # A rule that held the tape would delay the freeing of all its series.
        self.one = self.rule(lambda k: zero if k else scalar(1))

    def rule(
        self, coefficient: Callable[[int], Any], out: Coefficients | None = None
    ) -> Coefficients:
        """A new series, whose coefficients are appended to `out`."""
        series = [] if out is None else out
        self.rules.append((series, coefficient))
        return series

    def extend(self, k: int) -> None:
        """Append coefficient k to every derived series. The given ones must have theirs."""
        for out, coefficient in self.rules:
            out.append(coefficient(k))

    def revise(self, k: int) -> None:
        """Find coefficient k again, after that of a given series has changed."""
        for out, coefficient in self.rules:
            out[k] = coefficient(k)

    def linear(self, summands: Sequence[Summand]) -> Coefficients:
        """The sum of the summands."""
        zero = self.zero
        constants = [(x, shift) for x, series, shift in summands if series is self.one]
        others = [summand for summand in summands if summand[1] is not self.one]
        start = [zero] * (1 + max((shift for _, shift in constants), default=-1))
        for x, shift in constants:
            start[shift] += x

        def coefficient(k: int) -> Any:
            total = start[k] if k < len(start) else zero
            for factor, series, shift in others:
                if shift <= k:
                    total += factor * series[k - shift]
            return total

        return self.rule(coefficient)

    def product(self, a: Coefficients, b: Coefficients) -> Coefficients:
        """The series ab."""
        key = frozenset((id(a), id(b)))
        if key not in self.products:
            inner = Interior(a, b)
            self.products[key] = self.rule(
                lambda k: inner(k) + a[0] * b[k] + a[k] * b[0] if k else a[0] * b[0]
            )
        return self.products[key]

    def inverse(self, a: Coefficients) -> Coefficients:
        """One over a series of balls."""
        out: Coefficients = []
        inner = Interior(a, out)
        return self.rule(
            lambda k: (-(inner(k) + a[k] * out[0]) * out[0] if k else 1 / a[0].mid()).mid(), out
        )

    def exp(self, a: Coefficients) -> Coefficients:
        """e = exp a for a series of balls, from te' = ta'·e."""
        out: Coefficients = []
        inner = Interior(self.rule(lambda k: a[k] * k), out)
        return self.rule(
            lambda k: ((inner(k) + a[k] * k * out[0]) / k if k else a[0].mid().exp()).mid(), out
        )

    def log(self, a: Coefficients) -> Coefficients:
        """l = log a for a series of balls, from tl'·a = ta'."""
        slope: Coefficients = []
        inner = Interior(slope, a)
        self.rule(lambda k: ((a[k] * k - inner(k)) / a[0].mid()).mid(), slope)
        return self.rule(lambda k: slope[k] / k if k else a[0].mid().log())


class PolynomialTape(Tape):
    """Polynomial expressions in two unknown series x and y, and in a third series z."""

    def __init__(self, x: Coefficients, y: Coefficients, scalar: Callable[[Any], Any]) -> None:
        super().__init__(scalar)
        self.monomials = {(0, 0): self.one, (1, 0): x, (0, 1): y}

    def monomial(self, a: int, b: int) -> Coefficients:
        """The series xᵃyᵇ."""
        if (a, b) not in self.monomials:
            left, right = factors(a, b)
            self.monomials[a, b] = self.product(self.monomial(*left), self.monomial(*right))
        return self.monomials[a, b]

    def horner(
        self, terms: Terms, times: Callable[[Coefficients, int], list[Summand]]
    ) -> Coefficients:
        """A polynomial in (x, y, z), where `times(series, n)` multiplies a series by zⁿ."""
        total: list[Summand] = []
        gap = 0
        table = rows(terms)
        for index, row in enumerate(table, 1):
            gap += 1
            if row or index == len(table):
                total = times(self.linear(total), gap) if total else []
                total += [(self.scalar(x), self.monomial(*key), 0) for key, x in row.items()]
                gap = 0
        return self.linear(total)


def padded(terms: list[acb], length: int) -> list[acb]:
    """The terms, with zeros after them up to the length."""
    return terms + [acb(0)] * (length - len(terms))
