"""False solutions, on the flat tail of a function, do not hide a true one."""

from pathlib import Path

import pytest
from flint import arb, ctx
from point_support import driven, located_of, problem_at, values_and_notes

from stokes_producer import read_model
from stokes_producer.points.equations import equations_of
from stokes_producer.points.located import SEARCH_PRECISION
from stokes_producer.points.screening import quality, screened

NEURAL_MASS = Path(__file__).with_name("models") / "neural-mass.toml"
POINT = {"VCa": 0.595905, "I": 0.168816, "V": -0.076310}
FREED = {"parameters": {"a": 1, "c": 1}, "solve": "a,c"}


def equations_for(last):
    return equations_of(read_model(driven([], f"a + c*z - y + {last}", **FREED)))


def test_the_neural_mass_model_has_its_point_behind_twenty_false_ones():
    constants = problem_at(located_of(NEURAL_MASS)).constants()
    assert all(abs(constants.hopf_zero.point[x] - value) < 1e-6 for x, value in POINT.items())
    assert abs(constants.alpha.ball - arb("0.935432")) < 1e-6


@pytest.mark.parametrize("x", [14, 400])
def test_a_guess_at_a_false_solution_does_not_end_the_search(x):
    model = driven([], "a + c*z - y + x*exp(-x^2)", **FREED)
    values, _ = values_and_notes(model, set={"a": 0, "c": 0, "x": x, "y": 0, "z": 0})
    assert abs(values["x"] - arb("0.5").sqrt()) < 1e-60


@pytest.mark.parametrize(
    ("last", "a", "x", "expected"),
    [
        ("x^2", 0, 1e-8, "simple"),
        ("x^3", 0, 1e-7, "multiple"),
        ("x^6", 0, 1e-3, "multiple"),
        ("tanh(x)", -1, 13, "false"),
        ("tanh(x)", -1, 500, "false"),
        ("exp(x)", 0, -30, "false"),
        ("exp(-x^2)", 0, 6, "false"),
        ("1/x", 0, 1e6, "false"),
    ],
)
def test_the_quality_of_a_rough_solution(last, a, x, expected):
    with ctx.workprec(SEARCH_PRECISION):
        assert quality(equations_for(last), [a, 0, x, 0, 0]) == expected


def test_only_multiple_solutions_are_limited():
    met = [[0, 0, x, 0, 0] for x in (1e-7, 2e-7, 3e-7, 1 + 1e-9)]
    with ctx.workprec(SEARCH_PRECISION):
        assert screened(equations_for("(x^2 - x)^2*x"), met, 2) == [met[0], met[1], met[3]]
