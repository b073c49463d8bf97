"""The exponent ν at α, its null vectors, and the constant 𝒲₀ of the pairing."""

from typing import NamedTuple

from flint import fmpq

from ...arithmetic.algebra import HALF
from ...arithmetic.expressions.linear import Matrix, dot
from ...arithmetic.numbers import Number, require_nonzero
from ...arithmetic.series.surds import square_root
from ...refusal import InputError, NotProvedError
from .ends import End


class Exponent(NamedTuple):
    """ν; the left null vector ℓ of 𝓘(ν); and 𝒲₀, for the right one that is 1 at n*."""

    nu: Number
    left: list[Number]
    W0: Number


def roots_for(end: End, zeta: Number) -> list[Number]:
    """Each z with z = ζ if p = 1, or with z(z − 1) = ζ if p = 2."""
    if end.p == 1:
        return [zeta]
    root = square_root(zeta + fmpq(1, 4))
    return [root + HALF, -root + HALF]


def is_diagonal(end: End) -> bool:
    """Whether T is exactly diagonal."""
    return len(end.T) == 1 or (end.T[0][1].is_zero() and end.T[1][0].is_zero())


def roots_of_entry(end: End, a: int) -> list[Number]:
    """The roots of one diagonal entry of 𝓘."""
    return roots_for(end, -end.T[a][a] * end.d[a].inverse())


def roots_of_determinant(end: End) -> list[Number]:
    """All roots of det 𝓘, each as often as it counts."""
    if is_diagonal(end):
        return [z for a in range(len(end.T)) for z in roots_of_entry(end, a)]
    (a, b), (c, d) = ([-x * d.inverse() for x in row] for row, d in zip(end.T, end.d, strict=True))
    root = square_root((a - d) * (a - d) + 4 * b * c)
    return roots_for(end, (a + d + root) * HALF) + roots_for(end, (a + d - root) * HALF)


def dominant(roots: list[Number]) -> Number:
    """Prove that one root has a greater real part than every other, and return it."""
    *others, nu = sorted(roots, key=lambda z: z.ball().real.mid())
    require_below(others, nu, fmpq(0))
    return nu


def require_below(roots: list[Number], nu: Number, margin: fmpq) -> None:
    """Prove that each root has a real part below Re ν + margin."""
    for z in roots:
        excess = (z - nu - margin).re
        if not excess < 0:
            raise (InputError if excess >= 0 else NotProvedError)(
                f"no exponent dominates at α, so the difference has no single leading term:"
                f" beside s^ν with ν = {nu}, there is a solution with the exponent {z}"
            )


def null_vectors(I: Matrix, a: int) -> tuple[list[Number], list[Number]]:
    """For a singular 2 × 2 matrix, a left null vector and a right one that is 1 at the index a.

    The rows of the adjugate are left null vectors, and its columns are right ones.
    """
    b = 1 - a
    pivot = b if I[b][b].is_nonzero() else a
    fault = "the dominant solution lacks the chosen harmonic; choose the other one"
    require_nonzero(I[pivot][b], fault, "its part in that harmonic")
    scale = I[pivot][b].inverse()
    left = {a: I[b][b] * scale, b: -I[a][b] * scale}
    right = {a: Number(1), b: -I[pivot][a] * scale}
    return [left[0], left[1]], [right[0], right[1]]


def exponent_at(end: End, harmonic: int) -> Exponent:
    """Prove that s^ν e^(−iαs) leads the harmonic n* of every solution near α."""
    a, indices = end.singular.index(harmonic), range(len(end.singular))
    if is_diagonal(end):
        nu = dominant(roots_of_entry(end, a))
        others = [z for b in indices if b != a for z in roots_of_entry(end, b)]
        require_below(others, nu, fmpq(1, end.start.root))
        left = right = [Number(1 if b == a else 0) for b in indices]
    else:
        nu = dominant(roots_of_determinant(end))
        left, right = null_vectors(end.indicial(nu), a)
    W0 = dot(left, [d * x for d, x in zip(end.d, right, strict=True)])
    return Exponent(nu, left, W0 * (2 * nu - 1) if end.p == 2 else W0)
