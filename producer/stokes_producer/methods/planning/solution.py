"""The divergent formal series of a problem's solution, in t = Rw."""

from collections.abc import Callable
from operator import mul
from typing import cast

from flint import acb, acb_mat, arb, ctx

from stokes_checker.arithmetic.expressions.linear import transpose
from stokes_checker.problems.systems.field.problem import FieldProblem
from stokes_checker.problems.systems.problem import Problem

from ...points.spectrum import midpoints
from ...series.online import taper
from ...series.relaxed import Coefficients, Product
from ...series.sizes import ln
from ...series.tracing import Recording


def solution(problem: Problem, R: arb, length: int, exponent: int) -> list[list[acb]]:
    """For each component in the basis of eigenvectors, its first terms to about 2^exponent.

    Each order is first evaluated with 0 for the new terms, which gives them, and then again.
    """
    recording, full = Recording(None, acb(1 / R).mid()), ctx.prec
    y = [[acb(0)] for _ in range(problem.n)]
    if problem.system.kind == "vector field":  # Its series are those of wy.
        new_terms, lag = field_terms(cast(FieldProblem, problem), recording, y, R), 1
        exponent -= int(R.log_base(2).ceil().fmpz())
    else:
        new_terms, lag = inner_terms(problem, recording, y, R), 0
    recording.extend(0)
    with ctx.workprec(full):
        for k in range(1, length + lag):
            for series in y:
                series.append(acb(0))
            recording.extend(k)
            for series, term in zip(y, new_terms(k), strict=True):
                series[k] = term.mid()
            recording.revise(k)
            taper(k, y, exponent, full, late=True)
    typed = [[x * R for x in series[1:]] for series in y] if lag else y
    rows = midpoints(problem.P_inverse).tolist()
    return [[sum(map(mul, row, terms), acb(0)).mid() for terms in transpose(typed)] for row in rows]


def field_terms(
    problem: FieldProblem, recording: Recording, psi: list[Coefficients], R: arb
) -> Callable[[int], list[acb]]:
    """Order k of ψ = wy, from wNⱼ + N_Z·t dψⱼ/dt = 0. Both factors of that product are O(t²)."""
    w = recording.place.w
    *N, N_Z = (w.lift(x).coefficients for x in problem.N([*map(recording.given, psi), -w]))
    products = [Product([], []) for _ in psi]
    over_rates = midpoints(problem.order_inverse(1))

    def new_terms(k: int) -> list[acb]:
        terms = []
        for series, Nj, product in zip(psi, N, products, strict=True):
            if k > 2:
                product.a.append(N_Z[k - 1])
                product.b.append(series[k - 1] * (k - 1))
                product.extend(k - 3)
            terms.append([-(Nj[k] + (product.out[-1] * R if k > 2 else 0))])
        return list((over_rates * acb_mat(terms)).entries()) if k > 1 else [acb(0)] * len(psi)

    return new_terms


def inner_terms(
    problem: Problem, recording: Recording, y: list[Coefficients], R: arb
) -> Callable[[int], list[acb]]:
    """Order k of the typed unknowns, from (J̃ + kΠ)yₖ = −(Ṽ − s^π dy/ds) at the earlier terms."""
    w = recording.place.w
    V = [w.lift(x).coefficients for x in problem.typed([*map(recording.given, y)], recording.place)]
    J = midpoints(problem.J)
    Pi = acb_mat(problem.n, problem.n)
    for j, slow in enumerate(problem.slow):
        Pi[j, j] = 1 if slow else 0

    def new_terms(k: int) -> list[acb]:
        residual = [
            [-(Vj[k] + (0 if slow else series[k - 1] * (k - 1) / R)).mid()]
            for Vj, series, slow in zip(V, y, problem.slow, strict=True)
        ]
        solved = (J + Pi * k).solve(acb_mat(residual), nonstop=True, algorithm="approx")
        return list(solved.entries())

    return new_terms


def log_theta(problem: Problem, terms: list[acb], R: arb) -> float:
    """A guess at log |Θ| from the last terms: yₖ ≈ |Θ| e^(σπ/2) |Γ(k + ν)| / (2π α^(k + d))."""
    nu, alpha = problem.nu.ball(), arb(problem.alpha.re)
    orders = range(len(terms) - 2, len(terms))
    common = ln(2 * arb.pi()) + float(nu.real * alpha.log() - nu.imag * arb.pi() / 2)
    sizes = [ln(terms[k]) + float(k * (alpha * R).log() - (k + nu).lgamma().real) for k in orders]
    return common + max(sizes)
