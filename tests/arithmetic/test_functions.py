"""Function balls: each rule by hand, and against Arb's values at points."""

import math
import random

import pytest
from flint import acb, arb, ctx, fmpq, fmpz_poly

from stokes_checker.arithmetic.algebra import FUNCTIONS
from stokes_checker.arithmetic.functions import Function, Jet
from stokes_checker.arithmetic.numbers import Number
from support import close, fails


def near(value, expected):
    return close(value, expected, 1e-6)


def guessing(*q):
    """Function balls whose series arithmetic always answers q."""

    class Guessing(Function):
        def guess(self, operation):
            return Function.of(q, 30)

    return Guessing


def test_a_ball_holds_the_coefficients_that_it_is_made_of():
    f = Function.of([acb(arb(1, 0.5), arb(2, 0.25)), 0, Number(fmpq(3, 4), -1)])
    assert near(f.radius, 0.75) and f.midpoints() == [acb(1, 2), 0, acb(0.75, -1)]
    assert f.coefficient(2).contains(acb(1.49, -1.74)) and not f.coefficient(2).contains(acb(1.6))
    assert f(-1).contains(acb(2.49, 1.74)) and near(f(acb(0, 1)).mid(), 0.25 + 3j)
    assert near(f(1).real.rad(), 0.75) and near(f.norm(), math.sqrt(5) + 1.25 + 0.75)
    with fails("finite coefficients"):
        Function.of([1, arb.nan()])


@pytest.mark.parametrize("big", [1, -1, acb(0, 1), 2**900])
def test_rounding_goes_into_the_radius(big):
    small = [acb(1 - arb(2) ** -300, arb(2) ** -300 - 1) * abs(acb(big)) * arb(2) ** -87] * 9
    exact = Function.of([big, *small])
    with ctx.workprec(64):
        rounded = [
            Function.of([big, *small]),
            exact.keeping(99),
            exact * 1,
            exact + Function.of([0]),
        ]
    rounded += [exact.in_units(exact.top - k) for k in (88, 0, -(10**30))]
    for f in rounded:
        assert f.bits < 140 and (f.centre() - exact.centre()).norm() <= f.radius
    assert all(f.radius < abs(acb(big)) * 2.0**-80 for f in rounded[:4])


def test_numbers_of_very_different_sizes_cost_nothing():
    tiny, huge = (
        Function(fmpz_poly([1, 1]), fmpz_poly([]), e, arb(0)) for e in (-(10**30), 10**30)
    )
    for f in (
        huge + tiny,
        Function.of([arb((1, 10**30)), arb((1, -(10**30)))]),
        huge + Function.of([]),
    ):
        assert f.bits < 500 and f.coefficient(0).overlaps(acb(arb((1, 10**30))))
    assert (tiny + Function.of([])).norm() > 0


def test_sums_and_products_by_hand():
    f, g = Function.of([1, -2]).widened(arb(0.5)), Function.of([0, acb(0, 4), 1]).widened(arb(0.25))
    assert (f + g).midpoints() == [1, acb(-2, 4), 1] and (f - g).radius == 0.75
    assert (f * g).midpoints() == [0, acb(0, 4), acb(1, -8), -2]
    assert near((f * g).radius, 0.5 * 5 + 3 * 0.25 + 0.5 * 0.25)
    assert (f * Number(0)).norm() == 0 and (f * Number(1)).radius == 0.5 == (f + Number(0)).radius
    assert (f * Number(1, 1)).midpoints() == [acb(1, 1), acb(-2, -2)] and (3 - f).midpoints() == [
        2,
        2,
    ]


def test_a_product_keeps_the_fewer_terms_and_a_jet_drops_the_rest():
    f = Function.of([1, 1, acb(3, 4)], 3) * Function.of([1, 2], 9)
    assert f.terms == 3 and f.length == 3 and near(f.radius, 14)
    assert (Function.of([1], 9) + f).terms == 3 == (f + Function.of([1], 9)).terms
    jet = Jet.of([1, 1, acb(3, 4)], 3) * Jet.of([1, 2], 3)
    assert jet.midpoints() == f.midpoints() and jet.radius == 0


def test_the_quick_size_is_an_upper_bound():
    for terms in [1] + [2.0**-24.1] * 500, [acb(3, -4), -1], [acb(0, 2.0**-900)]:
        f, total = Function.of(terms), sum(abs(acb(x).real) + abs(acb(x).imag) for x in terms)
        assert total <= f.size < 1.001 * total


def test_shifts_and_derivatives():
    f = Function.of([5, 1, acb(0, 2)])
    assert f.shift(2).midpoints() == [0, 0, 5, 1, acb(0, 2)]
    assert f.derivative().midpoints() == [1, acb(0, 4)]
    quotient = f.widened(arb(7)).shift(-2)
    assert quotient.midpoints() == [acb(0, 2)] and quotient.radius == 7
    with pytest.raises(ArithmeticError):
        quotient.derivative()


def test_the_inverse_by_hand():
    f = guessing(0.5, -0.25).of([2, 0.5], 30).widened(arb(0.125))
    eta = 0.25 + 0.125 + 0.125 * 0.75  # 1 − fq = t/4 + t²/8
    assert near(f.inverse().radius, 0.75 * eta / (1 - eta))
    with fails("‖1 − fq‖ < 1"):
        guessing(0.5).of([2, 2], 30).inverse()
    with fails("a divisor away from 0"):
        Function.of([0, 1], 30).inverse()


def test_the_exponential_by_hand():
    f = guessing(3, 1).of([1, 0.5], 30).widened(arb(0.25))
    E = math.exp(0.5) * (3 - math.e) + math.e * (0.5 + 0.5)  # tq' − tp'q = −t/2 − t²/2
    assert near(f.exp().radius, E + (4 + E) * math.expm1(0.25))
    with fails("an exponential of a finite size"):
        guessing(1).of([0], 30).widened(arb(2) ** 10**6).exp()


def test_the_logarithm_by_hand():
    f = guessing(1, 0.5).of([3, 0.5], 30).widened(arb(0.25))
    residual = 1 + 0.25  # tp' − tq'p = −t − t²/4
    assert near(f.log().radius, math.log(3) - 1 + (residual + 0.25) / (3 - 0.75))


@pytest.mark.parametrize(
    ("terms", "radius"), [([-1], 0), ([0], 0), ([1, 1], 0), ([1, 0.5], 0.5), ([acb(-4, 1), 1], 0)]
)
def test_a_logarithm_near_its_cut_is_refused(terms, radius):
    with fails("away from its cut"):
        Function.of(terms, 30).widened(arb(radius)).log()


@pytest.mark.parametrize("p0", [acb(-4, 1), acb(-4, -1), acb(0, 1), acb(1, 0.25)])
def test_the_logarithm_is_principal_beside_the_cut(p0):
    log = Function.of([p0, 0.75], 400).log()
    assert all(log(t).contains((p0 + 0.75 * t).log()) for t in (acb(0, 1), acb(0, -1), acb(-1)))
    assert log.radius < 1e-20


@pytest.mark.parametrize("name", [*FUNCTIONS, "inverse"])
@pytest.mark.parametrize(("terms", "radius"), [(3, 0), (60, 0.01), (90, 0)])
def test_every_function_holds_arb_s_values(name, terms, radius):
    rng = random.Random(f"{name}{terms}")

    def point(size):
        return acb(rng.uniform(-size, size), rng.uniform(-size, size))

    for _ in range(4):
        p = [0.625 + point(0.125), *(point(0.03) for _ in range(3))]
        f = Function.of(p, terms).widened(arb(radius))
        if name == "inverse":
            result, truth = f.inverse(), lambda z: 1 / z
        else:
            result = f.power(Number(fmpq(1, 2))) if name == "sqrt" else f.apply(name)
            truth = getattr(acb, name)
        assert result.radius < (1e-15 if terms == 90 else 0.5)
        for _ in range(5):
            t = acb(rng.uniform(0, 2)).exp_pi_i().mid() * (1 - arb(2) ** -99)
            member = sum(x * t**k for k, x in enumerate(p)) + radius * t**7
            assert result(t).overlaps(truth(member))


def test_jets_enclose_taylor_coefficients_even_where_the_series_diverges():
    f = Jet.of([1, 3], 8)
    assert all(f.inverse().coefficient(k).contains((-3) ** k) for k in range(8))
    exponential = f.exp()
    assert exponential.coefficient(7).overlaps(acb(1).exp() * 3**7 / 5040)
    assert exponential.radius < 1e-100 and Jet.of([4, 1], 8).log().radius < 1e-100


def test_a_jet_loses_a_term_with_each_division_by_t():
    quotient = Jet.of([0, 1, 2, 3], 4).shift(-1) * Jet.of([1, 1], 4).shift(1)
    assert quotient.coefficient(2) == 3 and Jet.of([1], 4).shift(1).terms == 4
    with pytest.raises(ArithmeticError):
        quotient.coefficient(3)


def test_widening_adds_to_the_radius():
    assert Function.of([1]).widened(arb(2)).widened(arb(3)).radius == 5


def test_a_ball_keeps_the_working_precision_and_little_more():
    third = arb(1) / 3
    exact = Function.of([third * 2**300, third])
    with ctx.workprec(100):
        results = [
            Function.of([third * 2**300, third]),
            exact * exact,
            exact + Function.of([third]),
        ]
        assert all(100 < f.bits < 180 and f.radius < f.norm() * 2.0**-99 for f in results)
        assert close(Function.of([third] * 99).norm(), 33, 1e-14)
