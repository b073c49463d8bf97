"""Hints for the contour method that are made here, so that no test rests on the producer's plan."""

from flint import acb, acb_mat, acb_poly, arb, fmpq

from stokes_checker import check
from stokes_checker.arithmetic.functions import Jet
from stokes_checker.format.certificate import Certificate
from stokes_checker.format.systems.hints import Hyperbolic
from stokes_checker.problems.systems.formal import formal_terms
from stokes_checker.problems.systems.kinds import problem_of
from stokes_checker.problems.systems.problem import at_infinity
from stokes_checker.proofs.contour.estimate import error_terms, omega
from stokes_checker.proofs.contour.jacobian import bound_jacobian
from stokes_checker.proofs.contour.record import ContourProof, Effort
from stokes_checker.proofs.contour.residual import bound_residual
from stokes_producer import read_model
from stokes_producer.encoding import encode, fixed_point
from support import hint

EXPONENT = -200  # of a hint's coefficients


def axes(frequency, *vectors, partner=None):
    """Hints for the basis, from plain numbers."""
    return Hyperbolic(
        frequency and fmpq(frequency),
        partner and [acb(x) for x in partner],
        [[acb(x) for x in vector] for vector in vectors],
    )


def system_of(**tables):
    """An inner equation, or a field at the origin whose rotation moves its first variable."""
    if "equations" not in tables:
        return read_model(tables)
    return read_model({"point": {}, "along": next(iter(tables["equations"]))} | tables)


def problem_for(system, proof):
    return problem_of(system, proof.box, proof.scales, proof.hyperbolic)


def plain_proof(system, hyperbolic=None, *, rho=8, spread=1, terms=40, **changes):
    """A record whose polynomials are 0, with R = spread·ρ and with the diagonal of H for Λ."""
    n, effort = system.dimension, Effort(300, terms)
    proof = ContourProof(
        precision=400,
        box=[],
        scales=[arb(1)] * (n - 1),
        hyperbolic=hyperbolic,
        rates=[],
        rho=fmpq(rho),
        R=fmpq(rho) * spread,
        M=3,
        sigma=arb(0),
        r=arb(2) ** -99,
        tail=[hint(0)] * n,
        eta=[hint(0)] * n,
        residual=effort,
        jacobian=effort,
        outer_terms=terms,
    )._replace(**changes)
    H = problem_for(system, proof).hyperbolic_block()
    return proof._replace(rates=changes.get("rates", [x[j].ball().mid() for j, x in enumerate(H)]))


def formal_row(problem, y, rho):
    """The terms in v of the formal λ with dλ/ds + λ(J + iα − νw) = 0, given those of y."""
    n, count = problem.n, len(y)
    w = Jet.of([0, 1 / rho], count + 2)
    J = problem.jacobian([Jet.of(x, count + 2) for x in zip(*y, strict=True)], at_infinity(w, rho))
    G = [acb_mat([[x.coefficient(k).mid() for x in row] for row in J]) for k in range(count)]
    for j in range(n):
        G[0][j, j] += acb(0, 1) * problem.alpha.ball()
        G[1][j, j] -= problem.nu.ball() / rho
    G[0][0, 0] = 1  # That column is solved apart, one order later.
    inverse, rows = G[0].inv(), [acb_mat([[1] + [0] * (n - 1)])]

    def order(k):
        return sum((x * G[k - i] for i, x in enumerate(rows)), acb_mat(1, n))

    for k in range(1, count - 1):
        rows.append(((rows[-1] * (k - 1) / rho - order(k)) * inverse).mid())
        rows[-1][0, 0] = 0
        rows[-1][0, 0] = order(k + 1)[0, 0] * rho / k
    return [row.entries() for row in rows]


def with_series(system, proof, tail, eta):
    """The proof with so many terms of the two formal series for its hints, in v or in ξ."""
    problem, rho = problem_for(system, proof), arb(proof.rho)
    formal = formal_terms(problem, max(proof.M + tail, eta + 2), rho)
    y = [[x.mid() / rho**k for x in terms] for k, terms in enumerate(formal)]
    variable = acb_poly([0, 1] if proof.rho == proof.R else [0.5j, 0.5j])

    def polynomials(orders):
        columns = ([terms[j] for terms in orders] for j in range(problem.n))
        return [fixed_point(acb_poly(x)(variable).coeffs(), EXPONENT) for x in columns]

    return proof._replace(
        tail=polynomials(y[proof.M : proof.M + tail]),
        eta=polynomials(formal_row(problem, y[: eta + 2], rho)[1:]),
    )


def parts_of(system, proof):
    """The arguments of the checker's two sets of bounds."""
    problem = problem_for(system, proof)
    return problem, formal_terms(problem, proof.M, arb(proof.rho)), proof


def fitted(system, proof):
    """The proof with nearly the least r that Lemma L allows."""
    epsilon = bound_residual(*parts_of(system, proof)).epsilon
    least = omega(proof.M, proof.sigma) * epsilon * proof.rho
    return proof._replace(r=(least * 1.001 + arb(2) ** -300).upper())


def verdict_on(system, proof):
    return check(encode(Certificate(system, proof)))


def terms_of(system, proof):
    """The bounds on J, and the three parts of the bound on |Θ − Θ̂|."""
    parts = problem, _, _ = parts_of(system, proof)
    bounds, alpha = bound_jacobian(*parts), arb(problem.alpha.re)
    return bounds, error_terms(proof, alpha, problem.nu.ball(), bound_residual(*parts), bounds)


def coupled(a, k, m):
    """Y' = −iY + U and U' = −aU + w, in the unknowns y = Y + kwu and u = U + mwY + Y².

    The change keeps Θ, and lets the rotating and the hyperbolic unknown drive each other.
    """
    let = {
        "Y": f"y - ({k})*w*u",
        "U": f"u - ({m})*w*Y - Y^2",
        "dY": "-i*Y + U",
        "du": f"-({a})*U + w - ({m})*w^2*Y + (({m})*w + 2*Y)*dY",
    }
    return system_of(let=let, inner={"y": f"dY + ({k})*(w*du - w^2*u)", "u": "du"})
