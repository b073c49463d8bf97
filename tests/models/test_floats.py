"""One rule for floats: each means its shortest decimal, and a long one gets a warning."""

import random
import struct
import warnings
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
from flint import fmpq

from stokes_checker import InputError, check
from stokes_checker.user_numbers import exact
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


def in_mpmath(value, digits=15):
    """A number that was made with so many digits, in a context that is now back at 15."""
    context = mp.MPContext()
    with context.workdps(digits):
        return context.mpf(value)


ROOT_OF_2 = sp.nsolve(sp.Symbol("x") ** 2 - 2, 1, prec=15)
TWO = sp.Float("2.", "")  # It has 7 bits.
MEANINGS = [  # a float, what it means, and whether there is a warning
    (ROOT_OF_2, "1.4142135623730951", True),
    (TWO * 48, "96", False),
    (TWO * 512, "1024", False),
    (-TWO * 3 / 16, "-0.375", False),
    (sp.S(np.float16(0.375)), "0.375", False),
    (sp.S(np.float32(0.1)), "0.1", False),
    (sp.Float("0.1", ""), "0.1", False),
    (sp.Float("0.1", 50), "0.1", False),
    (sp.Float("1.00000000000000000001", 30), "1.00000000000000000001", True),
    (np.float16(4112), "4112", False),
    (np.float16(1e-5), "1e-5", False),
    (np.float16(0.15625), "0.1562", True),
    (np.float32(2**30), str(2**30), False),
    (np.float32(1 / 3), "0.33333334", True),
    (np.longdouble("0.1"), "0.1", False),
    (in_mpmath(2**0.5), "1.4142135623730951", True),
    (in_mpmath(2**53 - 1), str(2**53 - 1), True),
    (in_mpmath("0.1", 50), "0.1", False),
    (in_mpmath("1.00000000000000000001", 50), "1.00000000000000000001", True),
    (2.0**70, str(2**70), True),
    (1e30, "1e30", False),
    (-0.0, "0", False),
]


@pytest.mark.parametrize(("value", "meaning", "is_long"), MEANINGS, ids=[x[1] for x in MEANINGS])
def test_a_float_is_read_at_its_own_precision(value, meaning, is_long):
    x, y, z = sp.symbols("x y z")
    places = [exact, *(PLACES[name] for name in ("a key", "a mapping", "set"))]
    for place in places:
        with warnings.catch_warnings(record=True, action="always") as caught:
            assert place(value) == exact(meaning)
        assert len(caught) == is_long
    model = read_model(equations=MICHELSON, parameters={"a": value}, note=None)
    assert model == read_model(equations=MICHELSON, parameters={"a": meaning})
    if isinstance(value, sp.Float):
        model = read_model(equations={x: value * y, y: z, z: x}, note=None)
        assert model == read_model(equations={x: f"{meaning}*y", y: z, z: x})


@pytest.mark.parametrize("place", ["at", "within", "point"])
def test_a_condition_reads_a_short_float_in_full(place):
    assert PLACES[place](sp.S(np.float16(0.375))) == fmpq(3, 8)


def test_a_height_reads_a_short_float_in_full():
    assert produce(f="Z^3", rho=TWO * 12, digits=2).rho_star == 24


def test_the_shortest_decimal_is_that_of_python_and_numpy():
    rng = random.Random(0)
    doubles = [struct.unpack("d", rng.randbytes(8))[0] for _ in range(600)]
    doubles += [2.0**-n for n in range(1, 1075, 7)]
    singles = np.frombuffer(rng.randbytes(2000), np.float32)
    halves = np.frombuffer(rng.randbytes(2000), np.float16)
    for x in filter(np.isfinite, [*doubles, *singles, *halves]):
        meant = Fraction(int(x)) if x == np.floor(x) else Fraction(str(x))
        assert exact(x, lambda _: None) == fmpq(meant.numerator, meant.denominator), x


def test_print_options_change_nothing():
    with np.printoptions(legacy="1.13"):
        assert read_model(c=np.float64(1 + 1e-13)).c == 1 + fmpq(1, 10**13)


@pytest.mark.parametrize(
    ("value", "reason"),
    [
        (mp.inf, "is not a number"),
        (mp.nan, "is not a number"),
        (np.float32("inf"), "is not a number"),
        (mp.mpf("1e1000000000"), "exponent of a float is too large"),
    ],
)
def test_floats_that_mean_nothing(value, reason):
    with fails(reason, InputError):
        read_model(c=value)
