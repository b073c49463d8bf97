"""Inequalities, discs and polynomials: the arithmetic under every lemma."""

import random
import re
from fractions import Fraction

import pytest
from flint import acb, arb, ctx, fmpq

from stokes_checker.arithmetic.discs import Disc
from stokes_checker.arithmetic.functions import Function
from stokes_checker.problems.normal_form.polynomials import (
    Substitution,
    add,
    derivative,
    majorant,
    times,
)
from stokes_checker.refusal import at, require
from stokes_checker.report.decimals import interval, rounded
from support import close, fails


@pytest.mark.parametrize(
    ("left", "relation", "right"),
    [
        (arb(1), "<", arb(1)),
        (arb(2), "≤", arb(1)),
        (arb(0, 2), "≤", arb(1)),
        (arb(0, 1), "=", arb(0, 1)),
        (arb.nan(), "<", arb(1)),
        (arb(0), "<", arb.nan()),
        (arb(0), "<", arb.pos_inf()),
        (arb.neg_inf(), "<", arb(0)),
        (fmpq(1, 3), "=", fmpq(1, 3) + fmpq(1, 2**500)),
    ],
)
def test_require_refuses_all_but_the_good_case(left, relation, right):
    with fails("tube: claim fails: it needs"), at("tube"):
        require("claim", left, relation, right)


def test_a_refusal_shows_both_sides():
    with fails("it needs 3.0000000 < 2"):
        require("claim", arb(3), "<", 2)


@pytest.mark.parametrize("place", [9, 30, 110])
def test_the_two_sides_of_a_refusal_differ(place):
    with fails("claim fails") as refusal:
        require("claim", fmpq(1, 3) + fmpq(1, 10**place), "≤", arb(1) / 3)
    left, right = re.findall(r"0\.3\d+", str(refusal.value))
    assert Fraction(left) > Fraction(right)


def test_operations_on_discs():
    disc = Disc(acb(3, 4), arb(2))
    assert disc.box().contains(acb(5, 6)) and disc.box().contains(acb(1, 2))
    assert not disc.box().contains(acb(5.01, 4))
    assert close(disc.modulus().lower(), 3, 1e-7) and close(disc.modulus().upper(), 7, 1e-7)
    assert Disc(acb(1), arb(2)).modulus() >= 0
    assert disc.minus(Disc(acb(1), arb(1))) == (acb(2, 4), 3)
    assert disc.times(acb(0, 3)) == (acb(-12, 9), 6)
    assert disc.reach_from(acb(3, 1)) == 5


def test_an_exact_disc_takes_in_the_radius_of_its_centre():
    disc = Disc(acb(arb(1, 0.5)), arb(1)).exact()
    assert disc.centre == 1 and disc.radius.is_exact() and 1.5 <= disc.radius < 1.51


@pytest.mark.parametrize(
    "disc", [Disc(acb(arb(2) ** 70000), arb(1)), Disc(acb(1), arb(2) ** 70000)]
)
def test_a_result_too_large_to_print(disc):
    with fails("printable size"):
        disc.exact()


def test_algebra_of_terms():
    p = {(2, 1, 3): acb(0, 5), (0, 0, 1): acb(-2)}
    assert add(p, {(0, 0, 1): acb(2), (1, 0, 0): acb(1)}) == {(2, 1, 3): acb(0, 5), (1, 0, 0): 1}
    assert times(p, 2, psi=0, w=-1) == {(3, 1, 2): acb(0, 10), (1, 0, 0): -4}
    assert times(p, psi=1) == {(2, 2, 3): acb(0, 5), (0, 1, 1): -2}
    assert derivative(p, 0) == {(1, 1, 3): acb(0, 10)}
    assert derivative(p, 1) == {(2, 0, 3): acb(0, 5)}
    assert derivative(p, 2) == {(2, 1, 2): acb(0, 15), (0, 0, 0): -2}
    assert majorant(p, arb(2), arb(3)) == 5 * 8 * 27 + 6
    with pytest.raises(ArithmeticError):
        times(p, w=-2)


def test_norm_and_cut():
    p = Function.of([1, acb(3, 4), -2, acb(0, 7)])
    assert p.norm() == 15
    short = p.cut(2)
    assert short.length == 2 and close(short.radius, 9, 1e-7)
    assert all(short(t).contains(p(t)) for t in (acb(1), acb(-1), acb(0, 1)))


@pytest.mark.parametrize("length", [1, 3, 100])
def test_substitution_holds_the_true_value_however_short(length):
    rng = random.Random(length)

    def coefficient():
        return acb(rng.randint(-9, 9), rng.randint(-9, 9)) / 8

    x, y, z = (Function.of([coefficient() for _ in range(4)]) for _ in range(3))
    terms = {(a, b, c): coefficient() for a in range(4) for b in range(3) for c in (0, 1, 3)}
    result = Substitution(x, y, z, length)(terms)
    for t in acb(1), acb(-1), acb(0, 1), acb(0.5, -0.5):
        truth = sum(v * x(t) ** a * y(t) ** b * z(t) ** c for (a, b, c), v in terms.items())
        assert result(t).contains(truth)
        assert length < 100 or result(t) == truth


def test_decimals_are_rounded_outward_and_tightly():
    rng = random.Random(1)
    for _ in range(500):
        m, r = rng.randint(-(2**90), 2**90), rng.choice([0, rng.getrandbits(25)])
        e, gap = rng.randint(-400, 400), rng.randint(-20, 80)
        x = arb(arb((m, e)), arb((r, e + gap)))
        mid, rad = (Fraction(str(part.fmpq())) for part in (x.mid(), x.rad()))
        with ctx.workprec(20):
            lo, hi = map(Fraction, interval(x))
        assert lo <= mid - rad and mid + rad <= hi
        assert hi - lo <= 2 * rad * Fraction(103, 100) + abs(mid) / 10**30


def test_decimal_forms():
    assert interval(arb(0)) == ["0", "0"]
    assert interval(arb(1600)) == ["1600", "1600"]
    assert interval(-arb(1) / 1024) == ["-0.0009765625"] * 2
    assert interval(arb(1) / 3 * 10**20, 3) == ["3.33e19", "3.34e19"]
    assert interval(arb(2) ** -(10**12)) == ["0", "1e-40000"]
    assert [rounded(fmpq(-1, 3), -2, up=up) for up in (False, True)] == ["-0.34", "-0.33"]
