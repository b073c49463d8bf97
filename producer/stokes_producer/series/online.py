"""Power series that grow one coefficient at a time, as a differential equation determines them.

A series is a list. A `Tape` holds the operations that extend the derived series, in order.
The scalars are Python's complex numbers, or Arb's with their radii ignored.
"""

from collections.abc import Callable, Sequence
from typing import Any

from flint import acb, ctx

from stokes_checker.arithmetic.polynomials import Terms, factors, rows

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


class Tape:
    """Polynomial expressions in two unknown series x and y, and in a third series z."""

    def __init__(self, x: Coefficients, y: Coefficients, scalar: Callable[[Any], Any]) -> None:
        self.scalar = scalar
        self.zero = scalar(0)
        self.operations: list[Callable[[int], None]] = []
        one: Coefficients = [scalar(1)]
        self.operations.append(lambda k: one.append(self.zero))
        self.monomials = {(0, 0): one, (1, 0): x, (0, 1): y}

    def extend(self, k: int) -> None:
        """Append coefficient k to every derived series. The unknown ones must have theirs."""
        for operation in self.operations:
            operation(k)

    def product(self, a: Coefficients, b: Coefficients) -> Coefficients:
        """The series ab."""
        product = Product(a, b)
        self.operations.append(product.extend)
        return product.out

    def linear(self, summands: Sequence[Summand]) -> Coefficients:
        """The sum of the summands."""
        out: Coefficients = []
        zero = self.zero

        def extend(k: int) -> None:
            total = zero
            for factor, series, shift in summands:
                if shift <= k:
                    total += factor * series[k - shift]
            out.append(total)

        self.operations.append(extend)
        return out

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
