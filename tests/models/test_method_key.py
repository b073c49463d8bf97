"""The key `method` chooses the method, and is no part of the model."""

import json
import pickle

import pytest

from stokes_checker import InputError, check
from stokes_producer import find_points, produce, read_model
from stokes_producer.examples import example, examples
from support import SHIPPED, fails, run

EULER = {"inner": {"y": "-i*y + w"}}
RECURRENCE = {"equation": "u'' + u = w"}


@pytest.mark.parametrize(
    ("keys", "method"), [({"f": "Z^3"}, "contour"), (EULER, "contour"), (RECURRENCE, "borel")]
)
def test_the_certificate_is_that_of_the_option(keys, method):
    by_option = produce(keys, method=method, digits=2).certificate
    named = keys | {"method": method}
    model = read_model(named)
    for source in named, model, pickle.loads(pickle.dumps(model)), read_model(keys, method=method):
        assert produce(source, digits=2).certificate == by_option
    assert model == read_model(keys)
    assert check(by_option, model=read_model(keys, method="sharp")).method == method


def test_the_option_wins():
    model = read_model(f="Z^3", method="contour")
    assert produce(model, method="sharp", digits=2).method == "sharp"
    assert read_model({"f": "Z^3", "method": "contour"}, method="paper").method == "paper"


def test_the_command_names_its_file_by_the_key(tmp_path):
    (tmp_path / "my.toml").write_text('f = "Z^3"\nmethod = "paper"\n')
    printed = json.loads(run("produce", "my.toml", "--json", cwd=tmp_path).stdout)
    assert (printed["file"], printed["method"]) == ("my.paper.cert", "paper")
    assert "method" not in printed["model"]


def test_the_forecast_is_for_that_method():
    assert find_points(EULER)[0].reach.method == "analytic"
    assert find_points(EULER, method="contour")[0].reach.method == "contour"


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        (EULER | {"method": "fast"}, "unknown method 'fast'; the methods are"),
        (EULER | {"method": 3}, "method must be a name"),
        (EULER | {"method": "sharp"}, "omit the model's key method"),
        (RECURRENCE | {"method": "contour"}, "not contour; omit the model's key method"),
        (EULER | {"parameters": {"method": "contour"}}, "put it above the first table"),
    ],
)
def test_a_bad_key(keys, reason):
    with fails(reason, InputError):
        produce(keys)


def test_a_parameter_may_still_have_that_name():
    assert read_model(inner={"y": "-i*y + method*w"}, parameters={"method": 2}).parameters


def test_the_examples_that_name_a_method(tmp_path):
    (tmp_path / "laser.toml").write_text(example("laser"), encoding="utf-8")
    assert read_model(tmp_path / "laser.toml").method == "contour"
    named = [name for name, text in examples().items() if "\nmethod =" in text]
    assert [name for name in named if (SHIPPED / f"{name}.cert").exists()] == []
