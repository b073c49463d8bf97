"""Models that are given as SymPy expressions."""

import random
import re
import subprocess
import sys

import pytest
import sympy as sp
from flint import fmpq
from sympy import E, I, Rational, pi

from stokes_checker import InputError, check, limits
from stokes_checker.problems.systems.field.point import field
from stokes_checker.problems.systems.values import bind
from stokes_checker.report.data import model_data
from stokes_producer import produce, read_model
from support import ROOT, close, closed_form, fails, gallery_theta, number

x, y, z, a, g, p, s, v, w, X, Y, Z = sp.symbols("x y z a g p s v w X Y Z")


def with_first(expression, **keys):
    return read_model(equations={x: expression, y: z, z: -y}, **keys)


def value_at_the_point(model):
    return field(model, bind(model, []))[0].ball()


def test_michelson():
    assert produce(equations={x: y, y: z, z: -y - x**2 / 2}, digits=8).theta.overlaps(
        gallery_theta("michelson")
    )


def test_every_key_takes_symbols():
    keys = {"parameters": {g: 1, a: sp.sqrt(2)}, "let": {p: sp.sin(x)}, "point": {x: pi / 2}}
    equations = {x: y, y: z, z: -a * y + g - p}
    typed = read_model(
        equations={"x": "y", "y": "z", "z": "-a*y + g - p"},
        parameters={"g": "1/2", "a": "sqrt(2)"},
        let={"p": "sin(x)"},
        point={"x": "pi/2"},
        solve="g",
        along="y",
    )
    for solve in g, [g], {g}:
        options = {"solve": solve, "along": y, "set": {g: Rational(1, 2)}}
        assert read_model(equations=equations, **keys, **options) == typed
    assert read_model({"equations": equations, **keys}, **options) == typed
    found = produce(typed, digits=2, note=None).certificate
    assert check(found, point={x: (Rational(157, 100), sp.Integer(2))}).verified


def test_values_for_a_map_string_keep_its_names():
    model = read_model("par:a,g;var:x,y,z;fun:y,z,a*x+g;", parameters={a: E, g: a / 3})
    assert model_data(model)["parameters"] == {"a": "exp(1)", "g": "a/3"}


def test_an_inner_equation():
    model = read_model(inner={y: -I * a * y + 1 / s, s * v: y / s**2, s * p: w}, parameters={a: -I})
    assert model_data(model)["inner"] == {"y": "-i*a*y + w", "s*v": "y*w^2", "s*p": "w"}
    assert read_model(inner={y: a}, parameters={a: 1}, set={a: I}).parameters == {"a": "i"}


def test_a_normal_form_stays_polynomial():
    model = read_model(alpha=Rational(3, 2), c=sp.Float(0.1), f=(X + 2 * Z) ** 2 * Z / 4)
    assert model == read_model(alpha="3/2", c="0.1", f="X^2 Z/4 + X Z^2 + Z^3")
    assert read_model(f=sp.sin(Z) - Z).kind == "vector field"
    family = produce(b=0, f=Z**3 + a * Z**5, vary="a=0:2", digits=3).certificate
    assert check(family, at=Rational(1, 3)).theta.contains(closed_form({3: 1, 5: fmpq(1, 3)}))


@pytest.mark.parametrize(
    ("expression", "printed"),
    [
        (-(x**2) / 2 - y, "-x^2/2 - y"),
        (2 * x / (3 * y**2) - Rational(1, 3), "2*x/(3*y^2) - 1/3"),
        (1 / sp.sqrt(1 + x) + y ** Rational(-2, 3), "1/sqrt(x + 1) + 1/y^(2/3)"),
        (E * pi * sp.exp(-x), "exp(1)*pi*exp(-x)"),
        (2**-x + (-2) ** y, "(-2)^y + 2^(-x)"),
        (0.1 * x - 2.0 * y**2.0 + 1e-30, "0.1*x - 2*y^2 + 1e-30"),
        (sp.Float("1e-400") * x + sp.Float("0.1", 50) * y, "1e-400*x + 0.1*y"),
        (sp.Add(x, x, evaluate=False), "x + x"),
        (sp.Symbol("x", positive=True), "x"),
    ],
    ids=str,
)
def test_the_printed_model_reads_back(expression, printed):
    model = with_first(expression, note=None)
    assert model_data(model)["equations"]["x"] == printed and model == with_first(printed)


def test_random_expressions_have_the_value_that_sympy_gives_them():
    rng = random.Random(0)
    point = {x: Rational(1, 3), y: Rational(-2, 7), z: Rational(5, 4)}
    unary = [sp.sin, sp.cos, sp.tanh, sp.atan, sp.exp, sp.sinh, sp.cosh, lambda u: sp.tan(u / 99)]
    unary += [lambda u: sp.log(2 + u**2), lambda u: (1 + u**2) ** Rational(rng.randint(-3, 3), 2)]
    binary = [sp.Add, sp.Mul, lambda u, v: u - v, lambda u, v: u / (1 + v**2)]

    def tree(depth):
        if depth == 0:
            return rng.choice([x, y, z, x, y, pi / 4, E / 3, Rational(rng.randint(-5, 5), 3)])
        if rng.random() < 0.3:
            return rng.choice(unary)(tree(depth - 1))
        return rng.choice(binary)(tree(depth - 1), tree(depth - 1))

    for _ in range(60):
        expression = tree(3)
        value = number(value_at_the_point(with_first(expression, point=point)))
        assert close(value, complex(expression.evalf(20, subs=point, chop=True)), 1e-13), expression


def test_a_symbol_is_never_taken_for_a_constant_or_a_function():
    own = {sp.Symbol(name): n for n, name in enumerate(["pi", "E", "I", "exp"], 5)}
    model = with_first(sum(own) + pi + 2 * E, parameters=own, point={})
    assert close(value_at_the_point(model), 26 + 3.141592653589793 + 2 * 2.718281828459045)
    with fails("I is not real", InputError):
        with_first(I * x, parameters={"i": 1})


def test_a_long_float_gets_the_warning():
    notes = []
    with_first(x * (1 / 3), note=notes.append)
    assert len(notes) == 1 and notes[0].startswith("x: the float 0.3333333333333333 means exactly")


def test_a_shared_subexpression_counts_each_time_it_is_met(monkeypatch):
    monkeypatch.setattr(limits, "TREE_NODES", 100)
    expression = x
    for _ in range(40):
        expression = sp.Add(expression, expression, evaluate=False)
    with fails("the number of nodes in the expression is 1001", InputError):
        with_first(expression)


def nested(times):
    expression = x
    for _ in range(times):
        expression = sp.sin(expression, evaluate=False)
    return expression


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: y + sp.besselj(0, x), "x: SymPy's 'besselj' is not supported; the functions are"),
        (lambda: sp.Abs(x), "'Abs' is not supported"),
        (lambda: sp.Function("sin")(x), "'sin' is an undefined function"),
        (lambda: sp.Derivative(x**2, x), "'Derivative' is not supported"),
        (lambda: sp.Eq(x, y), "'Equality' is not supported"),
        (lambda: sp.Poly(x**2), "'Poly' is not supported"),
        (lambda: x * sp.EulerGamma, "'EulerGamma' is not supported"),
        (lambda: x + sp.oo, "'oo' is not supported"),
        (lambda: sp.Symbol("x + y"), "'x + y' cannot be a name"),
        (lambda: sp.Dummy("y"), "'_y' cannot be a name, since it is a Dummy: use Symbol('y')"),
        (lambda: sp.Symbol("pi"), "x: unknown symbol 'pi'; the names here are x, y, z"),
        (lambda: x * 2**5000, "a number's size in bits"),
        (lambda: nested(120), "the depth of an expression"),
        (lambda: nested(2000), "nested too deeply"),
    ],
)
def test_bad_expressions(make, reason):
    with fails(reason, InputError):
        with_first(make())


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"f": sp.Symbol("XYZ")}, "f: unknown symbol 'XYZ'"),
        ({"f": E * Z**3, "parameters": {E: 2}}, "SymPy's 'E' is a number; a name must be a Symbol"),
        ({"f": Z**2}, "f: a term of degree 2"),
        ({"f": Z**3, "along": X + Y}, "along cannot be a SymPy expression"),
        ({"equations": {x: y, "x": z, z: x}}, "a name is given twice in equations"),
        ({"equations": {x + y: y, y: z, z: x}}, "is no left side"),
    ],
)
def test_bad_models(keys, reason):
    with fails(reason, InputError):
        read_model(keys)


def test_the_example_in_the_manual(capsys):
    page = (ROOT / "docs" / "models.md").read_text(encoding="utf-8")
    (code,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    exec(code, {})
    assert capsys.readouterr().out.count("Θ ≠ 0 is proved") == 2


def test_sympy_is_not_needed():
    code = "import sys, stokes_producer; sys.modules['sympy'] = None\n"
    code += "print(stokes_producer.read_model(f='Z^3', c=0.5).c)"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"1/2"
