"""The theorem of the contour method, one inequality and one constant at a time."""

import math

import mpmath as mp
import pytest
from flint import acb, arb, fmpq

from stokes_checker.arithmetic.functions import Function
from stokes_checker.proofs.contour.estimate import error_terms, lemma_d, lemma_l, omega
from stokes_checker.proofs.contour.jacobian import JacobianBounds
from stokes_checker.proofs.contour.record import ContourProof
from stokes_checker.proofs.contour.residual import Residual, hankel
from support import close, fails, number

# The first row has the smaller |Re Λ| − b, so a = 3. The second has the larger C.
PROOF = ContourProof(*[None] * len(ContourProof._fields))._replace(
    rho=fmpq(20), M=9, sigma=arb(-1.5), r=arb(7), rates=[acb(-3.25, 50), acb(11, -2)]
)
BOUNDS = JacobianBounds(
    K=arb(5), K_plus=arb(0.375), K_minus=arb(13), b=[arb(0.25), arb(7.5)], A=arb(0.75), Q=arb(17)
)
RESIDUAL = Residual(epsilon=arb(2) ** -30, delta=arb(19), theta_hat=None)
OMEGA = 256 * math.exp(0.75 * math.pi)
MU = (3 * 20 - 5 - 1.5) / 2
GAMMA = 3 - MU / 20
LEAK = 2 * (11 - GAMMA) / (3.5 - GAMMA) * 13 / MU


def test_omega():
    assert close(omega(9, arb(-1.5)), OMEGA) and close(omega(9, arb(1.5)), OMEGA)


def test_omega_is_the_largest_ratio_of_the_two_weights():
    def ratio(x):
        return (1 + x * x) ** -4 / math.exp(-8 * math.asinh(x) - 1.5 * math.atan(x))

    ratios = [ratio(x) for x in (0, 0.1, 1, 10, 1e6)]
    assert ratios == sorted(ratios) and ratios[0] == 1 and 0.9999 * OMEGA < ratios[-1] < OMEGA


@pytest.mark.parametrize("order", [1, -1])
def test_the_leak_by_hand(order):
    proof, bounds = PROOF._replace(rates=PROOF.rates[::order]), BOUNDS._replace(b=BOUNDS.b[::order])
    c, L = lemma_d(proof, bounds)
    assert close(c, LEAK) and close(L, 0.375 * LEAK)


def test_nothing_leaks_without_a_hyperbolic_unknown():
    assert lemma_d(PROOF._replace(rates=[]), BOUNDS._replace(b=[])) == (0, 0)


def test_the_three_errors_by_hand():
    terms = error_terms(PROOF, arb(1.25), acb(0.5, -2), RESIDUAL, BOUNDS)
    s = mp.mpc(0, -20)
    factor = 2 * 20 * abs(s ** mp.mpc(-0.5, 2) * mp.exp(1.25j * s))
    below = 17 * 7 * (1 + LEAK) * math.exp(0.75 + 0.375 * LEAK)
    assert all(map(close, terms, [factor * OMEGA * 19, factor * 17 * 7, factor * below]))


def test_k_may_reach_m_less_two():
    lemma_l(PROOF, arb(0), BOUNDS._replace(K=arb(7)))
    with fails("Lemma L, K + 2 ≤ M"):
        lemma_l(PROOF, arb(0), BOUNDS._replace(K=arb(7.000001)))


@pytest.mark.parametrize(("row", "rate"), [(0, 3.25), (1, 11)])
def test_each_hyperbolic_row_must_contract(row, rate):
    def bounds(excess):
        b = list(BOUNDS.b)
        b[row] = arb(rate - (9 + 1.5) / 20 + excess)
        return BOUNDS._replace(b=b)

    lemma_l(PROOF, arb(0), bounds(-1e-6))
    with fails("Lemma L, M + |σ̂| ≤ aρ"):
        lemma_l(PROOF, arb(0), bounds(1e-6))


def test_the_radius_must_pass_the_residual():
    threshold = arb(7 / (OMEGA * 20))
    lemma_l(PROOF, threshold * 0.999999, BOUNDS)
    with fails("Lemma L, Ωερ < r"):
        lemma_l(PROOF, threshold * 1.000001, BOUNDS)


def test_the_cone_holds_exactly_above_its_threshold():
    threshold = arb(2 * (5 + 0.375 * LEAK) / 20)
    error_terms(PROOF, threshold * 1.000001, acb(0), RESIDUAL, BOUNDS)
    with fails("the cone, 2(K + L) < αρ"):
        error_terms(PROOF, threshold * 0.999999, acb(0), RESIDUAL, BOUNDS)


def test_the_errors_rest_on_lemma_l():
    with fails("Lemma L, Ωερ < r"):
        error_terms(PROOF, arb(1), acb(0), RESIDUAL._replace(epsilon=arb(1)), BOUNDS)


@pytest.mark.parametrize("name", ["K", "K_plus", "K_minus"])
def test_a_bound_that_is_no_number_proves_nothing(name):
    with fails("fails"):
        error_terms(PROOF, arb(1), acb(0), RESIDUAL, BOUNDS._replace(**{name: arb.nan()}))


@pytest.mark.parametrize(
    ("nu", "M", "alpha", "rho"), [(0.5 - 2j, 4, 1.25, 3), (-2.25 + 1j, 5, 0.75, 2), (0, 3, 2, 1.5)]
)
def test_hankel_s_formula_against_quadrature(nu, M, alpha, rho):
    p = [1 + 0.5j, -3, 0, 0.25j]

    def integrand(s):  # The cut of the power runs up the imaginary axis.
        log = mp.log(1j * s) - 0.5j * mp.pi
        terms = (x * (rho / s) ** (M + k) for k, x in enumerate(p))
        return mp.exp(1j * alpha * s - nu * log) * sum(terms)

    with mp.workdps(15):  # Both halves of the line are turned upwards, where e^(iαs) decays.
        path = [x - 1j * rho + 1j * abs(x) for x in (-50, -12, -3, 0, 3, 12, 50)]
        expected = mp.quad(integrand, path, method="gauss-legendre")
    found = hankel(Function.of([acb(x) for x in p]), M, arb(rho), arb(alpha), acb(nu))
    assert close(number(found), expected) and found.rad() < 1e-90
