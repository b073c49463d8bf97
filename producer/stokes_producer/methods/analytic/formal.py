"""The divergent formal series in t = Rw: of the solution, and of the adjoint row."""

from flint import acb, ctx

from stokes_checker.proofs.analytic.cone import Cone

from ...series.online import padded, taper
from ...series.relaxed import Product
from ..planning.solution import solution

__all__ = ["adjoint", "solution"]


def adjoint(cone: Cone, length: int, exponent: int) -> list[list[acb]]:
    """The first terms of η, where λ = (1, 0, …) + tη solves t dλ/dt · t/ρ = λG for the cone's G.

    Column l ≠ 1 gives λₗ at its own order. The first column gives λ₁ at the next order.
    """
    n, rho, full = len(cone.matrix), cone.rho, ctx.prec
    G = [[padded(entry.midpoints(), length + 3) for entry in row] for row in cone.matrix]
    row = [[acb(1 if j == 0 else 0)] for j in range(n)]
    columns = [[Product(row[j], G[j][l][1:]) for j in range(n)] for l in range(n)]
    columns[0][0] = Product(row[0], G[0][0][2:])  # This entry is O(t²).
    for product in columns[0][1:]:
        product.extend(0)
    with ctx.workprec(full):
        for k in range(1, length + 1):
            for product in columns[0][0], *(x for column in columns[1:] for x in column):
                product.extend(k - 1)
            for l in range(1, n):
                known = sum(product.out[-1] for product in columns[l])
                row[l].append(((row[l][k - 1] * (k - 1) / rho - known) / G[l][l][0]).mid())
            for product in columns[0][1:]:
                product.extend(k)
            row[0].append(
                (sum((product.out[-1] for product in columns[0]), acb(0)) * rho / k).mid()
            )
            taper(k, row, exponent, full, late=True)
    return [terms[1:] for terms in row]
