"""Lemmas S, C and A and the tubes of the sharp method, one inequality at a time."""

import random

import mpmath as mp
import pytest
from flint import acb, arb, fmpq

from stokes_checker import check
from stokes_checker.arithmetic.functions import Function
from stokes_checker.problems.normal_form.equation import Equation
from stokes_checker.proofs.sharp.adjoint import Adjoint
from stokes_checker.proofs.sharp.cone import lemma_c
from stokes_checker.proofs.sharp.ray import SharpRay as Ray
from stokes_checker.proofs.sharp.reduced import Reduced
from stokes_checker.proofs.sharp.series import SharpApproximation as Approximation
from stokes_checker.proofs.sharp.series import lemma_s
from stokes_checker.proofs.tubes.tube import Span
from stokes_producer import read_model
from stokes_producer.encoding import encode
from support import (
    RICH,
    check_with,
    close,
    fails,
    field,
    hint,
    jacobian,
    kernel,
    linear_part,
    number,
    records,
    replaced,
    slope,
    small,
    unit,
)

MODEL = read_model(RICH)
CHI = [acb(1, 2), acb(-0.5, 0.25)], [acb(0.5, -1), acb(0.25, 0.75)]
ETA = [acb(0.25, -0.125), acb(0.0625)], [acb(0.03125, 0.0625) / 8]
R = 8


def reduced():
    return Reduced(Equation(MODEL))


def psi_hat(chi=CHI):
    """Padded with zeros, so that no product is cut."""
    return Approximation(reduced(), [hint(*terms, *[0] * 40) for terms in chi], arb(R))


def series(terms, t):
    return mp.fsum(number(x) * t**k for k, x in enumerate(terms))


def psi(s, chi=CHI):
    return [series(terms, R / s) / s**3 for terms in chi]


def coefficient_sum(function, points=64):
    """Σ|coefficients| of a polynomial in t, from its values on the unit circle."""
    roots = mp.unitroots(points)
    values = [function(t) for t in roots]
    return sum(
        abs(mp.fsum(v * roots[-k * n % points] for n, v in enumerate(values))) / points
        for k in range(points)
    )


def denominator(s, at):
    return field(MODEL, *at, s)[2]


@pytest.mark.parametrize("chi", [CHI, CHI[::-1]])
def test_the_residual_of_a_series(chi):
    approximation = psi_hat(chi)

    def residual(j, t):
        s = R / t
        rate = slope(MODEL, s)(*psi(s, chi))[j] - jacobian(lambda x: psi(x, chi), [s])[j][0]
        return rate * s**3 * denominator(s, psi(s, chi))

    assert close(approximation.U, (abs(1 + 2j) + abs(0.5 + 0.25j)) / R)
    assert all(map(close, approximation(acb(9, -3)), psi(mp.mpc(9, -3), chi)))
    top = max(coefficient_sum(lambda t, j=j: residual(j, t)) for j in (0, 1))
    assert close(approximation.epsilon() * reduced().least_D(approximation.U, arb(R)), top)


def test_lemma_s_holds_exactly_above_its_threshold():
    U, r, sigma = arb(0.25), arb(0.125), 3 / 4 + 5 / 24
    L = mp.pi * number(reduced().k(U + r, arb(R))) / (2 * R)
    threshold = arb(float(0.125 / mp.exp(sigma * mp.pi / 2 + L)))
    assert close(lemma_s(reduced(), U, threshold * 0.999999, r, arb(R)), L)
    with fails("Lemma S, G ε e^L < r"):
        lemma_s(reduced(), U, threshold * 1.000001, r, arb(R))


def test_lemma_c_holds_exactly_above_its_threshold():
    linear = Reduced(Equation(read_model(alpha=2, b=0, f="18X*Z^2")))  # k = 18
    assert close(lemma_c(linear, arb(1), arb(3.001)), 18 / 3.001)
    with fails("Lemma C, k < αρ²"):
        lemma_c(linear, arb(1), arb(3))


def test_the_residual_of_an_adjoint_row():
    adjoint = Adjoint(psi_hat(), [hint(*terms) for terms in ETA])

    def row(s):
        t = R / s
        return 1 + t * series(ETA[0], t), t * t * series(ETA[1], t)

    def residual(l, t):
        s = R / t
        K, a = kernel(MODEL, psi(s), s), linear_part(MODEL, s)
        q = jacobian(row, [s])[l][0] + l * row(s)[1] * (a[1] - a[0])
        q += (row(s)[0] * K[0][l] + row(s)[1] * K[1][l]) / s**2
        return q * s * s * denominator(s, psi(s)) ** 2

    U, r, A = psi_hat().U, arb(0.125), arb(0.75)
    epsilon = sum(coefficient_sum(lambda t, l=l: residual(l, t)) for l in (0, 1))
    epsilon /= number(reduced().least_D(U, arb(R))) ** 2
    assert close(adjoint.epsilon(), epsilon)
    omega = number(reduced().k(U + r, arb(R)) - reduced().k(U, arb(R)))
    Lambda = 1 + sum(abs(number(x)) for terms in ETA for x in terms)
    assert close(adjoint.relative_error(r, A), (epsilon + Lambda * omega) * mp.exp(0.75) / R)


def test_omega_takes_the_larger_row():
    model = read_model(b=0, f="X^2*Z", g="a*X^2*Z", vary="a=0:1")  # With a = ±i, one row is 0.
    for a in acb(0, 1), acb(0, -1):
        zero = Approximation(Reduced(Equation(model, a)), [hint(0)] * 2, arb(4))
        assert close(Adjoint(zero, [hint(0)] * 2).relative_error(arb(1), arb(0)), 1 / 4)


@pytest.mark.parametrize("side", [-1, 1])
def test_a_ray_starts_on_its_own_side(side):
    discs = Ray(reduced(), side, [arb(2), arb(4)], arb(8)).start(psi_hat(), arb(3))
    assert all(map(close, (disc.centre for disc in discs), psi(mp.mpc(6 * side, -8))))
    assert all(close(disc.radius, 0.03) for disc in discs)
    with fails("the tube starts where Lemma S holds"):
        Ray(reduced(), side, [arb(2), arb(4)], arb(5)).start(psi_hat(), arb(3))


@pytest.mark.parametrize("larger", [0, 1])
@pytest.mark.parametrize("side", [-1, 1])
def test_bounds_on_a_step(side, larger):
    rng = random.Random(side)
    ray = Ray(reduced(), side, [arb(2), arb(4), arb(3)], arb(8))
    order = slice(None, None, -1 if larger else 1)
    p = [Function.of([acb(0.004, 0.002), 0.001]), Function.of([0.002, acb(0, 0.001)])][order]
    span, radii = Span(arb(2), arb(4), p, 30), [arb(0.002), arb(0.001)][order]

    def s(t):
        return side * (5 - 2 * t) - 8j

    def centre(t):
        return [series(q.midpoints(), t) for q in p]

    S = abs(s(mp.mpf(1)))
    U = coefficient_sum(lambda t: s(t) ** 2 * centre(t)[larger], 8)
    m = number(reduced().k(arb(float(U + 0.002 * (abs(s(0)) + 2) ** 2)), arb(float(S)))) / S**2
    mu = (3 / 4 + 5 / 24) * 8 / S**2 + m
    slopes = ray.slopes(span, radii)
    assert all(close(slopes[i][j], mu if i == j else m, 1e-6) for i in (0, 1) for j in (0, 1))
    for t in -1, 0, 1:
        point = [y + number(r) * unit(rng) for y, r in zip(centre(t), radii, strict=True)]
        J = jacobian(slope(MODEL, s(mp.mpf(t))), point)
        assert all((-side * J[j][j]).real <= mu and abs(J[j][1 - j]) <= m for j in (0, 1))

    def cleared_defect(j, t):
        defect = number(p[j].coefficient(1)) / 2 + side * slope(MODEL, s(t))(*centre(t))[j]
        return defect * s(t) ** 4 * denominator(s(t), centre(t))

    least = S**4 * number(reduced().least_D(arb(float(U)), arb(float(S))))
    for j, defect in enumerate(ray.defects(span)):
        assert close(defect, coefficient_sum(lambda t, j=j: cleared_defect(j, t), 16) / least, 1e-6)


def quarter(x):
    """More than the slack of a hint."""
    return x / 4


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["near", "r"], quarter, "the near series: Lemma S"),
        (["far", "r"], quarter, "the far series: Lemma S"),
        (["far", "r"], lambda r: r * 4, "tube plus: step 1: component 1: Lemma T, e(0) < R"),
        (["plus", "steps"], lambda steps: steps[1:], "tube plus: the tube starts where Lemma S"),
        (["minus", "steps"], lambda steps: steps[1:], "tube minus: the tube starts where Lemma S"),
        (["plus", "box", 1, "radius"], quarter, "tube plus: the crossing box"),
        (["minus", "box", 0, "radius"], quarter, "tube minus: the crossing box"),
        (
            ["minus", "steps", -1, "remainder", 1],
            quarter,
            "tube minus: step 2: component 2: Lemma T",
        ),
        (["rho"], fmpq(1, 4), "the near series: the denominator"),
    ],
)
def test_every_hint_is_checked(path, value, reason):
    with fails(reason):
        check_with("sharp", *path, value=value)


def test_swapped_tubes_do_not_give_minus_theta():
    proof = records("sharp").proof
    with fails("tube plus: step 1"):
        check_with("sharp", value=proof._replace(plus=proof.minus, minus=proof.plus))


def test_lemma_c_is_applied():
    model = read_model(b=0, f="400X*Z^2")  # ψ^± = 0, so Lemma S holds for any r.
    certificate = replaced(records("sharp"), ["proof", "near", "chi"], [hint(0)] * 2)
    with fails("the near series: Lemma C"):
        check(encode(certificate._replace(model=model)))


def test_the_conclusion_adds_up_its_three_errors():
    model, proof = records("sharp")
    for j in 0, 1:  # Wide boxes are true too, and make each term count.
        proof = replaced(proof, ["plus", "box", j, "radius"], arb(2) ** (9 * j - 26))
    verdict = check(encode(records("sharp")._replace(proof=proof)))
    eq, rho, r = Equation(model), arb(proof.rho), proof.near.r
    near = Approximation(Reduced(eq), proof.near.chi, rho)
    adjoint, k = Adjoint(near, proof.eta), near.reduced.k(near.U + r, rho)
    assert close(verdict.A, k / rho) and close(verdict.L, arb.pi() * k / rho / 2)
    factor, row = eq.stokes_factor(rho), [entry(acb(0, 1)) for entry in adjoint.row]
    boxes = list(zip(proof.plus.box, proof.minus.box, strict=True))
    z = [factor * (plus.centre - minus.centre) for plus, minus in boxes]
    dz = [abs(factor) * (plus.radius + minus.radius) for plus, minus in boxes]
    error = adjoint.relative_error(r, k / rho) * (abs(z[0]) + dz[0])
    assert close(verdict.theta, row[0] * z[0] + row[1] * z[1], 1e-15)
    assert close(verdict.theta.real.rad(), abs(row[0]) * dz[0] + abs(row[1]) * dz[1] + error, 1e-7)
    assert close(verdict.kappa0, z[0]) and close(verdict.delta_varphi * factor, z[1])


def test_two_processes_reach_the_same_verdict_and_the_same_refusal():
    assert str(check(small("sharp"), jobs=2)) == str(check(small("sharp")))
    broken = encode(replaced(records("sharp"), ["proof", "minus", "box", 0, "radius"], quarter))
    with fails("tube minus: the crossing box"):
        check(broken, jobs=2)


def test_lemma_c_and_lemma_a_take_the_whole_ball_around_the_series():
    model, proof = records("sharp")
    proof = replaced(proof, ["near", "r"], arb(0.25))  # A large r is true too.
    verdict = check(encode(records("sharp")._replace(proof=proof)))
    near = Approximation(Reduced(Equation(model)), proof.near.chi, arb(proof.rho))
    A = near.reduced.k(near.U + 0.25, near.R) / near.R
    error = Adjoint(near, proof.eta).relative_error(arb(0.25), A) * verdict.kappa0.abs_upper()
    assert close(verdict.A, A) and close(verdict.theta.real.rad(), error, 1e-4)
