"""Characteristic polynomials, and eigenvectors that need no eigenvalue solver.

A polynomial is the list of its coefficients, from the highest power down.
"""

from collections.abc import Sequence

from ...arithmetic.algebra import Value
from ...arithmetic.expressions.linear import (
    Matrix,
    dot,
    identity,
    image,
    multiply,
    plus_diagonal,
    transpose,
)
from ...arithmetic.numbers import Number


def characteristic(A: Sequence[Sequence[Value]]) -> list[Value]:
    """det(z − A), by Berkowitz's method, which never divides.

    A leading block C gains a column c, a row r and a corner a. Then its polynomial is multiplied
    by z − a − Σ rCʲc/z^(j+1), and the negative powers of that product cancel.
    """
    chi: list[Value] = [Number(1)]
    for k, row in enumerate(A):
        block, column = [above[:k] for above in A[:k]], [above[k] for above in A[:k]]
        factor = [Number(1), -row[k]]
        for _ in range(k):
            factor.append(-dot(row[:k], column))
            column = image(block, column)
        chi.append(Number(0))
        chi = [dot(chi[: m + 1], factor[m::-1]) for m in range(k + 2)]
    return chi


def divided(p: Sequence[Value], monic: Sequence[Value]) -> tuple[list[Value], list[Value]]:
    """The quotient and the remainder of p by a polynomial whose first coefficient is 1."""
    terms, steps = list(p), len(p) - len(monic) + 1
    for k in range(steps):
        for j in range(1, len(monic)):
            terms[k + j] -= dot([terms[k]], [monic[j]])
    return terms[:steps], terms[steps:]


def at_matrix(p: Sequence[Value], A: Matrix) -> Matrix:
    """p(A), for a polynomial whose first coefficient is 1."""
    total = identity(len(A))
    for coefficient in p[1:]:
        total = plus_diagonal(multiply(A, total), [coefficient] * len(A))
    return total


def best_column(projector: Matrix) -> list[Number]:
    """The column with the largest diagonal entry, of a multiple of a projector of rank one."""
    columns = transpose(projector)
    return columns[max(range(len(columns)), key=lambda l: abs(columns[l][l].ball()).mid())]


def diagonal_blocks(A: Matrix) -> list[list[int]]:
    """The indices of each diagonal block of A, in the finest block triangular form that its exact
    zeros allow. The characteristic polynomial of A is the product of those of the blocks."""
    indices = range(len(A))
    reaches = [{l for l in indices if l == j or not A[j][l].is_zero()} for j in indices]
    for k in indices:  # Warshall's method for the transitive closure.
        for j in indices:
            if k in reaches[j]:
                reaches[j] |= reaches[k]
    blocks = [[l for l in indices if l in reaches[j] and j in reaches[l]] for j in indices]
    return [block for j, block in enumerate(blocks) if block[0] == j]


def outside_hyperbolic_blocks(A: Matrix) -> list[int]:
    """All indices but those of a diagonal block of one or two rows whose trace and determinant are
    surely not 0. The characteristic polynomial of their submatrix divides that of A."""
    kept = []
    for block in diagonal_blocks(A):
        if len(block) > 2 or not all(x.is_nonzero() for x in characteristic(submatrix(A, block))):
            kept += block
    return sorted(kept)


def exact_factor(A: Matrix) -> list[Value]:
    """A factor of the characteristic polynomial of A: that of the diagonal blocks whose own
    polynomials have fractions for coefficients."""
    kept = []
    for block in diagonal_blocks(A):
        if all(x.is_exact() for x in characteristic(submatrix(A, block))):
            kept += block
    return characteristic(submatrix(A, kept))


def submatrix(A: Sequence[Sequence[Value]], indices: Sequence[int]) -> list[list[Value]]:
    """These rows and columns of A."""
    return [[A[j][l] for l in indices] for j in indices]
