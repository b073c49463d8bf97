"""The advice for a second zero eigenvalue: a conservation law, or a scalar equation."""

import pytest
from point_support import driven, located_of

from stokes_checker import StokesError

ORIGIN = {"point": {"x": 0}}
LAW, EQUATION = (
    "use it to remove a variable",
    "stokes produce --equation \"u'''' + u'' + 3*u^2 = 0\"",
)


def fourth_order(last, **keys):
    return {"equations": {"x": "p", "p": "q", "q": "r", "r": last}, **keys}


def refusal_of(model):
    with pytest.raises(StokesError, match="second zero eigenvalue") as refusal:
        located_of(model)
    return str(refusal.value)


@pytest.mark.parametrize(
    "model",
    [
        fourth_order("-q - 3*x^2"),
        fourth_order("-q - 3*x^2", **ORIGIN),
        fourth_order("-2*q + x^3", **ORIGIN),
        fourth_order("-pi*q + (x - 1)^2", point={"x": 1}),
        fourth_order("a - sqrt(2) - q - 3*x^2", parameters={"a": 1.41}, solve="a", **ORIGIN),
    ],
    ids=["found", "given", "cubic", "irrational", "solved for"],
)
def test_an_isolated_equilibrium_is_pointed_to_the_scalar_equation(model):
    message = refusal_of(model)
    assert EQUATION in message and "the key `equation`" in message and LAW not in message


@pytest.mark.parametrize(
    "model",
    [
        driven(["x^2"], **ORIGIN),  # two kernel vectors
        fourth_order("-q - x*p", **ORIGIN),  # a Jordan block; r + p + x²/2 is conserved
        driven(["0"], "u0 - y - x^2", **ORIGIN),  # a Jordan block, and a parabola of equilibria
    ],
    ids=["semisimple", "a line", "a fold"],
)
def test_a_conservation_law_is_advised_where_there_can_be_one(model):
    message = refusal_of(model)
    assert LAW in message and "--equation" not in message


def test_four_zeros_get_neither_advice():
    assert refusal_of(fourth_order("x^2", **ORIGIN)).endswith("need a real part")
