"""Lemma I: a polynomial that encloses Θ on a piece of the range."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, acb_poly, arb, fmpq

from ...arithmetic.discs import Disc, require_printable
from ...arithmetic.polynomials import norm
from ...refusal import require


class Interpolant(NamedTuple):
    """|Θ − p(x)| ≤ error for the parameter (lo + hi)/2 + x(hi − lo)/2, for all x ∈ [−1, 1]."""

    lo: fmpq
    hi: fmpq
    p: acb_poly
    error: arb

    def over(self, lo: fmpq, hi: fmpq) -> Disc:
        """A disc that holds Θ for every parameter in [lo, hi], which must lie in the piece."""
        width = self.hi - self.lo
        x = acb_poly([acb((lo + hi - self.lo - self.hi) / width), acb((hi - lo) / width)])
        local = self.p(x)
        return Disc(local[0], norm(local.right_shift(1)) + self.error)


def lagrange(nodes: Sequence[fmpq]) -> list[acb_poly]:
    """For each node, the polynomial that is 1 there and 0 at the others. Nodes are distinct."""
    basis = []
    for node in nodes:
        others = acb_poly.from_roots([acb(other) for other in nodes if other != node])
        basis.append(others * (1 / others(acb(node))))
    return basis


def lemma_i(nodes: Sequence[fmpq], values: Sequence[Disc], Q: fmpq, M: arb) -> tuple[acb_poly, arb]:
    """Given discs that hold Θ at the nodes, and Θ analytic with |Θ| ≤ M for |x| ≤ Q, return p
    and a bound on |Θ − p| over [−1, 1]: Hermite's remainder, plus what the radii can add."""
    require("Lemma I, 1 < Q,", 1, "<", Q)
    require("Lemma I, the nodes are distinct,", len(set(nodes)), "=", len(nodes))
    require("Lemma I, the nodes lie in [−1, 1],", max(map(abs, nodes)), "≤", 1)
    product = norm(acb_poly.from_roots([acb(node) for node in nodes]))
    p, error = acb_poly([]), M * arb(Q / (Q - 1) ** (len(nodes) + 1)) * product
    for value, basis in zip(values, lagrange(nodes), strict=True):
        p += basis * value.centre
        error += norm(basis) * value.radius
    require_printable(error)
    return p, error
