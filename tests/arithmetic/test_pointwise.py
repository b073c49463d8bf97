"""Balls of functions on a part of the disc, and the change from ξ to v."""

import random
from operator import add, mul, sub

import pytest
from flint import acb, arb, fmpq, fmpz_poly

from stokes_checker.arithmetic.algebra import FUNCTIONS
from stokes_checker.arithmetic.expressions.duals import Dual
from stokes_checker.arithmetic.functions import Function, Jet
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.proofs.contour.pointwise import Pointwise, at_u_minus_1, in_v


def random_polynomial(rng, length):
    re, im = (fmpz_poly([rng.randint(-(2**70), 2**70) for _ in range(length)]) for _ in "xy")
    return Function(re, im, -75, arb(0))


def test_a_division_by_one_plus_xi_by_hand():
    # 7 + 5ξ + 2ξ² = (1 + ξ)(3 + 2ξ) + 4, and i(1 − 2ξ) = (1 + ξ)(−2i) + 3i.
    f = Pointwise.of([acb(7, 1), acb(5, -2), 2], 9).widened(arb(0.5))
    quotient = f.over_one_plus_xi(arb(8))
    assert quotient.midpoints() == [acb(3, -2), 2] and 44 <= quotient.radius < 44.0001
    assert type(quotient) is Pointwise and quotient.terms == 9


@pytest.mark.parametrize(("terms", "radius"), [([], 0), ([3], 12), ([1, 1], 0), ([0, 0, 1], 4)])
def test_only_the_value_at_minus_one_goes_into_the_radius(terms, radius):
    assert Pointwise.of(terms).over_one_plus_xi(arb(4)).radius == radius


@pytest.mark.parametrize("length", [0, 1, 2, 3, 4, 5, 8, 13, 33])
def test_a_taylor_shift_is_a_composition(length):
    p = random_polynomial(random.Random(length), length).re
    assert at_u_minus_1(p) == p(fmpz_poly([-1, 1]))


@pytest.mark.parametrize("length", [1, 2, 7, 20])
def test_a_polynomial_in_v_has_the_values_of_that_in_xi(length):
    p = random_polynomial(random.Random(length), length)
    for q in p, p.like(p.re, fmpz_poly([]), p.radius), p.like(fmpz_poly([1]), p.im, p.radius):
        changed = in_v(q)
        assert type(changed) is Function and changed.radius == 0
        for v in acb(0), acb(0, 1), acb(0.25, 0.5), acb(-0.375, 0.25):
            assert changed(v) == q(-1 - acb(0, 2) * v)


@pytest.mark.parametrize(
    "rule",
    [
        lambda f: f.coefficient(0),
        lambda f: f.shift(-1),
        lambda f: f.shift(1),
        lambda f: f(acb(0.5)),
        lambda f: f.derivative(),
        Pointwise.of_polynomial,
        in_v,
    ],
    ids=["coefficient", "shift down", "shift up", "value", "derivative", "kind", "in v"],
)
def test_the_rules_for_polynomials_refuse_a_ball(rule):
    f = Pointwise.of([1, 2])
    rule(f)
    with pytest.raises(ArithmeticError):
        rule(f.widened(arb(2) ** -999))


def test_the_rules_for_polynomials_are_those_on_the_disc():
    f = Pointwise.of_polynomial(Function.of([1, acb(0, 2), 3]))
    assert type(f) is Pointwise and f.coefficient(1) == acb(0, 2) and f(-1) == acb(4, -2)
    assert f.shift(-1).midpoints() == [acb(0, 2), 3]


@pytest.mark.parametrize("operation", [add, sub, mul])
@pytest.mark.parametrize("left", [Function, Jet, Pointwise])
@pytest.mark.parametrize("right", [Function, Jet, Pointwise])
def test_two_kinds_of_ball_never_meet(operation, left, right):
    f, g = left.of([1, 2], 9), right.of([3], 9)
    if left is right:
        assert type(operation(f, g)) is left
        return
    for first in f, Dual(f, {0: Number(1)}):
        with pytest.raises(ArithmeticError, match="two kinds of function ball meet"):
            operation(first, g)


def test_a_constant_takes_the_kind_of_the_ball():
    f = Pointwise.of([2, 1], 9).widened(arb(0.125))
    results = f + 1, 1 - f, f * Number(0), f * acb(0, 1), f.lift(3), f.cut(1), -f
    assert {type(x) for x in results} == {Pointwise}


RULES = {
    "inverse": (Pointwise.inverse, lambda z: 1 / z),
    "square": (lambda f: f * f - f, lambda z: z * z - z),
    "sqrt": (lambda f: f.power(Number(fmpq(1, 2))), acb.sqrt),
} | {x: (lambda f, x=x: f.apply(x), getattr(acb, x)) for x in FUNCTIONS if x != "sqrt"}


@pytest.mark.parametrize("name", RULES)
@pytest.mark.parametrize("terms", [3, 40])
def test_every_rule_holds_at_each_point_for_any_value_in_the_ball(name, terms):
    """The member is not analytic: its distance from the centre has a new phase at each point."""
    rng, (rule, truth), radius = random.Random(name), RULES[name], arb(2) ** -7
    p = [acb(0.625, 0.125), acb(0.03125, -0.03125), acb(0, 0.03125), acb(-0.015625)]
    result = rule(Pointwise.of(p, terms).widened(radius))
    assert type(result) is Pointwise and result.radius < (0.5 if terms == 3 else 0.1)
    for _ in range(30):
        xi, phase = (acb(rng.uniform(0, 2)).exp_pi_i() for _ in range(2))
        value = truth(sum(x * xi**k for k, x in enumerate(p)) + radius * phase)
        assert abs(value - result.centre()(xi)) < result.radius and abs(value) < result.norm()


def test_a_quotient_holds_at_each_point_that_is_far_enough_from_minus_one():
    rng = random.Random(0)
    p, radius = random_polynomial(rng, 9), arb(2) ** -5
    quotient = Pointwise.of_polynomial(p).widened(radius).over_one_plus_xi(arb(4))
    errors = []
    for _ in range(100):
        xi = -1 + acb(rng.uniform(-0.45, 0.45)).exp_pi_i() / 4
        value = (p(xi) + radius * acb(rng.uniform(0, 2)).exp_pi_i()) / (1 + xi)
        errors.append(abs(value - quotient.centre()(xi)))
    assert all(x < quotient.radius for x in errors)
    assert any(x > 0.99 * quotient.radius for x in errors)
