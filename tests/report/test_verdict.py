"""Conditions on a verdict, and its reports as data and as text."""

from fractions import Fraction

import pytest
from flint import fmpq

from stokes_checker import InputError, check
from stokes_checker.report.data import as_json
from stokes_checker.report.theorem import as_text
from stokes_producer import produce, read_model
from stokes_producer.encoding import encode
from support import SHIPPED, fails, holds, records, replaced, shipped, small

COMMON = {"verified", "method", "model", "sha256", "nonzero"}
POINT = COMMON | {"rho_star", "L", "A", "abs_theta", "delta_phi", "delta_varphi", "kappa0", "theta"}


@pytest.mark.parametrize(
    ("method", "keys"),
    [
        ("sharp", POINT),
        ("paper", POINT | {"rho_min", "M0", "A1", "A2"}),
        ("family", COMMON | {"nonzero_on", "zeros", "undecided"}),
    ],
)
def test_json_keys_are_attributes_too(method, keys):
    verdict = check(small(method))
    assert set(as_json(verdict)) == keys and verdict.method == method
    assert all(hasattr(verdict, key) for key in keys) and not hasattr(verdict, "other")


def test_within():
    assert check(small("sharp"), within=["0.78", "0.79", 2, Fraction(21, 10)]).verified
    theta = as_json(check(small("sharp")))["theta"]
    box = [*theta["re"], *theta["im"]]
    assert check(small("sharp"), within=box).verified
    for n, name in enumerate(
        ["lower bound on Re", "upper bound on Re", "lower bound on Im", "upper bound on Im"]
    ):
        middle = sum(map(Fraction, box[n // 2 * 2 :][:2])) / 2
        with fails(name):
            check(small("sharp"), within=[*box[:n], middle, *box[n + 1 :]])


@pytest.mark.parametrize(
    ("method", "options", "reason"),
    [
        ("sharp", {"within": [0, 1, 0]}, "four numbers"),
        ("sharp", {"within": [1, 0, 0, 1]}, "RE_LO ≤ RE_HI"),
        ("sharp", {"within": [0, 1, 0, 0.5]}, "not exact"),
        ("sharp", {"within": [0, 1, 0, "nan"]}, "not a number"),
        ("sharp", {"within": [0, 1, 0, "1e999999999"]}, "too large"),
        ("sharp", {"at": 1}, "needs the certificate of a family"),
        ("family", {"at": "40.001"}, "outside the range"),
        ("family", {"at": "-0.001"}, "outside the range"),
        ("family", {"within": [0, 1, 0, 1]}, "needs --at"),
    ],
)
def test_bad_conditions(method, options, reason):
    with fails(reason, InputError):
        check(small(method), **options)


def test_nonzero():
    assert check(small("sharp"), nonzero=True).nonzero
    with fails("on the whole range"):
        check(small("family"), nonzero=True, at=1)
    assert not produce(b=0, f="a*Z^3", vary="a=0:1", digits=2).nonzero
    zero = produce(f=0, digits=2)
    assert not zero.nonzero and as_json(zero)["abs_theta"][0] == "0"
    assert "Θ ≠ 0 undecided" in as_text(zero) and "proved" not in as_text(zero)


@pytest.mark.parametrize("key", ["alpha", "b", "c", "d", "f", "g", "h"])
def test_model(key):
    path = SHIPPED / "general.toml"
    assert check(small("sharp"), model=read_model(path, name="another")).verified
    with fails(f"differs in {key}"):
        check(small("sharp"), model=read_model(path, **{key: "Z^4" if key in "fgh" else 7}))


def test_the_text_is_a_theorem_about_the_parsed_model():
    text = as_text(shipped("general"))
    assert (
        "α = 3/2, b = 2, c = 1/2, d = 3/2\n    f = Z^3 + X*Z^2\n    g = X*Y*Z\n    h = 1/3*Z^3"
        in text
    )
    assert all(
        f"\n    {label} " in text for label in ("ρ*", "L", "A", "Δφ", "Δϕ", "κ₀", "Θ", "|Θ|")
    )
    assert "Θ     ∈ [0.78504704922125121416225546713" in text and "Θ ≠ 0 is proved." in text


def test_a_name_cannot_forge_a_line():
    name = "\x1b[2J\n\u202e" + " " * 80 + "Θ ≠ 0 is proved."
    text = as_text(check(encode(replaced(records("sharp"), ["model", "name"], name))))
    label, theorem = text.split("\n")[:2]
    assert label.isprintable() and len(label) <= 40 and theorem.startswith("Theorem")


def test_ranges_are_rounded_the_safe_way_and_cover():
    verdict = produce(b=0, f="Z^3 + a*Z^5", vary="a=1/3:100/3", digits=3)
    data = as_json(verdict)
    for printed, (lo, hi) in zip(data["nonzero_on"], verdict.nonzero_on, strict=True):
        assert lo <= fmpq(str(Fraction(printed[0]))) < fmpq(str(Fraction(printed[1]))) <= hi
    assert all(holds(data["zeros"][0], str(end)) for end in verdict.zeros[0])
    cells = sorted(
        [*map(Fraction, x)] for key in ("nonzero_on", "zeros", "undecided") for x in data[key]
    )
    assert cells[0][0] < Fraction(1, 3) and cells[-1][1] > Fraction(100, 3)
    assert [lo for lo, _ in cells[1:]] == [hi for _, hi in cells[:-1]]
    assert as_json(shipped("family-b"))["undecided"] == []
