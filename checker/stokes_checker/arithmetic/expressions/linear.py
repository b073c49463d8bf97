"""Small matrices, as lists of rows."""

from collections.abc import Sequence

from ..algebra import Value
from ..numbers import Number, require_nonzero

Matrix = list[list[Number]]


def identity(n: int) -> Matrix:
    """The unit matrix."""
    return [[Number(1 if j == l else 0) for l in range(n)] for j in range(n)]


def transpose(A: Sequence[Sequence[Value]]) -> list[list[Value]]:
    """The columns of A."""
    return [list(column) for column in zip(*A, strict=True)]


def dot(row: Sequence[Value], column: Sequence[Value]) -> Value:
    """Σ rowⱼ columnⱼ, for numbers of any kind. Terms with an exact 0 are left out."""
    pairs = zip(row, column, strict=True)
    terms = [x * y for x, y in pairs if not (is_exact_zero(x) or is_exact_zero(y))]
    return sum(terms[1:], terms[0]) if terms else Number(0)


def is_exact_zero(x: Value) -> bool:
    """Whether x is the constant 0."""
    return isinstance(x, Number) and x.is_zero()


def image(A: Sequence[Sequence[Value]], y: Sequence[Value]) -> list[Value]:
    """Ay."""
    return [dot(row, y) for row in A]


def multiply(A: Matrix, B: Matrix) -> Matrix:
    """AB."""
    columns = transpose(B)
    return [image(columns, row) for row in A]


def plus_diagonal(A: Sequence[Sequence[Value]], entries: Sequence[Value]) -> list[list[Value]]:
    """A plus the diagonal matrix with these entries."""
    rows = [list(row) for row in A]
    for j, entry in enumerate(entries):
        rows[j][j] += entry
    return rows


def trace(A: Sequence[Sequence[Value]]) -> Value:
    """The sum of the diagonal."""
    first, *others = (row[j] for j, row in enumerate(A))
    return sum(others, first)


def invert(A: Matrix, fault: str, what: str) -> Matrix:
    """Prove A invertible, and enclose its inverse. Elimination is exact on exact entries."""
    n = len(A)
    rows = [row + unit for row, unit in zip(A, identity(n), strict=True)]
    for k in range(n):
        best = max(
            range(k, n), key=lambda j: (rows[j][k].ball().abs_lower(), not rows[j][k].is_zero())
        )
        rows[k], rows[best] = rows[best], rows[k]
        require_nonzero(rows[k][k], fault, f"the determinant of {what}")
        scale = rows[k][k].inverse()
        rows[k] = [x * scale for x in rows[k]]
        for j in set(range(n)) - {k}:
            factor = rows[j][k]
            if not factor.is_zero():
                rows[j] = [x - factor * y for x, y in zip(rows[j], rows[k], strict=True)]
    return [row[n:] for row in rows]
