"""The series hints of the `analytic` method, with their radii and their order M."""

import math
from typing import NamedTuple

from flint import acb, arb, ctx

from stokes_checker import limits
from stokes_checker.format.certificate import Polynomial
from stokes_checker.problems.systems.formal import Formal
from stokes_checker.problems.systems.problem import Problem
from stokes_checker.proofs.analytic.cone import Cone
from stokes_checker.proofs.analytic.record import Series
from stokes_checker.proofs.analytic.series import Approximation
from stokes_checker.refusal import require

from ...encoding import fixed_point
from ...series.sizes import LN2, LN10, ln, power_of_two
from ..planning.fitting import DEFECT_SLACK, SLOPE_SLACK, above
from . import formal

K_ROOM = 0.25  # for what the radius r adds to K
LEAST_TAIL = 4
NORM_EXCESS = 1.1  # On a step, the norm of w is about this much over its greatest modulus.
ROW_BITS = 40  # of λ, beyond the digits


class NearHints(NamedTuple):
    """The near series and the adjoint row, with the constants of their lemmas."""

    series: Series
    eta: list[Polynomial]
    M: int
    K: float
    mu: float  # |s| times the largest diagonal entry of J − Λ
    coupling: float  # |s| times the largest sum of the other entries of a row

    def slopes(self, S: float) -> tuple[float, float]:
        """Guesses at Lemma T's μ and at a row's sum of m, where |s| ≥ S."""
        return NORM_EXCESS * self.mu / S, NORM_EXCESS * self.coupling / S


def length_for(problem: Problem, R: arb, M: int) -> int:
    """The order of the least formal term at the radius R, where |k + ν| = αR; and past M."""
    depth, nu = float(problem.alpha.re * R), complex(problem.nu.ball())
    return max(M + LEAST_TAIL, round(math.sqrt(max(0.0, depth**2 - nu.imag**2)) - nu.real))


def order_for(K: float) -> int:
    """The M of Lemma S* for a K, with slack."""
    M = math.ceil(SLOPE_SLACK * (K + K_ROOM)) + 2
    require("Lemma S*, a moderate K,", M, "≤", limits.FORMAL_TERMS)
    return max(3, M)


def radius_for(K: float, epsilon: arb, R: arb) -> arb:
    """The r of Lemma S*, with slack."""
    growth = arb(2) ** (SLOPE_SLACK * (K + K_ROOM))
    return above(arb.pi() / 2 * growth * DEFECT_SLACK * epsilon * R)


def tail_of(terms: list[list[acb]], M: int, exponent: int) -> list[Polynomial]:
    """The terms from order M on. Zeros are kept, as products are cut to about this length."""
    return [fixed_point(x[M:], exponent, keep=len(x) - M) for x in terms]


def low_terms(terms: list[list[acb]], M: int, R: arb) -> Formal:
    """The terms below order M, in powers of w, without proof."""
    return [[x[k] * R**k for x in terms] for k in range(M)]


def fit_near(
    problem: Problem, terms: list[list[acb]], K: float, rho: arb, exponent: int, digits: int
) -> tuple[NearHints, arb]:
    """The hints for a formal series at ρ whose K is about known, and Lemma A*'s relative error."""
    for _ in range(3):
        M = order_for(K)
        require("Lemma S*, a series longer than K,", M, "<", len(terms[0]))
        tail = tail_of(terms, M, exponent)
        near = Approximation(problem, low_terms(terms, M, rho), tail, rho)
        r = radius_for(K, near.epsilon() + power_of_two(exponent) * problem.alpha.re, rho)
        cone = Cone(near, r)
        if cone.K <= K + K_ROOM:
            break
        K = float(cone.K)
    require("Lemma S*, a settled K,", cone.K, "≤", arb(K + K_ROOM))
    require("Lemma C*, 2K < αρ, with slack,", 2 * SLOPE_SLACK * cone.K, "<", cone.alpha * rho)
    A = cone.lemma_c()
    require("Lemma C*, a moderate A,", A, "<", cone.alpha * rho)
    row_exponent = (
        -math.ceil((digits * LN10 + 2 * float(A) + ln(cone.alpha * rho)) / LN2) - ROW_BITS
    )
    eta = [fixed_point(x, row_exponent) for x in formal.adjoint(cone, len(terms[0]), row_exponent)]
    others = [
        float(rho * sum((x.norm() for l, x in enumerate(row) if l != j), arb(0)))
        for j, row in enumerate(cone.matrix)
    ]
    K = float(cone.K)
    hints = NearHints(Series(ctx.prec, tail, r), eta, M, K, max(0.0, K - min(others)), max(others))
    return hints, cone.lemma_a(eta, A)
