"""The polynomials that the checker derives from a model, against the unfolding itself."""

import random

import mpmath as mp
import pytest
from flint import acb, arb

from stokes_checker.problems.normal_form.equation import Equation
from stokes_checker.proofs.sharp.reduced import Reduced
from stokes_producer import read_model
from support import RICH, close, fails, field, kernel, linear_part, number, random_model, unit

PHI, VARPHI, S = mp.mpc(0.02, 0.01), mp.mpc(-0.01, 0.03), mp.mpc(2, -3)


def value(terms, x, y, z):
    return mp.fsum(number(v) * x**a * y**b * z**c for (a, b, c), v in terms.items())


@pytest.mark.parametrize(
    "keys", [RICH, {"f": "Z^3", "h": "Z^7"}, {"g": "a^2*Y^3", "b": "1+a", "vary": "a=0:5"}]
)
def test_inner_equation(keys):
    model = read_model(keys)
    eq, truth = Equation(model, acb(3)), field(model, PHI, VARPHI, S, 3)
    assert all(close(value(eq.N[j], PHI, VARPHI, 1 / S), truth[j]) for j in (0, 1))
    assert close(1 + S * S * value(eq.T, PHI, VARPHI, 1 / S), truth[2])
    m, cleared = eq.cleared()
    assert all(close(value(cleared[i], PHI, VARPHI, S), S**m * truth[i]) for i in range(3))
    assert min(c for terms in cleared for _, _, c in terms) == 0


def test_stokes_factor():
    model, s = read_model(RICH), mp.mpc(0, -7)
    nu = s * (linear_part(model, s)[0] + 1.25j)
    assert close(Equation(model).stokes_factor(arb(7)), s**-nu * mp.exp(1.25j * s))


def test_reduced_equation_and_its_kernel():
    model = read_model(RICH)
    reduced, point = Reduced(Equation(model)), (PHI * S * S, VARPHI * S * S, 1 / S)
    *N, D = field(model, PHI, VARPHI, S)
    assert close(1 + value(reduced.D_minus_1, *point), D)
    for j, psi in enumerate((PHI, VARPHI)):
        p = value(reduced.p[j], *point)
        assert close(linear_part(model, S)[j] * psi + p / S**3 / D, N[j] / D)
        for l in 0, 1:
            top = value(reduced.dp[j][l], *point) * D - p / S * value(reduced.dE[l], *point)
            assert close(top / D**2, kernel(model, (PHI, VARPHI), S)[j][l])


def test_k_by_hand():
    # f = 3Z³, α = 2, b = 5: E = 5uv, and P₁ = −3w³ − 5w⁴u²v(−2i + w).
    reduced, U, w = Reduced(Equation(read_model(f="3Z^3", alpha=2, b=5))), mp.mpf(0.5), mp.mpf(0.25)
    Q = 5 * U * U * w * w
    dP, P = 15 * U * U * (2 + w), 3 * w + 5 * w * w * U**3 * (2 + w)
    assert close(reduced.k(arb(0.5), arb(4)), (dP * (1 + Q) + P * 10 * U) / (1 - Q) ** 2)


@pytest.mark.parametrize("seed", range(6))
def test_k_bounds_the_kernel_and_its_changes(seed):
    rng = random.Random(seed)
    model = read_model(random_model(rng), c="1/2", d=2)
    reduced, U, r, R = Reduced(Equation(model)), 0.5, 0.125, 12
    wide, narrow = reduced.k_rows(arb(U + r), arb(R)), reduced.k_rows(arb(U), arb(R))
    for _ in range(8):
        s = R * unit(rng)
        psi = [U * unit(rng) / s**2 for _ in range(2)]
        here, there = (
            kernel(model, psi, s),
            kernel(model, [x + r * unit(rng) / s**2 for x in psi], s),
        )
        for j in 0, 1:
            assert sum(map(abs, here[j])) <= number(narrow[j])
            change = sum(abs(x - y) for x, y in zip(here[j], there[j], strict=True))
            assert change <= number(wide[j] - narrow[j])


def test_k_takes_the_larger_row():
    # For a complex parameter the rows differ: with a = ±i, one of F₁, F₂ vanishes.
    model = read_model(b=0, f="X*Z^2", g="a*X*Z^2", vary="a=0:1")
    for a in acb(0, 1), acb(0, -1):
        assert close(Reduced(Equation(model, a)).k(arb(1), arb(4)), 2)


def test_the_denominator_must_stay_away_from_zero():
    with fails("the denominator, |D − 1| < 1"):
        Reduced(Equation(read_model(h="4Z^3"))).k(arb(0), arb(4))


@pytest.mark.parametrize(
    ("keys", "reversible"),
    [
        ({"f": "Z^3 + X^2*Y", "g": "X*Z^2 + Y*Z^3", "h": "X*Y*Z"}, True),
        ({"f": "Z^3", "c": 1}, False),
        ({"f": "Z^3 + X*Y*Z"}, False),
        ({"f": "Z^3", "g": "Z^3"}, False),
        ({"f": "Z^3", "h": "X^2*Y"}, False),
    ],
)
def test_reversibility(keys, reversible):
    assert read_model(keys).reversible is reversible
