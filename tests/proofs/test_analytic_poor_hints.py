"""With poor hints each error term of `analytic` in turn rules the radius, and Θ is still enclosed.

Each case also shows that the term is needed: the other terms do not reach the true value.
"""

from functools import partial

import pytest
from flint import acb, arb, fmpq

from stokes_checker import check
from stokes_checker.format.certificate import Certificate
from stokes_checker.problems.constants import stokes_factor
from stokes_checker.problems.systems.formal import formal_terms
from stokes_checker.problems.systems.kinds import problem_of
from stokes_checker.proofs.analytic.cone import Cone
from stokes_checker.proofs.analytic.ray import Ray
from stokes_checker.proofs.analytic.record import AnalyticProof, Series
from stokes_checker.proofs.analytic.series import Approximation
from stokes_checker.proofs.tubes.record import Tube
from stokes_checker.report.terminal.progress import silent
from stokes_producer import read_model
from stokes_producer.encoding import encode, fixed_point
from stokes_producer.methods.analytic import formal
from stokes_producer.methods.analytic.expansions import radius_for, tail_of
from stokes_producer.methods.analytic.planner import rates
from stokes_producer.methods.planning.fitting import crossing_box, fit_tube
from stokes_producer.methods.planning.marching import Route, march
from support import GALLERY, gallery_theta, hint

EXPONENT, M, RHO, R = -150, 6, 34, 70


def padded(polynomials, length):
    """With zeros, so that products are not cut short."""
    return [
        p._replace(re=p.re + [b""] * (length - p.length), im=p.im + [b""] * (length - p.length))
        for p in polynomials
    ]


def prove(name, far=68, near=32, degree=1000, eta=32):
    """The verdict for hints of the given lengths, and each term of its radius."""
    entry = GALLERY[name]
    tables = {"point": {}, "along": entry["along"]} if "along" in entry else {}
    system, rho = read_model(entry["model"] | tables), arb(RHO)
    problem = problem_of(system, [], [arb(1)])
    low = formal_terms(problem, M, rho)

    def series(radius, length):
        tail = tail_of(formal.solution(problem, radius, length, EXPONENT), M, EXPONENT)
        tail = padded(tail, int(radius.fmpz()))
        hat = Approximation(problem, low, tail, radius)
        return hat, Series(
            250, tail, radius_for(float(hat.rough_K(arb(0), 30)), hat.epsilon(), radius)
        )

    (far_hat, far_series), (near_hat, near_series) = series(arb(R), far), series(rho, near)
    cone = Cone(near_hat, near_series.r)
    row = [
        fixed_point(terms[:eta], EXPONENT) if eta else hint(0)
        for terms in formal.adjoint(cone, 32, EXPONENT)
    ]
    lengths, tubes, remainders = [arb(7.75)] * 8, [], arb(0)
    for side in 1, -1:
        ray = Ray(problem, 24, side, lengths, rho)
        start = far_hat.discs(ray.first_point(arb(R)), far_series.r)
        route, values = Route(lengths, -130, 150), [disc.centre for disc in start]
        centres = [
            (
                length,
                padded(
                    [p._replace(re=p.re[:degree], im=p.im[:degree]) for p in centre],
                    centre[0].length,
                ),
            )
            for length, centre in march(ray, partial(rates, problem), values, route, silent)
        ]
        steps, end = fit_tube(ray, start, centres, arb(2) ** EXPONENT, 64)
        tubes.append(Tube(steps, crossing_box(end)))
        remainders += sum(max(step.remainder) * step.length for step in steps)
    sizes = 250, 400, 24, [], [arb(1)], M, fmpq(RHO), fmpq(R)
    proof = AnalyticProof(*sizes, far_series, near_series, row, *tubes)
    verdict = check(encode(Certificate(system, proof)))
    factor, kappa = abs(stokes_factor(arb(1), problem.nu.ball(), rho)), verdict.kappa0.abs_upper()
    residual = Cone(near_hat, arb(0)).lemma_a(row, verdict.A) * kappa
    return verdict, {
        "start": 2 * far_series.r * factor,
        "remainders": remainders * factor,
        "adjoint": residual,
        "ball": cone.lemma_a(row, verdict.A) * kappa - residual,
    }


@pytest.mark.parametrize("name", ["crystal", "painleve1"])
@pytest.mark.parametrize(
    ("term", "hints"),
    [
        ("start", {"far": 14}),
        ("remainders", {"degree": 16}),
        ("adjoint", {"eta": 1}),
        ("ball", {"near": 8}),
    ],
)
def test_each_term_in_turn(name, term, hints):
    verdict, terms = prove(name, **hints)
    assert verdict.theta.contains(gallery_theta(name))
    assert terms[term] > verdict.theta.real.rad() / 300  # Lemma T lets a tube's errors grow.
    others = sum(value for key, value in terms.items() if key != term)
    assert terms[term] > others
    assert abs(acb(verdict.theta.mid()) - gallery_theta(name)) > others
