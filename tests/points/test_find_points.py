"""`stokes point` and `find_points`."""

import json
import warnings

import pytest
from flint import acb, arb, fmpq
from point_support import HINDMARSH_ROSE, PUBLISHED, driven, values_and_notes

import stokes_producer
from stokes_checker import InputError
from stokes_producer import find_points, read_model
from stokes_producer.output.point import points_text
from stokes_producer.output.reach import duration
from support import GALLERY, fails, holds, run

MICHELSON = "var:x,y,z;fun:y,z,-y-x^2/2;"
SINE = "par:g;var:x,y,z;fun:y,z,g-y-sin(x);"


@pytest.mark.parametrize("name", ["rossler", "fitzhugh-nagumo", "lorenz84", "kdv5", "l3"])
def test_the_constants_are_those_of_the_gallery(name):
    entry = GALLERY[name]
    point, *_ = find_points(entry["model"])
    assert abs(point.alpha - arb(entry["alpha"])) < 1e-18
    assert abs(point.nu - acb(*entry["nu"])) < 1e-17
    assert point.along == entry.get("along") and (point.stable, point.unstable) == (0, 0)
    if "inner" in entry["model"]:
        assert point.b is point.d is point.sigma is point.connection is None and not point.point
    else:
        assert abs(point.b - arb(entry["b"])) < 1e-17 and point.connection is True
        assert acb(point.d, point.sigma).overlaps(point.nu)
    assert (point.reach.method, point.reach.digits) == ("analytic", 30)
    assert 0 < point.reach.seconds < 30


def test_the_first_point_is_the_one_that_produce_takes_and_settings_select_another():
    model = GALLERY["lorenz84"]["model"]
    first, second = find_points(model)
    assert abs(first.point["G"] - arb(GALLERY["lorenz84"]["point"]["G"])) < 1e-22
    assert (first.point["G"] + second.point["G"]).contains(0)
    assert values_and_notes(model, set=second.settings)[0]["G"] < -1.68


def test_a_point_in_four_variables():
    entry = PUBLISHED["extended-lorenz84"]
    point, *_ = find_points(entry["model"])
    assert (point.stable, point.unstable, point.connection) == (1, 0, False)
    assert point.eigenvalues == [pytest.approx(-0.1242, abs=1e-4)]
    assert point.reach.method == "contour" and point.reach.seconds is not None
    proved, estimated = str(point).split("Estimated:")
    assert "1 stable and 0 unstable" in proved and "d ≤ 0, so no unfolding" in proved
    assert "-0.1242" in estimated and "Θ is in reach" in estimated


def test_an_inner_equation_shows_its_other_rates():
    inner = {"y": "-i*y + u", "u": "(1 + 2*i)*u + w", "p": "-p + q", "q": "-4*p - q + w"}
    [point] = find_points(inner=inner)
    assert (point.stable, point.unstable) == (2, 1)
    assert "other eigenvalues: 1 + 2 i, -1 ± 2 i" in str(point)
    assert repr(point).startswith("HopfZeroPoint(alpha=1, nu=0+0j, stable=2, unstable=1; Θ is in")


def test_a_normal_form_has_its_own_constants():
    [point] = find_points(read_model(alpha=2, b=3, c=5, d="1/2", f="Z^3", h="Z^3"))
    assert (point.alpha, point.b, point.d, point.sigma) == (2, 3, fmpq(1, 2), 5 - 2)
    assert point.reach.method == "sharp"
    assert repr(point).startswith("HopfZeroPoint(X=0, Y=0, Z=0; alpha=2, d=0.5, sigma=3, b=3,")


def test_a_point_is_proved_where_theta_is_out_of_reach():
    point, *_ = find_points(HINDMARSH_ROSE)
    assert abs(point.d - 803) < 0.5 and abs(abs(point.sigma) - 2622) < 0.5
    assert point.reach.seconds is None and "the exponent is large" in point.reach.obstacle


def test_a_d_that_balls_cannot_tell_from_zero_is_left_open():
    equations = {"x": "y + sin(pi)*x*z + z^3", "y": "-x", "z": "z^2"}
    [point] = find_points(equations=equations, point={"x": 0})
    assert point.connection is None and "balls cannot tell whether d > 0" in str(point)


def test_a_constant_is_marked_if_the_model_has_its_name():
    model = driven([], "d - y - x^2/2", parameters={"d": 0}, solve="d")
    text = points_text(find_points(model))
    assert "    d = 0\n" in text and "    γ = 1\n" in text and "γ > 0" in text
    assert "we write γ for the usual d" in text


def test_copies_of_a_point_get_a_few_lines():
    result = run("point", SINE, "--solve", "g", "--set", "g=1", "--set", "x=1.57")
    assert result.returncode == 0 and result.stdout.count("Proved:") == 1
    assert "x = 1.570796327 ± " in result.stdout and result.stdout.count("--set x=") == 3


def test_json_has_one_object_a_point_with_the_keys_of_a_verdict():
    result = run("point", SINE, "--solve", "g", "--set", "g=1", "--along", "y", "--json")
    first, second, *_ = map(json.loads, result.stdout.splitlines())
    assert holds(first["point"]["x"], "1.57079632679489661923132169163975144")
    assert first["point"]["x"] != second["point"]["x"]
    assert holds(first["alpha"], 1) and holds(first["b"], "0.125") and first["along"] == "y"
    assert holds(first["nu"]["re"], 1) and holds(first["nu"]["im"], 0)
    assert (first["stable"], first["unstable"], first["connection"]) == (0, 0, True)
    assert first["estimates"]["method"] == "analytic"


@pytest.mark.parametrize(
    ("words", "code", "reason"),
    [
        (["var:x,y,z;fun:(1+x)*(z-y),2*x-z,y/2-x;"], 2, "another bifurcation"),
        (["var:x,y,z;fun:y,z,1+x^2-y;"], 1, "no Hopf-zero point was found"),
        ([MICHELSON, "--set", "q=1"], 2, "cannot set 'q'"),
        ([MICHELSON, "--along", "x", "--along", "y"], 2, "only once"),
        (["missing.toml", "--json"], 2, "missing.toml"),
    ],
)
def test_with_no_proper_point_it_exits_as_produce_does(words, code, reason):
    result = run("point", *words)
    assert result.returncode == code and reason in result.stderr and not result.stdout


def test_a_family_and_keywords_beside_a_model_are_refused():
    with fails("a family is no single system", InputError):
        find_points(f="Z^3 + a*Z^5", vary="a=0:1")
    with fails("keywords cannot change a Model", InputError):
        find_points(read_model(f="Z^3"), c=1)


def test_it_is_public_and_its_notes_are_warnings():
    model = driven([], "a + c*z - y - x^3*(1 - x/4)", parameters={"a": 0, "c": 0}, solve="a,c")
    assert "find_points" in stokes_producer.__all__
    with pytest.warns(UserWarning, match="the guess is left"):
        find_points(model)
    with warnings.catch_warnings(action="error"):
        assert find_points(model, note=None)[0].point["x"] == 3


@pytest.mark.parametrize(
    ("seconds", "text"), [(0.2, "1 s"), (27, "30 s"), (100, "2 minutes"), (3500, "60 minutes")]
)
def test_a_time_has_one_digit(seconds, text):
    assert duration(seconds) == text


def test_the_settings_select_their_point_among_many_far_from_the_origin():
    model = driven([], "g - y - sin(x - 1e6)", parameters={"g": 1}, solve="g")
    for point in find_points(model, set={"x": "1000001.5"}, note=None)[:4]:
        again, *_ = find_points(model, set=point.settings, note=None)
        assert again.point["x"].overlaps(point.point["x"])
