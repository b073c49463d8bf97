"""The symbol Lₙ(κ) = Σ cₐPₐ(κ, n), where Pₐ = (−iκ)ʲ(in)ᵏe^(−iκh), and its derivatives in κ."""

from collections.abc import Mapping
from functools import cached_property
from typing import Self

from flint import acb, fmpq

from ...arithmetic.numbers import EXACT_I, Number
from ...arithmetic.series.surds import Surd
from ...format.scalar.atoms import Atom

POWERS_OF_I = Number(1), EXACT_I, Number(-1), -EXACT_I


class SymbolFunction:
    """A function Σ c·κʲe^(−iκh), with each c under the key (j, h)."""

    def __init__(self, terms: list[tuple[int, fmpq, Number]]) -> None:
        sums: dict[tuple[int, fmpq], Number] = {}
        for j, h, c in terms:
            sums[j, h] = sums[j, h] + c if (j, h) in sums else c
        self.terms = {key: c for key, c in sums.items() if not c.is_zero()}
        self.balls = [(j, acb(0, -h), c.ball()) for (j, h), c in self.terms.items()]

    @classmethod
    def of(cls, c: Mapping[Atom, Number], n: int) -> Self:
        """Σ cₐPₐ on the harmonic n."""
        return cls([(j, h, POWERS_OF_I[(k - j) % 4] * n**k * x) for (j, k, h), x in c.items()])

    @cached_property
    def derivative(self) -> "SymbolFunction":
        """Its derivative in κ."""
        of_powers = [(j - 1, h, c * j) for (j, h), c in self.terms.items() if j]
        of_shifts = [(j, h, c * Number(0, -h)) for (j, h), c in self.terms.items() if h]
        return SymbolFunction(of_powers + of_shifts)

    def derived(self, order: int) -> "SymbolFunction":
        """Its derivative of this order."""
        return self.derivative.derived(order - 1) if order else self

    def exactly(self, kappa: Number) -> Surd:
        """Its value, which is exact where surds allow it."""
        total = Surd.of(0)
        for (j, h), c in self.terms.items():
            term = c * (Surd.of(kappa) * Number(0, -h)).exp() if h else c
            for _ in range(j):
                term *= kappa
            total += term
        return total

    def __call__(self, kappa: acb) -> acb:
        """A ball that holds its value at every point of a ball."""
        return sum((c * kappa**j * (rate * kappa).exp() for j, rate, c in self.balls), acb(0))
