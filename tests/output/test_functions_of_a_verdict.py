"""`latex`, `splitting` and `plot` give in Python what the commands give."""

import warnings

import numpy as np
import pytest
import sympy as sp
from flint import arb, fmpq
from matplotlib.figure import Figure

import stokes_producer
from stokes_checker import InputError, check
from stokes_producer import latex, plot, produce, splitting
from support import SHIPPED, close, fails, run, shipped, small


def test_they_are_public():
    assert {"latex", "plot", "splitting"} <= set(stokes_producer.__all__) & set(
        dir(stokes_producer)
    )


def test_latex_is_that_of_the_command():
    printed = run("check", SHIPPED / "euler.cert", "--latex", "--short", "--digits", 5).stdout
    assert latex(shipped("euler"), digits=5, short=True, file="euler.cert") + "\n" == printed
    assert "stokes-check stokes.cert" in latex(shipped("euler"))
    with fails("digits must be a whole number", InputError):
        latex(shipped("euler"), digits=0)


@pytest.mark.parametrize("delta", [0.125, "1/8", fmpq(1, 8), sp.S(np.float16(0.125))], ids=repr)
def test_the_distance_of_a_normal_form(delta):
    verdict = shipped("example1")
    with warnings.catch_warnings(action="error"):
        found = splitting(verdict, delta)
    assert isinstance(found, arb) and close(found, 64 * (-4 * arb.pi()).exp() * verdict.abs_theta)


def test_the_distance_of_a_field_is_that_of_the_command():
    result, notes = run("splitting", SHIPPED / "michelson.cert", "--delta", "0.5"), []
    found = splitting(shipped("michelson"), 0.5, note=notes.append)
    assert result.stdout.endswith(f"distance ≈ {found.str(6, radius=False)}\n")
    assert result.stderr == f"note: {notes[0]}\n" and "is not small" in notes[0]


def test_what_has_no_distance():
    with fails("no unfolding", InputError):
        splitting(shipped("euler"), 0.1)
    with fails("is -1.00000, not positive", InputError):
        splitting(produce(f="Z^3 + Z^4", d=-1, method="contour", digits=2), 0.1)
    with fails("delta must be positive", InputError):
        splitting(shipped("example1"), 0)
    with fails("check(verdict.certificate, at=…)", InputError):
        splitting(check(small("family")), 0.1)
    assert splitting(check(small("family"), at=0), 0.1) > 0


def test_a_figure_and_its_file(tmp_path):
    verdict = produce(f="Z^3", method="contour", digits=2)
    figure = plot(verdict, tmp_path / "my.svg")
    assert isinstance(figure, Figure) and figure.get_suptitle().endswith("(contour, verified)")
    assert plot(verdict)._repr_png_().startswith(b"\x89PNG")
    for output in tmp_path / "my.gif", 3:
        with fails(".png, .svg or .pdf", InputError):
            plot(verdict, output)
    assert [path.read_bytes()[:5] for path in tmp_path.iterdir()] == [b"<?xml"]


@pytest.mark.parametrize("function", [latex, plot, lambda x: splitting(x, 1)])
def test_a_path_is_no_verdict(function):
    with fails("this needs a verdict, not str", InputError):
        function("my.cert")
