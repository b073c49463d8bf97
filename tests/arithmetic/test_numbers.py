"""Exact numbers, matrices, duals, and the one evaluator on every kind of number."""

import random

import mpmath as mp
import pytest
from flint import acb, arb, fmpq

from stokes_checker import InputError, NotProvedError
from stokes_checker.arithmetic.algebra import FUNCTIONS
from stokes_checker.arithmetic.expressions.duals import Dual, derivatives, linearly, mixed
from stokes_checker.arithmetic.expressions.evaluation import Scope
from stokes_checker.arithmetic.expressions.linear import identity, invert, multiply
from stokes_checker.arithmetic.expressions.trees import cost
from stokes_checker.arithmetic.functions import Function
from stokes_checker.arithmetic.numbers import Number, require_nonzero, require_zero
from stokes_checker.report.formulas import formula
from stokes_producer.models.expression import Parser
from stokes_producer.models.language import Language
from support import FUZZ, close, fails, number, steps_of

LANGUAGE = Language({x: x for x in "xyi"})


def tree(text):
    return Parser("test", text, LANGUAGE).parse().tree()


def value(text, **names):
    return Scope({"i": Number(0, 1), "pi": Number(arb.pi())} | names)(tree(text))


@pytest.mark.parametrize(
    ("text", "re", "im"),
    [
        ("1/3 - 1/3 + 0*pi", 0, 0),
        ("(1 + 2i)*(3 - 5i)/7", "13/7", "1/7"),
        ("1/(3 + 4i)", "3/25", "-4/25"),
        ("exp(0)/3 + cos(0)/3 + cosh(0)/3 + log(1) + sin(0) + tan(0) + atan(0)", 1, 0),
        ("sqrt(4/9) + (8/27)^(-2/3) + sqrt(0) + 1^pi", "47/12", 0),
        ("(-2/3)^3 + 2^-2 + pi^0 + 5^(1/2 + 1/2)", "643/108", 0),
        ("1e-200 + 1 - 1", "1/1" + "0" * 200, 0),
    ],
)
def test_what_is_exact_stays_exact(text, re, im):
    result = value(text)
    assert (type(result.re), type(result.im)) == (fmpq, fmpq)
    assert (result.re, result.im) == (fmpq(re), fmpq(im))


@pytest.mark.parametrize("text", ["sqrt(2)^2 - 2", "sin(pi)", "pi - pi", "i*(log(exp(1)) - 1)"])
def test_a_ball_that_holds_0_is_neither_0_nor_not_0(text):
    x = value(text)
    assert not x.is_zero() and not x.is_nonzero()
    for test in require_zero, require_nonzero:
        with fails("balls cannot decide whether it is"):
            test(x, "fault", "it")


def test_a_proved_failure_is_the_model_s_fault():
    with fails("fault: it is 1/2 - 3 i, not 0", InputError):
        require_zero(value("1/2 - 3i"), "fault", "it")
    with fails("fault: it is 0", InputError):
        require_nonzero(Number(0), "fault", "it")


@pytest.mark.parametrize(
    ("text", "kind", "reason"),
    [
        ("1/(1 - 1)", InputError, "a pole"),
        ("0^-1", InputError, "a pole"),
        ("0^(-1/2)", InputError, "a branch point"),
        ("log(0)", InputError, "a branch point"),
        ("atan(i)", InputError, "a branch point"),
        ("atan(2i)", InputError, "on the branch cut"),
        ("sqrt(-1)", InputError, "a complex value"),
        ("(-8)^(1/3)", InputError, "a complex value"),
        ("2^1001", InputError, "a whole exponent"),
        ("1/sin(pi)", NotProvedError, "cannot decide"),
        ("log(sin(pi))", NotProvedError, "a positive argument"),
        ("log(-1 + i*sin(pi))", NotProvedError, "a positive argument"),
        ("tan(pi/2)", NotProvedError, "not finite"),
        ("exp(exp(exp(99)))", NotProvedError, "not finite"),
    ],
)
def test_what_is_not_analytic_is_refused(text, kind, reason):
    with fails(reason, kind):
        value(text)


def test_a_root_of_0_is_a_branch_point_unless_it_is_constant():
    with fails("a branch point", InputError):
        value("sqrt(x^2)", x=Dual(Number(0), {0: Number(1)}))


def test_a_long_fraction_becomes_a_ball():
    assert type(value("((3/7)^1000)^1000").re) is arb


@pytest.mark.parametrize("name", FUNCTIONS)
def test_functions_of_numbers_and_their_derivatives(name):
    function = getattr(mp, name)
    for x in Number(fmpq(2, 3)), Number(fmpq(2, 3), fmpq(-1, 5)):
        z = number(x.ball())
        assert close(value(f"{name}(x)", x=x).ball(), function(z), 1e-40)
        assert (value(f"{name}(x)", x=x).im == 0) == (x.im == 0)
        for order in 1, 2, 3:
            (slope,) = mixed(lambda y: [value(f"{name}(x)", x=y[0])], [x], *[[Number(1)]] * order)
            assert close(slope.ball(), mp.diff(function, z, order), 1e-30)


def random_text(rng, depth):
    if depth == 0:
        return rng.choice(["x", "y", "x", "y", "2", "1/3", "0.7", "i/4"])
    a, b = random_text(rng, depth - 1), random_text(rng, rng.randrange(depth))
    forms = [f"{a} + {b}", f"-({a}) - ({b})", f"2*({a})*({b})", f"({a})/(2 + {b})", f"({a})^3"]
    forms += [f"(2 + {a})^({b})", f"(2 + {a})^-2", f"{rng.choice(FUNCTIONS)}(1/2 + ({a})/4)"]
    return rng.choice(forms)


def in_mpmath(node, names):
    if not isinstance(node, tuple):
        return names[node] if isinstance(node, str) else number(node)
    rules = {"+": lambda *x: mp.fsum(x), "*": lambda *x: mp.fprod(x), "-": mp.fneg, "/": mp.fdiv}
    rule = (rules | {"^": mp.power}).get(node[0]) or getattr(mp, node[0])
    return rule(*(in_mpmath(branch, names) for branch in node[1:]))


def test_random_expressions_agree_on_every_kind_of_number():
    rng, compared = random.Random(0), 0
    point, t = [Number(fmpq(3, 8), fmpq(1, 8)), Number(fmpq(-1, 4))], acb(0.5, -0.75)
    paths = [Function.of([x.ball() - t / 64, fmpq(1, 64)], 40) for x in point]
    for _ in range(60 * FUZZ):
        root = tree(random_text(rng, 3))
        assert tree(formula(root)) == root

        def ours(z, root=root):
            return [Scope({"i": Number(0, 1), "x": z[0], "y": z[1]})(root)]

        def theirs(x, y, root=root):
            return in_mpmath(root, {"i": 1j, "x": x, "y": y})

        try:
            results = [*ours(point), *derivatives(ours, point, identity(2))[0]]
            balls = [*ours(paths), *derivatives(ours, paths, identity(2))[0]]
            both = mixed(ours, point, *identity(2))[0]
        except (InputError, NotProvedError):
            continue
        at, compared = [number(x.ball()) for x in point], compared + 1
        for result, ball, orders in zip(results, balls, [(0, 0), (1, 0), (0, 1)], strict=True):
            truth = mp.diff(theirs, at, orders)
            assert abs(number(result.ball()) - truth) < 1e-25 * (1 + abs(truth))
            assert paths[0].lift(ball)(t).overlaps(result.ball())
        truth = mp.diff(theirs, at, (1, 1))
        assert abs(number(both.ball()) - truth) < 1e-20 * (1 + abs(truth))
    assert compared > 45 * FUZZ


def test_nested_derivatives_keep_their_variables_apart():
    one, zero = Number(1), Number(0)

    def inner(z):  # x · d(x + y)/dy, whose derivative in x is 1 and not 2
        return [z[0] * derivatives(lambda u: [u[0] + u[1]], z, [[zero, one]])[0][0]]

    assert (derivatives(inner, [one, one], [[one, zero]])[0][0] - 1).is_zero()


def test_a_linear_map_reaches_every_derivative():
    doubled = linearly(lambda x: 2 * x, Dual(Dual(1, {0: 2}), {3: 5}))
    assert (doubled.value.value, doubled.value.partials, doubled.partials) == (2, {0: 4}, {3: 10})


def test_matrices_are_inverted_exactly_or_refused():
    A = [[value(x) for x in row] for row in (["0", "2", "i"], ["1/3", "0", "1"], ["5", "7", "0"])]
    product = multiply(invert(A, "fault", "A"), A)
    assert all((product[j][l] - int(j == l)).is_zero() for j in range(3) for l in range(3))
    with fails("fault: the determinant of A is 0", InputError):
        invert([A[0], A[1], [x + y for x, y in zip(A[0], A[1], strict=True)]], "fault", "A")
    with fails("cannot decide"):  # The exact 0 must not be taken for the only possible pivot.
        invert([[Number(0), Number(1)], [value("sin(pi)"), Number(1)]], "fault", "A")


@pytest.mark.parametrize(
    ("node", "operations"),
    [
        ("x", 0),
        (("-", "x"), 1),
        (("+", "x", "y", "x"), 3),
        (("*", "x", ("exp", "y")), 2),
        (("^", "x", fmpq(8)), 4),
        (("^", "x", fmpq(9)), 24),
        (("/", "x", "y"), 24),
        (("exp", "x"), 24),
    ],
)
def test_a_node_costs_what_the_format_says(node, operations):
    assert cost(node) == operations


def test_a_long_fraction_costs_steps():
    assert steps_of(lambda: Number(fmpq(1, 2**1023))) == 0
    assert steps_of(lambda: Number(fmpq(1, 2**4095))) == 32 + 16
