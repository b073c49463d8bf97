"""The formal terms that are found in blocks, against closed forms and one order at a time."""

import math

import pytest
from flint import acb, arb, ctx, fmpq
from test_hyperbolic import CASES, case

from contour_support import system_of
from stokes_checker import InputError
from stokes_checker.arithmetic.expressions.linear import image
from stokes_checker.problems.systems import formal
from stokes_checker.problems.systems.formal import block_length, formal_terms
from stokes_checker.problems.systems.kinds import problem_of
from support import fails


def problem(inner):
    return problem_of(system_of(inner=inner), [], [arb(3)] * (len(inner) - 1))


def typed(equation, terms):
    return [x.ball() for x in image(equation.P, terms)]


def agree(x, y):
    return x.overlaps(y) and x.rad() < 1e-60 * (1 + abs(x))


def riccati(M):
    """The terms of y' = −iy + w + y² + 3wy + v and sv' = 5v + y + yv, from their recurrences."""
    y, v = [acb(0)], [acb(0)]
    for k in range(1, M):
        f = (k == 1) + (k + 2) * y[-1] + sum(y[j] * y[k - j] for j in range(1, k))
        g = sum(y[j] * v[k - j] for j in range(1, k))
        y.append((f - g / acb(k + 5)) / (acb(0, 1) + fmpq(1, k + 5)))
        v.append(-(y[-1] + g) / (k + 5))
    return list(zip(y, v, strict=True))


@pytest.mark.parametrize("M", [1, 2, 9, 13, 16, 17, 21, 37])
def test_a_nonlinear_system_with_a_slow_unknown(M):
    equation = problem({"y": "-i*y + w + y^2 + 3w*y + v", "s*v": "5v + y + y*v"})
    for terms, expected in zip(formal_terms(equation, M, arb(7)), riccati(M), strict=True):
        assert all(map(agree, typed(equation, terms), expected))


def test_euler_s_series_through_three_blocks():
    for k, (term,) in enumerate(formal_terms(problem({"y": "-i*y + w"}), 40, arb(30))[1:], 1):
        assert agree(term, acb(0, -1) ** k * math.factorial(k - 1))


@pytest.mark.parametrize("name", CASES)
def test_blocks_give_what_single_orders_give(name, monkeypatch):
    equation = case(name)
    assert block_length(9, 18, equation.n) == 9
    monkeypatch.setattr(formal, "FIRST_BLOCK", 9)
    in_blocks = formal_terms(equation, 18, arb(999))
    monkeypatch.setattr(formal, "FIRST_BLOCK", 99)
    for ours, theirs in zip(in_blocks, formal_terms(equation, 18, arb(999)), strict=True):
        assert all(map(agree, ours, theirs))


def test_a_low_precision_goes_into_the_radii():
    inner = {"y": "-i*y + w + y^2 + 3w*y + v", "s*v": "5v + y + y*v"}
    with ctx.workprec(53):
        found = formal_terms(equation := problem(inner), 32, arb(30))
    for terms, expected in zip(found, riccati(32), strict=True):
        assert all(map(acb.contains, typed(equation, terms), expected))


def test_a_resonance_inside_a_block():
    with fails("a resonance at the order 11", InputError):
        formal_terms(problem({"y": "-i*y", "s*v": "-11v + w"}), 16, arb(9))


def test_a_block_is_no_longer_than_what_is_known_or_wanted():
    assert [block_length(m, 40, 1) for m in (1, 7, 8, 16, 32, 38)] == [1, 1, 8, 16, 8, 1]
    assert [block_length(8, 40, n) for n in (3, 4)] == [8, 1]
