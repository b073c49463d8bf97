"""One rule for floats: each means its shortest decimal, and a long one gets a warning."""

import warnings

import numpy as np
import pytest
from flint import fmpq

from stokes_checker import InputError, check
from stokes_producer import produce, read_model
from support import fails, small

MICHELSON = {"x": "y", "y": "z", "z": "a - y - x^2"}
THIRD = 'means exactly 3333333333333333/10000000000000000; for 1/3, write "1/3"'
PLACES = {
    "a key": lambda x: read_model(c=x).c,
    "a mapping": lambda x: read_model({"c": x}).c,
    "parameters": lambda x: read_model(equations=MICHELSON, parameters={"a": x}).values["a"],
    "set": lambda x: read_model(set={"c": x}).c,
    "at": lambda x: check(small("family"), at=x).at,
    "within": lambda x: check(small("sharp"), within=[x, 1, 2, 3]).conditions.within[0],
    "point": lambda x: check(small("field"), point={"x": (x, 1)}).conditions.point["x"][0],
}


@pytest.mark.parametrize("place", PLACES)
def test_the_rule_is_the_same_everywhere(place):
    with warnings.catch_warnings(action="error"):
        assert PLACES[place](0.1) == fmpq(1, 10)
    with pytest.warns(UserWarning, match=THIRD) as caught:
        assert PLACES[place](1 / 3) == fmpq(3333333333333333, 10**16)
    assert len(caught) == 1
    with fails("'nan' is not a number", InputError):
        PLACES[place](float("nan"))


@pytest.mark.parametrize(
    ("value", "meaning", "advice"),
    [
        (1.2345678901234e-20, fmpq(12345678901234, 10**33), None),
        (1e22, fmpq(10**22), None),
        (np.float32(0.1), fmpq(1, 10), None),
        ("0.3333333333333333", fmpq(3333333333333333, 10**16), None),
        (-1.23456789012345, fmpq(-123456789012345, 10**14), "give a string or a fraction"),
        (np.float64(0.1) + 0.2, fmpq(30000000000000004, 10**17), 'write "3/10"'),
    ],
)
def test_the_warning_starts_at_15_digits(value, meaning, advice):
    notes = []
    assert read_model(c=value, note=notes.append).c == meaning
    assert [text.startswith("c: ") and advice in text for text in notes] == [True] * bool(advice)


def test_a_height_follows_the_rule():
    with pytest.warns(UserWarning, match='rho: .* write "61/3"'):
        produce(f="Z^3", rho=61 / 3, digits=2)
