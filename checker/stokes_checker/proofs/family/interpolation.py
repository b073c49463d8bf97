"""Lemma I: a polynomial that encloses Θ on a piece of the range."""

from collections.abc import Sequence
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from flint import acb, arb, fmpq

from ...arithmetic.algebra import HALF
from ...arithmetic.discs import Disc, require_printable
from ...arithmetic.functions import Function
from ...refusal import require


class Interpolant(NamedTuple):
    """|Θ − p(x)| ≤ error for the parameter (lo + hi)/2 + x(hi − lo)/2, for all x ∈ [−1, 1]."""

    lo: fmpq
    hi: fmpq
    p: list[acb]
    error: arb

    def over(self, lo: fmpq, hi: fmpq) -> Disc:
        """A disc that holds Θ for every parameter in [lo, hi], which must lie in the piece."""
        width = self.hi - self.lo
        middle, half = acb((lo + hi - self.lo - self.hi) / width), arb((hi - lo) / width)
        highest_first, local = self.p[::-1], []
        while highest_first:  # Horner's rule gives the next Taylor coefficient at the middle.
            *highest_first, value = accumulate(highest_first, lambda a, b: a * middle + b)
            local.append(value)
        reach = arb(0)
        for value in local[:0:-1]:
            reach = (reach + abs(value)) * half
        return Disc(local[0] if local else acb(0), reach.upper() + self.error)


def lagrange(nodes: Sequence[fmpq], chebyshev: bool = False) -> tuple[Function, list[Function]]:
    """Π(x − xᵢ), and for each of the distinct nodes the polynomial that is 1 there and 0 at the
    others. For `chebyshev` they are in u, where x = (u + 1/u)/2, and times a power of u: their
    norms still bound them on [−1, 1], where |u| = 1, and are far smaller."""
    factors = [Function.of([HALF, -node, HALF] if chebyshev else [-node, 1]) for node in nodes]
    one = Function.of([1])
    before = list(accumulate(factors, mul, initial=one))
    after = list(accumulate(factors[::-1], mul, initial=one))[-2::-1]
    basis = []
    for i, node in enumerate(nodes):
        *_, value = accumulate((arb(node - x) for x in nodes if x != node), mul, initial=arb(1))
        basis.append(before[i] * after[i] * (1 / value))
    return before[-1], basis


def lemma_i(
    nodes: Sequence[fmpq], values: Sequence[Disc], Q: fmpq, M: arb, chebyshev: bool = False
) -> tuple[list[acb], arb]:
    """Given discs that hold Θ at the nodes, and Θ analytic with |Θ| ≤ M for |x| ≤ Q, return p
    and a bound on |Θ − p| over [−1, 1]: Hermite's remainder, plus what the radii can add."""
    require("Lemma I, 1 < Q,", 1, "<", Q)
    require("Lemma I, the nodes are distinct,", len(set(nodes)), "=", len(nodes))
    require("Lemma I, the nodes lie in [−1, 1],", max(map(abs, nodes)), "≤", 1)
    product, bounds = lagrange(nodes, chebyshev)
    bases = lagrange(nodes)[1] if chebyshev else bounds
    p, error = Function.of([]), M * arb(Q / (Q - 1) ** (len(nodes) + 1)) * product.norm()
    for value, basis, bound in zip(values, bases, bounds, strict=True):
        p += basis * value.centre
        error += bound.norm() * value.radius
    require_printable(error + p.norm())
    return p.midpoints(), error + p.radius
