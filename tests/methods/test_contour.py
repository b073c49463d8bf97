"""Fresh `contour` proofs with no hyperbolic direction, against outside values and other methods."""

import random

import pytest
from flint import acb, arb, ctx

from growth import theta_by_growth
from stokes_checker import NotProvedError, check
from stokes_checker.report.data import as_json
from stokes_producer import produce, read_model
from stokes_producer.methods.analytic import proof as analytic
from support import (
    FIELD,
    FOR_CONTOUR,
    GALLERY,
    INNER,
    REFERENCE,
    SHIPPED,
    closed_form,
    fails,
    gallery_theta,
    has_digits,
    reference,
    run,
    shipped,
)

MICHELSON = GALLERY["michelson"]["model"]
NEUTRAL = [name for name in GALLERY if name == "laser" or name not in FOR_CONTOUR]


def contour(*model, **keys):
    return produce(*model, method="contour", note=None, **keys)


@pytest.mark.parametrize("digits", [3, 20])
@pytest.mark.parametrize("name", NEUTRAL)
def test_the_gallery(name, digits):
    entry = GALLERY[name]
    verdict = contour(entry["model"], digits=digits)
    assert verdict.method == "contour" and verdict.nonzero and has_digits(verdict, digits)
    assert verdict.theta.overlaps(gallery_theta(name))
    assert abs(verdict.nu - acb(*map(arb, entry["nu"]))) < 1e-17
    assert (verdict.stable, verdict.unstable) == (0, 0)


@pytest.mark.parametrize("digits", [3, 20])
@pytest.mark.parametrize("name", REFERENCE)
def test_the_reference_values(name, digits):
    model = SHIPPED / f"{name}.toml"
    verdict = contour(model, digits=digits)
    assert verdict.theta.overlaps(reference(name)) and has_digits(verdict, digits)
    assert check(verdict.certificate, model=read_model(model), nonzero=True).method == "contour"


def test_outside_values_to_their_last_digit():
    with ctx.workprec(400):
        euler = acb(0, -2) * arb.pi()
        painleve = acb(0.25).exp_pi_i() * (6 / (5 * arb.pi())).sqrt()
        kdv5 = acb(0, arb("19.968947358760960518270975287461846342544 +/- 5e-40") * arb.pi())
    for name, theta, digits in (
        ("euler", euler, 100),
        ("painleve1", painleve, 100),
        ("kdv5", kdv5, 43),
    ):
        verdict = contour(GALLERY[name]["model"], digits=digits)
        assert verdict.theta.overlaps(theta) and has_digits(verdict, digits)


def test_300_digits_hold_the_tubes_100():
    theta = contour(f="Z^3", digits=300).theta
    assert shipped("example1").theta.contains(theta) and theta.real.rad() < 1e-300


def random_field(rng):
    def quadratic():
        terms = ["*".join(rng.choices("xyz", k=rng.randint(2, 3))) for _ in range(3)]
        return " + ".join(f"({rng.randint(-4, 4)}/8)*{term}" for term in terms)

    alpha = f"{rng.randint(6, 12)}/8"
    linear = {"x": f"{alpha}*y + z^2/3", "y": f"-{alpha}*x", "z": "2*z^2"}
    return {x: f"{terms} + {quadratic()}" for x, terms in linear.items()}


@pytest.mark.parametrize("seed", range(6))
def test_contour_and_analytic_overlap_on_random_fields(seed):
    equations = random_field(random.Random(seed))
    ours, tubes = contour(equations=equations, digits=12), produce(equations=equations, digits=6)
    assert tubes.method == "analytic" and ours.nonzero and tubes.theta.overlaps(ours.theta)
    assert tubes.nu == ours.nu or tubes.nu.overlaps(ours.nu)


@pytest.mark.parametrize("model", [FIELD, INNER], ids=["field", "inner"])
def test_against_the_growth_of_the_series(model):
    verdict = contour(model, digits=5)
    truth = theta_by_growth(verdict.model, verdict.results.get("point", {}))
    assert abs(verdict.theta - truth) < abs(truth) / 10**5


@pytest.mark.parametrize(("c", "d"), [(100, 1), (-100, 1), (0, 100), (-40, 12), (3, -30)])
def test_large_exponents_against_the_closed_form(c, d):
    verdict = contour(f="Z^3 + Z^20", b=0, c=c, d=d, digits=6)
    assert verdict.nonzero and verdict.theta.overlaps(closed_form({3: 1, 20: 1}, c=c, d=d))


@pytest.mark.parametrize("power", [20, 3])
@pytest.mark.parametrize("factor", ["1e-40", "1e40"])
def test_theta_of_any_size(factor, power):
    verdict = contour(inner={"y": f"-i*y + {factor}*w^{power}"}, digits=5)
    theta = -2 * arb.pi() * acb(0, 1) ** power * arb(factor) / arb(power).gamma()
    assert verdict.nonzero and verdict.theta.overlaps(theta) and has_digits(verdict, 5)


def test_a_small_theta_behind_a_series_that_ends():
    verdict = contour(inner={"y": "-i*y + i*w - w^2 + w^3/10^25"}, digits=8)
    assert verdict.nonzero and verdict.theta.overlaps(acb(0, 1) * arb.pi() / 10**25)


@pytest.mark.parametrize(
    "tables",
    [
        {"inner": {"y": "-i*y"}},
        {"inner": {"y": "-i*y + i*w - w^2"}},  # y = w
        {"inner": {"y": "-i*y + i*w/(1 - w) - w^2/(1 - w)^2 + y^2 - w^2/(1 - w)^2"}},
        {"equations": {"x": "y - x*z", "y": "-x - y*z", "z": "x^2 + y^2 + z^2"}},
        {"equations": {"x": "y - x*z", "y": "-x - y*z", "z": "z^2 + u*z", "u": "z^2 - u/3"}},
    ],
    ids=str,
)
def test_a_theta_of_0_is_enclosed_and_left_undecided(tables):
    verdict = contour(tables, digits=12)
    assert not verdict.nonzero and verdict.theta.contains(0) and has_digits(verdict, 12)


@pytest.mark.parametrize("scale", ["1e-6", "1e5"])
def test_units_do_not_matter(scale):
    equations = {"x": "k*y", "y": "z", "z": "-y - (x - 1000)^2/(2*k^2)"}
    verdict = contour(equations=equations, parameters={"k": scale}, point={"x": 1000}, digits=6)
    assert verdict.theta.overlaps(gallery_theta("michelson") * arb(scale))


def test_a_given_height():
    verdict = contour(MICHELSON, along="y", rho=70, digits=6)  # y = x' ≈ −ix on the rotation
    assert verdict.rho_star == 70 and verdict.theta.overlaps(gallery_theta("michelson") * -1j)
    with fails("raise rho= or omit it"):
        contour(MICHELSON, rho=12, digits=20)


def test_the_same_bytes_whatever_the_jobs():
    alone, beside = (contour(FIELD, digits=80, jobs=jobs).certificate for jobs in (1, 2))
    assert alone == beside


def test_the_json_has_the_keys_of_analytic_without_kappa0():
    keys = set(as_json(shipped("lorenz84"))) - {"kappa0"} | {"stable", "unstable"}
    assert set(as_json(contour(GALLERY["lorenz84"]["model"], digits=3))) == keys


def test_the_conditions_of_check(tmp_path):
    model, path = SHIPPED / "michelson.toml", tmp_path / "my.cert"
    assert run("produce", model, "--method", "contour", "-o", path).returncode == 0
    result = run("check", path, "--model", model, "--nonzero", "--within=-1,1,15,16", "--latex")
    assert result.returncode == 0 and "15.72142" in result.stdout
    assert run("check", path, "--within=-1,1,14,15").returncode == 1
    assert run("check", path, "--model", SHIPPED / "rossler.toml").returncode == 1


@pytest.mark.parametrize(
    ("keys", "first", "theta"),
    [
        ({"inner": {"y": "-i*y + w + 600w*y"}}, "analytic", lambda: closed_form({1: -1}, d=600)),
        ({"f": "Z^3", "b": 0, "d": 400}, "sharp", lambda: closed_form({3: 1}, d=400)),
    ],
)
def test_contour_goes_on_where_tubes_give_up(keys, first, theta):
    notes = []
    verdict = produce(keys, digits=5, note=notes.append)
    assert verdict.method == "contour" and verdict.nonzero and verdict.theta.overlaps(theta())
    assert f"the {first} method gives up, so contour goes on" in notes[-1]
    with pytest.raises(NotProvedError):
        produce(keys, digits=5, method=first)


def test_a_long_analytic_proof_first_says_that_contour_is_faster(monkeypatch):
    notes, quick = [], produce(MICHELSON, digits=3)

    def instead_of_the_proof(*_):
        notes.append("proof")
        return quick

    monkeypatch.setattr(analytic, "prove_model", instead_of_the_proof)
    produce(GALLERY["laser"]["model"], digits=10, note=notes.append)
    assert 'method="contour" is faster' in notes[-2] and notes[-1] == "proof"
    notes.clear()
    produce(MICHELSON, digits=100, note=notes.append)
    assert notes == ["proof"]
