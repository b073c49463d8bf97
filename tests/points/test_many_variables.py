"""The Hopf-zero point of a field in more than three variables."""

import pytest
from flint import acb, arb, ctx, fmpq
from point_support import PUBLISHED, driven, located_of, problem_at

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
