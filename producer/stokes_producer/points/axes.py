"""Hints from which the checker gets well-conditioned axes for the hyperbolic rates."""

from collections.abc import Sequence

from flint import acb, acb_mat, arb, ctx, fmpq, fmpz

from stokes_checker.arithmetic.expressions.linear import Matrix

from .spectrum import magnitude, midpoints, nudge_bits, nudged

NEAR_RATES = 0.05  # Rates within this share of their real parts are one cluster.
OFF_DIAGONAL = 0.2  # the most that the rest of a row of H adds up to, over |Re Hⱼⱼ|
AXIS_BITS = 64  # the accuracy of an axis, once the checker has multiplied its hint

Column = acb_mat


def hinted_vectors(A: Matrix, neutral: Sequence[acb]) -> list[list[acb]]:
    """Vectors that Π(A − λ), over the neutral rates λ, takes to axes for the other rates.

    On those axes A is diagonal, but for a small upper triangle in each cluster of rates.
    """
    bits = nudge_bits(A)
    with ctx.workprec(2 * bits + 64):
        M = midpoints(A)
        amplifier = largest(vanishing_at(M, neutral))
        _, others = eigenpairs(A, neutral, bits)
        hints = []
        for cluster in clusters(others):
            Q = orthonormal(cluster)
            T = (Q.conjugate().transpose() * M * Q).mid()
            divided = Q * inverse(vanishing_at(T, neutral))
            for hint, length in zip(columns(divided), lengths(T), strict=True):
                lost = max(0, magnitude(amplifier * largest(hint)))
                hints.append(rounded(hint * length, AXIS_BITS + lost))
        return hints


def hinted_partner(G: Matrix, rate: acb) -> list[acb]:
    """A vector that χ(z)/(z − rate) at G takes to an eigenvector of length 1 for that rate."""
    bits = nudge_bits(G)
    with ctx.workprec(2 * bits + 64):
        [(_, vector)], others = eigenpairs(G, [rate], bits)
        hint = orthonormal([vector])
        for other, _ in others:
            hint *= 1 / (rate - other)
        return rounded(hint, AXIS_BITS)


def eigenpairs(
    A: Matrix, neutral: Sequence[acb], bits: int
) -> tuple[list[tuple[acb, Column]], list[tuple[acb, Column]]]:
    """Rates with their eigenvectors: those nearest to the neutral ones, and then the others."""
    values, vectors = nudged(A, bits).eig(right=True, algorithm="approx")
    others = list(zip(values, columns(vectors), strict=True))
    others.sort(key=lambda pair: (-float(pair[0].real), float(pair[0].imag)))
    nearest = []
    for rate in neutral:
        distances = [abs(value - rate).mid() for value, _ in others]
        nearest.append(others.pop(distances.index(min(distances))))
    return nearest, others


def clusters(pairs: list[tuple[acb, Column]]) -> list[list[Column]]:
    """The eigenvectors, grouped so that near rates are together."""
    groups: list[list[int]] = []
    for j, (rate, _) in enumerate(pairs):
        near = {l for l in range(j) if abs(pairs[l][0] - rate) < NEAR_RATES * abs(rate.real)}
        joined = [l for group in groups if near.intersection(group) for l in group]
        groups = [group for group in groups if near.isdisjoint(group)] + [[*joined, j]]
    return [[pairs[j][1] for j in group] for group in groups]


def orthonormal(vectors: list[Column]) -> acb_mat:
    """The columns of Gram and Schmidt, each with its largest entry positive."""
    done: list[Column] = []
    for vector in vectors:
        for unit in done * 2:  # The second pass removes what the first left by rounding.
            vector = (vector - unit * (unit.conjugate().transpose() * vector)).mid()
        vector = vector * (1 / max(vector.entries(), key=lambda z: abs(z).mid()))
        length = (vector.conjugate().transpose() * vector)[0, 0].real.sqrt()
        done.append((vector * (1 / length)).mid())
    return acb_mat([unit.entries() for unit in done]).transpose()


def lengths(T: acb_mat) -> list[arb]:
    """Lengths around 1 for the axes of an upper triangular T, which make its diagonal dominant."""
    n = T.nrows()
    found = [arb(1)] * n
    for j in reversed(range(n)):
        rest = sum((abs(T[j, l]) * found[l] for l in range(j + 1, n)), arb(0))
        found[j] = max(arb(1), (rest / (OFF_DIAGONAL * abs(T[j, j].real))).mid())
    return [(x / max(found).sqrt()).mid() for x in found]


def vanishing_at(M: acb_mat, roots: Sequence[acb]) -> acb_mat:
    """Π(M − root)."""
    n = M.nrows()
    product = acb_mat(n, n, 1)
    for root in roots:
        product *= M - acb_mat(n, n, root)
    return product.mid()


def inverse(M: acb_mat) -> acb_mat:
    """An approximate inverse."""
    return M.solve(acb_mat(M.nrows(), M.nrows(), 1), algorithm="approx")


def columns(M: acb_mat) -> list[Column]:
    """Each column, as a matrix."""
    return [acb_mat([[z] for z in column]) for column in M.transpose().tolist()]


def largest(M: acb_mat) -> arb:
    """The size of the largest entry."""
    size: arb = max(abs(z).mid() for z in M.entries())
    return size


def rounded(vector: Column, bits: int) -> list[acb]:
    """Exact entries, in steps of 2^−bits of the largest."""
    exponent = magnitude(largest(vector)) - bits

    def steps(x: arb) -> fmpz:
        return ((x.mid() * arb((1, -exponent))).mid().fmpq() + fmpq(1, 2)).floor()

    return [acb(*(arb((steps(x), exponent)) for x in (z.real, z.imag))) for z in vector.entries()]
