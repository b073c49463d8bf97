"""SymPy as people write it: equations with derivatives, names in LaTeX, and scalar equations."""

import itertools

import pytest
import sympy as sp
from flint import acb, arb
from sympy import Derivative, Eq, I, Matrix, Rational, Subs, Symbol, cos, exp, log, sin, sqrt

from borel_support import EQUATIONS
from stokes_checker import InputError, check
from stokes_checker.report.formulas import formula
from stokes_producer import produce, read_model
from stokes_producer.models.keywords import settled
from support import fails

s, t, w, a, q, eps = sp.symbols("s t w a q eps")
x, y, z, u, v = sp.symbols("x y z u v", cls=sp.Function)
MICHELSON = {"x": "y", "y": "z", "z": "-x^2/2 - y"}
STATE, RATES = Matrix([x(t), y(t), z(t)]), Matrix([y(t), z(t), -y(t) - x(t) ** 2 / 2])
ROWS = [Eq(left, right) for left, right in zip(STATE.diff(t), RATES, strict=True)]


def with_first(right, **keys):
    return read_model(equations=[Eq(x(t).diff(t), right), *ROWS[1:]], **keys)


@pytest.mark.parametrize(
    "equations",
    [
        ROWS,
        tuple(ROWS),
        Eq(STATE.diff(t), RATES),
        dict(zip(STATE.diff(t), RATES, strict=True)),
        dict(zip(STATE, RATES, strict=True)),
        [row.subs(t, Symbol(r"\tau", real=True)) for row in ROWS],
    ],
    ids=["list", "tuple", "matrices", "derivatives", "functions", "tau"],
)
def test_a_field_with_derivatives(equations):
    assert read_model(equations=equations) == read_model(equations=MICHELSON)
    assert read_model({"equations": equations}) == read_model(equations=MICHELSON)


def test_the_other_keys_take_functions():
    model = with_first(q, let={q: y(t)}, point={x(t): 1}, along=y(t), set={z(t): 2})
    keys = {"let": {"q": "y"}, "point": {"x": 1, "z": 2}, "along": "y"}
    assert model == read_model(equations=MICHELSON | {"x": "q"}, **keys)


def test_an_inner_equation_with_derivatives():
    rows = [Eq(y(s).diff(s), -I * y(s) + v(s) / s), Eq(s * v(s).diff(s), 2 * v(s) + 1 / s)]
    typed = read_model(inner={"y": "-i*y + v/s", "s*v": "2*v + 1/s"})
    assert read_model(inner=rows) == read_model(inner=dict(row.args for row in rows)) == typed


@pytest.mark.parametrize(
    ("first", "reason"),
    [
        (Eq(x(t).diff(t, 2), y(t)), "must be one first derivative"),
        (Eq(2 * x(t).diff(t), y(t)), "must be one first derivative"),
        (Eq(x(t).diff(t) - y(t), 0), "must be one first derivative"),
        (Eq(Derivative(x(t), a), y(t)), "must be one first derivative"),
        (Eq(Derivative(x(2 * t), t), y(t)), "must be one first derivative"),
        (Eq(x(t, a).diff(t), y(t)), "must be one first derivative"),
        (Eq(s * x(t).diff(t), y(t)), "'s*x' is no left side"),
        (Eq(x(t), y(t)), "'x(t)' is no derivative"),
        (x(t).diff(t) - y(t), "is no equation; write each as Eq("),
        (x(t).diff(t) == y(t), "'False' is no equation"),
        (Eq(x(a).diff(a), y(a)), "in two variables, a and t"),
        (Eq(x(t).diff(t), y(t - 1)), "'y(t - 1)' must have the one argument t"),
        (Eq(x(t).diff(t), y(t).diff(t)), "solve the equations for their first derivatives"),
        (Eq(x(t).diff(t), v(t)), "unknown symbol 'v'"),
        (ROWS[1], "a name is given twice in equations"),
    ],
    ids=str,
)
def test_bad_rows(first, reason):
    with fails(reason, InputError):
        read_model(equations=[first, *ROWS[1:]])


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"equations": RATES}, "dict(zip([x, y, z], F))"),
        ({"equations": set(ROWS)}, "give a list, not a set"),
        ({"equations": {"equation": Eq(a, q)}}, "'Equality' is not supported"),
        ({"f": Matrix([a])}, "f: a Matrix is no formula"),
        ({"inner": ROWS}, "the variable of an inner equation is s, not t"),
        ({"inner": [Eq(y(s).diff(s), y(s + 1))]}, "a recurrence is a scalar equation"),
        ({"equations": ROWS, "point": {x(0): 1}}, "'x(0)' cannot be a name"),
    ],
)
def test_bad_systems(keys, reason):
    with fails(reason, InputError):
        read_model(**keys)


def test_a_rapid_forcing_is_led_to_scalar_equations(tmp_path):
    advice, parameters = "for a rapid forcing such as sin(t/eps), give its inner", {"eps": "0.1"}
    file = tmp_path / "forced.toml"
    file.write_text('[equations]\nx = "y + sin(t/eps)"\ny = "z"\nz = "x"\n[parameters]\neps = 0.1')
    with fails(advice, InputError):
        read_model(file)
    with fails(advice, InputError):
        read_model(equations=MICHELSON | {"x": sin(t / eps)}, parameters=parameters)
    with fails(advice, InputError):
        with_first(sin(t / eps), parameters=parameters | {"t": 1})  # The time is no parameter.
    with fails(advice, InputError):
        rows = [Eq(x(t).diff(t), sin(t / eps)), *ROWS[1:]]
        read_model(equations=[row.subs(t, q) for row in rows], parameters=parameters)


def test_names_in_latex():
    mu, x1, k = Symbol(r"\mu"), Symbol("x_{1}"), Symbol(r"k_{\mathrm{on}}")
    x2, x3 = Symbol(r"x_{\alpha}"), sp.IndexedBase("x")[3]
    typed = read_model(
        equations={"x_1": "x_alpha", "x_alpha": "x_3", "x_3": "mu - k_on*x_alpha - x_1^2/2"},
        parameters={"mu": 0, "k_on": 1},
        point={"x_1": 0},
        solve="mu",
        along="x_alpha",
    )
    equations = {x1: x2, x2: x3, x3: mu - k * x2 - x1**2 / 2}
    symbols = {"parameters": {mu: 0, k: 2}, "point": {x1: 0}, "set": {k: 1}, "along": x2}
    texts = {"parameters": {r"\mu": 0, "k_on": 1}, "point": {"x_{1}": 0}, "along": r"x_{\alpha}"}
    for keys, solve in (symbols, [mu]), (symbols, Matrix([mu])), (texts, r"\mu"), (texts, [r"\mu"]):
        model = read_model(equations=equations, solve=solve, **keys)
        assert model == typed
    found = produce(typed, digits=2, method="contour", note=None).certificate
    ranges = check(found, point={mu: (-1, 1), x1: (-1, 1), x3: (-1, 1)}).conditions.point
    assert list(ranges) == ["mu", "x_1", "x_3"]
    with fails("'x_1' is given two ranges", InputError):
        check(found, point={x1: (-1, 1), "x_1": (-1, 1)})


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (Symbol("mu"), Symbol(r"\mu")),
        (Symbol("k_1"), Symbol("k_{1}")),
        (Symbol("k_{1}"), sp.IndexedBase("k")[1]),
    ],
    ids=str,
)
def test_two_spellings_never_merge(one, other):
    for keys in {"parameters": {one: 1}}, {"parameters": {other: 1}, "solve": [one]}:
        with fails("would both be", InputError):
            with_first(other * y(t), **keys)


def test_two_objects_of_one_spelling_get_a_note():
    notes = []
    with_first(a * y(t), parameters={a: 1}, note=notes.append)
    assert notes == []
    with_first(Symbol("a", positive=True) * Symbol("y"), parameters={a: 1}, note=notes.append)
    assert sorted(notes) == [
        f"SymPy has two different objects named {name}; they are taken as one" for name in "ay"
    ]


@pytest.mark.parametrize("name", [Symbol(r"\hat{x}"), Symbol("x^*"), sp.IndexedBase("x")[a]])
def test_a_name_that_cannot_be_read_is_shown_a_form(name):
    with fails(r"cannot be a name: use letters, digits and _, or a form such as \mu", InputError):
        with_first(name)


def test_a_logarithm_with_a_base():
    model = with_first(log(y(t), 2, evaluate=False))
    assert model == read_model(equations=MICHELSON | {"x": "log(y)/log(2)"})


U, V = u(s), u(s, t)
DELTA = u(s + 1) - 2 * U + u(s - 1)


def along_both(f, times):
    return along_both(f.diff(s) + f.diff(t), times - 1) if times else f


FORMS = {
    "lazutkin": (Eq(DELTA, exp(U)), log(2 / s**2)),
    "henon": (DELTA + U**2, -6 * w**2),
    "cubic-map": (Eq(DELTA, U**3), sqrt(2) / s),
    "quartic-map": (Eq(DELTA, U**4), Rational(10, 9) ** Rational(1, 3) * w ** Rational(2, 3)),
    "quintic-map": (Eq(DELTA, U**5), Rational(3, 4) ** Rational(1, 4) / sqrt(s)),
    "mcmillan": (
        Eq(u(s + 1) + u(s - 1), 2 * U / (1 + U**2) + U**3 / 10),
        I * sqrt(Rational(20, 19)) * w,
    ),
    "logistic": (Eq(u(s + 1) - u(s - 1), -2 * U**2), 1 / s),
    "kink": (Eq(DELTA - U.diff(s, 2) / 4, 2 * U**3), sqrt(3) / 2 * w),
    "fourth-order": (U.diff(s, 4) + Derivative(U, s, s) + 3 * U**2, -2 / s**2),
    "third-order": (Eq(U.diff(s, 3) + U.diff(s) + U**2 / 2, 0), 2 * w),
    "needle": (Eq(U.diff(s, 3) + U.diff(s), exp(U)), log(-w)),
    "pendulum": (Eq(along_both(V, 2), exp(V) * (1 + sin(t))), log(2 * w**2)),
    "breather": (V.diff(t, 2) - V.diff(s, 2) + V - V**3 / 3, -2 * sqrt(2) * I * w * sin(t)),
    "swift-hohenberg": (
        Eq(V + 2 * along_both(V, 2) + along_both(V, 4), 2 * V**2 - V**3),
        12 * sqrt(10) / 25 * I * w * cos(t),
    ),
    "phi4": (
        Eq(V.diff(s, 2) - V.diff(t, 2) - V, 3 * V**2 / 2 + V**3 / 2),
        2 / sqrt(3) * I * w * cos(t),
    ),
}


SLOW = ["pendulum", "swift-hohenberg", "phi4"]


@pytest.mark.parametrize("name", SLOW)
def test_a_scalar_equation_is_the_typed_one(name):
    equation, leading = FORMS[name]
    ours = read_model(equation=equation, leading=leading)
    typed = read_model(EQUATIONS[name]["model"])
    assert ours.start == typed.start
    for first, second in (ours.left, typed.left), (ours.right, typed.right):
        assert sp.expand(sp.sympify(formula(first)) - sp.sympify(formula(second))) == 0


@pytest.mark.parametrize("name", [name for name in FORMS if name not in SLOW])
def test_a_scalar_equation_has_the_reference_value(name):
    (equation, leading), row = FORMS[name], EQUATIONS[name]
    verdict = produce(equation=equation, leading=leading, digits=3)
    assert verdict.nonzero and verdict.theta.overlaps(acb(arb(row["re"]), arb(row["im"])))


@pytest.mark.parametrize(
    ("atom", "name"),
    [
        (u(s + Rational(1, 2)), "u(s+1/2)"),
        (u(s - 0.1), "u(s-1/10)"),
        (u(s + 1).diff(s), "u_s(s+1)"),
        (Derivative(u(s + 1), s), "u_s(s+1)"),
        (U.diff(s, 2).subs(s, s - Rational(1, 2)), "u_ss(s-1/2)"),
        (Derivative(Subs(u(a + 1).diff(a), a, s + 2), s), "u_ss(s+3)"),
        (u(s + 1, t).diff(t, s, 2), "u_sst(s+1)"),
        (V.diff(t).subs(s, s - 1), "u_t(s-1)"),
        (Subs(u(q, a).diff(a, a, q), (q, a), (s, t)), "u_stt"),
    ],
    ids=str,
)
def test_each_way_to_write_an_atom(atom, name):
    (keys,) = settled([{"equation": atom}], print, is_scalar=False)
    assert keys["equation"].root.tree() == name


def test_a_scalar_equation_with_definitions_and_shifted_derivatives(tmp_path):
    half = Rational(1, 2)
    left = u(s + half).diff(s) - u(s - half).diff(s)
    typed = {"equation": "-u'(s-1/2) + u'(s+1/2) = q", "parameters": {"a": 2}}
    wanted = read_model(**typed, let={"q": "a*u^2"})
    assert read_model(equation=Eq(left, q), let={q: a * U**2}, parameters={a: 2}) == wanted
    (tmp_path / "my.toml").write_text(f'equation = "{typed["equation"]}"')
    assert read_model(tmp_path / "my.toml", let={q: a * U**2}, parameters={a: 2}) == wanted


@pytest.mark.parametrize(
    ("equation", "reason"),
    [
        (DELTA + u(2 * s), "'u(2*s)' has other arguments"),
        (DELTA + u(s + a), "has other arguments"),
        (DELTA + u(s + sqrt(2)), "has other arguments"),
        (DELTA + U.diff(s).subs(s, 0), "has other arguments"),
        (u(t).diff(t, 2) + u(t), "has other arguments"),
        (V + u(s, t + 1), "has other arguments"),
        (V + u(t, s), "has other arguments"),
        (V + U, "one argument here and two there"),
        (DELTA + Derivative(U, t), "no derivative in an argument"),
        (DELTA + Derivative(u(2 * s), s), "no derivative in an argument"),
        (DELTA + Derivative(U, (s, a)), "no derivative of a whole order"),
        (DELTA + Derivative(w * U, s), "only the unknown may be differentiated"),
        (DELTA + u(s + Rational(1, 10**7)), "six digits above and below"),
        (DELTA + Symbol("u_s"), "u_s would be read as a derivative of u"),
        (DELTA + sp.Function("u_s")(s), "would be read as a derivative"),
        (DELTA + v(s), "but u, v have none"),
        (Eq(U, U), "already decided that this is True"),
        (DELTA == U**2, "write Eq(left, right)"),
        (DELTA > 0, "is not supported"),
    ],
    ids=str,
)
def test_bad_scalar_equations(equation, reason):
    with fails(reason, InputError):
        read_model(equation=equation)


def test_the_order_of_shifted_derivatives_is_that_of_their_names():
    for shifts in itertools.permutations([1, 2, 3]):
        atoms = [u(s + h).diff(s) for h in shifts]
        (keys,) = settled([{"equation": sum(atoms), "let": {q: sp.prod(atoms)}}], print, True)
        names = "u_s(s+1)", "u_s(s+2)", "u_s(s+3)"
        assert keys["equation"].root.tree() == ("+", *names)
        assert keys["let"]["q"].root.tree() == ("*", *names)
