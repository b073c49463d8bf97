"""What the derivatives of F give: θ, ΣCₐ and Q from the first, and Φ for all the higher."""

from typing import NamedTuple

from flint import arb, ctx

from ...arithmetic.algebra import Value
from ...arithmetic.numbers import Number
from ...arithmetic.series.expansions import Expansion
from ...arithmetic.series.periodic import Periodic
from ...arithmetic.series.polynomials import PolynomialBall
from ...format.scalar.atoms import Atom
from ...problems.scalar.evaluation import linearised, value_of_F
from ...problems.scalar.formal import constant_and_varying
from ...problems.scalar.problem import ScalarProblem
from ...problems.scalar.spaces import transposed
from .disc import TwoParts, UnitDisc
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
    u: TwoParts,
    adjoint: TwoParts,
    low_products: dict[Atom, Expansion],
) -> OfTheJacobian:
    """The bounds, for the polynomials û and λ, and the true terms of Jₐλ below the order M."""
    with ctx.workprec(proof.jacobian.precision):
        disc = UnitDisc(problem, proof.rho, proof.M, proof.jacobian)
        atoms = disc.atoms_of(problem.model, disc.joined(u))
        _, J = linearised(problem.model, atoms, disc.lift)
        theta = sum((C[a] * linear_growth(disc, a, Ja) for a, Ja in J.items()), arb(0))
        Q = adjoint_residual(disc, J, disc.joined(adjoint), low_products)
    with ctx.workprec(proof.nonlinear.precision):
        disc = UnitDisc(problem, proof.rho, proof.M, proof.nonlinear)
        Phi = bound_nearby(disc, disc.joined(u), arb(proof.R))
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
    disc: UnitDisc,
    J: dict[Atom, Value],
    adjoint: PolynomialBall,
    low_products: dict[Atom, Expansion],
) -> arb:
    """Q ≥ ⌈q̃⌉ + Σ⌈Zₐ⌉, where Jₐλ = Yₐ + Zₐ with a polynomial Yₐ, and q̃ comes from the Yₐ.

    Yₐ has the true terms below the order M, and from there on those of the centre of the ball.
    """
    (constant, varying), carrier = constant_and_varying(J), disc.problem.carrier
    q, radii = disc.applied(transposed(constant), adjoint, carrier), arb(0)
    for atom, Ja in varying.items():
        product = Ja * adjoint.ball
        Y = disc.joined(TwoParts(low_products[atom], product.shift(-disc.low).rows))
        q += disc.applied(transposed({atom: Number(1)}), Y, carrier)
        radii += product.radius
    q = disc.from_order_M(q)
    return disc.weighted_norm(q.rows, q.radius + radii)


def bound_nearby(disc: UnitDisc, u: PolynomialBall, R: arb) -> arb:
    """Φ: prove F analytic, and bound ‖F‖, where each atom of û is moved by at most R."""
    model = disc.problem.model
    move = Periodic({}, R.upper(), disc.cut)
    atoms = {atom: x + move for atom, x in disc.atoms_of(model, u).items()}
    Phi: arb = value_of_F(model, atoms, disc.lift).norm()
    return Phi
