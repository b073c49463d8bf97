"""Points in an invariant plane, where the conditions are dependent until a value is made exact."""

from pathlib import Path

import pytest
from flint import acb, arb, fmpq
from point_support import driven, located_of, problem_at, values_and_notes

from stokes_checker import check
from stokes_producer import produce, read_model
from support import fails

TWO_PATCH = Path(__file__).with_name("models") / "two-patch.toml"


def test_the_two_patch_model_has_its_point():
    constants = problem_at(located_of(TWO_PATCH)).constants()
    assert constants.hopf_zero.point["v2"] == 0 and constants.hopf_zero.point["p2"].contains(1)
    assert abs(constants.exponent.real - arb("2.485247921")) < 1e-9


def test_the_two_patch_model_has_its_theta():
    verdict = produce(TWO_PATCH, digits=7)
    assert abs(verdict.theta - acb("-1.03706e20", "1.05645e20")) < 1e15
    assert check(verdict.certificate, model=read_model(TWO_PATCH)).nonzero


def crossing(order):
    """Equilibria cross the plane x = 0 at p = 1, a = √2, c = √3, and q = 2 with r = 3."""
    sides = {
        "x": "x*(p - 1 - x)",
        "p": "a - sqrt(2) + 1 - p + q - 2",
        "q": "r - 1 - q",
        "r": "(3 - r)*(1 + p)",
        "y": "(c - sqrt(3) + x)*y - z + x^2",
        "z": "y",
    }
    point = {"x": 0, "p": 1, "q": 2, "r": 3, "y": 0, "z": 0}
    return {
        "solve": "a,c",
        "equations": {name: sides[name] for name in order},
        "parameters": {"a": 1.41, "c": 1.73},
        "point": {name: point[name] for name in order},
    }


@pytest.mark.parametrize("order", ["xpqryz", "zyrqpx", "yqxzrp"])
def test_further_rational_values_do_not_hide_the_plane_in_any_order(order):
    values, notes = values_and_notes(crossing(order))
    assert type(values["x"]) is fmpq and values["x"] == 0 and not notes
    assert abs(values["a"] - arb(2).sqrt()) < 1e-60 and abs(values["c"] - arb(3).sqrt()) < 1e-60


def test_a_point_that_needs_no_careful_choice_is_taken_first_and_the_other_is_named():
    equations = {
        "x": "x*(p - 1 - x + x^2/2)",  # Off the plane there is a fold, at x = 1.
        "p": "a - sqrt(2) + 1 - p",
        "y": "(c - sqrt(3))*y - z + x^2",
        "z": "y",
    }
    guesses = {"a": 1.41, "c": 1.73}
    values, notes = values_and_notes(equations=equations, solve="a,c", parameters=guesses)
    assert values["x"] == 1 and "--set x=0 --set p=1 " in notes[0]


def test_too_many_parameters_are_still_refused():
    parameters = {"a": 1, "c": 1, "e": 1}
    model = driven(["x^2 - u0"], "a + exp(e) - pi + c*z - y - x^2", parameters=parameters)
    with fails("fix 1 parameter"):
        values_and_notes(model, solve="a,c,e", set=dict.fromkeys(model["equations"], 0))
