"""The `borel` method against values that it did not compute."""

import random

import mpmath as mp
import pytest
from flint import acb, arb, fmpq

from borel_support import D2, DELTA2, EQUATIONS, WITH_NO_ANGLE, proved, table_theta
from recurrences import power_map, wronskian
from stokes_checker import InputError, check
from stokes_checker.proofs.borel import proof as borel
from stokes_producer import find_points, produce
from support import ball, fails, gallery_theta, has_digits, number, shipped

ANGLES = ["pendulum", "breather", "swift-hohenberg"]


def row(name, digits):
    return proved(**EQUATIONS[name]["model"], digits=digits)


@pytest.mark.parametrize(
    ("name", "digits"),
    [(x, n) for x in WITH_NO_ANGLE for n in (3, 30)] + [(x, n) for x in ANGLES for n in (3, 20)],
)
def test_the_table(name, digits):
    verdict, entry = row(name, digits), EQUATIONS[name]
    assert verdict.theta.overlaps(table_theta(name)) and has_digits(verdict, digits)
    assert verdict.nonzero and verdict.method == "borel"
    assert abs(verdict.alpha - arb(entry["alpha"])) < 1e-18
    assert abs(verdict.nu - acb(*map(arb, entry["nu"]))) < 1e-18
    assert getattr(verdict, "harmonic", None) == entry.get("harmonic")


@pytest.mark.parametrize(
    ("name", "digits"), [(x, n) for x in WITH_NO_ANGLE for n in (3, 30)] + [("breather", 3)]
)
def test_the_table_with_no_leading_term(name, digits):
    verdict = proved(EQUATIONS[name]["model"]["equation"], digits=digits)
    assert verdict.abs_theta.overlaps(abs(table_theta(name))) and has_digits(verdict, digits)


@pytest.mark.parametrize(
    ("name", "omega"), [("lazutkin", "1118.8277059409007784"), ("henon", "2474425.5935532510538")]
)
def test_the_constants_of_the_literature_on_maps(name, omega):
    verdict = row(name, 30)
    assert abs(abs(verdict.omega) / arb(omega) - 1) < 1e-19


@pytest.mark.parametrize(("degree", "sign"), [(2, -1), (3, 1), (4, 1), (7, 1)])
def test_omega_is_what_iterating_the_map_gives(degree, sign):
    with mp.workdps(100):
        a = mp.mpf(2) / (degree - 1)
        first = mp.root(a * (a + 1), degree - 1) * sign
        truth = wronskian(lambda u: sign * u**degree, power_map(degree, sign, first), 10)
    omega = proved(f"{DELTA2} = {sign}*u^{degree}", digits=16).omega
    assert abs(omega - ball(truth)) < 1e-15 * abs(omega)


def test_only_a_recurrence_has_omega():
    assert not any(hasattr(row(name, 3), "omega") for name in ("kink", "logistic", "needle"))
    assert not hasattr(proved(f"{DELTA2} = u^2 + w^8"), "omega")
    assert not hasattr(proved("u(s+1) - u + u(s-1) = (u + 1)^3 - 1 - 3*u", "0"), "omega")


def residue(slope, k, alpha=1):
    """Θ for L(κ)·𝓑u = 𝓑wᵏ, where L has this slope at its simple zero α."""
    k = arb(k)
    return acb(0, 2) * arb.pi() * acb(k / 2).exp_pi_i() * arb(alpha) ** (k - 1) / k.gamma() / slope


@pytest.mark.parametrize(
    ("equation", "harmonic", "theta"),
    [
        ("y' + i*y = w", None, lambda: acb(0, -2) * arb.pi()),
        ("y' + i*y = w^(7/3)", None, lambda: residue(-1j, fmpq(7, 3))),
        ("y' + i*pi*y = w^5", None, lambda: residue(-1j, 5, arb.pi())),
        ("y''' + y' = w", None, lambda: residue(2j, 1)),
        (
            "y(s+1/2) + y(s-1/2) - y = w^(1/2)",
            None,
            lambda: residue(-arb(3).sqrt() / 2, fmpq(1, 2), 2 * arb.pi() / 3),
        ),
        ("y_s + y_t = w^2*sin(t)", 1, lambda: residue(-1j, 2) / 2j),
        (
            "y_ss - y_tt - y/4 = w^3*(cos(t) + 3*sin(t))",
            -1,
            lambda: residue(-arb(3).sqrt(), 3, arb(3).sqrt() / 2) * acb(1, 3) / 2,
        ),
    ],
)
def test_forced_linear_equations_by_a_residue(equation, harmonic, theta):
    assert proved(equation, digits=15, harmonic=harmonic).theta.contains(theta())


def test_a_complex_exponent_by_its_closed_form():
    nu = acb(0.5, 1.5)
    truth = -2 * arb.pi() * ((2 + nu) / 2).exp_pi_i() / (2 + nu).gamma()
    verdict = proved("y' + i*y - (1 + 3*i)/2*w*y = w^2", digits=15)
    assert verdict.nu == nu and verdict.theta.contains(truth)


def test_the_pendulum_tends_to_melnikov_s_value():
    for a in fmpq(1, 100), fmpq(1, 10**6):
        theta = proved(f"{D2} = exp(u)*(1 + {a}*sin(t))", digits=15).theta
        assert a * a / 100 < abs(theta / a - arb.pi() / 3) < a * a


@pytest.mark.parametrize("equation", ["u(s+1) + u(s-1) = 2*u/(1 + u^2)", "u_tt - u_ss + sin(u)"])
def test_an_integrable_equation_is_left_undecided(equation):
    notes = []
    verdict = produce(equation=equation, digits=5, note=notes.append)
    assert verdict.theta.contains(0) and not verdict.nonzero and abs(verdict.theta) < 1e-18
    assert "Θ is 0, as for an integrable" in notes[-1] and "undecided" in str(verdict)


def test_a_forcing_that_skips_the_fast_harmonic_gets_a_note():
    notes = []
    produce(equation="y_s + y_t = w^2*cos(2*t) + w^3", digits=2, note=notes.append)
    assert "multiples of 2" in notes[-1]


@pytest.mark.parametrize(
    ("name", "equation", "leading"),
    [
        ("henon", f"(1 + u^2)*({DELTA2} + u^2)", "-6*w^2"),
        ("kink", f"(1 + u(s+1)*u(s-1))*({DELTA2} - u''/4 - 2*u^3)", "sqrt(3)/2*w"),
        ("henon", "u(s+1) + u(s+1)^2 - 2*(u + u^2) + u(s-1) + u(s-1)^2 + (u + u^2)^2", "-6*w^2"),
        (
            "fourth-order",
            "(1 + 2*u)*(u'''' + u'') + 8*u'*u''' + 6*u''^2 + 2*u'^2 + 3*(u + u^2)^2",
            "-2*w^2",
        ),
        ("breather", "(1 + u^2 + u_t^2)*(u_tt - u_ss + u - u^3/3)", "-2*sqrt(2)*i*w*sin(t)"),
        ("henon", "u(s+2) - 2*u(s+1) + u + u(s+1)^2", "-6*w^2"),
    ],
)
def test_a_factor_or_a_change_of_the_unknown_keeps_theta(name, equation, leading):
    assert proved(equation, leading, digits=8).theta.overlaps(table_theta(name))


def test_a_shift_of_s_turns_theta():
    turned = proved(f"{DELTA2} = exp(u)", "log(2*w^2) + w/2", digits=8)  # s − 1/4 for s
    assert turned.theta.overlaps(table_theta("lazutkin") * 1j)


def test_contour_proves_the_same_numbers():
    assert abs(row("fourth-order", 30).theta).overlaps(abs(gallery_theta("kdv5")))
    assert (2 * row("third-order", 30).theta).overlaps(shipped("michelson").theta)
    assert (2 * row("needle", 30).abs_theta).overlaps(shipped("crystal").abs_theta)


@pytest.mark.parametrize("seed", range(6))
def test_borel_and_contour_overlap_on_random_equations(seed):
    rng = random.Random(seed)
    a, b, c, d, e = (f"({rng.randint(-8, 8)} + {rng.randint(-8, 8)}*i)/8" for _ in range(5))
    nu = f"({rng.randint(1, 12)} + {rng.randint(-8, 8)}*i)/8"
    if seed % 2:
        right = f"-i*y + {nu}*w*y + w^2*(1 + {a}*y) + {b}*y^2 + {c}*w*sin(y)^2 + {d}*w^3/(1 + y)"
        inner, equation = {"y": right}, f"y' = {right}"
    else:
        right = f"-y + 2*{nu}*w*P + w^2 + {a}*y^2 + {b}*y*P + {c}*w^2*P + {e}*w^3"
        inner, equation = {"y": "P", "P": right}, "y'' = " + right.replace("P", "y'")
    other = produce(inner=inner, method="contour", digits=8)
    verdict = proved(equation, digits=8)
    assert verdict.theta.overlaps(other.theta) and verdict.nu.overlaps(other.nu) and other.nonzero


def test_a_term_of_size_1e_30_that_is_not_odd_changes_alpha():
    (point,) = find_points(equation="u_tt - u_ss + u - u^3/3 + 1e-30*u^2", note=None)
    assert point.alpha.overlaps(arb(3).sqrt()) and point.harmonic == 2


@pytest.mark.parametrize("scale", ["1e40", "1e-40"])
def test_the_scale_of_the_unknown_costs_no_digits(scale):
    verdict = proved(f"{DELTA2} = -{scale}*u^2", digits=5)
    assert (verdict.theta * arb(scale)).overlaps(table_theta("henon")) and has_digits(verdict, 5)
    assert verdict.nonzero


def test_a_given_height():
    verdict = produce(EQUATIONS["lazutkin"]["model"], rho=12, digits=10)
    assert verdict.rho_star == 12 and verdict.theta.contains(table_theta("lazutkin"))
    for rho in 4, "1/2":
        with fails("is too low for 10 digits"):
            produce(EQUATIONS["lazutkin"]["model"], rho=rho, digits=10)


def test_what_is_out_of_reach_is_refused_before_its_hints_are_made():
    with fails("Θ is out of reach at 1200 digits"):
        produce(EQUATIONS["pendulum"]["model"], digits=1200)


def test_each_kind_of_model_has_its_own_methods():
    with fails("has the borel method, not contour", InputError):
        produce(equation="y' + i*y = w", method="contour")
    with fails("the borel method needs a scalar equation", InputError):
        produce(f="Z^3", method="borel")


def test_the_same_bytes_with_two_jobs_and_progress_is_told(monkeypatch):
    monkeypatch.setattr("stokes_checker.verdict.SMALL_WORK", 0)
    stages = []
    keys = EQUATIONS["kink"]["model"] | {"digits": 30, "jobs": 2}
    verdict = produce(**keys, progress=lambda stage, *_: stages.append(stage))
    assert verdict.certificate == row("kink", 30).certificate
    assert number(verdict.theta) == number(row("kink", 30).theta)
    assert list(dict.fromkeys(stages)) == ["symbol", "series", "checking"]


@pytest.mark.parametrize("name", [*WITH_NO_ANGLE, *ANGLES])
def test_new_certificates_have_slack(name, monkeypatch):
    data, original = row(name, 3).certificate, borel.bounds_of

    def worse(*arguments):
        residual, jacobian = original(*arguments)
        larger = {"theta": jacobian.theta * 1.21, "C": jacobian.C * 1.1, "Phi": 2 * jacobian.Phi}
        return residual._replace(epsilon=2 * residual.epsilon), jacobian._replace(**larger)

    monkeypatch.setattr(borel, "bounds_of", worse)
    assert check(data).theta.contains(table_theta(name).mid())
