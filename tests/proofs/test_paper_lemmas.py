"""Steps 1 to 8 of the paper method, one inequality at a time."""

import random

import mpmath as mp
import pytest
from flint import acb, arb, fmpq

from stokes_checker import check
from stokes_checker.arithmetic.discs import Disc
from stokes_checker.arithmetic.functions import Function
from stokes_checker.problems.normal_form.equation import Equation
from stokes_checker.proofs.paper.existence import B, constants, existence, least_height, lipschitz
from stokes_checker.proofs.paper.flow import Flow
from stokes_checker.proofs.paper.proof import operator_norms, step_eight
from stokes_checker.proofs.tubes.tube import Span
from stokes_producer import produce, read_model
from stokes_producer.encoding import encode
from support import (
    RICH_PAPER,
    check_with,
    close,
    fails,
    field,
    jacobian,
    number,
    random_model,
    records,
    replaced,
    slope,
    small,
    unit,
)


def equation(keys=None, **more):
    return Equation(read_model(keys, **more))


def test_integrals_along_rays():
    assert all(
        close(B(m), mp.quad(lambda t, m=m: (1 + t * t) ** (-m / 2), [0, mp.inf])) for m in (5, 8)
    )


def test_constants_against_the_printed_formulas():
    """Step 1 by hand, where no constant vanishes; then `def:Mij`, `def:Ls`, `def:A1A2`."""
    eq = equation(
        alpha=2, b=-3, f="5Z^3 + 7Z^4 + 2XZ^2 + 6XZ^3 + 4X^2Z", g="YZ^2", h="3Z^3/4 + 3Z^4 + 8XZ^2"
    )
    alpha, b, h0, a3, rho = 2, 3, 0.75, 5, mp.mpf(40)
    CF0, CH0, CH0_bar = 7, 3, h0 + 3 / rho
    M0 = 22 * a3 / mp.mpf(3 * alpha) + 2 * 2 / mp.mpf(3) * (CF0 + a3 * CH0_bar) / (
        1 - CH0_bar / rho
    )
    CF = a3 + 7 / rho + 2 * M0 / rho**2 + 6 * M0 / rho**3 + 4 * M0**2 / rho**4
    CH, CHp, CH_bar = CH0_bar + 8 * M0 / rho**2, 4, 8
    den = 1 - b * M0**2 / rho**4 - CH / rho
    shared3 = (M0 * alpha * CHp + CF * CHp) / den**2 + 3 / den
    shared4 = M0 * (b * (CF + alpha * M0) + CHp + b * M0 / rho) / den**2 + 4 * M0 / den
    M11 = {
        1: alpha * h0 / den,
        2: (h0 + alpha * CH0 + 1.5) / den,
        3: shared3 + (alpha * CH_bar * M0 + CH0) / den,
        4: shared4 + M0 * (alpha * b * M0 + CH_bar + b * M0 / rho) / den,
    }
    M12 = {2: 0.5 / den, 3: shared3, 4: shared4}
    found = constants(eq, arb(40))
    assert close(found.M0, M0)
    assert all(close(found.M11[n], M11[n]) for n in M11)
    assert all(close(found.M12[n], M12[n]) for n in M12)

    C = {
        n: mp.mpf(n + 2) ** ((n + 2) / 2) / alpha / mp.mpf(n + 1) ** ((n + 1) / 2) for n in range(8)
    }
    M = {n: M11[n] + M12[n] for n in M12}
    first = C[4] * M11[1] / rho
    L1 = (
        first
        + 3 * mp.pi / 16 * M[2] / rho
        + 8 * M[3] / 15 / rho**2
        + 5 * mp.pi / 32 * M[4] / rho**3
    )
    L2 = first + C[5] * M[2] / rho**2 + C[6] * M[3] / rho**3 + C[7] * M[4] / rho**4
    assert all(map(close, lipschitz(eq, found), (L1, L2)))

    M11[2] += alpha * h0 * (CH + b * M0**2 / rho**3) / den
    r = mp.mpf(45)
    A1 = (
        M11[2] / r + (M11[3] + M12[2]) / 2 / r**2 + (M11[4] + M12[3]) / 3 / r**3 + M12[4] / 4 / r**4
    )
    A2 = M12[2] / r + (M11[2] + M12[3]) / r**2 + (M11[3] + M12[4]) / r**3 + M11[4] / r**4
    assert all(map(close, operator_norms(eq, found, arb(45)), (A1, A2 / (2 * alpha))))


@pytest.mark.parametrize("seed", range(12))
def test_no_derivative_of_S_exceeds_its_bound(seed):
    rng = random.Random(seed)
    model = read_model(random_model(rng))
    eq = Equation(model)
    found, _ = existence(eq, arb(least_height(eq)))
    alpha, h0, M0 = number(model.alpha), number(model.h0), number(found.M0)
    for _ in range(12):
        s = number(found.varrho) * rng.choice([1, 1, 1.5, 20]) * unit(rng)
        psi = [M0 * rng.choice([1, rng.random()]) * unit(rng) / abs(s) ** 3 for _ in range(2)]
        J = jacobian(slope(model, s), psi)
        M11, M12 = (sum(number(M[n]) / abs(s) ** n for n in M) for M in (found.M11, found.M12))
        tilde = M11 - number(found.M11[1]) / abs(s) + number(found.leftover) / abs(s) ** 2
        for j, sign in (0, 1), (1, -1):
            dS = J[j][j] + sign * 1j * alpha - 1 / s
            assert abs(dS) <= M11 and abs(J[j][1 - j]) <= M12 * (1 + 1e-12) + 1e-25
            assert abs(dS - sign * 1j * alpha * h0 / s) <= tilde


@pytest.mark.parametrize(
    ("keys", "rho", "reason"),
    [
        ({"f": "Z^3/1000"}, 2, "Step 2, 2 < ϱ"),
        ({"h": "9Z^3"}, 9, "Step 2, C̄_H⁰ < ϱ"),
        ({"f": "9Z^3", "b": 0}, 8, "Step 3, M₀ < ϱ²"),
        ({"f": "Z^3", "b": -100}, 8, "Step 3, |D − 1| < 1"),
        ({"f": "Z^3"}, 5.98, "Step 5, L ≤ 1/2"),
    ],
)
def test_existence_needs_each_hypothesis(keys, rho, reason):
    with fails(reason):
        existence(equation(keys), arb(rho))


def test_tilted_rays_cost_a_factor_cos_beta():
    assert existence(equation(f="Z^3"), arb(16))[0].varrho == 16
    for keys in {"f": "Z^3", "h": "Z^3/10"}, {"f": "Z^3 + 20X*Z^2"}:  # h₀ ≠ 0; L₁ > 1/2
        found, L = existence(equation(keys), arb(22))
        assert close(found.varrho, 22 * mp.sqrt(mp.mpf(5) / 6))
        assert close(L, min(map(number, lipschitz(equation(keys), found))))


def test_least_height():
    assert least_height(equation(f="Z^3")) == fmpq(5984, 1000)


def test_step_eight():
    disc = step_eight(Disc(acb(3, 4), arb(1)), arb(0.125), arb(0.25))
    assert disc.centre == acb(3, 4) and close(disc.radius, 1 + 6 * 0.125 / 0.75, 1e-7)
    for A1, A2 in (0.125, 0.5), (0.5, 0.125):
        with fails("Step 8, A < 1/2"):
            step_eight(Disc(acb(1), arb(0)), arb(A1), arb(A2))


def test_A_is_the_larger_of_the_two():
    first, second = check(small("paper")), produce(f="Z^3 + XZ^2", g="-YZ^2", method="paper")
    assert first.A1 > first.A2 and close(first.A, first.A1)
    assert second.A2 > second.A1 and close(second.A, second.A2)


def test_L1_can_be_the_smaller_on_the_tilted_domain():
    eq = equation(alpha="1/10", b=0, f="X*Z^2", h="Z^3/10")
    found, L = existence(eq, arb(10))
    L1, L2 = lipschitz(eq, found)
    assert L1 < L2 and close(L, L1)


def span(phi, varphi, s):
    return Span(arb(0), arb(2), [Function.of(p) for p in (phi, varphi, s)], 30)


def test_start_of_an_orbit():
    discs = Flow(equation(), -1, arb(6)).start(arb(24), arb(2), arb(-9), arb(-8))
    assert discs == [(0, 3), (0, 3), (acb(-2, -8.5), 0.5)]


@pytest.mark.parametrize("larger", [0, 1])
@pytest.mark.parametrize(("side", "x"), [(-1, -10), (-1, 10), (1, 10)])
def test_slopes_by_hand(side, x, larger):
    # F₁ = F₂ = (φ + ϕ)w² − 5w³ and T = 3φϕ − 2w³ + 7(φ + ϕ)w².
    flow = Flow(equation(b=3, f="2XZ^2 + 5Z^3", h="2Z^3 + 14XZ^2"), side, arb(6))
    centres, R = [[0.002, 0.001], [0.001]], [arb(0.001), arb(0.0005)]
    order = slice(None, None, -1 if larger else 1)
    slopes = flow.slopes(span(*centres[order], [acb(x, -20), 1]), [*R[order], arb(0.5)])
    psi, w, far = 0.004, 1 / abs(8.5 + 19.5j), abs(11.5 + 20.5j)
    real = -side * x + 1.5
    mu = w * w + real * (w * w if real > 0 else far**-2)
    by_s = w * w * (psi + 4 * psi * w + 15 * w * w)
    T, by_psi = 3 * psi**2 + 2 * w**3 + 14 * psi * w * w, far * far * (3 * psi + 7 * w * w)
    last = 2 * far * T + 6 * w * w + 28 * psi * w
    expected = [mu, w * w, by_s, w * w, mu, by_s, by_psi, by_psi, last]
    assert all(close(slopes[n // 3][n % 3], value, 1e-6) for n, value in enumerate(expected))


@pytest.mark.parametrize("side", [-1, 1])
def test_slopes_and_defects_bound_the_true_flow(side):
    rng, model = random.Random(side), read_model(RICH_PAPER)
    flow = Flow(Equation(model), side, arb(6))
    step = span([acb(0.001, 0.002), 0.001], [0.002, acb(0, 0.001)], [acb(3, -12), 0.01])
    R = [arb(0.001), arb(0.002), arb(0.01)]
    slopes, defects = flow.slopes(step, R), flow.defects(step)
    worst = [0, 0, 0]
    for t in [-1, 1, *(rng.uniform(-1, 1) for _ in range(8))]:
        centre = [number(p(t)) for p in step.p]
        point = [y + number(r) * unit(rng) for y, r in zip(centre, R, strict=True)]
        J = jacobian(lambda *y: [-side * v for v in field(model, *y)], point)
        for i, V in enumerate(field(model, *centre)):
            worst[i] = max(worst[i], abs(number(step.p[i].derivative()(t)) + side * V))
            for j in range(3):
                assert (J[i][j].real if i == j else abs(J[i][j])) <= number(slopes[i][j])
    assert all(x <= number(bound) < 1.5 * x for x, bound in zip(worst, defects, strict=True))


def test_a_tube_stays_in_the_domain_and_moves_sideways():
    flow = Flow(equation(f="Z^3"), -1, arb(6))
    with fails("Step 6, Im s ≤ −ρ_min"):
        flow.slopes(span([0], [0], [acb(0, -6.5), acb(1, 0.3)]), [arb(0), arb(0), arb(0.3)])
    with fails("Step 6, Re D > 0"):
        flow.slopes(span([0.1], [0.1], [acb(0, -11)]), [arb(0)] * 3)


def nudge(amount):
    return lambda x: (x + amount).mid()


@pytest.mark.parametrize("name", ["minus", "plus", "lower", "upper"])
@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["before"], arb(-1.01), "the crossing window lies in the last step"),
        (["after"], arb(1.01), "the crossing window lies in the last step"),
        (["before"], nudge(1e-9), "Re s has not crossed 0 before the window"),
        (["after"], nudge(-1e-9), "Re s has crossed 0 after the window"),
        (["after"], nudge(1e-3), "the crossing box holds the tube"),
        (["before"], nudge(-1e-3), "the crossing box holds the tube"),
        (["tube", "box", 1, "radius"], lambda r: r / 2, "the crossing box holds the tube"),
        (["tube", "steps", -1, "remainder", 2], lambda r: r / 2, "step 11: component 3: Lemma T"),
    ],
)
def test_every_orbit_is_checked(name, path, value, reason):
    if path[0] in ("before", "after") and name == "plus" and "Re s" in reason:
        value = nudge(1e-8 if path == ["before"] else -1e-8)  # Its tube is wider.
    with fails(f"tube {name}: {reason}"):
        check_with("paper", name, *path, value=value)


@pytest.mark.parametrize(
    ("key", "amount", "tube"),
    [("y_minus", 1e-7, "minus"), ("y_lower", -1e-6, "plus"), ("x", 1, "minus")],
)
def test_orbits_start_where_the_certificate_says(key, amount, tube):
    with fails(f"tube {tube}: step 1: component 3: Lemma T, e(0) < R"):
        check_with("paper", key, value=nudge(amount))


@pytest.mark.parametrize(("name", "side"), [("lower", "below"), ("upper", "above")])
def test_bolzano_needs_both_inequalities(name, side):
    with fails(f"Bolzano, the {name} orbit crosses {side}"):
        check_with("paper", name, "tube", "box", 2, "radius", value=arb(1e-5))


@pytest.mark.parametrize(("key", "reason"), [("c", "c = 0"), ("d", "d = 1")])
def test_the_method_is_for_the_paper_s_models(key, reason):
    with fails(reason):
        check(encode(replaced(records("paper"), ["model", key], fmpq(1, 2))))


def test_kappa0_covers_the_whole_interval_of_heights():
    proof, verdict = records("paper").proof, check(small("paper"))
    plus, minus = proof.plus.tube.box[0], proof.minus.tube.box[0]
    assert close(verdict.delta_phi.real.rad(), plus.radius + minus.radius, 1e-6)
    for rho in verdict.rho_star.lower(), verdict.rho_star.upper():
        factor = acb(0, 1) * rho.exp() / rho
        edge = plus.centre - minus.centre + acb(0, -1) * (plus.radius + minus.radius)
        assert verdict.kappa0.contains(edge * factor)
