"""Conditions on a verdict, and its reports as data and as text."""

import pickle
import re
from fractions import Fraction

import pytest
from flint import arb, fmpq, fmpz

from stokes_checker import InputError, check
from stokes_checker.problems.constants import Real
from stokes_checker.proofs.methods import read
from stokes_checker.report.data import as_json, model_data
from stokes_checker.report.terminal.text import as_text
from stokes_producer import produce, read_model
from stokes_producer.encoding import encode
from support import FIELD, GALLERY, SHIPPED, fails, holds, records, replaced, shipped, small

COMMON = {"verified", "method", "model", "sha256", "nonzero"}
POINT = COMMON | {"rho_star", "L", "A", "abs_theta", "delta_phi", "delta_varphi", "kappa0", "theta"}
ANALYTIC = COMMON | {"rho_star", "K", "A", "abs_theta", "kappa0", "theta", "alpha", "nu"}


@pytest.mark.parametrize(
    ("method", "keys"),
    [
        ("sharp", POINT),
        ("paper", POINT | {"rho_min", "M0", "A1", "A2"}),
        ("inner", ANALYTIC),
        ("field", ANALYTIC | {"b", "along", "point"}),
        ("family", COMMON | {"nonzero_on", "zeros", "undecided"}),
    ],
)
def test_json_keys_are_attributes_too(method, keys):
    verdict = check(small(method))
    assert set(as_json(verdict)) == keys and verdict.method in (method, "analytic")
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
        ("sharp", {"within": [0, 1, 0, 1j]}, "1j is not an integer, a fraction, a float"),
        ("sharp", {"within": [0, 1, 0, True]}, "True is not an integer"),
        ("sharp", {"within": [0, 1, 0, float("inf")]}, "'inf' is not a number"),
        ("sharp", {"within": [0, 1, 0, "nan"]}, "not a number"),
        ("sharp", {"within": [0, 1, 0, "1e999999999"]}, "too large"),
        ("sharp", {"within": [0, 1, 0, "1/0"]}, "not a number"),
        ("sharp", {"model": "file.toml"}, "give model=read_model"),
        ("sharp", {"model": {"f": "Z^3"}}, "give model=read_model"),
        ("sharp", {"at": 1}, "needs the certificate of a family"),
        ("family", {"at": "40.001"}, "outside the range"),
        ("family", {"at": "-0.001"}, "outside the range"),
        ("family", {"within": [0, 1, 0, 1]}, "within= needs at="),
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
    text = as_text(shipped("general"), details=True)
    assert "α = 3/2, b = 2, c = 1/2, d = 3/2\n    f = Z^3 + X*Z^2, g = X*Y*Z, h = 1/3*Z^3" in text
    assert all(
        f"\n    {label} " in text for label in ("ρ*", "L", "A", "Δφ", "Δϕ", "κ₀", "Θ", "|Θ|")
    )
    assert "Θ ∈ [0.78504704922125121416225546713" in text and "Θ ≠ 0 is proved." in text


def test_a_name_cannot_forge_a_line():
    name = "\x1b[2J\n\u202e" + " " * 80 + "Θ ≠ 0 is proved."
    text = as_text(check(encode(replaced(records("sharp"), ["model", "name"], name))))
    label, theorem = text.split("\n")[:2]
    assert label.isprintable() and len(label) <= 40 and theorem.startswith("SHA-256")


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


def test_numbers_of_any_type_and_length_in_a_condition():
    long = fmpq(3 * 10**5000 + 1, 10**5000)
    assert check(small("sharp"), within=[fmpz(-1), "1." + "0" * 5000, "−1/2", long]).verified
    assert produce(f="Z^3", digits=fmpz(3), progress=None).nonzero
    with fails("a path or bytes", InputError):
        check(3)


def test_a_tight_box_is_refused_with_two_different_sides():
    lo = as_json(shipped("example1"))["theta"]["re"][0]
    with fails("lower bound on Re Θ") as refusal:
        check(shipped("example1").certificate, within=[lo[:90] + "9", 2, -1, 1])
    first, second = re.findall(r"1\.0489\d+", str(refusal.value))
    assert Fraction(first) > Fraction(second)


@pytest.mark.parametrize(
    ("method", "options"), [("field", {"nonzero": True}), ("family", {"at": 3})]
)
def test_a_verdict_prints_its_theorem_and_can_be_pickled(method, options):
    verdict = check(small(method), **options)
    assert str(pickle.loads(pickle.dumps(verdict))) == str(verdict) == as_text(verdict)


ROSSLER = GALLERY["rossler"]["model"]


@pytest.mark.parametrize(
    ("change", "part"),
    [
        ({"parameters": {"c": "2.000001"}}, "the value of c"),
        ({"parameters": {"k": 1}}, "the value of k"),
        ({"point": {"x": 2}}, "the value of x"),
        ({"equations": {"y": "x + a*y + y^9"}}, "the equation for y"),
        (
            {"let": {"u": "x"}, "equations": {"y": "u + a*y"}},
            "the equation for y, the definition of u",
        ),
        ({"along": "y"}, "along"),
    ],
)
def test_model_compares_all_that_theta_depends_on(change, part):
    certificate = shipped("rossler").certificate
    with fails(f"the certificate's model differs in {part}"):
        check(certificate, model=read_model(ROSSLER, **change))


def test_model_compares_order_and_kind_but_no_guess():
    certificate, equations = shipped("rossler").certificate, ROSSLER["equations"]
    for other, part in (
        (read_model(ROSSLER | {"equations": dict(reversed(equations.items()))}), "their order"),
        (read_model(f="Z^3"), "their order"),
        (read_model(f="a*Z^3", vary="a=0:1"), "its kind"),
    ):
        with fails(part):
            check(certificate, model=other)
    with fails("its kind"):
        check(small("sharp"), model=read_model(ROSSLER))
    guess = read_model(ROSSLER, solve="c", parameters={"a": "1.0", "c": 7}, point={"x": 5})
    assert "the model is the one given; c, x, y, z were not compared" in str(
        check(certificate, model=guess)
    )
    exact = {key: value for key, value in FIELD.items() if key != "solve"}
    with fails("differs in the value of g, the value of x"):  # An enclosed value is no exact one.
        check(small("field"), model=read_model(exact))


def test_a_model_with_no_along_asks_for_the_first_variable():
    other = produce(GALLERY["michelson"]["model"], along="y", digits=2)
    assert check(other.certificate, model=read_model(model_data(other.model))).verified
    with fails("differs in along"):
        check(other.certificate, model=read_model(GALLERY["michelson"]["model"]))


def test_a_low_precision_cannot_hide_an_earlier_variable():
    equations = {
        "x": "(pi - 3.14159265358979323846264338327950288)*y - x^2",
        "y": "z",
        "z": "-y + x^3",
    }
    certificate = read(produce(equations=equations, along="y", digits=2).certificate)
    for bits in 512, 90:
        data = encode(replaced(certificate, ["proof", "formal_precision"], bits))
        assert check(data).nonzero
        with fails("differs in along"):
            check(data, model=read_model(equations=equations))


def test_a_variable_in_doubt_is_passed_over_with_a_note():
    notes, equations = [], {"x": "sin(pi)*y - x^2", "y": "z", "z": "-y + x^3"}
    assert produce(equations=equations, digits=2, note=notes.append).along == "y"
    assert "model= needs along=" in notes[0]


@pytest.mark.parametrize("box", ["0909", b"0909"])
def test_a_string_is_no_box(box):
    with fails("the box needs four numbers", InputError):
        check(small("inner"), within=box)


def test_a_constant_must_be_fit_to_print():
    with fails("printable size"):
        Real.of(arb(2) ** 70000)


def test_only_a_scalar_equation_has_a_start():
    assert shipped("henon").start.startswith("-6*w^2")
    with pytest.raises(AttributeError, match="this analytic verdict has no start"):
        _ = shipped("euler").start
