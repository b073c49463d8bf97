"""The divergent formal series in t = Rw: of the solution, and of the adjoint row."""

from collections.abc import Callable
from operator import mul

from flint import acb, acb_mat, arb, ctx

from stokes_checker.arithmetic.linear import Matrix, transpose
from stokes_checker.problems.field import VectorField
from stokes_checker.problems.problem import Problem
from stokes_checker.proofs.analytic.cone import Cone

from ...series.online import padded, taper
from ...series.relaxed import Coefficients, Product
from .tracing import Recording


def midpoints(A: Matrix) -> list[list[acb]]:
    """A matrix of plain numbers."""
    return [[x.ball().mid() for x in row] for row in A]


def solution(problem: Problem, R: arb, length: int, exponent: int) -> list[list[acb]]:
    """For each component in the basis of eigenvectors, its first terms to about 2^exponent.

    Each order is first evaluated with 0 for the new terms, which gives them, and then again.
    """
    recording, full = Recording(None, acb(1 / R).mid()), ctx.prec
    y = [[acb(0)] for _ in range(problem.n)]
    is_field = isinstance(problem, VectorField)
    if isinstance(problem, VectorField):
        new_terms = field_terms(problem, recording, y, R)
    else:
        new_terms = inner_terms(problem, recording, y, R)
    recording.extend(0)
    with ctx.workprec(full):
        for k in range(1, length + is_field):
            for series in y:
                series.append(acb(0))
            recording.extend(k)
            for series, term in zip(y, new_terms(k), strict=True):
                series[k] = term.mid()
            recording.revise(k)
            taper(k, y, exponent - is_field * int(R.log_base(2).ceil().fmpz()), full, late=True)
    typed = [[x * R for x in series[1:]] for series in y] if is_field else y
    rows = midpoints(problem.P_inverse)
    return [[sum(map(mul, row, terms), acb(0)).mid() for terms in transpose(typed)] for row in rows]


def field_terms(
    problem: VectorField, recording: Recording, psi: list[Coefficients], R: arb
) -> Callable[[int], list[acb]]:
    """Order k of ψ = wy, from wNⱼ + N₃·t dψⱼ/dt = 0. Both factors of that product are O(t²)."""
    w = recording.place.w
    *N, N3 = (w.lift(x).coefficients() for x in problem.N([*map(recording.given, psi), -w]))
    products = [Product([], []) for _ in psi]
    over_rate = [(1 / rate.ball()).mid() for rate in problem.Lambda]

    def new_terms(k: int) -> list[acb]:
        terms = []
        for series, Nj, product, factor in zip(psi, N, products, over_rate, strict=True):
            if k > 2:
                product.a.append(N3[k - 1])
                product.b.append(series[k - 1] * (k - 1))
                product.extend(k - 3)
            terms.append(-(Nj[k] + (product.out[-1] * R if k > 2 else 0)) * factor)
        return terms if k > 1 else [acb(0)] * 2

    return new_terms


def inner_terms(
    problem: Problem, recording: Recording, y: list[Coefficients], R: arb
) -> Callable[[int], list[acb]]:
    """Order k of the typed unknowns, from (J̃ + kΠ)yₖ = −(Ṽ − s^π dy/ds) at the earlier terms."""
    w = recording.place.w
    V = [
        w.lift(x).coefficients() for x in problem.typed([*map(recording.given, y)], recording.place)
    ]
    J = acb_mat(midpoints(problem.J))
    Pi = acb_mat(
        [[int(slow and j == l) for l in range(problem.n)] for j, slow in enumerate(problem.slow)]
    )

    def new_terms(k: int) -> list[acb]:
        residual = [
            [-(Vj[k] + (0 if slow else series[k - 1] * (k - 1) / R)).mid()]
            for Vj, series, slow in zip(V, y, problem.slow, strict=True)
        ]
        solved = (J + Pi * k).solve(acb_mat(residual), nonstop=True, algorithm="approx")
        return list(solved.entries())

    return new_terms


def adjoint(cone: Cone, length: int, exponent: int) -> list[list[acb]]:
    """The first terms of η, where λ = (1, 0, …) + tη solves t dλ/dt · t/ρ = λG for the cone's G.

    Column l ≠ 1 gives λₗ at its own order. The first column gives λ₁ at the next order.
    """
    n, rho, full = len(cone.matrix), cone.rho, ctx.prec
    G = [[padded(entry.midpoints(), length + 3) for entry in row] for row in cone.matrix]
    row = [[acb(j == 0)] for j in range(n)]
    columns = [[Product(row[j], G[j][l][1 + (j == l == 0) :]) for j in range(n)] for l in range(n)]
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
