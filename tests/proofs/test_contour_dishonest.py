"""Whole `contour` certificates with false hints: each is refused, or still encloses the true Θ.

The radius r is fitted anew to each, so that a refusal has the reason that the hint deserves.
"""

import random

import pytest
from flint import acb, arb, ctx, fmpq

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
from stokes_checker import InputError, StokesError, check
from stokes_checker.proofs.contour.record import Effort
from stokes_producer.encoding import encode
from support import (
    CONTOUR,
    FUZZ,
    check_with,
    close,
    contour_theta,
    driven_theta,
    fails,
    gallery_theta,
    hint,
    records,
    replaced,
    small,
)

# Michelson's system drives u, and its X is written x/(1 + u). Then u enters ν, and Θ is unchanged.
MICHELSON = {
    "let": {"X": "x/(1 + u)", "du": "-2u + X^2/4"},
    "equations": {"x": "y*(1 + u) + X*du", "y": "z", "z": "-y - X^2/2", "u": "du"},
}
TWISTED = {"y": "-i*y + 6i*w*y + w", "x": "i*x - 6i*w*x + w*y", "u": "3u + w*x"}  # ν = 6i
JORDAN = {"y": "-i*y + u", "u": "-2u + p/2", "p": "-2p + 2w"}


def honest(name):
    """A system, its Θ, and hints that prove it."""
    if name == "coupled":
        return coupled(2, "1/2", "1/3"), driven_theta(2), {"hyperbolic": axes(1, [0, 1])}
    if name == "field":
        hints = {"hyperbolic": axes(1, [0, 0, 0, 0.125]), "M": 7, "rho": 40}
        return system_of(**MICHELSON), gallery_theta("michelson"), hints
    if name == "twisted":
        theta = -2 * arb.pi() * acb(0.5, 3).exp_pi_i() / acb(1, 6).gamma()
        hints = {"hyperbolic": axes(1, [0, 0, 0.125], partner=[0, 0.25, 0]), "sigma": arb(6)}
        return system_of(inner=TWISTED), theta, hints
    hints = {"hyperbolic": axes(1, [0, 1, 0], [0, 0, 1])}
    return system_of(inner=JORDAN), driven_theta(2) / acb(2, -1), hints


def radius_of(name, **changes):
    """The radius of the enclosure that these hints give. It must hold Θ."""
    system, theta, hints = honest(name)
    proof = plain_proof(system, **{"rho": 30, "M": 5, "terms": 70} | hints | changes)
    terms = int(arb(proof.rho).ceil().fmpz()) - 2
    proof = with_series(system, proof, max(1, min(terms, 38) - proof.M), max(1, min(terms, 38)))
    verdict = verdict_on(system, fitted(system, proof))
    assert verdict.theta.contains(theta)
    return verdict.theta.real.rad() / abs(theta)


@pytest.mark.parametrize("name", ["coupled", "field", "twisted", "jordan"])
def test_the_honest_hints(name):
    assert radius_of(name) < 0.01 and radius_of(name, spread=16) < 10


CONTRACTION, GROWTH = "Lemma L, M + |σ̂| ≤ aρ", "Lemma L, K + 2 ≤ M"


@pytest.mark.parametrize("spread", [1, 16])
@pytest.mark.parametrize(
    ("name", "changes", "reason"),
    [
        ("coupled", {"rates": [acb(2)]}, CONTRACTION),
        ("coupled", {"rates": [acb(0)]}, CONTRACTION),
        ("coupled", {"rates": [acb(-1)]}, CONTRACTION),
        ("coupled", {"rates": [acb(-2, 2)]}, CONTRACTION),
        ("coupled", {"rates": [acb(2**90)]}, CONTRACTION),
        ("jordan", {"rates": [acb(-2), acb(2)]}, CONTRACTION),
        ("coupled", {"scales": [arb(2) ** -6]}, CONTRACTION),
        ("coupled", {"scales": [arb(4)]}, GROWTH),
        ("coupled", {"sigma": arb(3)}, GROWTH),
        ("twisted", {"sigma": arb(0)}, GROWTH),
        ("twisted", {"sigma": arb(-6)}, GROWTH),
        ("twisted", {"sigma": arb(-6), "M": 16, "rho": 20}, "the cone, 2(K + L) < αρ"),
        ("twisted", {"rho": 3}, CONTRACTION),
        ("jordan", {"scales": [arb(1), arb(4)]}, "Gershgorin"),
        ("jordan", {"hyperbolic": axes(1, [0, 1, 0], [0, 1, 64])}, "Gershgorin"),
        ("coupled", {"R": fmpq(29)}, "the regions, ρ ≤ R"),
        ("coupled", {"rates": [acb(-(2**40))]}, "the cone"),  # bⱼ grows with it, and so does C.
    ],
)
def test_hints_that_are_refused(name, changes, reason, spread):
    with fails(reason):
        radius_of(name, spread=spread, **changes)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("coupled", {"rates": [acb(-1.25)]}),
        ("coupled", {"rates": [acb(-9)]}),
        ("coupled", {"jacobian": Effort(53, 2)}),
        ("coupled", {"rates": [acb(-2, 1)]}),
        ("coupled", {"sigma": arb(-1)}),
        ("coupled", {"scales": [arb(0.125)]}),
        ("coupled", {"hyperbolic": axes(1, [2**60, -1j])}),
        ("coupled", {"R": 30 + fmpq(1, 2**100), "M": 6}),
        ("coupled", {"R": fmpq(30_000)}),
        ("twisted", {"sigma": arb(0), "M": 9}),
        ("twisted", {"sigma": arb(-6), "M": 16}),
        ("twisted", {"hyperbolic": axes(1, [9, 9, 0.125j], partner=[7, -1, 99])}),
        ("jordan", {"hyperbolic": axes(1, [5, 1, 0.25], [7, -0.25j, 1])}),
        ("field", {"hyperbolic": axes(1, [3, 1j, 2, 0.125j])}),
    ],
)
def test_strange_hints_that_still_prove_the_truth(name, changes):
    assert radius_of(name, **changes).is_finite()


@pytest.mark.parametrize("name", ["coupled", "twisted", "jordan"])
def test_random_hints(name):
    rng, (system, _, hints), refused = random.Random(name), honest(name), 0

    def noise(size):
        return acb(rng.randint(-8, 8), rng.randint(-8, 8)) * size / 8

    def moved(vector):
        return vector and [x + noise(0.125) for x in vector]

    for _ in range(12 * FUZZ):
        basis = hints["hyperbolic"]
        basis = basis._replace(
            partner=moved(basis.partner), vectors=list(map(moved, basis.vectors))
        )
        changes = {
            "hyperbolic": basis,
            "rates": [x + noise(1) for x in plain_proof(system, hints["hyperbolic"]).rates],
            "scales": [arb(2) ** rng.randint(-2, 1) for _ in range(system.dimension - 1)],
            "sigma": hints.get("sigma", arb(0)) + rng.randint(-3, 3),
            "M": rng.randint(3, 12),
            "rho": rng.choice([8, 16, 24]),
            "spread": rng.choice([1, 1, 2, 50]),
            "terms": rng.choice([20, 50]),
        }
        try:
            radius_of(name, **changes)
        except StokesError:
            refused += 1
    print(f"{name}: {12 * FUZZ} random hints, {refused} refused")
    assert 0 < refused < 12 * FUZZ


@pytest.mark.parametrize("kind", CONTOUR)
@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["M"], lambda M: M + 1, "fails"),
        (["rho"], lambda rho: rho * fmpq(99, 100), "fails"),
        (["R"], lambda R: fmpq(1), "the regions, ρ ≤ R"),
        (["tail", 0], hint(0), "Lemma L, Ωερ < r"),
        (["tail", -1], hint(2.0**-12), "Lemma L, Ωερ < r"),
        (["sigma"], arb(999), GROWTH),
        (["rates", 0], lambda rate: -rate, CONTRACTION),
        (["residual", "terms"], 4, "fails"),
    ],
)
def test_every_hint_is_checked(kind, path, value, reason):
    with fails(reason):
        check_with(kind, *path, value=value)


@pytest.mark.parametrize("kind", CONTOUR)
def test_r_is_checked_at_its_threshold(kind):
    with ctx.workprec(records(kind).proof.precision):
        r = fitted(*records(kind)).r
    assert check_with(kind, "r", value=r).theta.contains(contour_theta(kind))
    with fails("Lemma L, Ωερ < r"):
        check_with(kind, "r", value=(r * 0.998).mid())


@pytest.mark.parametrize("kind", CONTOUR)
def test_a_false_frequency_is_refused(kind):
    certificate = replaced(records(kind), ["proof", "hyperbolic", "frequency"], fmpq(3, 2))
    certificate = replaced(certificate, ["proof", "box"], lambda box: box[:-1])
    with pytest.raises(StokesError, match=r"lacks its rotation|Krawczyk"):
        check(encode(certificate))


def test_hints_in_one_variable_do_not_pass_for_hints_in_the_other():
    with fails("Lemma L"):
        check_with("contour-v", "R", value=lambda R: 2 * R)
    with fails("fails"):
        check_with("contour-xi", "R", value=records("contour-xi").proof.rho)


@pytest.mark.parametrize(
    ("term", "reason"),
    [
        ("w^9/(w - i/40)", "the inner region: the equation for y: a divisor"),
        ("w^9/(w + i/400)", "the equation for y: a divisor"),
        ("w^9*sqrt(2^-20 - u)", "the inner region: the equation for y: a root or logarithm"),
        ("w^9/(2^-20 - u)", "the inner region: the equation for y: a divisor"),
    ],
)
def test_the_equation_must_be_analytic_on_the_whole_neighbourhood(term, reason):
    system = system_of(inner={"y": f"-i*y + {term}", "u": "-2u"})
    proof = plain_proof(system, axes(1, [0, 1]), rho=30, spread=8, r=arb(2) ** -19)
    with fails(reason):
        verdict_on(system, proof)


def test_a_pole_above_the_half_plane_stops_only_hints_in_v():
    system = system_of(inner={"y": "-i*y + w/(1 - 12i*w)"})  # The pole is at s = 12i.
    proof = plain_proof(system, rho=10, M=3, terms=60)
    with fails("the outer region: the equation for y: a divisor with no zero"):
        fitted(system, proof)
    verdict = verdict_on(system, fitted(system, proof._replace(R=fmpq(100))))
    assert verdict.theta.contains(acb(0, -2) * arb.pi() * arb(-12).exp()) and verdict.nonzero


def test_a_resonance_is_refused_below_m_and_beyond_it():
    system = system_of(inner={"y": "-i*y + w", "s*v": "-5v + w^5"})
    with fails("the formal series: a resonance at the order 5", InputError):
        verdict_on(system, plain_proof(system, rho=30, M=6))
    with fails(GROWTH):
        verdict_on(system, fitted(system, plain_proof(system, rho=30, M=5)))


@pytest.mark.parametrize("kind", CONTOUR)
def test_the_verdict_states_the_constants_of_its_proof(kind):
    with ctx.workprec(records(kind).proof.precision):
        verdict, (bounds, terms) = check(small(kind)), terms_of(*records(kind))
    assert verdict.theta.contains(contour_theta(kind)) and verdict.theta.real.rad() >= sum(terms)
    assert (verdict.K, verdict.A) == (bounds.K, bounds.A)
    assert close(verdict.rho_star, arb(records(kind).proof.rho))
    assert (verdict.stable, verdict.unstable) == ((0, 1) if kind == "contour-field" else (1, 0))


def test_the_rounding_of_the_integral_goes_into_the_radius():
    system = system_of(inner={"y": "-i*y + w"})  # At ρ = 4 all else is exact.
    proof = fitted(system, plain_proof(system, rho=4))._replace(precision=53)
    theta = verdict_on(system, proof).theta
    assert theta.contains(acb(0, -2) * arb.pi()) and 2.0**-60 < theta.real.rad() < 2.0**-40


@pytest.mark.parametrize("kind", CONTOUR)
def test_two_processes_reach_the_same_verdict_and_the_same_refusal(kind, monkeypatch):
    monkeypatch.setattr("stokes_checker.verdict.SMALL_WORK", 0)
    assert str(check(small(kind), jobs=2)) == str(check(small(kind)))
    with fails(CONTRACTION):
        check(encode(replaced(records(kind), ["proof", "rates", 0], acb(0))), jobs=2)
