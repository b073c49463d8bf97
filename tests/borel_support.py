"""What the tests of scalar equations share."""

import json
from functools import cache

import mpmath as mp
from flint import acb, arb, ctx

from stokes_checker import check
from stokes_checker.problems.scalar.problem import ScalarProblem
from stokes_checker.problems.scalar.segment import multiplier_bounds
from stokes_checker.proofs.borel.estimate import error_terms
from stokes_checker.proofs.borel.proof import bounds_of
from stokes_checker.proofs.methods import read
from stokes_producer import produce, read_model
from stokes_producer.encoding import encode
from stokes_producer.points.scalar.frequency import frequency_of
from support import BOREL, ROOT, ball

# Computed without rigour, and confirmed by direct numerics.
EQUATIONS = json.loads((ROOT / "tests" / "equations.json").read_text(encoding="utf-8"))
WITH_AN_ANGLE = [name for name, entry in EQUATIONS.items() if "harmonic" in entry]
WITH_NO_ANGLE = [name for name in EQUATIONS if name not in WITH_AN_ANGLE]
DELTA2 = "u(s+1) - 2*u + u(s-1)"
D2 = "u_ss + 2*u_st + u_tt"


def table_theta(name):
    """A ball around the table's Θ, one unit of its last trusted digit wide."""
    entry = EQUATIONS[name]
    theta = acb(arb(entry["re"]), arb(entry["im"]))
    error = arb(0, abs(theta) * arb(10) ** -entry["digits"])
    return theta + acb(error, error)


@cache
def proved(equation, leading=None, digits=3, **keys):
    return produce(equation=equation, leading=leading, digits=digits, note=None, **keys)


@cache
def model_of(equation, leading=None, **keys):
    return read_model(equation=equation, leading=leading, note=None, **keys)


def problem_of(equation, leading=None, **keys):
    return frequency_of(model_of(equation, leading, **keys)).problem()


def parts(data):
    """The problem, the proof, both sets of bounds and the error terms of a certificate."""
    model, proof = read(data)
    with ctx.workprec(proof.precision):
        problem = ScalarProblem(model, proof.alpha)
        residual, jacobian = bounds_of(problem, multiplier_bounds(problem), proof, 1)
        errors = error_terms(problem, proof.rho, proof.R, residual, jacobian)
    return problem, proof, residual, jacobian, errors


def rechecked(verdict, **changes):
    """The verdict on the same certificate with these fields of its proof, or of its model."""

    model, proof = certificate = read(verdict.certificate)
    own = {key: changes.pop(key) for key in set(changes) & set(model._fields)}
    changed = certificate._replace(model=model._replace(**own), proof=proof._replace(**changes))
    return check(encode(changed))


@cache
def coupled_theta(harmonic=1):
    """Θ for `borel-angle`, from the growth of its formal series in mpmath.

    The term k is Θ·Γ(k + ν)/(−2πi·i^(k+ν)), with ν = 5/4, times a series in k^(−1/2).
    """
    with mp.workdps(150):
        g, nu, y = {0: 4j, 2: 2j, -2: 0.5j}, mp.mpf(5) / 4, {1: {}, 2: {}}
        for k in range(3, 161):
            y[k] = {}
            for n in range(-41, 42, 2):
                known = (k - 2) * (k - 1) * y[k - 2].get(n, 0) + 2j * (k - 1) * y[k - 1].get(n, 0)
                known += mp.fsum(x * y[k - 1].get(n - m, 0) for m, x in g.items())
                y[k][n] = (mp.mpf(k == 3 and abs(n) == 1) / 2 - known) / (n * n + 2)
        orders = range(160, 100, -2)
        A = mp.matrix([[mp.mpf(k) ** (-j / 2) for j in range(len(orders))] for k in orders])
        b = [y[k][harmonic] * mp.expjpi((k + nu) / 2) / mp.gamma(k + nu) for k in orders]
        return ball(-2j * mp.pi * mp.lu_solve(A, b)[0])


@cache
def borel_theta(kind):
    """Θ for an equation of `BOREL`. That of the kink is from a proof with many more digits."""
    if kind == "borel-kink":
        return produce(BOREL[kind], digits=25, note=None).theta
    return table_theta("lazutkin") if kind == "borel-map" else coupled_theta()
