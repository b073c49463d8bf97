"""The Hopf-zero point of a field in more than three variables."""

import pytest
from flint import acb, arb, ctx, fmpq
from point_support import PUBLISHED, driven, located_of, problem_at, values_and_notes
from random_fields import planted_field, without_guesses

from stokes_checker import InputError, NotProvedError
from support import fails

SIGNATURES = {"induction-motor": (1, 0), "charney-devore": (3, 0), "extended-lorenz84": (1, 0)}


@pytest.mark.parametrize("name", SIGNATURES)
def test_published_points_are_found_from_four_digits(name):
    entry = PUBLISHED[name]
    with ctx.workprec(192):
        problem = problem_at(located_of(entry["model"]))
        constants = problem.constants()
        assert problem.signature() == SIGNATURES[name]
        assert abs(problem.alpha.ball() / arb(entry["alpha"]) - 1) < 1e-18
        assert abs(problem.exponent.ball() / acb(*entry["nu"]) - 1) < 1e-18
        for x, value in entry["point"].items():
            assert abs(constants.hopf_zero.point[x] / arb(value) - 1) < 1e-18


@pytest.mark.parametrize("precision", [96, 16_000])
def test_the_box_is_as_narrow_as_the_precision(precision):
    located = located_of(PUBLISHED["extended-lorenz84"]["model"])
    with ctx.workprec(precision):
        assert len(located.box()) == 7
        assert arb(problem_at(located).alpha.re).rad() < arb(2) ** (48 - precision)


def test_an_exact_point_needs_no_solve():
    located = located_of(driven(["-3*u0 + x^2"], "-2*y/3 - x^2 + u0*x"))
    assert located.x == [] and located.hyperbolic.frequency == fmpq(2, 3)
    assert problem_at(located).signature() == (1, 0)


@pytest.mark.parametrize(
    ("others", "kind", "reason"),
    [
        (["x^2"], InputError, "second zero eigenvalue"),
        (["x^2"], InputError, "conservation law"),
        (["x^2", "-sqrt(2)*u1"], InputError, "second zero eigenvalue"),
        (["sin(pi)*u0"], NotProvedError, "as far as balls can tell, there is a second zero"),
        (["2*u1", "-u0"], InputError, "second pair on the imaginary axis"),
        (["2*u1", "-u0"], InputError, "1.4142136 i"),
        (["u1", "-u0"], InputError, "second pair on the imaginary axis"),
        (["pi*u1", "-u0"], NotProvedError, "as far as balls can tell, there is a second pair"),
        (["1 - u0"], InputError, "no equilibrium"),
    ],
)
def test_an_exact_point_of_another_kind_is_refused(others, kind, reason):
    with fails(reason, kind):
        located_of(driven(others, point={"x": 0}))


@pytest.mark.parametrize("name", ["induction-motor", "extended-lorenz84"])
def test_published_points_are_found_with_no_guess(name):
    values, _ = values_and_notes(without_guesses(PUBLISHED[name]["model"]))
    for x, value in PUBLISHED[name]["point"].items():
        assert abs(values[x] / arb(value) - 1) < 1e-18


@pytest.mark.parametrize(("n", "seed"), [(4, 0), (4, 1), (5, 0), (7, 0), (10, 1)])
def test_a_planted_point_is_found_from_four_digits(n, seed):
    model, values, omega, stable = planted_field(n, seed)
    problem = problem_at(located_of(model))
    assert problem.signature() == (stable, n - 3 - stable)
    assert (problem.alpha.ball() ** 2).contains(acb(omega))
    point = problem.constants().hopf_zero.point
    assert all(abs(point[x] - value) < 1e-12 for x, value in values.items())


def test_a_planted_point_is_found_with_no_guess():
    model, values, *_ = planted_field(4, 0)
    found, _ = values_and_notes(without_guesses(model))
    assert all(abs(found[x] - value) < 1e-12 for x, value in values.items())


RATES = {
    "stable and unstable": (["x^2 - 2*u0", "x^2 + u1/3"], (1, 1)),
    "complex pairs": (["x^2 - u0 + 2*u1", "-2*u0 - u1", "u2/4 + u3", "u3/4 - u2"], (2, 2)),
    "repeated": (["x^2 - 2*u0", "y^2 - 2*u1", "-2*u2"], (3, 0)),
    "a Jordan block": (["u0 + u1", "u1 + u2", "u2 + x^2"], (0, 3)),
    "stiff": (["x^2 - 300*u0", "u0 + u1/10"], (1, 1)),
}


IRRATIONAL_RATES = {"an irrational Jordan block": (["u1 - pi*u0", "x^2 - pi*u1"], (2, 0))}


@pytest.mark.parametrize(
    ("kind", "enclosed"),
    [*((kind, False) for kind in RATES), *((kind, True) for kind in RATES | IRRATIONAL_RATES)],
)
def test_every_kind_of_hyperbolic_rate(kind, enclosed):
    others, signature = (RATES | IRRATIONAL_RATES)[kind]
    model = driven(others, "-2*y - x^2 + u0*x")
    if enclosed:
        last = "a - sqrt(3) + (c - sqrt(5))*z - 2*y - x^2 + u0*x"
        guesses = {"parameters": {"a": 1.732, "c": 2.236}, "point": {"x": 0}}
        model = driven(others, last, solve="a,c", **guesses)
    problem = problem_at(located_of(model))
    assert problem.signature() == signature
    assert abs(problem.alpha.ball() ** 2 - 2) < 1e-50


def test_sixteen_variables():
    others = [f"x^2 + {(-1) ** j * (j + 1)}*u{j} + u{(j + 1) % 13}/4" for j in range(13)]
    assert problem_at(located_of(driven(others))).signature() == (6, 7)


LORENZ_ODE = """X'=-Y^2-Z^2-X/4+F/4-0.987*U^2
Y'=X*Y-X*Z-Y+G
Z'=X*Y+X*Z-Z
U'=-1.04*U+0.987*U*X+Q
par F=1.283, Q=0.0001265, G=7
init X=1.06, Y=-0.01328, Z=0.2351, U=-0.02086
"""
LORENZ_CAPD = (
    "par:F,Q,G;var:X,Y,Z,U;"
    "fun:-Y^2-Z^2-X/4+F/4-0.987*U^2,X*Y-X*Z-Y+G,X*Y+X*Z-Z,-1.04*U+0.987*U*X+Q;"
)


@pytest.mark.parametrize("file", ["model.ode", "model.txt"])
def test_other_formats_take_solve_set_and_along(tmp_path, file):
    entry, settings = PUBLISHED["extended-lorenz84"], {"G": "0.25"}
    if file == "model.txt":
        settings |= entry["model"]["point"] | {"F": 1.283, "Q": 0.0001265}
    text = LORENZ_ODE if file == "model.ode" else LORENZ_CAPD
    (tmp_path / file).write_text(text, encoding="utf-8")
    located = located_of(tmp_path / file, solve="F,Q", set=settings, along="Z")
    hopf_zero = problem_at(located).constants().hopf_zero
    assert hopf_zero.along == "Z"
    point = hopf_zero.point | {"T": hopf_zero.point["Q"]}  # In an .ode file, T is the time.
    assert all(abs(point[x] / arb(y) - 1) < 1e-18 for x, y in entry["point"].items())


def test_along_must_be_moved_by_the_rotation():
    with fails("choose another along", InputError):
        located_of(driven(["x^2 - u0"], along="u0"))


@pytest.mark.parametrize(
    ("others", "kind", "reason"),
    [
        (["x^2 - u0^2 + y^2"], InputError, "second zero eigenvalue"),
        (["-u0 + u1 + x*y", "u0 - u1 - x*y"], InputError, "conservation law"),
        (["2*u1", "-u0"], InputError, "second pair on the imaginary axis"),
        (["pi*u1", "-u0"], NotProvedError, "as far as balls can tell, there is a second pair"),
    ],
)
def test_a_point_of_another_kind_is_refused_after_a_search(others, kind, reason):
    freed = {"parameters": {"a": 0, "c": 0}, "solve": "a,c", "point": {"x": 0}}
    model = driven(others, "a + c*z - y - x^2", **freed)
    with fails(reason, kind):
        located_of(model, set={f"u{j}": 0 for j in range(len(others))})


def test_a_conservation_law_is_named_where_no_point_is_found():
    model = driven(["u1 - u0 + x", "u0 - u1 - x"], "exp(a) + 1 + c*z - y + x^2 - u0^2 + z")
    with fails("conservation law"):
        located_of(model, parameters={"a": 1, "c": 1}, solve="a")


@pytest.mark.parametrize(
    ("inner", "signature"),
    [
        ({"y": "-i*y + u", "u": "-3*u + w"}, (1, 0)),
        ({"y": "-i*y + u", "u": "(1 + 2*i)*u + p", "p": "(1 + 2*i)*p + w"}, (0, 2)),
        ({"h": "p", "p": "u - 2*h", "u": "u/10 + w + h^2", "s*v": "v/2 + h"}, (0, 1)),
    ],
)
def test_an_inner_equation_with_further_fast_unknowns(inner, signature):
    assert problem_at(located_of({"inner": inner})).signature() == signature


@pytest.mark.parametrize(
    ("rates", "kind", "reason"),
    [
        (["-i", "-3", "0"], InputError, "a zero rate"),
        (["-i", "-3", "2*i"], InputError, "further rates on the imaginary axis"),
        (["-i", "-3", "pi*i"], NotProvedError, "as far as balls can tell"),
        (["1", "-3", "2"], InputError, "no rotation"),
        (["i", "-3"], InputError, "rotates at +iα"),
    ],
)
def test_an_inner_equation_with_other_rates_is_refused(rates, kind, reason):
    with fails(reason, kind) as refusal:
        located_of({"inner": {f"y{j}": f"({rate})*y{j} + w" for j, rate in enumerate(rates)}})
    assert "the eigenvalues are" in str(refusal.value) and "-3" in str(refusal.value)
