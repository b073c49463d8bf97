"""The theorem in LaTeX."""

import re
import shutil
import subprocess
from functools import cache
from importlib.metadata import version

import pytest
from flint import fmpq

from stokes_checker import check
from stokes_checker.report.data import as_data
from stokes_checker.report.tex.mathematics import mathematics, number, symbols
from stokes_producer import produce
from stokes_producer.encoding import encode
from stokes_producer.output.latex import latex_report
from stokes_producer.output.tex import escape
from support import SHIPPED, records, replaced, run, shipped

NAME = "] } \\input{x} $a_b^2$ 50% & ~ #1 é α 中\n\n"


def named():
    return check(encode(replaced(records("sharp"), ["model", "name"], NAME)))


@cache
def greek():
    equations = {"θ": "y_1", "y_1": "y1", "y1": "mu - ω0*y_1 - θ^2/sqrt(2) + 1e-30*atan(θ)^3*2"}
    verdict = produce(equations=equations, parameters={"mu": 0, "ω0": 0.25, "d": 1}, digits=3)
    return check(verdict.certificate, nonzero=True, within=[-99, 99, "-1e9", "1e9"])


def test_a_system_has_greek_letters_its_definition_and_the_referee_s_command():
    text = latex_report("my.cert", greek(), digits=3)
    assert r"\theta'&{}=\mathit{y\_1}" in text and r"\mu - \omega_{0}\," in text and text.isascii()
    assert r"\omega_{0}=0.25" in text and r"^{3}\cdot 2" in text
    assert r"$\gamma$ for the usual $d$" in text and r"\gamma=1" in text
    assert "invariant curves" in text and text.count(r"\Theta\neq0") == 1
    assert f"stokes-cert}} {version('stokes-cert')}" in text and "stokes-check my.cert" in text
    assert text.index(r"\Theta=") < text.index(r"\end{theorem}") < text.index("No part of the")


@cache
def colliding():
    names = dict.fromkeys(["pi", "i", "Re", "Im", "arg", "exp", "rho", "Delta", "varphi", "s"], 1)
    equations = {"x": "y", "y": "z", "z": "-pi*y - x^2 + x*y"}
    return produce(equations=equations, parameters=names, digits=2)


def test_no_name_is_set_as_a_symbol_of_the_theorem():
    text = latex_report("my.cert", colliding())
    assert r"\mathit{pi}&{}=1" in text and text.count(r"\pi") == 1 and "circ" not in text
    assert r"$\arg_{1}\zeta=-\pi/2$" in text and r"\mathrm{Re}_{1}\,\psi" in text
    assert r"\rho_{1}&{}=" in latex_report("my.cert", colliding(), details=True)
    assert mathematics(("*", "pi", "x"), {}) == r"\pi\,x"


def test_a_varied_b_is_not_said_to_equal_itself():
    assert "b=b" not in latex_report("my.cert", shipped("family-b"))


def test_the_theorem_holds_the_model_the_enclosure_the_digest_and_the_command():
    text = run("check", "--latex", "--details", SHIPPED / "general.cert").stdout
    data = as_data(shipped("general"))
    assert all(bound in text for part in data["theta"].values() for bound in part)
    assert r"\alpha=\frac{3}{2}" in text and r"Z^{3} + X\,Z^{2}" in text
    assert data["sha256"] in text and "stokes-check general.cert" in text
    assert r"In particular, $\Theta\neq0$." in text and r"\rho^*=55.6875" in text


def test_the_short_form_says_where_the_definition_stands():
    text = run("check", "--latex", "--short", SHIPPED / "michelson.cert").stdout
    assert "limit" not in text and r"prints the definition of $\Theta$" in text
    assert "at $x=0$, $y=0$ and $z=0$." in text and "measured in $x$" in text
    assert r"\Theta=15.7214247134768502" in text and "rho" not in text
    assert "give both" in run("check", "--short", SHIPPED / "michelson.cert").stderr


def test_a_scalar_equation():
    lazutkin, kink, breather = (
        latex_report("a", shipped(x)) for x in ("lazutkin", "kink", "breather")
    )
    assert r"u(s+1) - 2\,u + u(s-1)=\exp(u)" in lazutkin and r"+ o(w^{2})" in lazutkin
    assert r"\omega&{}=-1118.8277" in lazutkin.partition(r"\Theta&")[2].partition(r"\]")[0]
    assert "u''/4" in kink and "u_{tt} - u_{ss}" in breather
    assert mathematics(("^", "x_1'", fmpq(2)), {"x_1": "x_{1}"}) == "(x_{1}')^{2}"


def test_a_family():
    text = run("check", "--latex", SHIPPED / "family-zero.cert", "--at", 10).stdout
    assert (
        text.count(r"$\Theta\neq0$ for every") == 2
        and r"$\Theta=0$ for some $a\in[20.01185" in text
    )
    assert "At $a=10$" in text and "whole range" not in text


def test_a_name_stays_text():
    bare = re.sub(r"\\text[a-z]+\{\}|\\[#$%&]|\\'\{e\}|\\ensuremath\{\\alpha\}", "", escape(NAME))
    assert not set(bare) & set("\\{}$%&#^_~\n") and latex_report("my.cert", named()).isascii()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("preamble", ["", r"\usepackage{amsthm}\newtheorem{theorem}{Theorem}"])
def test_it_compiles(preamble, tmp_path):
    verdicts = [named(), shipped("example2"), shipped("example1.paper"), shipped("family-zero")]
    verdicts += [*map(shipped, ("family-b", "lorenz84", "l3", "kdv5")), greek(), colliding()]
    verdicts += map(shipped, ("lazutkin", "quintic-map", "kink", "breather"))
    forms = {}, {"short": True, "details": True, "digits": 10}
    body = "\n".join(latex_report("a_b %.cert", x, **form) for x in verdicts for form in forms)
    source = (
        rf"\documentclass{{article}}{preamble}\begin{{document}}"
        + f"\n{body}\n"
        + r"\end{document}"
    )
    (tmp_path / "theorem.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "theorem.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0
    log = (tmp_path / "theorem.log").read_text(encoding="latin-1")
    assert log.count("Overfull") <= len(forms)  # only for the long label of `named`


def test_different_names_never_share_a_symbol():
    names = ["w", "w_", "w1", "w_1", "mu", "μ", "phi", "ϕ", "Theta", "ab", "a_b"]
    assert len({*symbols(names).values(), r"\Theta"}) == len(names) + 1
    assert symbols(["Z_"])["Z_"] != "Z" and number(fmpq(-(2**4000), 3)).startswith(r"-\frac{1318")
