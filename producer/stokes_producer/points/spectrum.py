"""Approximate eigenvalues, for the message about a point that is not Hopf-zero."""

from flint import acb, acb_poly

from stokes_checker.arithmetic.linear import multiply, trace
from stokes_checker.arithmetic.numbers import Number


def eigenvalues(A: list[list[Number]]) -> str:
    """The eigenvalues of a 3 × 3 matrix to a few digits, by Newton's identities."""
    square = multiply(A, A)
    p1, p2, p3 = (trace(M).ball().mid() for M in (A, square, multiply(square, A)))
    e2, e3 = (p1 * p1 - p2) / 2, (p1**3 - 3 * p1 * p2 + 2 * p3) / 6
    size = (abs(p1) + abs(e2).sqrt() + abs(e3).root(3)).upper()
    if not (size.is_finite() and size > 0):
        return "0, 0, 0"
    cubic, roots = acb_poly([-e3, e2, -p1, 1]), [acb(0.4, 0.9) ** k * size for k in range(3)]
    for _ in range(200):  # the method of Durand and Kerner, which repeated roots only slow down
        for k, z in enumerate(roots):
            roots[k] = (z - cubic(z) / ((z - roots[k - 1]) * (z - roots[k - 2]))).mid()

    def shown(z: acb) -> str:
        return str(Number(*(x if abs(x) > size * 1e-20 else 0 for x in (z.real, z.imag))))

    return ", ".join(map(shown, roots))
