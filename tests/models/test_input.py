"""Models as people type and save them."""

from decimal import Decimal
from fractions import Fraction

import pytest
from flint import fmpq, fmpz

from stokes_checker import InputError
from stokes_checker.report.data import model_data
from stokes_producer import read_model
from support import SHIPPED, fails

Z3, XYZ = (0, 0, 3, 0), (1, 1, 1, 0)
FILE = '# Modèle\nname = "mine"\nalpha = 0.1\nb = -2\nf = "Z^3/2 + 4*X*Y*Z"\n'


@pytest.mark.parametrize(
    ("texts", "terms"),
    [
        (["Z^3", "Z**3", "z^3", "Z³", "Z^{3}", " + Z Z*Z ", "$Z^(3)$", "--Z^3"], {Z3: 1}),
        (["2XYZ", "2 X Y Z", "2xyz", "2·X×Y*Z", r"2\cdot X\,YZ", "(X)(2Y)Z"], {XYZ: 2}),
        (["Z^3/6", "1/6*Z^3", r"\frac{1}{6}Z^{3}", r"\dfrac{Z^3}{6}", "Z^3/2/3"], {Z3: fmpq(1, 6)}),
        (
            ["1e-3*Z^3", "0.001Z^3", ".001 Z³", "10^-3 Z^3", "1E−3Z^3", "10⁻³Z³"],
            {Z3: fmpq(1, 1000)},
        ),
        (["−Z^3", "-Z^3", "(-Z)^3", "–Z^3", "Z^3 - 2Z^3", "Z^3*-1"], {Z3: -1}),
        (
            ["(X+Z)^3", r"\left(X+Z\right)^{3}", "[X+Z](X+Z)²"],
            {(3, 0, 0, 0): 1, (2, 0, 1, 0): 3, (1, 0, 2, 0): 3, Z3: 1},
        ),
        (["0", "Z - Z", "0*X"], {}),
    ],
)
def test_spellings(texts, terms):
    for text in texts:
        assert read_model(f=text).f == terms, text


@pytest.mark.parametrize(
    ("text", "column", "problem"),
    [
        ("1/2X*Z^2", 4, "ambiguous after /"),
        ("Z^3/2 X", 7, "ambiguous after /"),
        ("0,5*Z^3", 2, "comma"),
        ("Z3", 2, "a number here is ambiguous"),
        ("1 000 Z^3", 3, "a number here is ambiguous"),
        (r"2\frac{1}{2}Z^3", 2, "mixed number"),
        ("Z^3^2", 4, "power of a power"),
        ("Z^3 + W*Z^2", 7, "unknown symbol 'W'"),
        ("Z^3 + erf(Z)", 7, "unknown symbol 'erf'"),
        ("eval('os')", 1, "unknown symbol"),
        ("Z^3 + X*Y", 7, "a term of degree 2"),
        ("Z^3 + mu*Z", 7, "a term of degree 2"),
        ("x[1]*x[2]*x[3]", 2, "may be an index"),
        ("X(3)*X(3)*X(3)", 2, "may be an index"),
        ("X {-1}*Z^2", 3, "may be an index"),
        ("0.(3)*Z^5", 3, "repeating decimal or an uncertainty"),
        ("1.234(5)*Z^3", 6, "repeating decimal or an uncertainty"),
        ("1.2 (0.3)*Z^3", 5, "repeating decimal or an uncertainty"),
        ("Z⁰⁰⁰⁰⁰⁰⁰³⁰", 2, "past the limit of 24"),
        ("1" * 5000 + "*Z^3", 1, "too long"),
        ("sin Z", 1, "write sin(…)"),
        ("Z^3/0", 4, "division by zero"),
        ("Z^999999999", 3, "too large"),
        ("Z⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹", 2, "too large"),
        ("Z^25", 3, "past the limit of 24"),
        ("1e999999999*Z^3", 1, "too large"),
        ("(9^99)^99*Z^3", 8, "more than 512 bits"),
        ("(Z^3", 1, "not closed"),
        ("Z^3)", 4, "unexpected ')'"),
        ("Z^3 +", 6, "expected a number"),
        ("", 1, "expected a number"),
        ("(" * 99, 51, "nested too deeply"),
    ],
)
def test_a_message_points_at_the_spot(text, column, problem):
    with fails(f"f, column {column}: ", InputError) as refusal:
        read_model(f=text)
    first, _, caret = str(refusal.value).split("\n")
    assert problem in first and caret == " " * (min(column, 41) + 3) + "^"


@pytest.mark.parametrize(
    ("keys", "problem"),
    [
        ({"alpha": 0}, "alpha must not be 0"),
        ({"d": "-1", "vary": "b=0:1"}, "alpha and d must be positive"),
        ({"f": "Z^5/X"}, "f: not analytic there: a pole"),
        ({"f": "Z^-3"}, "a pole"),
        ({"f": "Z^3.5"}, "a branch point"),
        ({"f": "Z^X"}, "a branch point"),
        ({"f": "Z^3 + exp(Z)"}, "f: a term of degree 0"),
        ({"g": "sin(Z)"}, "g: a term of degree 1"),
        ({"h": "1 - cos(X + Y)"}, "h: a term of degree 2"),
        ({"f": "a*sin(Z)^3", "vary": "a=0:1"}, "column 3: not a polynomial"),
        ({"c": "Z"}, "c must be a number"),
        ({"b": "Z"}, "b must not depend"),
        ({"b": True}, "b must be a number or a string"),
        ({"beta": 1}, "unknown key 'beta'"),
        ({"alpha": 1, "α": 2}, "given twice"),
        ({"f": "(X+Y+Z+mu+1)^12*(X+Y+Z+mu+2)^12"}, "too large to multiply out"),
        ({"vary": "a=0:1", "alpha": "1+a"}, "not alpha, c, d or the Z^3 term of h"),
        ({"vary": "a=0:1", "h": "a*Z^3"}, "not alpha, c, d or the Z^3 term of h"),
        ({"vary": "c=0:1"}, "not alpha, c, d or the Z^3 term of h"),
        ({"vary": "a=0:1"}, "does not appear"),
        ({"vary": "a=1:1", "b": "a"}, "LO < HI"),
        ({"vary": "a=0..1"}, "NAME=LO:HI"),
        ({"vary": "a=0:1,p=0:1"}, "only one parameter"),
        ({"vary": "a,p=0:1"}, "only one parameter"),
        ({"b": 10**5000}, "too long"),
        ({"b": Fraction(1, 10**5000)}, "too long"),
        ({"vary": "X=0:1"}, "cannot be named"),
        ({"vary": "b=0:1", "b": 2}, "both given a value and varied"),
    ],
)
def test_bad_models(keys, problem):
    with fails(problem, InputError):
        read_model(keys)


def test_terms_in_mu_are_dropped_with_a_note():
    with pytest.warns(UserWarning, match=r"dropped from f.*2\*Z\^2\*mu, mu\^3"):
        assert read_model(f="Z^3 + 2mu*Z^2 + μ³").f == {Z3: 1}


@pytest.mark.parametrize(
    "data",
    [
        FILE.encode("utf-8-sig"),
        FILE.encode("utf-16"),
        FILE.encode("utf-16-le"),
        FILE.encode("utf-16-be"),
        FILE.encode("utf-32"),
        FILE.replace("\n", "\r\n").encode(),
        FILE.replace("\n", "\r").encode(),
        FILE.replace("alpha", "Alpha").replace("f =", "F =").encode(),
        FILE.replace("alpha", "α").encode(),
        FILE.replace("alpha", '"α"').encode(),
        FILE.replace("0.1", "1/10 # a tenth").replace("-2", "−2").encode(),
        FILE.replace('"mine"', "“mine”").encode(),
        FILE.replace("Z^3/2", r"\frac{1}{2}Z^{3}").replace("4*", r"4\cdot ").encode(),
        FILE.replace("Z^3/2", r"\\frac{1}{2}Z^{3}").encode(),
        FILE.replace("Z^3/2", r"\frac{1}{2}Z^{3}").replace('"', "'").encode(),
    ],
    ids=range(15),
)
def test_files_as_they_are_saved(data, tmp_path):
    (path := tmp_path / "model.toml").write_bytes(data)
    model = read_model(path)
    assert (model.name, model.alpha, model.b) == ("mine", fmpq(1, 10), {(0, 0, 0, 0): -2})
    assert model.f == {Z3: fmpq(1, 2), XYZ: 4}


@pytest.mark.parametrize(
    ("data", "problem"),
    [
        (FILE.encode("cp1252"), "line 1 is not Unicode"),
        (b"alpha = 0,5", "alpha, column 2: a comma"),
        (b"alpha = nan", "unknown symbol 'nan'"),
        (b'f = "Z^3"\nf = "Z^4"', "line 2"),
        (b'[model]\nf = "Z^3"', "unknown key 'model'"),
        (b"f = [1]", "not list"),
        (b"", "sets nothing"),
        (b"b = " + b"1" * 5000, "b, column 1: this number is too long"),
        ((SHIPPED / "general.cert").read_bytes(), "this is a certificate, not a model"),
    ],
    ids=range(9),
)
def test_bad_files(data, problem, tmp_path):
    (path := tmp_path / "model.toml").write_bytes(data)
    with fails(problem, InputError):
        read_model(path)


def test_keywords_override_and_b_can_be_varied():
    model = read_model({"f": "Z^3", "b": 2, "c": 5}, c=0.1, vary="b=-1/2:1")
    assert (model.c, model.b, model.vary) == (fmpq(1, 10), {(0, 0, 0, 1): 1}, ("b", fmpq(-1, 2), 1))


def test_the_model_that_the_checker_prints_reads_back():
    model = read_model(b="1 - k^2", f="(k*X - Y/3 + Z)^4", g="-Z^3", alpha="7/3", vary="k=-1/3:2")
    assert read_model(model_data(model)) == model


def test_a_long_superscript_is_read_whole():
    assert read_model(f="Z⁰⁰⁰⁰⁰⁰⁰⁰³").f == {Z3: 1}


@pytest.mark.parametrize(
    ("text", "value"), [("1_0.5", "21/2"), ("0x10", 16), ("1_000", 1000), ("0b11", 3)]
)
@pytest.mark.parametrize("line", ["c = {}", 'c = "{}"', "α = 2\nc = {}"])
def test_a_number_is_the_same_with_and_without_quotes(line, text, value, tmp_path):
    (path := tmp_path / "model.toml").write_text(line.format(text), encoding="utf-8")
    assert read_model(path).c == fmpq(value)


@pytest.mark.parametrize("value", [fmpq(3, 2), Fraction(3, 2), Decimal("1.5"), 1.5])
def test_python_s_numbers(value):
    assert read_model(c=value, d=fmpz(2))[3:5] == (fmpq(3, 2), 2)


def test_latex_on_any_line_of_a_string(tmp_path):
    text = 'name = "a\\tb"\nf = """Z^3\n + \\frac{1}{2}X\\times Y \\\n \\cdot Z"""  # "\\frac\n'
    (path := tmp_path / "model.toml").write_text(text, encoding="utf-8")
    assert read_model(path).f == {Z3: 1, XYZ: fmpq(1, 2)} and read_model(path).name == "a\tb"


def test_parameters_and_definitions_keep_a_normal_form_polynomial():
    tables = {"parameters": {"k": "1/2", "m": "4k"}, "let": {"u": "k*Z"}, "f": "8u^3 + m*XYZ"}
    assert read_model(tables).f == {Z3: 1, XYZ: 2} and read_model(tables, set={"k": 1}).f[Z3] == 8
    assert read_model(f="Z^3", set={"c": 2}).c == 2
    with fails("b is also a key of the normal form", InputError):
        read_model(f="b*Z^3", parameters={"b": 2})


@pytest.mark.parametrize("key", ["α", "H", "along", "solve"])
def test_a_key_that_has_slipped_into_a_table(key):
    with fails("put it above the first table", InputError):
        read_model(f="Z^3", parameters={key: 2})


def test_no_value_is_dropped_in_silence():
    with pytest.warns(UserWarning, match="k is defined, but not used"):
        read_model(f="Z^3", parameters={"k": 2})
    with fails("a is both set and varied", InputError):
        read_model(f="a*Z^3", parameters={"a": 1}, vary="a=0:1", set={"a": 7})
