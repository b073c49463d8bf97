"""Lemmas S*, C* and A* and the tubes of the analytic method, one inequality at a time."""

import math

import mpmath as mp
import pytest
from flint import acb, arb, fmpq

from stokes_checker import check
from stokes_checker.arithmetic.functions import Function
from stokes_checker.problems.systems.formal import formal_terms
from stokes_checker.problems.systems.kinds import problem_of
from stokes_checker.proofs.analytic.cone import Cone, row
from stokes_checker.proofs.analytic.ray import Ray
from stokes_checker.proofs.analytic.series import Approximation, lemma_s
from stokes_checker.proofs.tubes.tube import Span
from stokes_producer import read_model
from stokes_producer.encoding import encode
from support import check_with, close, fails, hint, number, records, replaced, small

# In its own basis, with y₁ = 1/(2i), ν = 3 + 2/i, and every entry of J − Λ different from 0.
PAIR = {"y": "-2i*y + w + 3w*y + 2y^2 + 5w*x", "x": "2i*x + 7w*y + w*x + w^2*x"}


def problem(inner, *scales):
    scales = [arb(x) for x in scales] or [arb(1)] * (len(inner) - 1)
    return problem_of(read_model(inner=inner), [], scales)


def approximation(inner, R, *tails, M=3):
    equation = problem(inner)
    return Approximation(equation, formal_terms(equation, M, arb(5)), list(tails), arb(R))


def near(value, expected):
    return close(value, expected, 1e-5)


def test_the_formal_terms_of_euler_s_equation():
    formal = formal_terms(problem({"y": "-i*y + w"}), 12, arb(7))
    for k, (term,) in enumerate(formal[1:], 1):
        assert term.overlaps(acb(0, -1) ** k * math.factorial(k - 1)) and term.rad() < 1e-90
    assert formal[0] == [0]


def test_the_formal_terms_of_a_slow_unknown_in_a_scaled_basis():
    # v = −w/3 − w²/4 exactly. The first coordinate is y + iv, and the second is v/4.
    equation = problem({"y": "-i*y + v", "s*v": "2v + w + w^2"}, 4)
    _, first, second, third = formal_terms(equation, 4, arb(3))
    assert abs(first[0]) < 1e-90 and close(first[1], -1 / 12) and close(second[1], -1 / 16)
    assert close(second[0], 1 / 3) and close(third[0], 0.5 - 2j / 3) and abs(third[1]) < 1e-90


def test_the_formal_terms_of_a_vector_field():
    # For f = Z³, φ = iw³ + 4w⁴ − 20iw⁵ + … and y = φ/w.
    system = read_model(equations={"x": "y - x*z + z^3", "y": "-x - y*z", "z": "z^2"}, point={})
    formal = formal_terms(problem_of(system, [], [arb(1)]), 5, arb(9))
    for (y1, y2), term in zip(formal[1:], (0, acb(0, 1), 4, acb(0, -20)), strict=True):
        assert y1.overlaps(acb(term)) and y2.overlaps(acb(term).conjugate()) and y1.rad() < 1e-90


def test_a_series_and_its_residual():
    series = approximation({"y": "-i*y + w"}, 4, hint(0.5, 0.25))
    y = [0, -0.25j, -1 / 16, 0.5, 0.25]  # in t
    residual = [-1j * y[k] + (k - 1) * y[k - 1] / 4 for k in (3, 4)] + [4 * y[4] / 4]
    assert near(series.epsilon(), sum(map(abs, residual)))
    (disc,) = series.discs(acb(3, -4), arb(7))
    assert close(disc.centre, sum(x * (4 / mp.mpc(3, -4)) ** k for k, x in enumerate(y))) and close(
        disc.radius, 7 * 0.64
    )


@pytest.mark.parametrize("tails", [(1, 0), (0, 1)])
def test_the_residual_takes_the_larger_component(tails):
    series = approximation({"y": "-i*y", "x": "i*x"}, 4, *map(hint, tails))
    assert near(series.epsilon(), 1 + 3 / 4)


@pytest.mark.parametrize(
    ("inner", "K"), [(PAIR, None), ({"y": "-i*y + w*x", "x": "i*x + 9w*y"}, 9)]
)
def test_k_is_the_largest_row_over_the_whole_ball(inner, K):
    series, r = approximation(inner, 64, hint(0), hint(0)), 0.125
    y1, y2 = (abs(x) for x in (1 / 2j, 0))
    second = abs(number(series.y[0].coefficient(2)))
    first_row = abs(3 + 4 / 2j) + 64 * 4 * (second + r) + 5
    assert near(series.rough_K(arb(r), 16), K or first_row) and y1 > y2
    assert near(Cone(series, arb(r)).K, K or first_row)


def test_lemma_s_holds_exactly_above_its_thresholds():
    threshold = arb.pi() / 2 * 8 * 5 * 7
    lemma_s(arb(3), arb(5), threshold * 1.000001, 5, arb(7))
    with fails("Lemma S*, (π/2) 2^K εR < r"):
        lemma_s(arb(3), arb(5), threshold * 0.999999, 5, arb(7))
    with fails("Lemma S*, K + 2 ≤ M"):
        lemma_s(arb(3.000001), arb(0), arb(1), 5, arb(7))


def test_lemma_c_holds_exactly_above_its_threshold():
    inner = {"y": "-3i*y + 2w*y + 4w*x", "x": "3i*x"}  # K = 6 and A = 4
    assert near(Cone(approximation(inner, 4.001, hint(0), hint(0)), arb(1)).lemma_c(), 4)
    with fails("Lemma C*, 2K < αρ"):
        Cone(approximation(inner, 3.999, hint(0), hint(0)), arb(1)).lemma_c()


def test_the_cone_and_an_adjoint_row_by_hand():
    rho, r = 64, 2.0**-9
    series = approximation(PAIR, rho, hint(0), hint(0))
    cone, nu, eta = Cone(series, arb(r)), 3 - 2j, [0.25j, 0.125]
    y2 = number(series.y[0].coefficient(2))
    assert near(cone.lemma_c(), rho * 4 * (abs(y2) + r) + 5)
    # G = J + iα − νw, by its terms in t. Its first entry also has the radius 4r.
    G11, G12, G21, G22 = [0, 0, 4 * y2], [0, 5 / rho], [0, 7 / rho], [4j, (1 - nu) / rho, rho**-2]
    q1 = [G11[2] + eta[1] * G21[1] - eta[0] / rho, eta[0] * G11[2]]
    q2 = [
        G12[1] + eta[1] * G22[0],
        eta[0] * G12[1] + eta[1] * G22[1] - eta[1] / rho,
        eta[1] * G22[2],
    ]
    total = sum(map(abs, q1 + q2)) + 4 * r * 1.25
    assert near(cone.lemma_a([hint(x) for x in eta], arb(0.5)), rho * total * math.exp(0.5))


def test_a_slow_unknown_has_the_gap_i_alpha():
    cone = Cone(approximation({"y": "-2i*y", "s*v": "3v"}, 8, hint(0), hint(0)), arb(1))
    assert near(cone.lemma_a([hint(0), hint(1)], arb(0)), 8 * (2 + (3 - 1) / 8))


@pytest.mark.parametrize("side", [-1, 1])
def test_bounds_on_a_step(side):
    ray = Ray(problem(PAIR), 40, side, [arb(2), arb(4), arb(3)], arb(12))
    p = [Function.of([0.25, 0.125]), Function.of([0.5j])]
    span = Span(arb(2), arb(4), p, 40)
    w = mp.taylor(lambda t: 1 / (side * (5 - 2 * t) - 12j), 0, 30)

    def norm(*parts):
        return sum(abs(sum(x[k] for x in parts if k < len(x))) for k in range(31))

    def times(terms, factor, shift=0):
        return [0] * shift + [factor * x for x in terms]

    w2 = mp.taylor(lambda t: (side * (5 - 2 * t) - 12j) ** -2, 0, 30)
    slopes = ray.slopes(span, [arb(0.0625), arb(8)])
    expected = [norm(times(w, 3), [1, 0.5]) + 0.25, 5 * norm(w), 7 * norm(w), norm(w, w2)]
    assert all(near(slopes[n // 2][n % 2], x) for n, x in enumerate(expected))
    V1 = [[-0.5j + 0.125, -0.25j + 0.125, 1 / 32], times(w, 1.75 + 2.5j), times(w, 0.375, 1)]
    V2 = [[-1], times(w, 1.75 + 0.5j), times(w, 0.875, 1), times(w2, 0.5j)]
    assert all(map(near, ray.defects(span), (norm([side / 16], *V1), norm(*V2))))


def test_a_step_that_comes_too_near_the_origin():
    ray = Ray(problem(PAIR), 16, 1, [arb(40)], arb(1))
    with fails("a divisor with no zero"):
        ray.defects(Span(arb(0), arb(50), [Function.of([0])] * 2, 9))


def quarter(x):
    """More than the slack of a hint."""
    return x / 4


def tiny(x):
    """More than the slack of r, which also covers 2^K."""
    return x / 16


@pytest.mark.parametrize("kind", ["inner", "field"])
@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["near", "r"], tiny, "the near series: Lemma S*, (π/2)"),
        (["far", "r"], tiny, "the far series: Lemma S*, (π/2)"),
        (["far", "r"], lambda r: r * 4, "tube plus: step 1: component 1: Lemma T, e(0) < Rad"),
        (["plus", "steps"], lambda steps: steps[1:], "tube plus: the tube starts where Lemma S"),
        (["minus", "steps"], lambda steps: steps[1:], "tube minus: the tube starts where Lemma S"),
        (["plus", "box", 1, "radius"], tiny, "tube plus: the crossing box"),
        (["minus", "box", 0, "radius"], tiny, "tube minus: the crossing box"),
        (
            ["minus", "steps", -1, "remainder", 1],
            lambda x: x / 2**30,
            "component 2: Lemma T, defect",
        ),
        (["scales", 0], arb(2) ** 9, "the near series: Lemma S*, K + 2 ≤ M"),
        (["M"], lambda M: M + 1, "the near series: Lemma S*"),
    ],
)
def test_every_hint_is_checked(kind, path, value, reason):
    with fails(reason):
        check_with(kind, *path, value=value)


def test_swapped_tubes_do_not_give_minus_theta():
    proof = records("inner").proof
    with fails("tube plus: step 1"):
        check_with("inner", value=proof._replace(plus=proof.minus, minus=proof.plus))


def test_lemma_c_is_applied():
    system = read_model(inner={"y": "-i*y + 40w*y", "s*v": "v"})  # y^± = 0, so Lemma S* holds.
    certificate = replaced(records("inner"), ["proof", "near", "tail"], [hint(0)] * 2)
    with fails("the near series: Lemma C*"):
        check(encode(replaced(certificate, ["proof", "M"], 44)._replace(model=system)))


def test_the_conclusion_adds_up_its_three_errors():
    system, proof = records("inner")
    for j in 0, 1:  # Wide boxes are true too, and make each term count.
        proof = replaced(proof, ["plus", "box", j, "radius"], lambda r, j=j: r * 2 ** (6 + 5 * j))
    verdict = check(encode(records("inner")._replace(proof=proof)))
    equation, rho = problem_of(system, [], proof.scales), arb(proof.rho)
    series = Approximation(equation, formal_terms(equation, proof.M, rho), proof.near.tail, rho)
    cone, s = Cone(series, proof.near.r), mp.mpc(0, -number(rho))
    assert near(verdict.A, cone.lemma_c()) and near(verdict.K, cone.K) and verdict.rho_star == rho
    factor, lambdas = (
        s ** -number(verdict.nu) * mp.exp(1j * s),
        [number(x(acb(0, 1))) for x in row(proof.eta)],
    )
    boxes = list(zip(proof.plus.box, proof.minus.box, strict=True))
    z = [factor * number(plus.centre - minus.centre) for plus, minus in boxes]
    dz = [abs(factor) * number(plus.radius + minus.radius) for plus, minus in boxes]
    error = number(cone.lemma_a(proof.eta, verdict.A)) * (abs(z[0]) + dz[0])
    assert close(verdict.theta, lambdas[0] * z[0] + lambdas[1] * z[1]) and close(
        verdict.kappa0, z[0]
    )
    radius = abs(lambdas[0]) * dz[0] + abs(lambdas[1]) * dz[1] + error
    assert close(verdict.theta.real.rad(), radius, 1e-7)


def test_constants_too_large_to_print():
    certificate = replaced(records("field"), ["model", "solve"], ["g", "p"])
    with fails("printable size"):
        check(encode(replaced(certificate, ["model", "parameters", "p"], ("exp", fmpq(10**6)))))


def test_two_processes_reach_the_same_verdict_and_the_same_refusal(monkeypatch):
    monkeypatch.setattr("stokes_checker.verdict.SMALL_WORK", 0)
    assert str(check(small("inner"), jobs=2)) == str(check(small("inner")))
    with fails("tube minus: the crossing box"):
        check(
            encode(replaced(records("inner"), ["proof", "minus", "box", 0, "radius"], tiny)), jobs=2
        )


def test_products_keep_every_term_of_a_long_series():
    assert approximation({"y": "-i*y + w"}, 40, hint(1), M=20).y[0].length == 21
    assert approximation({"y": "-i*y + w*y"}, 40, hint(1), M=20).epsilon() < 1 + 21.01 / 40
    series = approximation({"y": "-i*y + 21w*y"}, 40, hint(1), M=20)
    assert series.deviation(arb(0), series.terms)[0][0].radius < 1e-90 and series.terms > 21
