"""With poor hints each error term in turn rules the radius, and Θ must still be enclosed.

Each case also shows that the term is needed: the other terms do not reach the true value.
"""

from functools import partial

import pytest
from flint import acb, arb, fmpq

from stokes_checker import check
from stokes_checker.format.certificate import Certificate
from stokes_checker.problems.normal_form.equation import Equation
from stokes_checker.proofs.sharp.adjoint import Adjoint
from stokes_checker.proofs.sharp.ray import SharpRay as Ray
from stokes_checker.proofs.sharp.record import SharpProof
from stokes_checker.proofs.sharp.reduced import Reduced
from stokes_checker.proofs.sharp.series import SharpApproximation as Approximation
from stokes_checker.proofs.tubes.record import Tube
from stokes_checker.report.terminal.progress import silent
from stokes_producer import read_model
from stokes_producer.encoding import encode, fixed_point
from stokes_producer.methods.planning.fitting import crossing_box, fit_tube
from stokes_producer.methods.planning.marching import Route, march
from stokes_producer.methods.sharp import formal
from stokes_producer.methods.sharp.expansions import fit_series
from stokes_producer.methods.sharp.rays import rates, sparser
from support import SHIPPED, hint, reference

EXPONENT = -130


def prove(name, depth=30, far=55, degree=1000, near=None, eta=None):
    """The verdict for hints of the given lengths at αρ = depth, and each term of its radius."""
    model = read_model(SHIPPED / f"{name}.toml")
    rho, R = fmpq(depth) / model.alpha, fmpq(depth + 30) / model.alpha
    reduced, best = Reduced(Equation(model)), depth - 3
    far_series, far_hat = fit_series(reduced, arb(R), far, EXPONENT)
    near_series, _ = fit_series(reduced, arb(rho), near or best, EXPONENT)
    padding = [b""] * (best - near_series.chi[0].length)  # so that products are not cut short
    chi = [p._replace(re=p.re + padding, im=p.im + padding) for p in near_series.chi]
    near_series, near_hat = near_series._replace(chi=chi), Approximation(reduced, chi, arb(rho))
    row = formal.adjoint(near_hat, best, EXPONENT)
    row = [hint(0)] * 2 if eta == 0 else [fixed_point(terms, EXPONENT) for terms in row]
    lengths = [arb(float(arb(R * R - rho * rho).sqrt()) / 7.99)] * 8
    tubes, remainders = [], arb(0)
    for side in 1, -1:
        ray = Ray(reduced, side, lengths, arb(rho))
        start = ray.start(far_hat, far_series.r)
        centres = [
            (length, [p._replace(re=p.re[:degree], im=p.im[:degree]) for p in centre])
            for length, centre in march(
                ray,
                partial(rates, sparser(ray.cleared)),
                [d.centre for d in start],
                Route(lengths, -110),
                silent,
            )
        ]
        steps, end = fit_tube(ray, start, centres, arb(2) ** EXPONENT)
        tubes.append(Tube(steps, crossing_box(end)))
        remainders += sum(step.remainder[0] * step.length for step in steps)
    proof = SharpProof(200, rho, R, far_series, near_series, row, *tubes)
    verdict = check(encode(Certificate(model, proof)))
    factor, adjoint = abs(reduced.eq.stokes_factor(arb(rho))), Adjoint(near_hat, row)
    kappa = verdict.kappa0.abs_upper()
    residual = adjoint.relative_error(arb(0), verdict.A) * kappa
    return verdict, {
        "start": 2 * far_series.r / arb(R * R) * factor,
        "remainders": remainders * factor,
        "adjoint": residual,
        "kernel": adjoint.relative_error(near_series.r, verdict.A) * kappa - residual,
    }


@pytest.mark.parametrize("name", ["example1", "general", "logarithmic"])
@pytest.mark.parametrize(
    ("term", "hints"),
    [
        ("start", {"far": 12}),
        ("remainders", {"degree": 12}),
        ("adjoint", {"eta": 0}),
        ("kernel", {"near": 3}),
    ],
)
def test_each_term_in_turn(name, term, hints):
    verdict, terms = prove(name, **hints)
    assert verdict.theta.contains(reference(name))
    assert terms[term] > verdict.theta.real.rad() / 4
    others = sum(value for key, value in terms.items() if key != term)
    assert terms[term] > others
    assert abs(acb(verdict.theta.mid()) - reference(name)) > others


@pytest.mark.parametrize("name", ["example1", "general", "logarithmic"])
@pytest.mark.parametrize("depth", [13, 16, 20])
def test_a_small_height(name, depth):
    verdict, terms = prove(name, depth=depth, far=depth + 25)
    assert verdict.theta.contains(reference(name))
    tubes = terms["start"] + terms["remainders"]
    assert terms["adjoint"] + terms["kernel"] > abs(verdict.theta.mid() - reference(name)) > tubes
