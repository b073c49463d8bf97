"""Scalar equations as they are typed: their syntax, their start, and what is refused."""

import json
import random
from contextlib import suppress

import pytest

from borel_support import D2, DELTA2, EQUATIONS, model_of, proved
from stokes_checker import InputError, NotProvedError, StokesError, check
from stokes_checker.report.data import as_json, model_data
from stokes_checker.report.formulas import formula
from stokes_producer import find_points, produce, read_model
from support import FUZZ, SHIPPED, fails, holds, run

BREATHER = "u_tt - u_ss + u - u^3/3 = 0"


def start(equation, leading=None):
    return formula(model_of(equation, leading).start.tree)


@pytest.mark.parametrize(
    ("typed", "usual"),
    [
        ("u(s + 1) − 2u(s) + u(s−1) == u(s)²", f"{DELTA2} = u^2"),
        ("u(1+s) - 2 u + u(s-1.0) = u**2", f"{DELTA2} = u^2"),
        ("u_ssss + u″ + 3*u^2", "u'''' + u'' + 3*u^2 = 0"),
        ("u'(s+2/4) + u(s-.5)' + u = w", "u'(s+1/2) + u'(s-1/2) + u = w"),
        ("u_{tt} - u_ss(s, t) + u(s,t) - u^3/3", BREATHER),
        ("u'' + 2*u_ts + u_tt = exp(u)*(1 + sin(t))", f"{D2} = exp(u)*(1 + sin(t))"),
        ("y' + i*y = 1/s + y/s^2", "y' + i*y = w + y*w^2"),
    ],
)
def test_other_spellings(typed, usual):
    assert model_of(typed) == model_of(usual)


@pytest.mark.parametrize(
    ("equation", "leading", "first_terms"),
    [
        (f"{DELTA2} = exp(u)", None, "log(2*w^2) - w^2/4"),
        (f"{DELTA2} = exp(u)", "log(2) - 2*log(s)", "log(2*w^2) - w^2/4"),
        (f"{DELTA2} = exp(u)", "2*log(sqrt(2)/s) - 1/(4*s^2)", "log(2*w^2) - w^2/4"),
        (f"{DELTA2} = exp(2*u)/2", None, "1/2*log(2*w^2) - w^2/8"),
        (f"{DELTA2} = -u^2", None, "-6*w^2"),
        (f"{DELTA2} = -u^2", "-6*w^2 + 12*w^3", "-6*w^2 + 12*w^3"),
        (f"{DELTA2} = -u^2", "-6*w^2 + 15*w^4/2", "-6*w^2"),
        (f"{DELTA2} = -u^3", None, "sqrt(2)*i*w"),
        (f"{DELTA2} = u^5", "-(3/4)^(1/4)/sqrt(s)", "-12^(1/4)*w^(1/2)/2"),
        (f"{DELTA2} = u^3", "(sqrt(8) - sqrt(2))*w", "sqrt(2)*w"),
        (f"{DELTA2} = pi*u^2", None, "6*pi^(-1)*w^2"),
        (f"{DELTA2} = u^2/(1 + sqrt(2))", None, "(6 + 6*sqrt(2))*w^2"),
        (f"{DELTA2} = (u - 1)^2", "1 + 6*w^2", "1 + 6*w^2"),
        ("u'''' + u'' = u^2 + u*w^2 - 6*w^4", None, "6*w^2"),
        ("y' + i*y = w", None, "-i*w - w^2"),
        ("u''' + u' = 3*w", None, "(-3)*log(w) + 3*w^2"),
        (BREATHER, None, "2*sqrt(2)*i*w*cos(t)"),
        (BREATHER, "sqrt(2)*i*w*(exp(i*t) + exp(-i*t))", "2*sqrt(2)*i*w*cos(t)"),
    ],
)
def test_the_first_terms(equation, leading, first_terms):
    assert start(equation, leading) == first_terms


def test_the_other_constants_are_listed():
    notes = []
    read_model(equation=f"{DELTA2} = u^4", note=notes.append)
    assert "taken as 30^(1/3)*w^(2/3)/3" in notes[0] and notes[0].count("w^(2/3)") == 3


def test_swift_hohenberg_gains_a_forced_term():
    assert "*i*w^2*sin(t)" in start(**EQUATIONS["swift-hohenberg"]["model"])


@pytest.mark.parametrize("name", EQUATIONS)
def test_the_model_of_a_verdict_reads_back(name):
    model = model_of(**EQUATIONS[name]["model"])
    assert read_model(model_data(model)) == model


@pytest.mark.parametrize(
    ("equation", "leading", "reason"),
    [
        (f"{DELTA2} = u^3", "w", "w does not balance; sqrt(2)*w or -sqrt(2)*w does"),
        (f"{DELTA2} = u^3", "w^2", "does not balance; sqrt(2)*w or"),
        (f"{DELTA2} = u^3", "w^(1/2)", "does not balance; sqrt(2)*w or"),
        (f"{DELTA2} = u^3", "1", "does not balance; sqrt(2)*w or"),
        (f"{DELTA2} = exp(u)", "log(w^2)", "does not balance; log(2*w^2) does"),
        (f"{DELTA2} = exp(u)", "log(2*w^2) + w^2", "the series begins log(2*w^2) - w^2/4"),
        (BREATHER, "w*sin(t)", "2*sqrt(2)*i*w*sin(t) or"),
        ("y' + i*y = w", "2*w", "the series begins -i*w"),
        (f"{DELTA2} = u^3", "s", "must stay bounded"),
        (f"{DELTA2} = u^3", "1/(1 + w)", "write it as a sum of terms"),
        (f"{DELTA2} = u^3", "w*cos(t)", "the equation has no angle"),
        (f"{DELTA2} = u*exp(u)", "log(2*w^2)", "the logarithm of the start may only be"),
        (f"{DELTA2} = sinh(u)", "log(4*w^2)", "the logarithm of the start may only be"),
        ("u(s+1) - u = u^2", None, "needs a logarithm at the order 2"),
        (f"{DELTA2} = 0", None, "no leading term was found"),
        (f"{DELTA2} = (u - 1)^2", None, "u = 0 is no solution at w = 0"),
        ("u'' + u = exp(u)", None, "move the equilibrium to 0. A logarithm does not fit either"),
        ("u'' = u^2", None, "has no positive zero"),
        ("h'' + h'/s + h + h^2/2 + 392/(625*s^4)", None, "put h = y/s, which adds 1"),
        ("u'' + u = w + u^2", None, "as a system under [inner]"),
        (f"{DELTA2} = u*u'", None, "beside the double zero at 0"),
        (f"{DELTA2} = u(s+2)^2", None, "the coefficient of u(s+2) is 0"),
        ("u'''''' + u'''' = u^2", None, "may be simple or double, but no higher"),
        ("y' + i*y = w^(1/2) + w*y^2", None, "no fractional power below w^2"),
        (f"{D2} = exp(u)/(2 + sin(t))", None, "a divisor, and the argument of a function"),
        (f"{D2} = exp(u + sin(t))", None, "must be free of t at w = 0"),
        (f"{D2} = exp(u)*(1 + sin(t/2))", None, "only as sin(k*t) and cos(k*t)"),
        (f"{D2} = exp(u)*(1 + t)", None, "only as sin(k*t) and cos(k*t)"),
        ("u_ss + u_tt + u(s+1) = u^3", None, "can have no shift"),
        ("u_ss + u_t = u^3", None, "the coefficient of u_tt is 0"),
        ("u_tt - u_ss + u*(1 + cos(t)) = u^3", None, "the coefficient of u must be free of t"),
        ("u_tttt + 5*u_tt + 4*u + u_ssss = u^3", None, "at most two such harmonics"),
        ("y_ss - y_tt - y/4 + 2*w*y*cos(2*t) = w^3*cos(t)", None, "no exponent dominates"),
        ("u[n+1] - 2*u[n] + u[n-1] = u[n]^2", None, "write u(s+1) for u[n+1]"),
        ("x_{n+1} - 2*x_n + x_{n-1} = x_n^2", None, "write x(s+1) for x_{n+1}"),
        ("u(n+1) - u(n-1) = u(n)^2", None, "write u(s+1) for u(n+1)"),
        ("u(2*s) = u^2", None, "the argument of u must be s or s + h"),
        ("u(s+pi) = u^2", None, "a shift must be a fraction"),
        ("u(s+1e-9) = u^2", None, "at most six digits"),
        (f"{DELTA2} = a*u^2", None, "u, a have none"),
        ("u_tt - u_xx + u = u^3", None, "u_xx is no derivative"),
        (f"{DELTA2} = s*u^2", None, "s may only divide"),
        ("u' = u = w", None, "unexpected '='"),
        ("w = 1", None, "has no unknown"),
    ],
)
def test_what_is_refused_as_a_bad_model(equation, leading, reason):
    with fails(reason, InputError):
        produce(equation=equation, leading=leading, note=None)


@pytest.mark.parametrize(
    ("equation", "reason"),
    [
        ("u''' + u' + (u'' + u)/4 = w^2 + u^2", "another zero at κ = -0.25 i, too near 0"),
        ("u(s+1) - i*u = w + u^3", "another zero at κ = -1.5708, too near 0"),
        (f"{DELTA2} = exp(1)*u^2", "the first terms of the series must be exact"),
        ("u_tttt + u_ssss + u_ss + u_tt/4 - u = w*cos(t) + w", "the equation has an angle, so α"),
    ],
)
def test_what_is_not_proved(equation, reason):
    with fails(reason, NotProvedError):
        produce(equation=equation, note=None)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"equation": BREATHER, "harmonic": 2}, "choose -3 or 3"),
        ({"equation": BREATHER, "harmonic": "x"}, "harmonic must be a whole number"),
        ({"equation": "y' + i*y = w", "harmonic": 0}, "only where the equation has an angle"),
        ({"equation": "y' + i*y = w", "solve": ["a"]}, "does not go with a scalar equation"),
        ({"equation": "y' + i*y = w", "set": {"a": 1}}, "it is no parameter"),
        ({"equation": "y' + i*y = t*w", "parameters": {"t": 1}}, "t is reserved"),
        ({"equation": "y' + i*y = w", "parameters": {"y_s": 1}}, "is a derivative of y"),
        ({"f": "Z^3", "leading": "w"}, "goes only with a scalar equation"),
        ({"inner": {"u": "u(s+1) + w"}}, "a recurrence is a scalar equation"),
        ({"inner": {"u(s+1)": "u + w"}}, "a recurrence is a scalar equation"),
        ({"equations": {"x": "y", "y": "z", "z": "sin(t/2)"}}, "for a rapid forcing"),
    ],
)
def test_keys_that_are_refused(keys, reason):
    with fails(reason, InputError):
        produce(**keys, note=None)


@pytest.mark.parametrize("text", ["x(t+1)=y\n", "x'=y\n@ meth=discrete\n"])
def test_a_map_in_an_ode_file_is_led_here(text, tmp_path):
    (tmp_path / "map.ode").write_text(text)
    with fails("a recurrence is a scalar equation", InputError):
        read_model(tmp_path / "map.ode")


def test_parameters_and_definitions():
    keys = {"equation": "D = a*u^2", "let": {"D": DELTA2}, "parameters": {"a": "-b", "b": 5}}
    verdict = produce(keys, set={"b": 1}, digits=3)
    assert verdict.theta.overlaps(proved(f"{DELTA2} = -u^2").theta) and "b = 1" in str(verdict)


def test_the_model_that_is_asked_for_is_compared_in_all_that_theta_depends_on():
    data = proved(BREATHER).certificate
    assert check(data, model=model_of(BREATHER, harmonic=3, name="other")).verified
    for other, part in [
        (model_of(BREATHER, harmonic=-3), "its harmonic"),
        (model_of(BREATHER, "-2*sqrt(2)*i*w*cos(t)"), "its first terms"),
        (model_of(BREATHER, "2*sqrt(2)*i*(w + w^2)*cos(t)"), "its first terms"),
        (model_of("u_tt - u_ss + u = u^3/3"), "the equation"),
        (read_model(f="Z^3"), "its kind"),
    ]:
        with fails(f"differs in {part}"):
            check(data, model=other)
    with fails("its harmonic"):
        check(proved(BREATHER, harmonic=-3).certificate, model=model_of(BREATHER))
    with fails("its kind"):
        check(SHIPPED / "euler.cert", model=model_of(BREATHER))


def test_the_commands(tmp_path):
    model = ["--equation", f"{DELTA2} = a*u^3", "--set", "a=1", "--leading", "-sqrt(2)*w"]
    made = json.loads(run("produce", *model, "--digits", 5, "--json", cwd=tmp_path).stdout)
    keys = "method model sha256 nonzero theta abs_theta rho_star alpha nu start omega"
    assert set(made) == {"file", "verified", *keys.split()} and made["start"] == "-sqrt(2)*w"
    assert holds(made["theta"]["im"], "1126.33256066513")
    within = "--within", "-1,1,1126,1127"
    assert run("check", "stokes.cert", *model, *within, "--nonzero", cwd=tmp_path).returncode == 0
    assert run("check", "stokes.cert", *model[:4], cwd=tmp_path).returncode == 1
    assert "no unfolding" in run("splitting", "stokes.cert", "--delta", 0.1, cwd=tmp_path).stderr
    point = json.loads(run("point", "--equation", BREATHER, "--harmonic", -3, "--json").stdout)
    assert set(point) == {"alpha", "nu", "start", "harmonic", "estimates"}
    assert point["harmonic"] == -3 and holds(point["alpha"], "2.8284271247461900976033774484194")


def test_the_point_of_an_equation():
    (point,) = find_points(**EQUATIONS["lazutkin"]["model"])
    assert point.nu == 2 and point.harmonic is None and point.reach.seconds < 5
    assert "u = log(2*w^2) - w^2/4 + …" in str(point) and "by the borel method" in str(point)


def test_the_theorem():
    text = " ".join(str(proved(**EQUATIONS["lazutkin"]["model"])).split())
    assert "u = log(2*w^2) - w^2/4 + o(w^2)" in text and "ν = 2" in text and "ω = -1118." in text
    text = " ".join(str(proved(BREATHER)).split())
    assert "with the odd harmonics" in text and "In the harmonic n = 3," in text
    assert as_json(proved(BREATHER))["harmonic"] == 3 and "ω" not in text
    renamed = produce(equation="n' + i*alpha*n = o*w", parameters={"alpha": 2, "o": 1}, digits=2)
    assert "Ω = 2" in str(renamed) and "o₁(w^2)" in str(renamed)


def test_random_text_is_refused_or_reads_back():
    rng, accepted = random.Random(0), 0
    pieces = [
        *"uuwsti'_+-*/^()12=, ",
        "u(s+1)",
        "u(s-1/2)",
        "u_st",
        "exp(",
        "sin(t)",
        "log(",
        "[n]",
    ]
    for _ in range(400 * FUZZ):
        noise = "".join(rng.choices(pieces, k=rng.randint(1, 5)))
        equation = rng.choice([f"{DELTA2} = u^2 + w^4*{noise}", f"u_s + i*u = w*{noise}"])
        keys = rng.choice([{"equation": equation}] * 3 + [{"equation": BREATHER, "leading": noise}])
        with suppress(StokesError):
            model = read_model(keys, note=None)
            accepted += 1
            assert read_model(model_data(model), note=None) == model
    assert accepted > 10 * FUZZ
