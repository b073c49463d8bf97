"""The condition that pins a Hopf-zero point."""

import pickle
from fractions import Fraction

import pytest

from stokes_checker import InputError, check
from stokes_checker.report.data import as_json
from stokes_producer import produce, read_model
from stokes_producer.output.latex import latex_report
from support import FIELD, SHIPPED, fails, run, small

TINY = Fraction(1, 10**9000)  # far below the precision of any ball


def test_the_mirror_image_of_a_point_passes_every_condition_but_this():
    model, point = read_model(SHIPPED / "lorenz84.toml"), {"G": ("1.68", "1.69")}
    other = produce(SHIPPED / "lorenz84.toml", set={"G": -1.68, "z": -0.4}, digits=2).certificate
    assert check(other, model=model, nonzero=True).point["G"] < 0
    with fails("the requested lower bound on G fails: it needs [1.68"):
        check(other, model=model, nonzero=True, point=point)
    assert check(SHIPPED / "lorenz84.cert", model=model, nonzero=True, point=point).verified


def test_the_whole_enclosure_must_lie_in_the_range():
    log_2 = "0.693147180559945309417", "0.693147180559945309418"
    verdict = check(small("field"), point={"x": log_2})
    lo, hi = as_json(verdict)["point"]["x"]
    assert check(small("field"), point={"x": (lo, hi)}).verified
    middle = (Fraction(lo) + Fraction(hi)) / 2
    with fails("lower bound on x"):
        check(small("field"), point={"y": (0, 0), "x": (middle, hi)})
    with fails("upper bound on x"):
        check(small("field"), point={"x": (lo, middle)})


def test_a_fraction_is_compared_exactly():
    k = Fraction(FIELD["parameters"]["k"])
    assert check(small("field"), point={"k": (k, k)}).verified
    with fails("lower bound on k"):
        check(small("field"), point={"k": (k + TINY, 2)})
    with fails("upper bound on k"):
        check(small("field"), point={"k": (0, k - TINY)})


def test_a_parameter_that_follows_a_solved_one():
    equations = {"x": "y", "y": "z", "z": "h - 2 - y - x^2"}
    found = produce(equations=equations, parameters={"g": 0.7, "h": "exp(g)"}, solve="g", digits=2)
    assert check(found.certificate, point={"h": ("1.999999", "2.000001")}).verified
    with fails("upper bound on h"):
        check(found.certificate, point={"h": (0, 1)})


@pytest.mark.parametrize(
    ("method", "point", "reason"),
    [
        ("field", {"X": (0, 1)}, "'X' is no coordinate or parameter: x, y, z, g, k"),
        ("field", {"u": (0, 1)}, "'u' is no coordinate or parameter"),
        ("field", {"x": (1, 0)}, "the range of 'x' is reversed"),
        ("field", {"x": "01"}, "needs two numbers"),
        ("field", {"x": (0, 1, 2)}, "needs two numbers"),
        ("field", {"x": (0, "one")}, "not a number"),
        ("field", {1: (0, 1), "1": (0, 1)}, "given two ranges"),
        ("field", ["x=0:1"], "a range for each name"),
        ("inner", {"y": (0, 1)}, "this inner equation has no point"),
        ("sharp", {"X": (0, 1)}, "this normal form has no point"),
    ],
)
def test_bad_ranges(method, point, reason):
    with fails(reason, InputError):
        check(small(method), point=point)


def test_the_theorem_echoes_each_range_also_after_pickling():
    options = {"point": {"x": ("0.69", "7/10"), "g": (-1, 1)}, "within": ["-99.5", 99, -99, 99]}
    verdict = check(small("field"), model=read_model(FIELD), **options)
    assert "x lies in [0.69, 7/10] at the point.\nAs required, g lies in [-1, 1]" in str(verdict)
    assert r"$x$ lies in $[0.69,\frac{7}{10}]$" in latex_report("my.cert", verdict)
    assert str(pickle.loads(pickle.dumps(verdict))) == str(verdict)


@pytest.mark.parametrize(
    ("ranges", "code", "shown"),
    [
        (["a=1:1", " y = -1:-0.5"], 0, "As required, y lies in [-1, -0.5] at the point."),
        (["y=0:1", "a=1:1"], 1, "lower bound on y"),
        (["y=0"], 2, "--point needs NAME=LO:HI"),
        (["y=0:1", "y=-1:0"], 2, "--point gives 'y' twice"),
    ],
)
def test_the_option(ranges, code, shown):
    result = run("check", SHIPPED / "rossler.cert", *(f"--point={x}" for x in ranges))
    assert result.returncode == code and shown in (result.stderr if code else result.stdout)
