"""Power series that grow one coefficient at a time, as a differential equation determines them.

A series is a list. A `Tape` holds the operations that extend the derived series, in order.
The scalars are Python's complex numbers, or Arb's with their radii ignored.
"""

from collections.abc import Callable, Sequence
from operator import add, mul
from typing import Any

from flint import acb, acb_poly

from stokes_checker.arithmetic.polynomials import Terms, factors, rows

Coefficients = list[Any]
Summand = tuple[Any, Coefficients, int]
"""A factor, a series, and the power of t that multiplies them."""

BLOCK = 8


class Product:
    """The product of two series, whose k-th coefficient is due as soon as theirs are known.

    Pairs with an index below `block` are multiplied one by one. The others are multiplied ahead
    of time, in square blocks of doubling size (relaxed multiplication, after van der Hoeven).
    """

    def __init__(self, a: Coefficients, b: Coefficients, block: int) -> None:
        self.a, self.b, self.block = a, b, block
        self.out: Coefficients = []
        self.ahead: Coefficients = []

    def extend(self, k: int) -> None:
        """Append coefficient k."""
        a, b, size = self.a, self.b, self.block
        if k < 2 * size:
            self.out.append(sum(map(mul, a, b[k::-1])))
        else:
            total = sum(map(mul, a, b[k : k - size : -1]), self.ahead[k])
            self.out.append(sum(map(mul, b, a[k : k - size : -1]), total))
        n = k + 1
        while n % size == 0 and n >= 2 * size:
            block = rounded(a[size : 2 * size]) * rounded(b[n - size : n])
            if n > 2 * size:
                block += rounded(b[size : 2 * size]) * rounded(a[n - size : n])
            self.ahead += [0] * (n + 2 * size - len(self.ahead))
            terms = block.coeffs()
            self.ahead[n : n + len(terms)] = map(add, terms, self.ahead[n : n + len(terms)])
            size *= 2


def rounded(coefficients: Coefficients) -> acb_poly:
    """An exact polynomial with no more bits than the current precision, which multiplies fast."""
    return acb_poly(list(map(acb.mid, (acb_poly(coefficients) + 0).coeffs())))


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
        product = Product(a, b, BLOCK if self.scalar is acb else 2**30)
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
