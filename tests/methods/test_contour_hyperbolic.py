"""Fresh `contour` proofs beside hyperbolic directions."""

import random

import pytest
from flint import acb, arb, fmpq

from growth import theta_by_growth
from stokes_checker import InputError
from stokes_checker.proofs.methods import read
from stokes_producer import produce
from support import GALLERY, fails, gallery_theta, has_digits, run

MICHELSON = GALLERY["michelson"]["model"]["equations"] | {"z": "-y - x^2/2"}
EULER = acb(0, -2)


def is_in_xi(verdict):
    proof = read(verdict.certificate).proof
    return proof.rho < proof.R


@pytest.mark.parametrize("digits", [3, 15])
@pytest.mark.parametrize(("name", "stable"), [("induction-motor", 1), ("charney-devore", 3)])
def test_the_gallery(name, stable, digits):
    entry = GALLERY[name]
    verdict = produce(entry["model"], digits=digits, note=None)
    assert verdict.method == "contour" and verdict.nonzero and has_digits(verdict, digits)
    assert verdict.theta.overlaps(gallery_theta(name)) and is_in_xi(verdict)
    assert abs(verdict.alpha - arb(entry["alpha"])) < 1e-17
    assert abs(verdict.nu - acb(*map(arb, entry["nu"]))) < 1e-17
    assert all(abs(verdict.point[x] - arb(y)) < 1e-17 for x, y in entry["point"].items())
    assert (verdict.stable, verdict.unstable) == (stable, 0)


@pytest.mark.parametrize("digits", [3, 25])
@pytest.mark.parametrize(
    ("re", "im"),
    [("3", "0"), ("-2/3", "0"), ("1/10", "0"), ("1/2", "2"), ("-1/5", "1"), ("300", "0")],
)
def test_a_driven_rotation_against_its_closed_form(re, im, digits):
    a, text = acb(fmpq(re), fmpq(im)), f"({re} + {im}*i)"
    verdict = produce(inner={"y": "-i*y + u", "u": f"-{text}*u + w"}, digits=digits)
    assert verdict.theta.overlaps(EULER * arb.pi() / (a - 1j)) and has_digits(verdict, digits)
    assert (verdict.stable, verdict.unstable) == ((1, 0) if a.real > 0 else (0, 1))
    assert is_in_xi(verdict) or abs(a) > 0.5


@pytest.mark.parametrize("a", ["2", "-1/3"])
def test_a_jordan_block_against_its_closed_form(a):
    inner = {"y": "-i*y + u", "u": f"-({a})*u + p", "p": f"-({a})*p + w"}
    verdict = produce(inner=inner, digits=15)
    assert verdict.theta.overlaps(EULER * arb.pi() / (acb(fmpq(a)) - 1j) ** 2)
    assert has_digits(verdict, 15)


@pytest.mark.parametrize(
    ("base", "further"),
    [
        (MICHELSON, {"u": "-pi*u + x"}),
        (MICHELSON, {"u": "sqrt(3)*v - pi*u + x", "v": "y^2 - u - v"}),
        ({"x": "z^3 - sqrt(2)*y", "y": "sqrt(2)*x + y*z", "z": "z^2 + x^2"}, {"u": "x - 3u"}),
        ({"x": "z^3 - pi*y", "y": "pi*x + y*z", "z": "z^2 + x^2"}, {"u": "x + exp(1)*u"}),
    ],
)
def test_an_exact_point_with_irrational_rates_needs_no_solve(base, further):
    alone, verdict = (
        produce(equations=x, point={"x": 0}, digits=8) for x in (base, base | further)
    )
    assert verdict.nonzero and verdict.theta.overlaps(alone.theta) and has_digits(verdict, 8)


@pytest.mark.parametrize(
    ("last", "guesses"),
    [("g - y - sin(x)", {"g": 1, "x": 1.5}), ("g - x*y - x^3/3 + 2x - 4", {"g": 2.1, "x": 1.4})],
)
@pytest.mark.parametrize("further", [{"u": "x - 2u"}, {"u": "v + y^2", "v": "u + v - x"}])
def test_a_driven_variable_needs_no_further_parameter(last, guesses, further):
    base = {"x": "y", "y": "z", "z": last}
    keys = {"parameters": {"g": 0}, "solve": "g", "set": guesses, "digits": 5, "note": None}
    alone, verdict = (produce(equations=x, **keys) for x in (base, base | further))
    assert verdict.nonzero and verdict.theta.overlaps(alone.theta) and has_digits(verdict, 5)


def driven(rng, rates):
    """Michelson's system drives variables with these rates. Then each variable in turn is changed
    by a quadratic function of the later ones, so that all of them feed back."""
    field = dict(MICHELSON)
    for j, rate in enumerate(rates):
        forcing = "*".join(rng.choices(list(field), k=2))
        field[f"u{j}"] = f"({rate})*u{j} + {forcing}/2 + x^2/4"
    names = list(field)
    shifts = {
        x: (rng.choice([-1, 1]), *rng.choices(names[max(3, j + 1) :], k=2))
        for j, x in enumerate(names[:-1])
    }
    # With X = x + c·ab/4, the new rate is x' = X' − c(a'b + ab')/4.
    let = {x.upper(): f"{x} + ({c})*{a}*{b}/4" for x, (c, a, b) in shifts.items()}
    let[names[-1].upper()] = names[-1]
    for x in reversed(names):
        let[f"d{x}"] = field[x].upper()
        if x in shifts:
            c, a, b = shifts[x]
            let[f"d{x}"] += f" - ({c})*(d{a}*{b} + {a}*d{b})/4"
    return {"let": let, "equations": {x: f"d{x}" for x in names}}


@pytest.mark.parametrize("seed", range(6))
def test_driven_variables_in_disguise_keep_the_modulus(seed):
    rng = random.Random(seed)
    sizes = rng.sample(["1/2", "2/3", "1", "2", "7/2"], k=2) + ["3"] * (seed % 2)
    rates = [sign + size for sign, size in zip("-+-", sizes, strict=False)]
    verdict = produce(driven(rng, rates), digits=5)
    assert verdict.abs_theta.overlaps(abs(gallery_theta("michelson"))) and has_digits(verdict, 5)
    assert (verdict.stable, verdict.unstable) == (len(rates) - 1, 1)


@pytest.mark.parametrize(
    "others",
    [
        {"u": "-300*u + x^2"},
        {"u": "-2*u + x^2", "v": "-2*v + y^2"},
        {"u": "2*u + v", "v": "2*v + x*z"},
        {"u": "-u/2 + 2*v + x^2", "v": "-2*u - v/2"},
        {f"u{k}": f"({(-1) ** k * k})*u{k} + x*y" for k in range(2, 15)},
    ],
    ids=["stiff", "repeated", "Jordan", "complex pair", "16 variables"],
)
def test_driven_variables_keep_theta(others):
    verdict = produce(equations=MICHELSON | others, digits=8)
    assert verdict.theta.overlaps(gallery_theta("michelson")) and has_digits(verdict, 8)
    assert verdict.stable + verdict.unstable == len(others)


def test_feedback_against_the_growth_of_the_series():
    equations = MICHELSON | {
        "z": "-y - x^2/2 + x*u/2 - v*y/3 + u/5",
        "u": "-2*u + x^2/3 + y*v",
        "v": "3*v + x*z - x^2/2 + u*x/4",
    }
    verdict = produce(equations=equations, digits=8)
    truth = theta_by_growth(verdict.model)
    assert abs(verdict.theta - truth) < abs(truth) / 10**6
    assert abs(truth - gallery_theta("michelson")) > 1


@pytest.mark.parametrize(
    "inner",
    [
        {"y": "-i*y + w*u + y^2 + w^2", "u": "-2*u + w + y*w"},
        {"y": "-i*y + w*u + v*w + w", "u": "3*u + w + y^2", "s*v": "v/2 + w + u*y"},
    ],
    ids=["feedback", "slow"],
)
def test_inner_equations_against_the_growth_of_the_series(inner):
    verdict = produce(inner=inner, digits=8)
    truth = theta_by_growth(verdict.model)
    assert abs(verdict.theta - truth) < abs(truth) / 10**6


@pytest.mark.parametrize("method", ["analytic", "sharp", "paper"])
def test_another_method_refuses_and_says_why(method):
    with fails("hyperbolic direction", InputError):
        produce(equations=MICHELSON | {"u": "-u + x^2"}, method=method)


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"equations": MICHELSON | {"u": "-u/5000 + x^2"}}, "the rate -0.0002 is weak"),
        ({"inner": {"y": "-i*y + w + 5000w*y + u", "u": "-u + w"}}, "the exponent is large"),
    ],
)
def test_what_is_out_of_reach_names_its_cause(tables, cause):
    with fails(cause):
        produce(tables)


def test_a_long_run_reports_its_stages():
    stages = []
    inner = {"y": "-i*y + u + y*u", "u": "-u/4 + w + w*y"}
    produce(inner=inner, digits=10, progress=lambda *report: stages.append(report))
    assert {"planning", "solution", "row", "checking"} <= {stage for stage, _, _ in stages}
    assert all(0 <= done <= total for _, done, total in stages)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("my.ode", "par g=0.1\nx'=y\ny'=z\nz'=g-y-x^2/2\nu'=-2*u+x^2\ndone\n"),
        ("my.txt", "par:g;var:x,y,z,u;fun:y,z,g-y-x^2/2,-2*u+x^2;"),
    ],
)
def test_other_kinds_of_file(name, text, tmp_path):
    (tmp_path / name).write_text(text, encoding="utf-8")
    result = run("produce", name, "--set", "g=0", "--digits", 8, cwd=tmp_path)
    text = " ".join(result.stdout.split())
    assert "15.721424" in text and "1 stable and 0 unstable" in text


def test_a_height_that_is_out_of_reach_is_blamed():
    with fails("ρ = 100000 is high; lower rho= or omit it"):
        produce(inner={"y": "-i*y + w*u", "u": "3u + w"}, digits=1, rho=100000)


@pytest.mark.parametrize(
    ("second", "reason"),
    [("w + y^2", "has a zero rate: the eigenvalues are"), ("2i*u + w", "further rates on the")],
)
def test_two_fast_unknowns_are_refused_with_their_rates(second, reason):
    with fails(reason, InputError):
        produce(inner={"y": "-i*y + w*u", "u": second})
