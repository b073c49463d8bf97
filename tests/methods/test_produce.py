"""Fresh proofs for single models, against closed forms, symmetries and each other."""

import random
from fractions import Fraction

import pytest
from flint import acb, arb, ctx, fmpq

from stokes_checker import InputError, check
from stokes_producer import produce
from support import (
    REFERENCE,
    RICH_PAPER,
    SHIPPED,
    close,
    closed_form,
    fails,
    has_digits,
    random_model,
    reference,
)


@pytest.mark.parametrize("name", REFERENCE)
def test_reference_values_at_the_default_digits(name):
    verdict = produce(SHIPPED / f"{name}.toml")
    assert verdict.method == "sharp" and has_digits(verdict, 30)
    assert verdict.theta.contains(reference(name))


@pytest.mark.parametrize("seed", range(12))
def test_the_closed_form(seed):
    rng = random.Random(seed)
    alpha, c, d = (fmpq(rng.randint(*span), 10) for span in ((1, 200), (-50, 50), (1, 40)))
    parts = {k: (rng.randint(-9, 9), rng.randint(1, 9)) for k in rng.sample(range(3, 10), 3)}
    f, g = (" + ".join(f"({x[n]})*Z^{k}" for k, x in parts.items()) for n in (0, 1))
    verdict = produce(alpha=alpha, b=0, c=c, d=d, f=f, g=g, digits=20)
    assert verdict.theta.contains(closed_form({k: acb(*x) for k, x in parts.items()}, alpha, c, d))
    assert has_digits(verdict, 20) and verdict.nonzero


@pytest.mark.parametrize("seed", range(6))
def test_methods_and_heights_agree(seed):
    keys = random_model(random.Random(seed), size=1)
    low, high = produce(keys, digits=12), produce(keys, digits=12, rho=Fraction(901, 10))
    assert low.theta.overlaps(high.theta) and high.rho_star.overlaps(arb("90.1"))
    assert produce(keys, method="paper").theta.contains(low.theta)


@pytest.mark.parametrize("seed", range(4))
def test_a_rotation_keeps_the_modulus(seed):
    keys = random_model(random.Random(seed)) | {"c": "1/3", "d": "5/4"}
    turn = str.maketrans({"X": "((3X+4Y)/5)", "Y": "((3Y-4X)/5)"})
    f, g, h = (f"({keys[key].translate(turn)})" for key in "fgh")
    plain = produce(keys, digits=12)
    turned = produce(keys, f=f"(3*{f} - 4*{g})/5", g=f"(4*{f} + 3*{g})/5", h=h, digits=12)
    assert plain.abs_theta.overlaps(turned.abs_theta)
    assert turned.theta.overlaps(plain.theta * acb(3, 4) / 5)


def test_values_at_height_16():
    verdict = produce(f="Z^3", rho=16, digits=3)
    assert verdict.rho_star == 16
    assert verdict.delta_phi.contains(acb(0, "-1.88851954622910e-6"))
    assert verdict.delta_varphi.contains(acb(0, "-1.45014968345921e-12"))
    assert verdict.kappa0.contains(acb("1.04884958799570"))


@pytest.mark.parametrize(
    "keys",
    [
        {"f": "Z^3 + X*Z^2", "digits": 50},
        {"f": "Z^3", "digits": 1},
        {"f": "50Z^3 + 50X*Z^2", "g": "50Z^9", "h": "50Z^3", "b": -50, "alpha": "0.1"},
        {"f": "Z^3 + 50X*Y*Z", "alpha": 20},
        {"f": "50Z^3", "b": 50, "alpha": 20},
        {"f": "1e-12*Z^3 + 1e-12*X*Z^2"},
        {"f": "1e-12*(Z^3 + 20Z^5)"},
        {"f": "Z^3", "h": "5Z^3"},
        {"f": "Z^3", "h": "-5Z^3"},
        {"f": "Z^4 + X*Z^2"},
        {"f": "Z^9 + X^4*Y^2*Z^3", "h": "Y^9"},
        {"f": "Z^3 + 20.0118551425*Z^5", "digits": 4},
    ],
    ids=str,
)
def test_the_producer_adapts(keys):
    keys = {"digits": 12} | keys
    verdict = produce(**keys)
    assert verdict.nonzero and has_digits(verdict, keys["digits"])


@pytest.mark.parametrize("keys", [{"f": 0}, {"h": "Z^3", "f": "XYZ"}, {"b": 0, "f": "Z^3 + 20Z^5"}])
def test_theta_can_be_zero(keys):
    verdict = produce(keys)
    assert not verdict.nonzero and verdict.theta.contains(0) and has_digits(verdict, 30)
    with fails("does not prove Θ ≠ 0"):
        check(verdict.certificate, nonzero=True)


@pytest.mark.parametrize(
    "keys", [{"f": "Z^3", "h": "-Z^3/10"}, {"f": "Z^3", "b": -3}, {"f": "Z^9"}, RICH_PAPER], ids=str
)
def test_the_paper_method_beyond_the_examples(keys):
    verdict = produce(keys, method="paper")
    assert verdict.nonzero and verdict.theta.contains(produce(keys, digits=16).theta)


def test_the_paper_method_at_another_height():
    assert close(produce(f="Z^3", method="paper", rho="10.5").rho_star, 10.5, 1e-7)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"c": 1}, "need c = 0 and d = 1"),
        ({"rho": 36}, "too small for floats"),
        ({"alpha": 20}, "too small for floats"),
        ({"f": 0}, "too small for floats"),
        ({"rho": 5}, "existence holds from 5.984"),
        ({"digits": 5}, "cannot reach 5 digits"),
    ],
)
def test_the_paper_method_points_to_sharp(keys, reason):
    with fails(reason) as refusal:
        produce({"f": "Z^3"}, method="paper", **keys)
    assert 'method="sharp"' in str(refusal.value)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"f": "1e30*Z^3", "method": "sharp"}, "past the limit αρ"),
        ({"f": "1e30*Z^3"}, "Θ is out of reach"),
        ({"rho": 16}, "Lemma A gives only 3 of the 30 digits"),
        ({"rho": "1/2"}, "raise rho= or omit it"),
        ({"rho": 10**6}, "αρ is past the limit"),
        ({"alpha": "1e-30"}, "alpha from 1e-9"),
    ],
)
def test_what_is_out_of_reach_ends_with_its_reason(keys, reason):
    with fails(reason):
        produce({"f": "Z^3"}, **keys)


@pytest.mark.parametrize(
    "keys", [{"digits": 0}, {"digits": 10**6}, {"digits": 2.5}, {"rho": -1}, {"method": "best"}]
)
def test_bad_requests(keys):
    with pytest.raises(InputError, match=next(iter(keys))):
        produce(f="Z^3", **keys)


@pytest.mark.parametrize(
    "keys", [{"digits": 8}, {"method": "paper"}, {"vary": "b=0:1", "digits": 3}]
)
def test_the_same_bytes_whatever_the_jobs_and_the_context(keys, tmp_path):
    first = produce(f="Z^3 + XYZ", **keys).certificate
    with ctx.workprec(17):
        before = repr(ctx)
        produce({"f": "Z^3 + XYZ"}, tmp_path / "my.cert", jobs=2, **keys)
        assert check(tmp_path / "my.cert").certificate == first
        with fails("differs in f"):
            check(first, model=check(first).model._replace(f={}))
        assert repr(ctx) == before
    assert [path.name for path in tmp_path.iterdir()] == ["my.cert"]
