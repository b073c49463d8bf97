"""With poor hints each error term of `contour` in turn rules the radius, and Θ is enclosed."""

import pytest
from flint import acb, arb

from contour_support import (
    axes,
    coupled,
    fitted,
    plain_proof,
    system_of,
    terms_of,
    verdict_on,
    with_series,
)
from stokes_checker.proofs.contour.estimate import lemma_d
from stokes_checker.proofs.contour.record import Effort
from support import close, driven_theta

IN_V, IN_XI = 1, 8  # R/ρ


def prove(system, theta, spread, tail=24, eta=28, M=5, **changes):
    """The true error of the centre, the terms of the radius, and the proof with its bounds on J."""
    proof = plain_proof(system, axes(1, [0, 1]), rho=30, spread=spread, terms=70, M=M, **changes)
    proof = fitted(system, with_series(system, proof, tail, eta))
    verdict, (bounds, terms) = verdict_on(system, proof), terms_of(system, proof)
    assert verdict.theta.contains(theta) and verdict.abs_theta.contains(abs(theta))
    assert close(verdict.theta.real.rad(), sum(terms), 1e-6)
    return abs(verdict.theta.mid() - theta), terms, proof, bounds


def prove_coupled(spread, **hints):
    return prove(coupled(2, "1/2", "1/3"), driven_theta(2), spread, **hints)


@pytest.mark.parametrize("spread", [IN_V, IN_XI])
def test_good_hints_give_digits(spread):
    error, terms, _, bounds = prove_coupled(spread)
    assert error < 1e-15 and sum(terms) < 1e-3 and bounds.K_plus > 1 and bounds.K_minus > 1


@pytest.mark.parametrize(
    ("spread", "hints"),
    [
        (IN_V, {"residual": Effort(300, 30)}),
        (IN_V, {"residual": Effort(60, 70)}),
        (IN_XI, {"residual": Effort(300, 28)}),
        (IN_XI, {"residual": Effort(64, 70)}),
        (IN_XI, {"outer_terms": 12}),
    ],
    ids=["cut in v", "rounded in v", "cut in ξ", "rounded in ξ", "cut in the outer region"],
)
def test_the_polynomial_rules(spread, hints):
    _, (polynomial, *others), *_ = prove_coupled(spread, **hints)
    assert polynomial > 10 * sum(others)


@pytest.mark.parametrize(("spread", "terms"), [(IN_V, 29), (IN_XI, 20)])
def test_the_term_of_the_polynomial_is_needed(spread, terms):
    system = system_of(inner={"y": "-i*y + u", "u": "-2u + w"})  # λ is exact.
    error, (_, *others), *_ = prove(system, driven_theta(2), spread, residual=Effort(300, terms))
    assert error > 10**6 * sum(others)


@pytest.mark.parametrize("spread", [IN_V, IN_XI])
@pytest.mark.parametrize("hints", [{"eta": 1}, {"tail": 8}], ids=["the row", "the radius r"])
def test_the_two_terms_in_q_rule_and_are_needed(spread, hints):
    error, (polynomial, on_the_line, below), *_ = prove_coupled(spread, **hints)
    assert error > 10**6 * polynomial and on_the_line < below < 1.5 * on_the_line


def damped(a, u="-2u"):
    """y = e^(−aw)·(a solution of Euler's equation), so that Θ = −2πi."""
    return system_of(inner={"y": f"-i*y + w*exp(-{a}*w) + {a}*w^2*y", "u": u})


@pytest.mark.parametrize("spread", [IN_V, IN_XI])
@pytest.mark.parametrize("factor", ["A", "c", "L"])
def test_each_factor_below_the_line_rules(factor, spread):
    system, theta, M = {
        "A": (damped(80), acb(0, -2) * arb.pi(), 5),
        "c": (damped(1, "-2u + 45w*y"), acb(0, -2) * arb.pi(), 5),
        "L": (coupled(2, 2, 3), driven_theta(2), 16),
    }[factor]
    scales = [1 / arb(2)] if factor == "c" else [arb(1)]
    _, terms, proof, bounds = prove(system, theta, spread, eta=2, M=M, scales=scales)
    c, L = lemma_d(proof, bounds)
    factors = {"A": bounds.A.exp(), "c": 1 + c, "L": L.exp()}
    ruling = factors.pop(factor)
    assert ruling > 10 and all(x < 1.5 for x in factors.values())
    assert terms.below_the_line > 10 * (terms.on_the_line + terms.of_the_polynomial)
