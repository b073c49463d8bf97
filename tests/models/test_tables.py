"""Vector fields and inner equations in TOML and in Python."""

import pytest
from flint import fmpq

from stokes_checker import InputError
from stokes_checker.report.data import model_data
from stokes_producer import read_model
from support import GALLERY, fails

REST = {"y": "z", "z": "-y - x^2"}


def first(text, **tables):
    return model_data(read_model(equations={"x": text} | REST, **tables))["equations"]["x"]


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("2x y²/3 − −z", "2*x*y^2/3 + z"),
        ("-x^2 - (y - z) + 1/4*x", "-x^2 - (y - z) + 1/4*x"),
        ("x/(y*z) + x/y*z + x*(y/z) + (x*y)*z", "x/(y*z) + x/y*z + x*(y/z) + (x*y)*z"),
        (
            "(x^2)^3 + x^(2^3) + x^-2 + (-x)^2 + (1/2)^x",
            "(x^2)^3 + x^(2^3) + x^(-2) + (-x)^2 + (1/2)^x",
        ),
        (
            r"\frac{\sin(x)}{\sqrt{2}} + π ln(y) + 0.250 + 1e-200",
            "sin(x)/sqrt(2) + pi*log(y) + 0.25 + 1e-200",
        ),
        ("x(y + z) + 2(x + 1)", "x*(y + z) + 2*(x + 1)"),
    ],
)
def test_an_equation_is_printed_as_it_was_meant(text, printed):
    assert first(text) == printed == first(printed)


def test_a_name_that_the_model_defines_wins():
    names = dict.fromkeys(("i", "e", "gamma", "lambda", "pi", "exp", "μ", "X"), 2)
    assert first("i*e*gamma*lambda*pi*exp*µ*X", parameters=names) == "i*e*gamma*lambda*pi*exp*μ*X"


def test_a_file_with_greek_keys_and_left_sides(tmp_path):
    text = "solve = σ\n[equations]\nx' = σ*y\ndy/dt = z\nz = -y - x^2\n[parameters]\nσ = 1/3\n"
    (path := tmp_path / "my.toml").write_text(text, encoding="utf-8")
    model = read_model(path)
    assert list(model.equations) == ["x", "y", "z"] and model.guesses == {"σ": fmpq(1, 3)}


def test_which_values_are_exact():
    equations, a = {"x": "a*y"} | REST, {"a": 1}
    assert read_model(equations=equations, parameters=a).unknowns == ["x", "y", "z"]
    assert read_model(equations=equations, parameters=a, point={"y": "2a"}).point["x"] == 0
    assert read_model(equations=equations, parameters=a, set={"y": 1}).point == {
        "x": 0,
        "y": 1,
        "z": 0,
    }
    freed = read_model(equations=equations, parameters=a, point={"y": 2}, set={"a": 3}, solve=["a"])
    assert freed.unknowns == ["a", "x", "y", "z"] and freed.guesses == {
        "a": 3,
        "x": 0,
        "y": 2,
        "z": 0,
    }


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("1/s + y/s^2 + s^-3", "w + y*w^2 + w^3"),
        ("y/(2s) + 1/(s*(1 + y))^2 + (1/s)^2", "y*w/2 + w^2/(1 + y)^2 + w^2"),
    ],
)
def test_divisions_by_s_are_products_with_w(text, printed):
    assert model_data(read_model(inner={"y": text}))["inner"] == {"y": printed}


@pytest.mark.parametrize("name", GALLERY)
def test_the_printed_model_reads_back(name):
    keys = {key: value for key, value in GALLERY[name]["model"].items() if key != "solve"}
    assert read_model(model_data(read_model(keys))) == read_model(keys)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("x[1]", "may be an index"),
        ("x(3)", "may be an index"),
        ("x[y + 1]", "may be an index"),
        ("a(x)", "a is no function"),
        ("u(x + y)", "u is no function"),
        ("0.(3)*y", "repeating decimal"),
        ("xy", "for a product write x*y"),
        ("i*y", "no complex constant"),
        ("e^x", "write exp(x)"),
        ("abs(x)", "not analytic"),
        ("y + t", "must not depend on time"),
        ("Y", "the names here are x, y, z, a, u"),
        ("sin(x, y)", "a comma"),
        ("+".join("x" * 30000), "the number of nodes"),
        ("x" + "/2" * 200, "the depth of an expression"),
    ],
    ids=lambda x: x[:20],
)
def test_bad_expressions(text, reason):
    with fails(reason, InputError):
        first(text, parameters={"a": 1}, let={"u": "x"})


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"equations": REST | {"z": "y"}}, "three variables, not 2"),
        ({"equations": "x"}, "must be a table"),
        ({"equations": {"x y": 1}}, "is no left side"),
        ({"equations": {"Θ": 1, "y": 1, "z": 1}}, "cannot be a name"),
        ({"parameters": {"x": 1}}, "x is defined twice"),
        ({"parameters": {"a": "x"}}, "unknown symbol 'x'"),
        ({"parameters": {"a": "b", "b": "a"}}, "circular"),
        ({"parameters": {"along": "y"}}, "put it above the first table"),
        ({"point": {"solve": ["a"]}}, "put solve above the first table"),
        ({"point": {"q": 1}}, "no coordinate"),
        (
            {"let": {"u": "v", "v": "x"}, "equations": {"x": "u"} | REST},
            "u uses v, which has no value",
        ),
        ({"parameters": {"a": 1}, "solve": "a"}, "cannot solve for a"),
        ({"along": "q"}, "along must be one of the variables"),
        ({"f": "Z^3"}, "f does not go with"),
        ({"vary": "a=0:1"}, "only a polynomial normal form can be varied"),
        ({"inner": {"y": "y"}}, "inner does not go with"),
    ],
)
def test_bad_fields(keys, reason):
    with fails(reason, InputError):
        read_model({"equations": {"x": "y"} | REST} | keys)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"inner": {"y": "s*y"}}, "s may only divide"),
        ({"inner": {"y": "1/(s + 1)"}}, "s may only divide"),
        ({"inner": {"w": "w"}}, "w is reserved"),
        ({"inner": {"s*v": "v"}}, "needs a fast unknown"),
        ({"inner": {f"y{n}": "w" for n in range(17)}}, "the number of unknowns is 17"),
        ({"inner": {"y": "y", "s*v": "v", "s dv/ds": "v"}}, "v is defined twice"),
        ({"inner": {"s*v": "v", "y": "y"}}, "list a fast one first"),
        ({"inner": {"y": "a"}, "parameters": {"a": 1}, "solve": "a"}, "has no point"),
        ({"f": "Z^3", "solve": "a"}, "has its point at the origin"),
    ],
)
def test_bad_inner_equations_and_normal_forms(keys, reason):
    with fails(reason, InputError):
        read_model(keys)


def test_a_number_that_could_be_a_product_with_e():
    assert first("1e-3*x + 2.0e-3*y", parameters={"e": "2e-3"}) == "0.001*x + 0.002*y"
    with fails("ambiguous, as e is a name; write 2.0e-3", InputError):
        first("2e-3*x", parameters={"e": 5})
