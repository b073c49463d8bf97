"""The first terms of the formal power series that solves a problem."""

from flint import acb, arb

from ..arithmetic.functions import Jet
from ..arithmetic.linear import image
from ..arithmetic.numbers import Number
from .problem import Problem, at_infinity

Formal = list[list[acb]]
"""For each order from 0 to M − 1, the formal solution's coefficient of that power of w."""


def formal_terms(problem: Problem, M: int, rho: arb) -> Formal:
    """Enclose the true formal terms below order M, in the basis of eigenvectors.

    In the typed unknowns and in t = ρw, (J̃ + kΠ)cₖ is minus the tᵏ term of Ṽ − s^π dy/ds at the
    earlier terms. A vector field divides by w twice, so the jets reach two orders further.
    """
    c = [[Number(0)] * problem.n]
    for k in range(1, M):
        place = at_infinity(Jet.of([0, 1 / rho], k + 3), rho)
        V = problem.typed([Jet.of(terms, k + 3) for terms in zip(*c, strict=True)], place)
        residual = [
            place.w.lift(V[j]).coefficient(k) + (0 if slow else (k - 1) * c[-1][j].ball() / rho)
            for j, slow in enumerate(problem.slow)
        ]
        c.append([-x for x in image(problem.order_inverse(k), residual)])
    return [[x.ball() * rho**k for x in image(problem.P_inverse, ck)] for k, ck in enumerate(c)]
