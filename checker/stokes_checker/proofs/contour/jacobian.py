"""Bounds on J = ∂V/∂y over ℍ, at all points within r|v|^(M−1) of ŷ."""

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

from flint import acb, arb, ctx

from ...arithmetic.expressions.linear import dot, plus_diagonal, transpose
from ...arithmetic.functions import Function
from ...arithmetic.numbers import EXACT_I
from ...problems.systems.formal import Formal
from ...problems.systems.problem import Problem
from ...refusal import at
from .curves import adjoint_row, y_hat
from .record import ContourProof
from .regions import Region, regions


class JacobianBounds(NamedTuple):
    """With B = J − Λ − iw·diag(σ̂, −σ̂, 0, …), G = J + iα − νw and q = dλ/ds + λG, bounds on:"""

    K: arb  # Σₗ |sBⱼₗ|, for each neutral j
    K_plus: arb  # the same sum over hyperbolic l alone
    K_minus: arb  # Σ |sBⱼₗ| over neutral l, for each hyperbolic j
    b: list[arb]  # Σₗ |Bⱼₗ|, one bound for each hyperbolic j
    A: arb  # ρ|G₁₁/v²| + ρ Σ |G₁ₗ/v| over neutral l ≠ 1
    Q: arb  # |q₁/v²| + Σ |qₗ/v| over l ≠ 1

    def joined(self, other: "JacobianBounds") -> "JacobianBounds":
        """The bounds on the union of two regions."""
        return JacobianBounds(
            K=self.K.max(other.K),
            K_plus=self.K_plus.max(other.K_plus),
            K_minus=self.K_minus.max(other.K_minus),
            b=[x.max(y) for x, y in zip(self.b, other.b, strict=True)],
            A=self.A.max(other.A),
            Q=self.Q.max(other.Q),
        )


def bound_jacobian(problem: Problem, formal: Formal, proof: ContourProof) -> JacobianBounds:
    """Prove V analytic at all those points, and prove the bounds there."""
    with ctx.workprec(proof.jacobian.precision):
        cover = regions(proof.rho, proof.R, proof.jacobian.terms, proof.outer_terms)
        return reduce(JacobianBounds.joined, (bounds_on(x, problem, formal, proof) for x in cover))


def bounds_on(
    region: Region, problem: Problem, formal: Formal, proof: ContourProof
) -> JacobianBounds:
    """The bounds on one region."""
    with at(region.name):
        radius = region.reach(proof.r, proof.M - 1)
        balls = [y.widened(radius) for y in y_hat(region, formal, proof.tail).value]
        J, neutral, rho = problem.jacobian(balls, region.place), len(problem.Lambda), arb(proof.rho)
        B = plus_diagonal(J, [-x for x in diagonal(problem, proof, region.w)])
        G = plus_diagonal(J, [EXACT_I * problem.alpha - region.w * problem.nu] * problem.n)

        def over_v(f: Function, k: int = 1) -> arb:
            return region.over_v(f, k).norm()

        # J is block diagonal at infinity, so B is O(w) off the hyperbolic block.
        upper = [[rho * over_v(x) for x in row] for row in B[:neutral]]
        lower = [[rho * over_v(x) for x in row[:neutral]] for row in B[neutral:]]
        row = adjoint_row(region, proof.eta)
        q = [dot(row.value, G_l) + by_s for G_l, by_s in zip(transpose(G), row.by_s, strict=True)]
        return JacobianBounds(
            K=largest(map(total, upper)),
            K_plus=largest(total(sizes[neutral:]) for sizes in upper),
            K_minus=largest(map(total, lower)),
            b=[total(x.norm() for x in B_j) for B_j in B[neutral:]],
            A=total([rho * over_v(G[0][0], 2), *upper[0][1:neutral]]),
            Q=total([over_v(q[0], 2), *map(over_v, q[1:])]),
        )


def diagonal(problem: Problem, proof: ContourProof, w: Function) -> list[Function]:
    """Λ + iw·diag(σ̂, −σ̂ for the rate iα, 0, …), the part of J that Lemma L integrates exactly."""
    entries = [w.lift(rate) for rate in [*problem.Lambda, *proof.rates]]
    twist = w * acb(0, proof.sigma)
    entries[0] += twist
    if problem.rotating == 2:
        entries[1] -= twist
    return entries


def total(sizes: Iterable[arb]) -> arb:
    """An exact bound on a sum."""
    return sum(sizes, arb(0)).upper()


def largest(sizes: Iterable[arb]) -> arb:
    """The largest of some exact bounds, or 0 if there is none."""
    return reduce(arb.max, sizes, arb(0))
