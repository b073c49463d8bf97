"""Approximate eigenvalues and eigenvectors. Never rigorous."""

import random
from typing import Any

from flint import acb, acb_mat, arb, ctx, fmpq, fmpq_mat

from stokes_checker.arithmetic.expressions.linear import Matrix
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.problems.systems.spectra import characteristic

NUDGE_BITS = 256  # A Jordan block of m rows turns the nudge into its m-th root.
WIDEST_SPREAD = 512  # bits, between the largest entry and the smallest that counts
NOISE = 1e-20  # of the largest eigenvalue


def magnitude(x: arb) -> int:
    """The binary exponent of a ball's midpoint."""
    mantissa, exponent = x.mid().man_exp()
    return int(exponent) + int(mantissa.bit_length())


def nudge_bits(A: Matrix) -> int:
    """How far below the largest entry a change of A goes unnoticed. Work with twice the bits."""
    sizes = [magnitude(abs(x.ball())) for row in A for x in row if x.is_nonzero()] or [0]
    return NUDGE_BITS + min(WIDEST_SPREAD, max(sizes) - min(sizes))


def midpoints(A: Matrix) -> acb_mat:
    """A, without its radii."""
    return acb_mat([[x.ball().mid() for x in row] for row in A])


def nudged(A: Matrix, bits: int) -> acb_mat:
    """A real, seeded change of A by 2^−bits of its largest entry, which parts equal eigenvalues."""
    rng, M = random.Random(0), midpoints(A)
    size = max(abs(x).mid() for x in M.entries()) * arb((1, -bits))
    return (M + acb_mat([[size * rng.uniform(-1, 1) for _ in A] for _ in A])).mid()


def rates(A: Matrix) -> list[acb]:
    """The eigenvalues, by falling real part and then by rising imaginary part. A part that is
    only noise is exactly 0."""
    if not all(x.ball().is_finite() for row in A for x in row):
        return [acb("nan")] * len(A)
    found = exact_rates(A) or nudged_rates(A)
    noise = max(abs(z).mid() for z in found) * NOISE
    cleaned = [acb(*(x if abs(x) > noise else 0 for x in (z.real, z.imag))) for z in found]
    return sorted(cleaned, key=lambda z: (-float(z.real), float(z.imag)))


def exact_rates(A: Matrix) -> list[acb] | None:
    """The eigenvalues of a matrix of fractions, whose repeated ones come out equal."""
    if not all(isinstance(x.re, fmpq) and x.im == 0 for row in A for x in row):
        return None
    entries: list[Any] = [[x.re for x in row] for row in A]
    with ctx.workprec(NUDGE_BITS):
        roots: list[Any] = fmpq_mat(entries).charpoly().complex_roots()
    return [root.mid() for root, multiplicity in roots for _ in range(multiplicity)]


def nudged_rates(A: Matrix) -> list[acb]:
    """The eigenvalues of any matrix, with as many exact zeros as can be proved."""
    bits = nudge_bits(A)
    zeros = next(k for k, c in enumerate(reversed(characteristic(A))) if not c.is_zero())
    with ctx.workprec(bits + 64):
        found = [z.mid() for z in nudged(A, bits).eig(algorithm="approx")]
    return [acb(0)] * zeros + sorted(found, key=lambda z: abs(z).mid())[zeros:]


def eigenvalues(A: Matrix) -> str:
    """The eigenvalues to a few digits, for a message."""
    return ", ".join(str(Number(z.real, z.imag)) for z in rates(A))
