"""The residual res = V(ŷ) − dŷ/ds: its size ε, and the integral that it gives for Θ."""

from functools import reduce
from typing import NamedTuple

from flint import acb, arb, ctx

from ...arithmetic.discs import Disc
from ...arithmetic.expressions.linear import dot
from ...arithmetic.functions import Function
from ...format.certificate import Polynomial
from ...problems.systems.formal import Formal
from ...problems.systems.problem import Problem
from ...refusal import at
from .curves import adjoint_row, y_hat
from .pointwise import in_v
from .record import ContourProof
from .regions import Region, regions


class Residual(NamedTuple):
    """On ℍ, each |resⱼ/v^M| ≤ ε, and |λ·res/v^M − p| ≤ δ for a polynomial p. The disc holds Θ̂,
    which is minus the integral of s^(−ν) e^(iαs) v^M p along Im s = −ρ."""

    epsilon: arb
    delta: arb
    theta_hat: Disc


def bound_residual(problem: Problem, formal: Formal, proof: ContourProof) -> Residual:
    """Prove the bounds on each region, with one p: the centre of the first region's ball."""
    with ctx.workprec(proof.residual.precision):
        first, *others = regions(proof.rho, proof.R, proof.residual.terms, proof.outer_terms)
        epsilon, weighted = on_region(first, problem, formal, proof)
        p, delta = weighted.centre(), weighted.radius
        p = in_v(p) if others else p
        for outer in others:
            outer_epsilon, weighted = on_region(outer, problem, formal, proof)
            epsilon = epsilon.max(outer_epsilon)
            delta = delta.max((weighted - outer.series(p.midpoints())).norm())
    with ctx.workprec(proof.precision):
        theta_hat = -hankel(p, proof.M, arb(proof.rho), arb(problem.alpha.re), problem.nu.ball())
        return Residual(epsilon.upper(), delta.upper(), Disc(theta_hat, arb(0)).exact())


def on_region(
    region: Region, problem: Problem, formal: Formal, proof: ContourProof
) -> tuple[arb, Function]:
    """A bound on each |resⱼ/v^M| over the region, and a ball that holds λ·res/v^M there."""
    with at(region.name):
        res = scaled_residual(region, problem, formal, proof.tail)
        epsilon = reduce(arb.max, (x.norm() for x in res))
        return epsilon, dot(adjoint_row(region, proof.eta).value, res)


def scaled_residual(
    region: Region, problem: Problem, formal: Formal, tail: list[Polynomial]
) -> list[Function]:
    """res/v^M. The residual is O(v^M), since ŷ has the true formal terms below that order."""
    y = y_hat(region, formal, tail)
    V = problem.rates(y.value, region.place)
    return [region.over_v(Vj - by_s, len(formal)) for Vj, by_s in zip(V, y.by_s, strict=True)]


def hankel(p: Function, M: int, rho: arb, alpha: arb, nu: acb) -> acb:
    """The integral of s^(−ν) e^(iαs) v^M p(v) along Im s = −ρ, given Re ν + M > 1.

    By Hankel's formula, vᵏ contributes 2π ρᵏ e^(iπ(ν+k)/2) α^(ν+k−1)/Γ(ν + k). From one k to the
    next, that is multiplied by iαρ/(ν + k).
    """
    z, step = nu + M, acb(0, alpha * rho)
    total = acb(0)
    for k, term in reversed(list(enumerate(p.midpoints()))):
        total = term + total * step / (z + k)
    first = 2 * arb.pi() * rho**M * (z / 2).exp_pi_i() * acb(alpha) ** (z - 1) * z.rgamma()
    return first * total
