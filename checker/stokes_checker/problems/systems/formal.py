"""The first terms of the formal power series that solves a problem."""

from flint import acb, arb

from ...arithmetic.expressions.duals import derivatives
from ...arithmetic.expressions.linear import identity, image
from ...arithmetic.functions import Jet
from ...arithmetic.numbers import Number
from .problem import Problem, at_infinity

Formal = list[list[acb]]
"""For each order from 0 to M − 1, the formal solution's coefficient of that power of w."""


FIRST_BLOCK = 8  # Below this order, a Jacobian costs more than it saves.


def formal_terms(problem: Problem, M: int, rho: arb) -> Formal:
    """Enclose the true formal terms below order M, in the basis P.

    In the typed unknowns and in t = ρw, (J̃ + kΠ)cₖ is minus the tᵏ term of Ṽ − s^π dy/ds at the
    earlier terms. One evaluation at the terms below an order m serves a block of orders k < 2m:
    the terms from m on enter those only linearly, through the terms of ∂Ṽ/∂y.
    """
    c = [[Number(0)] * problem.n]
    while (m := len(c)) < M:
        J = jacobian_terms(problem, c, rho, block_length(m, M, problem.n))
        w, y = jets(c, rho, m + len(J))
        V = [w.lift(x) for x in problem.typed(y, at_infinity(w, rho))]
        for k in range(m, m + len(J)):
            residual = [Vj.coefficient(k) for Vj in V]
            for j, slow in enumerate(problem.slow):
                for i in range(m, k):
                    residual[j] += sum(x * z.ball() for x, z in zip(J[k - i][j], c[i], strict=True))
                if not slow:  # −dy/ds = w·t dy/dt. For a slow unknown, this term is kΠcₖ.
                    residual[j] += (k - 1) * c[k - 1][j].ball() / rho
            c.append([-x for x in image(problem.order_inverse(k), residual)])
    return [[x.ball() * rho**k for x in image(problem.P_inverse, ck)] for k, ck in enumerate(c)]


def block_length(m: int, M: int, n: int) -> int:
    """How many orders to find from one evaluation. Any number from 1 to m is right."""
    length = min(m, M - m)
    return length if m >= FIRST_BLOCK and length > 2 * n else 1


def jets(c: list[list[Number]], rho: arb, orders: int) -> tuple[Jet, list[Jet]]:
    """w and y, as jets that give so many orders of Ṽ. A vector field divides by w twice."""
    terms = orders + 2
    return Jet.of([0, 1 / rho], terms), [Jet.of(x, terms) for x in zip(*c, strict=True)]


def jacobian_terms(
    problem: Problem, c: list[list[Number]], rho: arb, orders: int
) -> list[list[list[acb]]]:
    """The first terms in t of ∂Ṽ/∂y along the formal solution, each as a matrix."""
    terms = [[[x.ball() for x in row] for row in problem.J]]
    if orders > 1:
        w, y = jets(c, rho, orders)
        J = derivatives(lambda x: problem.typed(x, at_infinity(w, rho)), y, identity(problem.n))
        entries = [[w.lift(x) for x in row] for row in J]
        terms += [[[x.coefficient(i) for x in row] for row in entries] for i in range(1, orders)]
    return terms
