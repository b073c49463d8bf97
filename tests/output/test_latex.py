"""The theorem in LaTeX."""

import re
import shutil
import subprocess

import pytest

from stokes_checker import check
from stokes_checker.report.data import as_data
from stokes_producer.encoding import encode
from stokes_producer.output.latex import latex_report
from stokes_producer.output.tex import escape
from support import SHIPPED, records, replaced, run, shipped

NAME = "] } \\input{x} $a_b^2$ 50% & ~ #1 é α 中\n\n"


def named():
    return check(encode(replaced(records("sharp"), ["model", "name"], NAME)))


def test_the_theorem_holds_the_model_the_enclosure_the_digest_and_the_command():
    text = run("check", "--latex", SHIPPED / "general.cert").stdout.replace(r"\allowbreak{}", "")
    data = as_data(shipped("general"))
    assert all(bound in text for part in data["theta"].values() for bound in part)
    assert r"$\alpha=\frac{3}{2}$" in text and r"Z^{3} + X\,Z^{2}" in text
    assert data["sha256"] in text and "stokes-check general.cert" in text
    assert r"In particular, $\Theta\neq0$." in text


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
    body = "\n".join(latex_report("a_b %.cert", verdict) for verdict in verdicts)
    source = (
        rf"\documentclass{{article}}{preamble}\begin{{document}}"
        + f"\n{body}\n"
        + r"\end{document}"
    )
    (tmp_path / "theorem.tex").write_text(source)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "theorem.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0
