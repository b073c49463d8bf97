"""The divergent formal series of a problem's adjoint row, in t = ρw."""

from flint import acb, acb_mat, arb, ctx

from stokes_checker.arithmetic.functions import Function

from ...series.online import padded, taper
from ...series.relaxed import Product


def formal_row(
    matrix: list[list[Function]], rho: arb, length: int, exponent: int
) -> list[list[acb]]:
    """The first terms of η, where λ = (1, 0, …) + tη solves t dλ/dt · t/ρ = λG for G = `matrix`.

    The columns l ≠ 1 give those λₗ at their own order. The first gives λ₁ at the next order.
    """
    n, full = len(matrix), ctx.prec
    G = [[padded(entry.midpoints(), length + 3) for entry in row] for row in matrix]
    row = [[acb(1 if j == 0 else 0)] for j in range(n)]
    # What the earlier terms of λ add to each column. G₁₁ is O(t²), and the other Gⱼ₁ are O(t).
    own = Product(row[0], G[0][0][2:])
    into_first = [Product(row[j], G[j][0][1:]) for j in range(1, n)]
    into_others = [[Product(row[j], G[j][l][1:]) for j in range(n)] for l in range(1, n)]
    gaps = acb_mat(n - 1, n - 1, [G[j][l][0].mid() for l in range(1, n) for j in range(1, n)])
    over_gaps = gaps.inv().mid()
    for product in into_first:
        product.extend(0)
    with ctx.workprec(full):
        for k in range(1, length + 1):
            known = [
                row[l][k - 1] * (k - 1) / rho - sum(next_term(x, k - 1) for x in column)
                for l, column in enumerate(into_others, 1)
            ]
            for terms, term in zip(
                row[1:], (over_gaps * acb_mat(n - 1, 1, known)).entries(), strict=True
            ):
                terms.append(term.mid())
            total = next_term(own, k - 1) + sum(next_term(x, k) for x in into_first)
            row[0].append((total * rho / k).mid())
            taper(k, row, exponent, full, late=True)
    return [terms[1:] for terms in row]


def next_term(product: Product, k: int) -> acb:
    """Coefficient k of a product that has the earlier ones."""
    product.extend(k)
    return acb(product.out[-1])
