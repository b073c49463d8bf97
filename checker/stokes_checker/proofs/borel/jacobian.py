"""What the derivatives of F give: θ, ΣCₐ and Q from the first, and Φ for all the higher."""

from typing import NamedTuple

from flint import arb, ctx

from ...arithmetic.algebra import Value
from ...arithmetic.numbers import Number
from ...arithmetic.series.expansions import Expansion
from ...arithmetic.series.periodic import Periodic
from ...format.scalar.atoms import Atom
from ...problems.scalar.evaluation import linearised, value_of_F
from ...problems.scalar.problem import ScalarProblem
from .disc import UnitDisc
from .record import BorelProof


class OfTheJacobian(NamedTuple):
    """Exact bounds on θ, ΣCₐ, Q and Φ."""

    theta: arb
    C: arb
    Q: arb
    Phi: arb


def bound_the_jacobian(
    problem: ScalarProblem,
    C: dict[Atom, arb],
    proof: BorelProof,
    u: Expansion,
    adjoint: Expansion,
    low_products: dict[Atom, Expansion],
) -> OfTheJacobian:
    """The bounds, for the polynomials û and λ, and the true terms of Jₐλ below the order M."""
    with ctx.workprec(proof.jacobian.precision):
        disc = UnitDisc(problem, proof.rho, proof.M, proof.jacobian)
        atoms = disc.atoms_of(problem.model, u)
        _, J = linearised(problem.model, atoms, disc.lift)
        theta = sum((C[a] * linear_growth(disc, a, Ja) for a, Ja in J.items()), arb(0))
        Q = adjoint_residual(disc, J, adjoint, low_products)
    with ctx.workprec(proof.nonlinear.precision):
        Phi = bound_nearby(UnitDisc(problem, proof.rho, proof.M, proof.nonlinear), u, arb(proof.R))
    return OfTheJacobian(theta.upper(), sum(C.values(), arb(0)).upper(), Q, Phi)


def linear_growth(disc: UnitDisc, atom: Atom, J: Number | Periodic) -> arb:
    """βKₐ¹ + β²Kₐ². The true J has no other term below the order 2 than cₐ and wJₐ¹."""
    if isinstance(J, Number):
        return arb(0)
    beta = disc.problem.alpha.ball().real / (disc.M - 5)
    K1 = sum((abs(x.ball()) for x in disc.problem.start.J[atom].order(disc.root).values()), arb(0))
    K2 = J.shift(-2 * disc.root).norm() * disc.rho**2
    return beta * K1 + beta * beta * K2


def adjoint_residual(
    disc: UnitDisc, J: dict[Atom, Value], adjoint: Expansion, low_products: dict[Atom, Expansion]
) -> arb:
    """Q ≥ ⌈q̃⌉ + Σ⌈Zₐ⌉, where Jₐλ = Yₐ + Zₐ with a polynomial Yₐ, and q̃ comes from the Yₐ.

    Yₐ has the true terms below the order M, and from there on those of the centre of the ball.
    """
    lambda_, Y, radii = disc.lift(adjoint), {}, arb(0)
    for atom, Ja in J.items():
        if isinstance(Ja, Number):
            Y[atom] = adjoint * Ja
        else:
            product = Ja * lambda_
            Y[atom] = low_products[atom] + disc.in_w(product.shift(-disc.low).rows)
            radii += product.radius
    q = disc.from_order_M(disc.transposed(Y, disc.problem.carrier))
    return disc.weighted_norm(q.rows, q.radius + radii)


def bound_nearby(disc: UnitDisc, u: Expansion, R: arb) -> arb:
    """Φ: prove F analytic, and bound ‖F‖, where each atom of û is moved by at most R."""
    model = disc.problem.model
    move = Periodic({}, R.upper(), disc.cut)
    atoms = {atom: x + move for atom, x in disc.atoms_of(model, u).items()}
    Phi: arb = value_of_F(model, atoms, disc.lift).norm()
    return Phi
