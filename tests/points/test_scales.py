"""The search does not depend on the units."""

import pytest
from flint import arb, fmpq
from point_support import driven, values_and_notes

from stokes_producer import produce
from support import GALLERY, gallery_theta

FREED = {"parameters": {"g": 0, "c": 0}, "solve": "g,c"}
SCALES = ["1e-30", "1e-13", "1e12", "1e30"]
FURTHER = [[], ["y^2 - 3*u0"]]


@pytest.mark.parametrize("others", FURTHER)
@pytest.mark.parametrize("power", [-30, 12, 30])
def test_an_exact_point_far_out_or_close_in(power, others):
    model = driven(others, f"g + c*z - y - (x - 2e{power})^2", point={"x": f"2e{power}"}, **FREED)
    values, notes = values_and_notes(model)
    assert values["x"] == 2 * fmpq(10) ** power and values["g"] == 0 and not notes


def test_a_point_far_out_needs_no_guess():
    values, _ = values_and_notes(driven([], "g + c*z - y - (x - 2e12)^2", **FREED))
    assert values["x"] == 2 * 10**12


@pytest.mark.parametrize("others", FURTHER)
@pytest.mark.parametrize("unit", SCALES)
def test_the_guess_chooses_between_two_points_at_any_scale(unit, others):
    for sign in 1, -1:
        guesses = {"x": f"{sign}*0.8165*{unit}", "g": f"{-sign}*1.089*{unit}"}
        model = driven(others, f"g + c*z - y + 2*x - x^3/{unit}^2", **FREED)
        values, _ = values_and_notes(model, set=dict.fromkeys(model["equations"], 0) | guesses)
        assert abs(values["x"] / arb(unit) - sign * arb(fmpq(2, 3)).sqrt()) < 1e-40


@pytest.mark.parametrize("unit", ["1e-30", "1e30"])
def test_theta_is_in_proportion_to_the_unit(unit):
    last = f"{unit}*(g - sin(x/{unit})) - y"
    model = driven([], last, parameters={"g": 1}, solve="g", point={"x": f"1.571*{unit}"})
    assert (produce(model, digits=4).theta / arb(unit)).overlaps(gallery_theta("sine"))


def test_a_small_constant_does_not_change_which_point_is_taken():
    plain = GALLERY["sine"]["model"] | {"point": {"x": 3.1}}
    perturbed = plain | {"equations": plain["equations"] | {"x": "y + 1e-9*y^2"}}
    assert values_and_notes(perturbed)[0]["x"].overlaps(arb.pi() / 2 + arb(0, 1e-50))


def test_a_guess_that_floats_cannot_follow_is_not_left_in_silence():
    model = driven([], "g + c*z - y - (x - 1)^2*(1 - x/2e12)^2", point={"x": "2e12"}, **FREED)
    values, notes = values_and_notes(model)
    assert values["x"] == 1 and "rescale a value above 1e+12" in notes[0]
