"""The bounds of a `borel` proof against their definitions, and hints that are poor or dishonest."""

import random
from functools import cache

import mpmath as mp
import pytest
from flint import acb, arb, fmpq

from borel_support import borel_theta, coupled_theta, parts, proved, rechecked
from stokes_checker import InputError, NotProvedError, StokesError, check
from stokes_checker.arithmetic.discs import Disc
from stokes_checker.arithmetic.functions import Function
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.arithmetic.series.expansions import BallExpansion, Expansion
from stokes_checker.arithmetic.series.periodic import Periodic
from stokes_checker.format.scalar.atoms import PLAIN
from stokes_checker.problems.scalar import formal
from stokes_checker.problems.scalar.segment import multiplier_bounds
from stokes_checker.problems.scalar.spaces import Carrier
from stokes_checker.proofs.borel import estimate, jacobian
from stokes_checker.proofs.borel.disc import TwoParts, UnitDisc
from stokes_checker.proofs.borel.jacobian import OfTheJacobian
from stokes_checker.proofs.borel.record import Size, Tail
from stokes_checker.proofs.borel.residual import OfTheResidual, integral
from stokes_producer import produce
from stokes_producer.encoding import fixed_point
from support import BOREL, FUZZ, close, fails, hint, number, records, small


@cache
def verdict_of(kind):
    return check(small(kind))


@cache
def parts_of(kind):
    return parts(small(kind))


@pytest.mark.parametrize("kind", BOREL)
def test_the_small_certificates(kind):
    theta = verdict_of(kind).theta
    assert theta.contains(borel_theta(kind)) and theta.rad() < abs(theta) / 1000


def test_two_coupled_fast_harmonics():
    verdict = produce(BOREL["borel-angle"], harmonic=-1, digits=8)
    assert verdict.theta.contains(coupled_theta(-1)) and verdict.nu == 1.25


RESIDUAL = OfTheResidual(arb(1) / 64, arb(3), arb(5), Disc(acb(0), arb(0)))
JACOBIAN = OfTheJacobian(theta=arb(0.75), C=arb(2), Q=arb(7), Phi=arb(1.5))


def test_the_theorem_s_formula():
    problem = parts_of("borel-kink")[0]
    changed = type("Changed", (), {"alpha": Number(3), "mu": Number(2, 1), "W0": Number(0, 4)})
    errors = estimate.error_terms(changed, fmpq(5), fmpq(3), RESIDUAL, JACOBIAN)
    E = mp.exp(-mp.pi / 2) / 25 / abs(mp.gamma(2 + 1j))
    factor, r = 2 * mp.pi * mp.exp(15) * E / 12, 0.25
    expected = 3, 5 * 1.5 * r * r / (3 * 2.75), 7 * r
    assert all(close(x, factor * y) for x, y in zip(errors, expected, strict=True))
    assert estimate.carrier_factor(problem.mu.ball(), fmpq(5)) == 1
    assert close(estimate.carrier_factor(acb(3.5), fmpq(4)), 1 / 128)
    changed.W0 = Number(arb(0, 1))
    with fails("a pairing that is not 0"):
        estimate.error_terms(changed, fmpq(5), fmpq(3), RESIDUAL, JACOBIAN)


@pytest.mark.parametrize(
    ("changes", "R", "reason"),
    [
        ({"theta": arb(1)}, 3, "Lemma V, θ < 1"),
        ({"theta": arb(2)}, 3, "Lemma V, θ < 1"),
        ({}, fmpq(1, 4), "Lemma V, r < R"),
        ({"Phi": arb(2.0625)}, 3, "Lemma V, ε₂ < ε"),
    ],
)
def test_each_inequality_of_lemma_v(changes, R, reason):
    with fails(reason):
        estimate.lemma_v(RESIDUAL, JACOBIAN._replace(**changes), fmpq(R))


@pytest.mark.parametrize(
    ("kind", "changes", "reason"),
    [
        ("borel-map", {"M": 6, "solution": [], "adjoint": []}, "Lemma V, θ < 1"),
        ("borel-map", {"R": fmpq(1, 10**40)}, "Lemma V, r < R"),
        ("borel-map", {"R": fmpq(200)}, "Lemma V, ε₂ < ε"),
        ("borel-map", {"rho": fmpq(1)}, "a height above every shift"),
        ("borel-map", {"rho": fmpq(1, 2)}, "a height above every shift"),
        ("borel-map", {"alpha": ("*", fmpq(4), "pi")}, "α as the least positive zero"),
    ],
)
def test_each_inequality_in_a_certificate(kind, changes, reason):
    with fails(reason):
        rechecked(verdict_of(kind), **changes)


def test_a_negative_height_is_refused():
    """It would turn e^(αρ) into a small factor."""
    for key in "rho", "R":
        with fails("expected a positive number", InputError):
            rechecked(proved("y' + i*y = w"), **{key: fmpq(-30)})


def test_the_start_must_end_below_M():
    verdict = proved("y' + i*y = w^9")
    with fails("a start below the order M"):
        rechecked(verdict, start=verdict.model.start._replace(order=fmpq(6)), M=6)


def test_F_must_be_analytic_within_R():
    with fails("a divisor"):
        rechecked(proved("y' + i*y = w + y^3/(1 + y)"), R=fmpq(1))


def test_a_hint_may_have_only_the_harmonics_of_the_series():
    for kind, n in ("borel-angle", 2), ("borel-map", 1):
        for key in "solution", "adjoint":
            with fails("a harmonic that the series of this equation lack", InputError):
                rechecked(verdict_of(kind), **{key: [Tail(n, hint(0))]})


def test_the_adjoint_needs_the_transposed_matrix(monkeypatch):
    monkeypatch.setattr(formal, "transpose", lambda A: A)
    with fails("a residual of the order M"):
        check(small("borel-angle"))


def test_no_harmonic_may_be_cut_below_the_order_M(monkeypatch):
    """A cut in the balls only widens them. One in the jets would leave terms below the order M."""
    verdict, proof = verdict_of("borel-angle"), records("borel-angle").proof
    narrow = {key: getattr(proof, key)._replace(harmonics=5) for key in ("residual", "jacobian")}
    assert rechecked(verdict, **narrow).theta.contains(coupled_theta())
    whole = Expansion.__init__

    def cutting(self, terms, *end):
        whole(self, {key: x for key, x in terms.items() if abs(key[1]) <= 5}, *end)

    monkeypatch.setattr(BallExpansion, "__init__", cutting)
    with fails("a residual of the order M"):
        check(small("borel-angle"))


@pytest.mark.parametrize("series", ["formal_solution", "formal_adjoint"])
def test_a_wrong_formal_term_is_noticed(series, monkeypatch):
    honest, wrong = getattr(formal, series), BallExpansion({(4, 0): acb(1e-20)})

    def changed(*arguments):
        found = honest(*arguments)
        return (found[0] + wrong, found[1]) if isinstance(found, tuple) else found + wrong

    monkeypatch.setattr(f"stokes_checker.proofs.borel.proof.{series}", changed)
    with fails("a residual of the order M"):
        check(small("borel-map"))


def test_the_weighted_norm():
    problem = parts_of("borel-kink")[0]  # Its series are in √w.
    disc, alpha = UnitDisc(problem, fmpq(7), 6, Size(400, 40, 2)), number(problem.alpha.re)
    rows = {0: Function.of([0] * 12 + [3, 0, 0, acb(0, -5)]), 2: Function.of([0] * 15 + [0.25])}

    def weight(k):
        return (7 * alpha) ** 6 * mp.gamma(k - 5) / mp.gamma(k)

    assert close(disc.weighted_norm(rows, arb(2)), 5 * weight(6) + 5.25 * weight(7.5))
    g = Periodic({0: Function.of([0] * 11 + [1, 4])}, arb(1), disc.cut)
    assert disc.from_order_M(g).norm() == 5
    with fails("a residual of the order M"):
        disc.from_order_M(g.centre().widened(arb(0.99)))


def root_disc(terms=40):
    """For series in √w, with ρ = 4. So w^(k/2) is (ξ/2)ᵏ."""
    return UnitDisc(parts_of("borel-kink")[0], fmpq(4), 6, Size(400, terms, 2))


def test_from_w_to_xi_and_back():
    f = root_disc(4).polynomial(BallExpansion({(1, 0): acb(6), (5, -1): acb(0, 96)}))
    assert (f.orders, f.harmonics) == (6, 1) and close(f.ball.radius, 3, 1e-6)
    assert f.ball.rows[0].midpoints() == [0, 3]
    jet = root_disc().in_w(TwoParts(BallExpansion({}), {1: Function.of([3, 5, 7])}), 14)
    assert jet.terms == {(12, 1): 3 * 2**12, (13, 1): 5 * 2**13}


def test_a_derivative_with_a_carrier():
    """∂ₛ takes e^(7s)s^(−3)w^(5/2) to 7 − 11w/2 times itself."""
    disc = root_disc()
    f = disc.polynomial(BallExpansion({(5, 0): acb(32)}))
    slope = disc.differentiated(f, Carrier(Number(7), Number(3)))
    assert slope.orders == 8 and slope.ball.rows[0].midpoints()[5:] == [7, 0, -11 / 8]


def test_K_with_fractional_orders():
    """K² counts the terms from w² on, and no earlier."""
    disc = root_disc()
    J, zero = (Periodic({0: Function.of(x)}, arb(0), disc.cut) for x in ([1, 0, 9, 0, 2, 3], [0]))
    growth = jacobian.linear_growth(disc, PLAIN, J) - jacobian.linear_growth(disc, PLAIN, zero)
    assert close(growth, number(disc.problem.alpha.re) ** 2 * 5 * 16, 1e-6)


def test_phi_is_taken_around_the_series():
    problem = parts(proved("y' + i*y = w^9 + y^2").certificate)[0]
    disc = UnitDisc(problem, fmpq(10**9), 6, Size(400, 8, 0))
    u = disc.polynomial(BallExpansion({(0, 0): acb(0, 3)}))
    # The centre is −3 + 9. The radius has 2 from each linear term, and 16 from the square.
    assert close(jacobian.bound_nearby(disc, u, arb(2)), 26, 1e-6)


def test_the_integral():
    problem, proof = parts_of("borel-kink")[:2]
    changed = type("Changed", (), {"alpha": Number(3), "mu": Number(2, 1), "W0": Number(0, 4)})
    changed.root, terms = problem.root, {12: 2, 13: 1j, 16: -3, 19: 5}
    p = Function.of([terms.get(k, 0) for k in range(20)])
    z = {k: 2 + 1j + mp.mpf(k) / 2 for k in terms}
    total = mp.fsum(
        x * 5 ** (k / 2) * mp.expjpi(z[k] / 2) * 3 ** (z[k] - 1) / mp.gamma(z[k])
        for k, x in terms.items()
    )
    assert close(integral(changed, proof._replace(M=6, rho=fmpq(5)), p), 2 * mp.pi * total / 4j)


def test_theta_and_phi_against_their_definitions():
    verdict = proved("y' + 2*i*y = 3*w*y + 5*w^2*y' + w^3*y + w^7")
    problem, proof, _, bounds, _ = parts(verdict.certificate)
    (C, C_slope), beta = multiplier_bounds(problem).values(), arb(2) / (proof.M - 5)
    theta = C * (3 * beta + beta**2 / proof.rho) + C_slope * 5 * beta**2
    assert close(bounds.theta, theta, 1e-6) and close(bounds.C, C + C_slope, 1e-6)
    size = 3 + 3 / proof.rho + 5 / proof.rho**2 + 1 / proof.rho**3
    assert close(bounds.Phi, arb(size * proof.R), 1e-3)
    disc = UnitDisc(problem, proof.rho, proof.M, proof.jacobian)
    assert jacobian.linear_growth(disc, PLAIN, Number(2)) == 0


def test_epsilon_and_Q_against_their_definitions():
    """With no tails, both residuals have only the orders M and M + 1."""
    verdict = proved("y' + i*y = 2*w*y + w^2*y + 3*w^2")
    problem, proof = parts(verdict.certificate)[:2]
    M, u = proof.M, formal.formal_solution(problem, proof.M)
    row, _ = formal.formal_adjoint(problem, BallExpansion.of(u, M + 2), M)
    short = rechecked(verdict, solution=[], adjoint=[], R=fmpq(10**40)).conclusion.bounds
    a, b, c, d = (number(f.terms[k, 0]) for f in (u, row) for k in (M - 2, M - 1))
    first, second = 1 / mp.gamma(M), 1 / mp.gamma(M + 1) / number(proof.rho)
    for name, x, y in ("ε", (M + 1) * b + a, b), ("Q", (M - 1) * d - c, d):
        assert 1 <= number(short[name]) / (abs(x) * first + abs(y) * second) < 1.42


def test_the_radius_of_a_product_enters_Q():
    problem, proof = parts_of("borel-angle")[:2]
    disc = UnitDisc(problem, proof.rho, proof.M, proof.jacobian)
    J = {atom: Number(0) for atom in problem.start.c} | {PLAIN: Periodic({}, arb(3), disc.cut)}
    one = disc.joined(TwoParts(BallExpansion({(0, 1): acb(2)}), {}))
    Q = jacobian.adjoint_residual(disc, J, one, {PLAIN: BallExpansion({})})
    assert close(Q, 6 * number(proof.rho) ** proof.M / mp.gamma(proof.M))
    J = {atom: Number(0) for atom in problem.start.c} | {PLAIN: Number(3)}
    wide = one._replace(ball=Periodic({}, arb(2), disc.cut))
    assert close(jacobian.adjoint_residual(disc, J, wide, {}), Q)


def test_a_residual_that_is_exactly_0():
    verdict = proved("y' + i*y + y^2", "0")
    assert verdict.theta.contains(0) and verdict.conclusion.bounds["ε"] > 0


def cut_short(tails, terms):
    return [
        x._replace(terms=x.terms._replace(re=x.terms.re[:terms], im=x.terms.im[:terms]))
        for x in tails
    ]


def spoiled(tails, size):
    """The first tail with so much more in its first term."""
    first = tails[0].terms.function() + Function.of([size])
    terms = fixed_point(first.midpoints(), tails[0].terms.exponent)
    return [tails[0]._replace(terms=terms), *tails[1:]]


@pytest.mark.parametrize(
    ("ruling", "equation", "changes"),
    [
        ("rounding", "y' + i*y = w^9", {"residual": Size(200, 8, 0), "R": fmpq(10**40)}),
        ("nonlinear", "y' + i*y = w^9 + y^2", {"residual": Size(200, 40, 0)}),
        ("adjoint", "y' + i*y = w^9 + w^7*y", {"residual": Size(200, 40, 0), "R": fmpq(10**60)}),
    ],
)
def test_each_error_term_is_needed_where_it_rules(ruling, equation, changes):
    """With M = 6 and no tails, û is 0 and λ is 1."""
    verdict = proved(equation, digits=25)
    poor = rechecked(verdict, solution=[], adjoint=[], rho=fmpq(4), M=6, **changes)
    _, _, residual, _, errors = parts(poor.certificate)
    others = sum(x for name, x in errors._asdict().items() if name != ruling)
    assert poor.theta.contains(verdict.theta)
    assert abs(residual.theta_hat.centre - verdict.theta) > others + residual.theta_hat.radius


@pytest.mark.parametrize("kind", BOREL)
def test_dishonest_hints_are_refused_or_still_enclose_theta(kind):
    rng, proof, accepted = random.Random(kind), records(kind).proof, 0
    for _ in range(8 * FUZZ):
        options = {
            "rho": proof.rho * fmpq(rng.randint(80, 125), 100),
            "R": proof.R * fmpq(2) ** rng.randint(-30, 4),
            "M": proof.M + rng.randint(0, 2),
            "solution": rng.choice([spoiled(proof.solution, 10 ** rng.uniform(-20, -9)), []]),
            "adjoint": cut_short(proof.adjoint, rng.randint(1, 20)),
            "residual": proof.residual._replace(terms=rng.randint(4, 60), precision=64),
            "jacobian": proof.jacobian._replace(terms=rng.randint(4, 40), harmonics=0),
            "nonlinear": proof.nonlinear._replace(terms=1),
        }
        try:
            verdict = rechecked(verdict_of(kind), **dict(rng.sample(sorted(options.items()), 2)))
        except StokesError as refusal:
            assert isinstance(refusal, NotProvedError)
        else:
            accepted += 1
            assert verdict.theta.contains(borel_theta(kind))
    print(f"{kind}: {8 * FUZZ} dishonest proofs, {accepted} accepted")
    assert accepted
