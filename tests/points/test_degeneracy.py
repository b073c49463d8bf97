"""Points that meet the conditions, but are another bifurcation."""

import re

import pytest
from point_support import driven, located_of, values_and_notes

from stokes_checker import InputError, NotProvedError, StokesError

# α² = 3/2, and (1, 2, 2) spans the kernel, along which the quadratic term x(z − y) vanishes.
IRRATIONAL = {"x": "(1 + x)*(z - y)", "y": "2*x - z", "z": "y/2 - x"}
EXPLAINED = "another bifurcation, for which Θ is not defined.*breaks the symmetry"
FREED = {"parameters": {"a": 1, "c": 1}, "solve": ["a", "c"]}


@pytest.mark.parametrize("keys", [{}, {"point": {"x": 0}}])
@pytest.mark.parametrize("further", [{}, {"u": "x^2 - 3*u"}])
def test_exact_data_decide_it_where_alpha_is_irrational(keys, further):
    with pytest.raises(InputError, match="Z² term along the kernel is 0.*" + EXPLAINED):
        located_of({"equations": IRRATIONAL | further, **keys})


def test_a_term_that_balls_cannot_tell_from_zero_is_undecided():
    with pytest.raises(NotProvedError, match="balls cannot decide.*" + EXPLAINED):
        located_of(driven([], "-y + sin(pi)*x^2 + x^3", point={"x": 0}))


def test_a_cusp_at_irrational_values_is_called_degenerate():
    last = "(a - sqrt(2))*(x - pi) + (c - sqrt(3))*z - y - (x - pi)^3"
    with pytest.raises(NotProvedError, match="only a degenerate point.*x = 3.14159.*" + EXPLAINED):
        located_of(driven([], last, point={"x": 3.14}, **FREED))


def test_a_degenerate_guess_is_not_left_in_silence():
    last = "a + c*z - y - x^3*(1 - x/4)"  # a cusp at x = 0, and a fold at x = 3
    model = driven([], last, parameters={"a": 0, "c": 0}, solve="a,c")
    values, notes = values_and_notes(model)
    assert values["x"] == 3
    assert re.match("the guess is left .* degenerate point was found, at a = 0, c = 0", notes[0])


def test_a_multiple_root_shows_no_digits_that_are_noise():
    model = driven([], "a + c*z - y - x^6", point={"x": 0.01}, **FREED)
    with pytest.raises(StokesError, match="degenerate point was found, at a = 0, c = 0, x = 0, y"):
        located_of(model)


def refusal_of(model):
    with pytest.raises(StokesError) as refusal:
        located_of(model)
    return str(refusal.value)


CHUA = {"x": "a*(y - x^3 - c*x)", "y": "x - y + z", "z": "-2*y - z/10"}
ORIGIN = {"point": {"x": 0}}


@pytest.mark.parametrize(
    "model",
    [
        {"equations": CHUA, "parameters": {"a": -23, "c": 0.05}, "solve": "a,c", **ORIGIN},
        {"equations": CHUA, "parameters": {"a": "-231/10", "c": "1/21"}, **ORIGIN},
        driven([], "-y - (x - 2)^3", point={"x": 2}),
        # Only the bend of the centre manifold gives a Z³ term, and u0 keeps its sign.
        driven(["x^2 - u0"], "-y + u0*x", **ORIGIN),
        {"equations": {"x": "y + z^2", "y": "-x", "z": "y*z + z^3/2"}, **ORIGIN},
    ],
    ids=["Chua, found", "Chua, given", "off the origin", "an even variable", "an even rotation"],
)
def test_a_symmetric_point_is_named_pitchfork_hopf(model):
    message = refusal_of(model)
    assert "so this is a pitchfork–Hopf point" in message and message.count("degenerate") == 1


@pytest.mark.parametrize(
    ("model", "name"),
    [
        (driven([], "-y - x^3 + x*y", **ORIGIN), "a cusp–Hopf point"),
        (driven([], "-y - x^5", **ORIGIN), "another bifurcation"),
        (driven(["x^2 - u0"], "-y + u0*x - x^3", **ORIGIN), "another bifurcation"),  # They cancel.
    ],
)
def test_without_the_symmetry_or_the_cubic_term_it_is_no_pitchfork(model, name):
    message = refusal_of(model)
    assert f"so this is {name}" in message and message.count("degenerate") == 1
