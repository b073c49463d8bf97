"""A verdict in a notebook: its theorem, and its exponents."""

import re
import subprocess
import sys

import pytest
from flint import arb, ctx, fmpq

from stokes_checker import check
from stokes_producer import produce
from stokes_producer.encoding import encode
from support import SHIPPED, fails, records, replaced, shipped, small


@pytest.mark.parametrize("name", ["general", "example1.paper", "rossler", "euler", "family-zero"])
def test_it_shows_what_the_text_shows(name):
    view = shipped(name)._repr_markdown_()
    formulas = re.findall(r"\$(.*?)\$", view)
    prose = re.sub(r"\$.*?\$|&emsp;|\*\*(Theorem|Result:)\*\*", "", view)
    assert not set(prose) & set("$\\*_<[") and "allowbreak" not in view
    assert all(x.isascii() and x == x.strip() and x.count("{") == x.count("}") for x in formulas)
    text = str(shipped(name))
    assert re.findall(r"\d+\.\d+", view) == re.findall(r"\d+\.\d+", text)
    in_the_text = iter(re.findall("[A-Za-z]+", text))
    assert all(word in in_the_text for word in re.findall("[A-Za-z]+", prose))


def test_the_equations_and_the_conditions():
    view = check(SHIPPED / "michelson.cert", nonzero=True, point={"x": (-1, 0.5)})._repr_markdown_()
    assert "&emsp; $y'=z$  \n&emsp; $z'=\\mu - y - x^{2}/2$\n\n" in view
    assert "As required, $x$ lies in $[-1,0.5]$" in view and "$\\Theta=15.7214247134" in view


@pytest.mark.parametrize("name", ["\n```\n# $Θ ≠ 0$", "<img src=x> [a](b) **c** `"])
def test_a_label_stays_text(name):
    view = check(encode(replaced(records("sharp"), ["model", "name"], name)))._repr_markdown_()
    assert view.split("\n")[:4] == ["```", f"Label: {name!r}", "```", ""]


def test_it_loads_nothing_of_the_producer():
    code = "import sys; sys.modules['stokes_producer'] = None; from stokes_checker import check\n"
    code += f"print('Theorem' in check({str(SHIPPED / 'euler.cert')!r})._repr_markdown_())"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"True"


def test_d_and_sigma():
    rossler, family = shipped("rossler"), check(small("family"))
    assert (rossler.d, rossler.sigma, family.d, family.sigma) == (arb("0.5"), 3, 1, 0)
    keys = {"alpha": 2, "c": 1, "d": "4/3", "f": "Z^3", "h": "Z^3/3", "digits": 2}
    for verdict in produce(**keys), produce(**keys, method="analytic"):
        with ctx.workprec(53):
            d, sigma = verdict.d, verdict.sigma
        assert abs(d - fmpq(4, 3)) < 1e-20 and abs(sigma - fmpq(1, 3)) < 1e-20
    with fails("its exponent is nu", AttributeError):
        _ = shipped("euler").d
    assert "sigma" in dir(rossler) and "sigma" not in dir(shipped("euler"))


def test_a_verdict_is_formatted_whole_and_still_serves_as_a_tuple():
    verdict = shipped("euler")
    assert "%s" % verdict == str(verdict) and "%r" % verdict == repr(verdict)  # noqa: UP031
    method, model, *_ = verdict
    assert (method, model) == verdict[:2] == (verdict.method, verdict.model) and len(verdict) == 6
    assert verdict._replace(sha256="")._asdict() == verdict._asdict() | {"sha256": ""}
    assert verdict == verdict._replace() and verdict[-2] is verdict.certificate
    for name in "method", "theta", "verified":
        with pytest.raises(AttributeError):
            setattr(verdict, name, None)
