"""Finding the Hopf-zero point."""

import re

import pytest
from flint import arb, fmpq
from point_support import values_and_notes as found

from stokes_checker import InputError, NotProvedError
from stokes_producer import produce
from support import GALLERY, fails, gallery_theta, has_digits

ROSSLER = "par:a,b;var:x,y,z;fun:-y-z,x+b*y,b+z*(x-a);"
LORENZ84 = GALLERY["lorenz84"]["model"]


def without_point(name):
    return {key: value for key, value in GALLERY[name]["model"].items() if key != "point"}


@pytest.mark.parametrize("name", ["lorenz84", "sine"])
def test_the_point_is_found_with_no_guess_at_it(name):
    values, notes = found(without_point(name))
    assert all(abs(arb(values[x]) - arb(y)) < 1e-23 for x, y in GALLERY[name]["point"].items())
    settings = dict(re.findall(r"--set (\w+)=(\S+)", notes[0]))
    other, _ = found(without_point(name), set=settings)
    assert any(abs(arb(other[x]) - values[x]) > 0.1 for x in settings)
    assert all(abs(arb(other[x]) - arb(text)) < 1e-4 for x, text in settings.items())


@pytest.mark.parametrize("digits", [3, 20])
@pytest.mark.parametrize("name", ["lorenz84", "sine"])
def test_theta_with_no_point_at_all(name, digits):
    verdict = produce(without_point(name), digits=digits, note=None)
    assert verdict.theta.overlaps(gallery_theta(name)) and has_digits(verdict, digits)


def test_three_digit_guesses_need_no_search():
    values, notes = found(LORENZ84, set={"F": 1.68, "G": 1.68, "x": 1.12, "y": -0.0104, "z": 0.374})
    assert values["x"] == fmpq(9, 8) and abs(values["G"] - 1.6829685526) < 1e-9 and not notes


def test_rational_values_are_fixed_where_the_conditions_outnumber_the_unknowns():
    verdict = produce(ROSSLER, set={"b": 1}, solve="a", digits=3)
    assert verdict.model.values == {"a": 2, "b": 1, "x": 1, "y": -1, "z": 1}
    assert verdict.theta.contains(gallery_theta("rossler"))


def test_with_exact_parameters_the_point_is_found():
    values, _ = found(ROSSLER, set={"a": 2, "b": 1})
    assert (values["x"], values["y"], values["z"]) == (1, -1, 1)


def test_an_equilibrium_that_persists_is_made_exact():
    equations = {"x": "y", "y": "z", "z": "x^2 - (a^2 - 2)*z - 2y - (exp(c) - 3)*x"}
    values, _ = found(equations=equations, parameters={"a": 1, "c": 1}, solve="a,c")
    assert [values[x] for x in "xyz"] == [0, 0, 0] and type(values["x"]) is fmpq
    assert abs(values["a"] - arb(2).sqrt()) < 1e-90 and abs(values["c"] - arb(3).log()) < 1e-30


def test_initial_values_that_are_far_off(tmp_path):
    text = "x'=y\ny'=z\nz'=x^2-a*z-b*y-c*x\npar a=1,b=2,c=3\ninit x=1\n"
    (path := tmp_path / "my.ode").write_text(text, encoding="utf-8")
    assert produce(path, set={"a": 0, "c": 0}, digits=3).theta.contains(
        gallery_theta("third-order")
    )


@pytest.mark.parametrize(
    ("last", "solve", "kind", "reason"),
    [
        (
            "a*x + c*z - y - x^3",
            "a,c",
            InputError,
            "only a degenerate point was found, at a = 0, c = 0, x = 0",
        ),
        (
            "a + c*z + 4y - x^2",
            "a,c",
            NotProvedError,
            "only a neutral saddle, with the eigenvalues 0 and ±2.0",
        ),
        ("a + c*z - y - x^2", "a", NotProvedError, "free 1 more parameter with --solve"),
        ("a + exp(c) - pi - y - x^2", "a,c", NotProvedError, "fix 1 parameter"),
        ("exp(a) + c*z - y + x^2 + 1", "a,c", NotProvedError, "no Hopf-zero point was found"),
    ],
)
def test_what_is_found_in_place_of_a_point_is_said(last, solve, kind, reason):
    with fails(reason, kind):
        found(equations={"x": "y", "y": "z", "z": last}, parameters={"a": 1, "c": 1}, solve=solve)


def test_of_many_copies_a_few_are_listed():
    _, notes = found(without_point("sine"))
    *listed, last = notes
    assert len(listed) == 3 and last.startswith("there may be more")
    assert all(re.search(r"x=-?[\d.]{5,7} --set y=0 --set z=0$", note) for note in listed)
