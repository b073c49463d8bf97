"""Atoms on jets, where they act term by term."""

from collections.abc import Mapping

from flint import fmpq

from ...arithmetic.numbers import Number
from ...arithmetic.series.expansions import Expansion, SparseTerms, spend_on
from ...arithmetic.series.surds import Surd
from .spaces import Carrier, Space


class Jets(Space):
    """Series modulo w^(end/root), with the coefficients of one kind of `Expansion`."""

    def __init__(self, kind: type[Expansion], root: int, end: int) -> None:
        self.kind, self.root, self.end = kind, root, end

    def polynomial(self, f: Expansion) -> Expansion:
        return self.kind.of(f, self.end)

    def weighted(self, f: Expansion, c: Mapping[int, Number]) -> Expansion:
        if set(c) == {0} and c[0].im == 0 and c[0].re == 1:
            return f
        spend_on(len(f.terms) * len(c))
        scalars = {k: f.scalar(x) for k, x in c.items()}
        harmonics = {n for _, n in f.terms}
        factors = {n: sum(x * n**k for k, x in scalars.items()) for n in harmonics}
        return self.kind({(k, n): x * factors[n] for (k, n), x in f.terms.items()}, f.end)

    def differentiated(self, f: Expansion, carrier: Carrier) -> Expansion:
        mu, root = f.scalar(carrier.mu), self.root
        slope = {(k + root, n): x * (fmpq(-k, root) - mu) for (k, n), x in f.terms.items()}
        return f.times(carrier.rate).plus(self.kind(slope, f.end))

    def shifted(self, f: Expansion, h: fmpq, mu: Number) -> Expansion:
        """By the binomial series, for each term."""
        end, exponent = min(self.end, f.end), f.scalar(mu)
        if not h:
            return self.kind(f.terms, end)
        spend_on(len(f.terms) * end // self.root)
        terms: SparseTerms = {}
        for (k, n), x in f.terms.items():
            for j, order in enumerate(range(k, end, self.root)):
                terms[order, n] = terms[order, n] + x if (order, n) in terms else x
                x *= (exponent + (fmpq(k, self.root) + j)) * (-h / (j + 1))
        return self.kind(terms, end)

    def log_of_shift(self, h: fmpq) -> Expansion:
        return self.polynomial(Expansion({(0, 0): Surd.of(1), (self.root, 0): Surd.of(h)})).log()
