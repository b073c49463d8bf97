"""Output stays readable in a legacy code page."""

import ast
import io
import os
import re
import sys
from functools import cache

import pytest

from stokes_checker import check
from stokes_checker.report.terminal.console import say, text_report
from stokes_checker.report.terminal.messages import legible
from stokes_checker.report.terminal.spelling import Speller
from stokes_checker.report.terminal.text import as_text
from stokes_producer import produce, read_model
from stokes_producer.cli import app
from stokes_producer.encoding import encode
from stokes_producer.examples import examples
from support import ROOT, SHIPPED, records, replaced, run, shipped

CODE_PAGES = "ascii", "cp1252", "cp437", "latin-1", "cp932", "cp1253"
ESCAPE = r"\\(x[0-9a-f]{2}|u[0-9a-f]{4})"


@pytest.fixture
def printed(monkeypatch):
    """What a function prints on a stream with an encoding."""

    def capture(encoding, function):
        stream = io.TextIOWrapper(io.BytesIO(), encoding, newline="\n")
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", stream)
            patch.setenv("COLUMNS", "80")
            function()
        stream.flush()
        return stream.buffer.getvalue()

    return capture


def command(*words):
    return lambda: app(list(words), prog_name="stokes", standalone_mode=False)


@cache
def of_each_kind():
    scalar = produce(equation="u(s+1) - 2*u + u(s-1) = exp(u)", digits=3)
    return [*map(shipped, ["general", "rossler", "euler"]), scalar]


@pytest.mark.parametrize(
    ("text", "spelled"),
    [
        ("Θ ≠ 0", "Theta != 0"),
        ("exp(iαs) (x⁺ − x⁻)", "exp(i alpha s) (x^+ - x^-)"),
        ("δ⁻² f(δx) + Z² + …", "delta^(-2) f(delta x) + Z^2 + ..."),
        ("s → −i∞", "s -> -i infinity"),
        ("απ/(2δ)", "alpha pi/(2 delta)"),
        ("±iα₁s, κ₀, M₀, ρ_min", "+/-i alpha_1 s, kappa_0, M_0, rho_min"),
        ("Δφ ∈ x²y, Δϕ", "Delta phi in x^2 y, Delta varphi"),
        ("Hénon's √w", "Henon's sqrt w"),
    ],
)
def test_spellings(text, spelled):
    assert Speller("ascii")(text) == spelled and Speller("utf-8")(text) == text


def test_a_code_page_keeps_what_it_has_in_one_column():
    text = "Θ ≠ ±δ⁻² Z²"
    assert Speller("cp1252")(text) == "Theta != ±delta^(-2) Z²"
    assert Speller("cp437")(text) == "Θ != ±δ^(-2) Z²"
    assert Speller("cp932")(text) == "Theta != +/-delta^(-2) Z^2"


@pytest.mark.parametrize("encoding", CODE_PAGES)
def test_a_theorem_of_each_kind(encoding, printed, monkeypatch):
    for verdict in of_each_kind():
        data = printed(encoding, lambda x=verdict: say(text_report("my.cert", x, 10, True)))
        text = data.decode(encoding)
        assert re.search(r"(Theta|Θ) != 0 is proved\.$", text) and "\\" not in text
        assert max(map(len, data.splitlines())) <= 80
        monkeypatch.setenv("COLUMNS", "44")
        assert max(map(len, as_text(verdict, 5, True, encoding).splitlines()[3:])) <= 44
        numbers = r"\d+\.\d+"
        assert re.findall(numbers, text) == re.findall(numbers, as_text(verdict, 10, True))


def test_a_name_is_not_taken_for_a_symbol():
    names = {"Theta": 1, "alpha": 2, "α": 3, "pi": 4, "Δx": 5, "Delta_x": 6, "βγ": 7}
    model = {"inner": {"aμ": f"-i*aμ + w*({' + '.join(names)})"}, "parameters": names}
    text = " ".join(as_text(produce(model, digits=3), encoding="ascii").split())
    assert "A backslash marks a Greek letter" in text and "d a_mu/ds = -i*a_mu" in text
    assert r"(Theta + alpha + \alpha + pi + \Delta{}x + Delta_x + beta_gamma)" in text
    assert r"arg s = -\pi/2" in text and r"Result: \Theta = " in text
    assert text.count(" Theta = ") == 1 and text.endswith(r" \Theta != 0 is proved.")


def test_a_label_and_a_path_are_not_spelled(printed):
    verdict = check(encode(replaced(records("sharp"), ["model", "name"], "é Θ ≠ 0 " * 9)))
    lines = printed("cp1252", lambda: say(text_report("α", verdict))).decode("cp1252").split("\n")
    assert lines[0] == r"\u03b1: verified"
    assert lines[1] == r"Label: 'é \u0398 \u2260 0 é \u0398 \u22…"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("cannot set 'ν'; the names are nu, x'", r"cannot set '\u03bd'; the names are nu, x'"),
        ("α.svg: written", r"\u03b1.svg: written"),
        ("    Theta = 1\n    Δx = 2\nΘ", "    Theta = 1\n    Delta_x = 2\n\\Theta"),
        ("α is --alpha, and π is pi", "alpha is --alpha, and pi is pi"),
        ("f:\n  α² − q\n       ^", "f:\n  alpha^2 - q\n            ^"),
        ("f:\n  α +\n     ^", "f:\n  alpha +\n         ^"),
        ("a\xa0\udcff", r"a\xa0\udcff"),
    ],
)
def test_messages(text, shown):
    assert legible(text, "ascii") == shown


def test_a_line_does_not_outgrow_the_terminal():
    assert legible("  α ≠ β, and γ ≠ δ", "ascii", 20) == "  alpha != beta, and\n    gamma != delta"


def test_every_message_in_the_source_can_be_spelled():
    texts = []
    for path in [*ROOT.glob("checker/**/*.py"), *ROOT.glob("producer/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and re.match(
                r"require|note|refuse|at$|\w+Error", getattr(node.func, "id", "")
            ):
                texts += [x.value for x in ast.walk(node) if isinstance(x, ast.Constant)]
    symbols = {c for text in texts if isinstance(text, str) for c in text if not c.isascii()}
    assert len(symbols) > 20
    assert [c for c in sorted(symbols) if re.search(ESCAPE, Speller("ascii")(c))] == []


@pytest.mark.parametrize("name", ["", "check", "point", "produce", "splitting"])
def test_help_pages(name, printed):
    page = printed("cp1252", command(*name.split(), "--help")).decode("cp1252")
    assert "Theta" in page and "\\" not in page and max(map(len, page.splitlines())) <= 80


@pytest.mark.parametrize("encoding", CODE_PAGES)
def test_an_example_reads_back(encoding, printed, tmp_path):
    for name, text in examples().items():
        data = printed(encoding, lambda x=text: say(x.rstrip("\n")))
        assert data.isascii() and data.count(b"\n") == text.count("\n")
        lines = zip(data.decode().splitlines(), text.splitlines(), strict=True)
        assert all(x == y or x[0] == y[0] == "#" for x, y in lines)
        if name == "henon":
            (path := tmp_path / "henon.toml").write_bytes(data)
            assert read_model(path).name == name


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["splitting", SHIPPED / "general.cert", "--delta", 1], "note: delta = 1 is not small"),
        (["point", SHIPPED / "euler.toml"], "rotation at the rate -i alpha."),
        (["examples"], "whose series is in sqrt w"),
    ],
)
def test_other_commands(words, expected):
    result = run(*words, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    text = result.stdout + result.stderr
    assert expected in text and not re.search(ESCAPE, text)
