"""Fresh proofs for typed systems, against the gallery, closed forms, symmetries and `sharp`."""

import random
import re

import pytest
from flint import acb, arb

from growth import theta_by_growth
from stokes_checker import InputError, check
from stokes_producer import produce, read_model
from support import (
    FIELD,
    FOR_CONTOUR,
    GALLERY,
    INNER,
    REFERENCE,
    SHIPPED,
    close,
    closed_form,
    fails,
    gallery_theta,
    has_digits,
    random_model,
    reference,
    small,
)

MICHELSON = GALLERY["michelson"]["model"]


@pytest.mark.parametrize("digits", [3, 20])
@pytest.mark.parametrize("name", [x for x in GALLERY if x not in FOR_CONTOUR])
def test_the_gallery(name, digits):
    entry = GALLERY[name]
    verdict = produce(entry["model"], digits=digits, note=None)
    assert verdict.method == "analytic" and verdict.nonzero and has_digits(verdict, digits)
    assert verdict.theta.overlaps(gallery_theta(name))
    assert abs(verdict.alpha - arb(entry["alpha"])) < 1e-18
    assert abs(verdict.nu - acb(*map(arb, entry["nu"]))) < 1e-17
    assert "b" not in entry or abs(verdict.b - arb(entry["b"])) < 1e-17
    assert verdict.results.get("along") == entry.get("along")
    assert all(abs(verdict.point[x] - arb(y)) < 1e-23 for x, y in entry.get("point", {}).items())


def test_closed_forms_at_100_digits():
    painleve = acb(0.25).exp_pi_i() * (6 / (5 * arb.pi())).sqrt()
    for name, theta in ("euler", acb(0, -2) * arb.pi()), ("painleve1", painleve):
        verdict = produce(GALLERY[name]["model"], digits=100)
        assert verdict.theta.contains(theta) and has_digits(verdict, 100)


@pytest.mark.parametrize("name", REFERENCE)
def test_analytic_and_sharp_overlap_on_the_reference_values(name):
    model = SHIPPED / f"{name}.toml"
    verdict = produce(model, method="analytic", digits=15)
    assert verdict.theta.contains(reference(name)) and has_digits(verdict, 15)
    assert verdict.theta.overlaps(produce(model, digits=15).theta)
    assert check(verdict.certificate, model=read_model(model)).method == "analytic"


@pytest.mark.parametrize("seed", range(4))
def test_analytic_and_sharp_overlap_on_random_normal_forms(seed):
    keys = random_model(random.Random(seed), size=1) | {"c": f"{seed - 2}/3", "d": f"{seed + 1}/2"}
    verdict, model = produce(keys, method="analytic", digits=8), read_model(keys)
    assert verdict.nonzero and verdict.theta.overlaps(produce(keys, digits=12).theta)
    assert verdict.nu.overlaps(acb(model.d, model.sigma)) and verdict.b == keys["b"]


def disguised(rng):
    """A normal form in the variables x, y, z with (X, Y, Z) = T(x, y, z), and in another time."""

    def small_terms(least):
        terms = ["*".join(rng.choices("xyz", k=rng.randint(least, least + 1))) for _ in range(3)]
        return [(f"({rng.choice([-3, -2, -1, 1, 2, 3])}/8)", term) for term in terms]

    def slope(terms, x):
        parts = [f"{c}*{t.count(x)}*{t.replace(x, '1', 1)}" for c, t in terms if x in t]
        return " + ".join(parts) or "0"

    T = {x: small_terms(2) for x in "xyz"}
    let = {x.upper(): " + ".join([x, *map("*".join, T[x])]) for x in "xyz"}
    let |= {
        f"J{j}{l}": f"{int(j == l)} + {slope(T[x], y)}"
        for j, x in enumerate("xyz")
        for l, y in enumerate("xyz")
    }
    let |= {"N0": "Y - X*Z + Z^3", "N1": "-X - Y*Z", "N2": "X^2 + Y^2 + Z^2 - Z^3/2"}
    for j in range(3):
        for l in range(3):
            a, b, c, d = ((j + 1) % 3, (j + 2) % 3, (l + 1) % 3, (l + 2) % 3)
            let[f"C{j}{l}"] = f"J{a}{c}*J{b}{d} - J{a}{d}*J{b}{c}"
    time = " + ".join(["1", *map("*".join, small_terms(1))])
    let["factor"] = f"({time})/(J00*C00 + J01*C01 + J02*C02)"
    rates = {x: f"factor*(C0{l}*N0 + C1{l}*N1 + C2{l}*N2)" for l, x in enumerate("xyz")}
    return {"let": let, "equations": rates}


@pytest.mark.parametrize("seed", range(3))
def test_a_change_of_variables_and_of_time_keeps_the_modulus(seed):
    verdict = produce(disguised(random.Random(seed)), digits=4)
    assert verdict.abs_theta.contains(abs(reference("logarithmic"))) and has_digits(verdict, 4)
    assert verdict.nu == acb(1, 0.5)


@pytest.mark.parametrize("name", ["michelson", "rossler", "euler"])
def test_the_oracle_finds_the_gallery_s_values(name):
    entry = GALLERY[name]
    tables = {"point": entry["model"].get("point", {}), "along": "x"} if "b" in entry else {}
    assert close(theta_by_growth(read_model(entry["model"] | tables)), gallery_theta(name), 1e-7)


@pytest.mark.parametrize("kind", ["field", "inner"])
def test_the_small_systems_against_the_growth_of_their_series(kind):
    verdict = produce(FIELD if kind == "field" else INNER, digits=6)
    truth = theta_by_growth(verdict.model, verdict.results.get("point", {}))
    assert verdict.theta.contains(truth) and check(small(kind)).theta.contains(truth)


@pytest.mark.parametrize(
    "inner",
    [
        {
            "y": "-i*y + tan(w) + tanh(y)*atan(w) + log(1 + y)*sinh(w)"
            " + cosh(y) - cos(w) + w*sqrt(4 + y)"
        },
        {"y": "-(2i/3)*y + (1 + 2i)/s + exp(y)/s^2 + (1 + y)^(1 + i)*w - (1/2 + i)*y/s"},
        {"y": "-i*y + w + v1*v2 + v6*w"}
        | {f"s*v{k}": f"{k}/4*v{k} + w + {f'v{k - 1}' if k > 1 else 'y'}/2" for k in range(1, 7)},
        {"y": "-i*y + w + 1e6*v*w", "s*v": "v/2 + 1e-6*y"},
        {"y": "-i*y + w + 30w*y"},
        {"y": "-50i*y + w + y^2"},
    ],
    ids=["functions", "complex", "six slow", "scaled", "large K", "large alpha"],
)
def test_inner_equations_against_the_growth_of_their_series(inner):
    verdict = produce(inner=inner, digits=6)
    assert has_digits(verdict, 6) and verdict.theta.contains(theta_by_growth(verdict.model))


@pytest.mark.parametrize(
    ("keys", "gamma", "constants"),
    [
        ({"f": "sqrt(2)*Z^3"}, lambda: {3: arb(2).sqrt()}, {}),
        ({"f": "Z^3/(1 - Z)"}, lambda: dict.fromkeys(range(3, 60), 1), {}),
        (
            {"f": "sin(Z) - Z"},
            lambda: {k: (-1) ** (k // 2) / arb(k + 1).gamma() for k in range(3, 60, 2)},
            {},
        ),
        ({"f": "Z^3", "d": "-1/2"}, lambda: {3: 1}, {"d": -0.5}),
        ({"f": "Z^3", "alpha": "pi", "c": "1/2"}, lambda: {3: 1}, {"alpha": arb.pi(), "c": 0.5}),
    ],
)
def test_normal_forms_that_are_no_rational_polynomials(keys, gamma, constants):
    verdict = produce(keys, b=0, digits=10)
    assert verdict.method == "analytic" and verdict.theta.contains(
        closed_form(gamma(), **constants)
    )


@pytest.mark.parametrize(
    "tables",
    [
        {"inner": {"y": "-i*y"}},
        {"inner": {"y": "-i*y + i*w - w^2"}},  # y = w
        {"inner": {"y": "-i*y + i*w/(1 - w) - w^2/(1 - w)^2 + y^2 - w^2/(1 - w)^2"}},
        {"equations": {"x": "y - x*z", "y": "-x - y*z", "z": "x^2 + y^2 + z^2"}},
    ],
    ids=str,
)
def test_a_convergent_series_is_left_undecided(tables):
    verdict = produce(tables, digits=12)
    assert not verdict.nonzero and verdict.theta.contains(0) and has_digits(verdict, 12)
    assert "Θ ≠ 0 undecided" in str(verdict)


@pytest.mark.parametrize("power", [20, 3])
@pytest.mark.parametrize("factor", ["1e-40", "1e40"])
def test_theta_of_any_size(factor, power):
    verdict = produce(inner={"y": f"-i*y + {factor}*w^{power}"}, digits=5)
    theta = -2 * arb.pi() * acb(0, 1) ** power * arb(factor) / arb(power).gamma()
    assert verdict.nonzero and verdict.theta.contains(theta)


@pytest.mark.parametrize("scale", ["1e-6", "1e5"])
def test_units_do_not_matter(scale):
    equations = {"x": "k*y", "y": "z", "z": "-y - (x - 1000)^2/(2*k^2)"}
    verdict = produce(equations=equations, parameters={"k": scale}, point={"x": 1000}, digits=6)
    assert verdict.theta.overlaps(gallery_theta("michelson") * arb(scale))


def test_a_field_with_200_terms():
    rng = random.Random(0)
    terms = [
        "*".join(rng.choices("xyz", k=rng.randint(3, 6))) + f"/{rng.randint(40, 99)}"
        for _ in range(200)
    ]
    equations = MICHELSON["equations"] | {"z": "-y - x^2/2 + " + " - ".join(terms)}
    verdict = produce(equations=equations, digits=3)
    assert verdict.nonzero and verdict.theta.contains(theta_by_growth(verdict.model, {}, 52, 5))


def test_another_along_and_another_height():
    verdict = produce(MICHELSON, along="y", rho=50, digits=6)  # y = x' ≈ −ix on the rotation
    assert verdict.rho_star == 50 and verdict.theta.contains(
        gallery_theta("michelson") * acb(0, -1)
    )


def test_a_point_that_is_not_hopf_zero_is_shown():
    with fails("not a Hopf-zero point: z' is 1/1000", InputError) as refusal:
        produce(MICHELSON, point={}, set={"mu": "1e-3"})
    assert re.search(
        r"is \(0, 0, 1/1000\), with the eigenvalues .*1\.0000000 i.*solve=", str(refusal.value)
    )
    with fails("not a Hopf-zero point", InputError):
        produce(MICHELSON, set={"x": "1e-200"})


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"method": "sharp"}, "needs a polynomial normal form"),
        ({"method": "paper"}, "omit method="),
    ],
)
def test_other_methods_do_not_take_a_system(options, reason):
    with fails(reason, InputError):
        produce(MICHELSON, **options)


def test_what_is_out_of_reach_ends_with_its_reason():
    with fails("a moderate K"):
        produce(inner={"y": "-i*y + w + 5000w*y"}, method="analytic")
    with fails("a resonance at the order 14", InputError):
        produce(inner={"y": "-i*y + w", "s*v": "-14v + y"})


def test_the_same_bytes_whatever_the_jobs():
    assert produce(FIELD, digits=4, jobs=2).certificate == small("field")


def test_theta_far_below_its_estimate_at_the_height():
    verdict = produce(inner={"y": "-2i*y + w + 3v - 7v^2", "s*v": "v + 4y"}, digits=3)
    assert has_digits(verdict, 3) and verdict.abs_theta * 3 < abs(verdict.kappa0)
    assert verdict.theta.contains(theta_by_growth(verdict.model, {}, 110, 12))


def test_large_exponents_against_the_closed_form():
    verdict = produce(f="Z^3", b=0, c=-40, d=12, method="analytic", digits=4)
    assert verdict.K > 40 and verdict.theta.contains(closed_form({3: 1}, c=-40, d=12))
