"""Surds, sparse series and balls in two variables, against closed forms and point values."""

import random

import pytest
from flint import acb, arb, ctx, fmpq, fmpz

from stokes_checker import InputError, limits
from stokes_checker.arithmetic.functions import Function
from stokes_checker.arithmetic.numbers import EXACT_I, Number
from stokes_checker.arithmetic.series import guesses, shifts, surds
from stokes_checker.arithmetic.series.expansions import BallExpansion, Expansion
from stokes_checker.arithmetic.series.periodic import Cut, Periodic
from stokes_checker.arithmetic.series.polynomials import PolynomialBall
from stokes_checker.arithmetic.series.rows import row_products
from stokes_checker.arithmetic.series.surds import Surd, root_of_unity, square_root, surd_pi
from support import FUZZ, close, fails, steps_of

CUT = Cut(24, 12)
FUNCTIONS = {
    "inverse": (lambda f: f.inverse(), lambda z: 1 / z),
    "exp": (lambda f: f.exp(), acb.exp),
    "log": (lambda f: f.log(), acb.log),
    "root": (lambda f: f.power(Surd.of(fmpq(1, 3))), lambda z: z ** (acb(1) / 3)),
    "sin": (lambda f: f.apply("sin"), acb.sin),
    "square": (lambda f: f * f - 3 * f + 2, lambda z: z * z - 3 * z + 2),
}


def root(x, p, q=1):
    return Surd.of(x).power(Surd.of(fmpq(p, q)))


def test_roots_cancel_exactly():
    r2, r3, half = root(2, 1, 2), root(3, 1, 2), fmpq(1, 2)
    zeros = [
        root(8, 1, 2) - 2 * r2,
        r2 * r3 - root(6, 1, 2),
        root(fmpq(3, 4), 1, 4) * root(fmpq(3, 4), 3, 4) - fmpq(3, 4),
        root(2 * 10**30, 1, 2) - r2 * 10**15,
        (r2 * surd_pi()).power(Surd.of(-2 * half / 3)) * root(2, 1, 6) * root(surd_pi(), 1, 3) - 1,
        (1 + r2 + EXACT_I * r3).inverse() * (1 + r2 + EXACT_I * r3) - 1,
        (3 * EXACT_I * root(5, 1, 3)).inverse() * root(5, 1, 3) + EXACT_I * fmpq(1, 3),
        (r2 + EXACT_I * r3).conjugate() - r2 + EXACT_I * r3,
        (surd_pi() * EXACT_I * fmpq(2, 3)).apply("exp") + half - EXACT_I * r3 * half,
        Surd.of(0).exp() - 1,
        square_root(Surd.of(-12)) - 2 * EXACT_I * r3,
        square_root(Surd.of(12)) - 2 * r3,
    ]
    assert all(x.is_zero() for x in zeros) and (r2 - fmpq(665857, 470832)).is_nonzero()


def test_every_surd_holds_its_value():
    r2, r5, pi = arb(2).sqrt(), arb(5).root(3), arb.pi()
    a, b = root(2, 1, 2), root(5, 1, 3)
    pairs = [
        (a * b + surd_pi() * a, r2 * r5 + pi * r2),
        ((1 + b).inverse(), 1 / (1 + r5)),
        ((a + surd_pi()).inverse(), 1 / (r2 + pi)),
        (root(1 + a, 1, 2), (1 + r2).sqrt()),
        (root(fmpq(9, 8), -5, 3), (arb(9) / 8) ** (arb(-5) / 3)),
        (root(2, 1, 1000), arb(2).root(1000)),
        (root(EXACT_I * 2, 1, 2), acb(1, 1)),
        (a.exp() + a.log() + a.apply("sin"), r2.exp() + r2.log() + r2.sin()),
        ((surd_pi() * EXACT_I * fmpq(1, 5)).exp(), (acb(1) / 5).exp_pi_i()),
        (surd_pi().exp(), pi.exp()),
        *((root_of_unity(k), (acb(k) / 12).exp_pi_i()) for k in range(-3, 27)),
    ]
    assert all(x.ball().overlaps(acb(y)) and x.ball().rad() < 1e-100 for x, y in pairs)


def test_a_ball_is_never_exactly_0():
    e, many = Surd.of(1).exp(), sum((root(p, 1, 2) for p in range(2, 40)), Surd.of(0))
    nested = root(1 + root(2, 1, 2), 1, 2)
    for x in e - e, many - many, nested * nested - 1 - root(2, 1, 2):
        assert not x.is_zero() and not x.is_nonzero() and x.fraction() is None
    with fails("a pole", InputError):
        (root(8, 1, 2) - 2 * root(2, 1, 2)).inverse()


@pytest.mark.parametrize("kind", [Expansion, BallExpansion])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_jet_has_the_taylor_terms(name, kind):
    terms = {(0, 0): 2, (1, 1): 3, (1, -2): fmpq(1, 2), (2, 0): Number(0, 1)}
    f = kind({key: kind.scalar(x) for key, x in terms.items()}, 7)
    xi, t = acb(1, 2) / 10**12, acb(0.7)

    def value(g):
        balls = BallExpansion.of(g).terms.items()
        return sum(x * xi**k * (acb(0, n) * t).exp() for (k, n), x in balls)

    operation, truth = FUNCTIONS[name]
    result = operation(f)
    assert result.end == 7 and abs(value(result) - truth(value(f))) < 1e-77
    assert kind.of(f, 3).end == 3 and (f * kind.of(1, 3)).end == (f + kind.of(1, 3)).end == 3


def test_what_a_series_refuses():
    wavy = {(0, 0): 2, (0, 1): 1}
    with fails("must be free of t at w = 0", InputError):
        Expansion({key: Surd.of(x) for key, x in wavy.items()}, 3).exp()
    with fails("a harmonic of the order 0 that holds 0"):
        BallExpansion({key: acb(x) for key, x in wavy.items()}, 3).exp()
    with fails("a branch point", InputError):
        Expansion({(1, 0): Surd.of(1)}, 3).power(Surd.of(fmpq(1, 2)))
    with fails("it must be a polynomial", InputError):
        Expansion({(0, 0): Surd.of(1), (1, 0): Surd.of(1)}).inverse()
    for beyond in lambda f: f.order(3), lambda f: f.below(4):
        with pytest.raises(ArithmeticError):
            beyond(Expansion.of(1, 3))


@pytest.mark.parametrize(
    "costly",
    [
        lambda: BallExpansion({(k, 0): acb(1) for k in range(40)}) * WIDE,
        lambda: WIDE + WIDE + WIDE + WIDE + WIDE + WIDE,
        lambda: [Surd.of(1) * 2 for _ in range(20)],
        lambda: [Surd.of(1) + 2 for _ in range(40)],
        lambda: root(7, 1, 2),
    ],
)
def test_the_meter_counts_each_operation(costly):
    with fails("more than 1000 steps", InputError), limits.METER.allowing(1000):
        costly()


def test_the_meter_counts_by_length_and_precision():
    two, three = root(2, 1, 2) + 1, root(3, 1, 2) + root(5, 1, 2) + 1
    two * three  # The values of the radicals are now known.
    assert steps_of(lambda: two + three) == 32 * 4 and steps_of(lambda: two * three) == 32 * 7
    assert steps_of(lambda: surds.factored(fmpz(2) ** 639, 1)) == 1024 + 6400
    radical = (2, fmpq(1, 2)), (3, fmpq(1, 2))
    assert steps_of(lambda: surds.radical_value.__wrapped__(radical, 1024)) == 2 * (16 + 32)
    with ctx.workprec(2048):
        assert steps_of(lambda: WIDE + WIDE) == 3 * 204


WIDE = BallExpansion({(0, n): acb(1) for n in range(100)})


def random_terms(rng, harmonics, orders, size):
    return {
        (k, n): acb(rng.uniform(-1, 1), rng.uniform(-1, 1)) * size / 2 ** (k + abs(n))
        for n in harmonics
        for k in range(orders)
    }


def periodic(terms, radius=0, cut=CUT):
    rows = {
        n: Function.of([terms.get((k, n), 0) for k in range(1 + max(k for k, _ in terms))])
        for _, n in terms
    }
    return Periodic.of(rows, arb(radius), cut)


def at(terms, xi, t):
    return sum((x * xi**k * (acb(0, n) * t).exp() for (k, n), x in terms.items()), acb(0))


def centre_at(f, xi, t):
    return sum((row(xi) * (acb(0, n) * t).exp() for n, row in f.rows.items()), acb(0))


def misses(f, truth):
    """The greatest distance of the centre from the true function, at some points."""
    points = (1, 0), (1j, 1), (-0.6 + 0.79j, 2.5), (0, 4), (0, 0)
    gaps = (centre_at(f, acb(xi), acb(t)) - truth(acb(xi), acb(t)) for xi, t in points)
    return max(gap.abs_lower() for gap in gaps)


@pytest.mark.parametrize("seed", range(3 * FUZZ))
@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_ball_holds_the_point_values(name, seed):
    """With harmonics at the order 0, a member at the edge of the ball, and a tight cut."""
    rng, (operation, truth) = random.Random(seed), FUNCTIONS[name]
    terms = random_terms(rng, range(-2, 4, 1 + seed % 2), 4, 0.1) | {(0, 0): acb(2, 0.5)}
    radius = [0, 0.01, 1e-6][seed % 3]
    member = terms | {(5, 7): acb(radius)}
    with ctx.workprec(100):
        result = operation(periodic(terms, radius, rng.choice([CUT, Cut(5, 3)])))
    assert misses(result, lambda xi, t: truth(at(member, xi, t))) <= result.radius < 4


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_ball_is_tight_if_its_argument_is_steady_at_the_order_0(name):
    terms = {(0, 0): acb(2), (1, 1): acb(1) / 256, (1, -1): acb(0, 1) / 256, (2, 2): acb(1) / 999}
    terms |= {(1, 0): acb(1) / 512, (3, -2): acb(1) / 999}
    operation, truth = FUNCTIONS[name]
    with ctx.workprec(120):
        result = operation(periodic(terms))
    assert misses(result, lambda xi, t: truth(at(terms, xi, t))) <= result.radius < 1e-20


@pytest.mark.parametrize("name", ["exp", "log"])
def test_the_order_0_is_not_left_to_the_derivation(name, monkeypatch):
    """ξ∂/∂ξ cannot see a harmonic of the order 0, neither in the argument nor in the guess."""
    operation, truth = FUNCTIONS[name]
    wavy = {(0, 0): acb(2), (0, 1): acb(0.25)}
    result = operation(periodic(wavy))
    assert 0.05 < misses(result, lambda xi, t: truth(at(wavy, xi, t))) <= result.radius
    honest = guesses.near
    monkeypatch.setattr(guesses, "near", lambda *x: honest(*x) + periodic({(0, 1): acb(1)}))
    result = operation(periodic({(0, 0): acb(2)}))
    assert misses(result, lambda xi, t: truth(acb(2))) <= result.radius < 1e-50


@pytest.mark.parametrize("seed", range(12))
def test_a_product_keeps_each_harmonic_in_its_own_row(seed):
    """Rows of full length, with the extreme harmonics, reach the edge of the stride."""
    rng = random.Random(seed)
    steps = [(1, 1), (2, 2), (2, 1)][seed % 3]
    f, g = (
        {
            (k, n): acb(rng.randint(1, 9), rng.randint(0, 9)) / 2 ** abs(n)
            for n in h
            for k in range(m)
        }
        for step in steps
        for h, m in [(range(rng.randint(-7, -3), rng.randint(4, 9), step), rng.randint(1, 6))]
    )
    rows, radius = row_products(periodic(f).rows, periodic(g).rows)
    truth = (BallExpansion(f) * BallExpansion(g)).terms
    found = {(k, n): x for n, row in rows.items() for k, x in enumerate(row.midpoints()) if x != 0}
    assert found == truth and radius == 0


def test_what_is_rounded_or_cut_goes_into_the_radius():
    terms = {(k, n): acb(1) / 3 for k in range(3) for n in range(-3, 4)}
    f = periodic(terms)
    with ctx.workprec(53):
        rounded = f * f
    assert 0 < misses(rounded, lambda xi, t: centre_at(f, xi, t) ** 2) <= rounded.radius < 1e-15
    assert abs(periodic(terms, 1, Cut(2, 1)).radius - 6) < 1e-5
    assert 1e-200 <= periodic({(0, 0): acb(1), (0, 1): acb(1e-200)}).radius < 2e-200
    wide = Periodic.of({9: Function.of([1]).widened(arb(2))}, arb(0), Cut(2, 1))
    assert wide.radius == 3 and (f + wide).radius >= 3 and abs((f * 0).norm()) == 0


def test_the_radius_of_a_sum_a_product_and_a_mean():
    f, g = periodic({(0, 1): acb(2), (1, 0): acb(1)}, 0.5), periodic({(1, -1): acb(5)}, 0.25)
    assert (f + g).radius == 0.75 and (f * g).radius == 0.125 + 2.5 + 0.75
    assert f.widened(arb(2)).radius == 2.5
    assert f.norm() == 3.5 and f.variation() == 3 and (-f).norm() == 3.5
    mean = f.mean_of_product(g)
    assert mean.radius == 3.375 and mean.centre().midpoints() == [0, 10]
    with pytest.raises(ArithmeticError):
        f.euler_derivative()


@pytest.mark.parametrize(("root", "length"), [(1, 1), (1, 5), (1, 37), (3, 30), (2, 17)])
@pytest.mark.parametrize("eta", [fmpq(1, 40), fmpq(-1, 50)])
def test_a_shift_with_fractional_orders(root, length, eta):
    rng, mu = random.Random(length), acb(0.5, -2)
    terms = {(k, 0): acb(rng.uniform(-1, 1), rng.uniform(-1, 1)) for k in range(length)}

    def truth(xi, t, terms=terms):
        stretch = 1 + eta * xi**root
        return stretch**-mu * at(terms, xi * stretch ** (acb(-1) / root), t)

    f = PolynomialBall(periodic(terms, 0, Cut(length + 40 * root, 0)), length, 0)
    tight = f.shifted(root, mu, eta)
    assert misses(tight, truth) <= tight.radius < 1e-35
    short = f._replace(ball=periodic(terms, 0, Cut(length, 0))).shifted(root, mu, eta)
    assert misses(short, truth) <= short.radius


@pytest.mark.parametrize("root", [1, 2])
def test_the_radius_of_a_polynomial_ball_grows_as_its_last_term_does(root):
    f = PolynomialBall(Periodic({}, arb(4), CUT), 11, 3)
    assert 40 <= f.euler_derivative().radius <= 44
    assert f.weighted({0: Number(2), 2: Number(5)}).ball.radius == 4 * 47
    assert f.weighted({0: Number(2)}).ball.radius == (f + f).ball.radius == 8
    growth = 4 * arb(2) ** (3 + arb(10) / root)
    assert growth <= f.shifted(root, acb(3), fmpq(-1, 2)).radius <= 2.01 * growth
    assert (f + f._replace(orders=20, harmonics=1))[1:] == (20, 3)
    g = PolynomialBall(periodic({(2, -3): acb(1)}), 3, 3)
    assert g.weighted({0: Number(2), 1: Number(5)}).ball.rows[-3].midpoints() == [0, 0, -13]
    assert g.euler_derivative().rows[-3].midpoints() == [0, 0, 2]


@pytest.mark.parametrize("z", [acb(-3), acb(-0.25), acb(-20), acb(2, 5)])
@pytest.mark.parametrize("terms", [9, 14, 500])
def test_the_tail_of_a_binomial_series_is_counted_and_is_tight(z, terms):
    series = shifts.binomial_series(z, fmpq(-1, 4), terms)
    gap = abs(series.centre()(1) - acb(0.75) ** z)
    assert gap.lower() <= series.radius < 1e-110 + (2 if z.imag == 0 else 9) * gap


def test_the_tail_of_the_logarithm_and_a_shift_that_is_too_long():
    series = shifts.logarithmic_series(fmpq(-1, 2), 2)
    assert series.centre()(1) == -0.5 and -arb(0.5).log() - 0.5 < series.radius <= 0.5
    assert shifts.logarithmic_series(fmpq(1, 3), 999)(1).overlaps(acb(4).log() - acb(3).log())
    assert abs(shifts.logarithmic_series(fmpq(-9, 10), 2).radius - 8.1) < 1e-6
    assert close(shifts.binomial_series(acb(-3), fmpq(1, 4), 2).radius, 9 / 14, 1e-6)
    with fails("a shift that is short beside ρ"):
        shifts.binomial_series(acb(-40), fmpq(1, 2), 10)
