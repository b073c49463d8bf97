"""What `produce` says when it fails, or leaves Θ ≠ 0 undecided."""

import subprocess
import sys

import pytest
from flint import arb
from point_support import HINDMARSH_ROSE, driven, located_of

from stokes_checker import NotProvedError
from stokes_producer import produce
from stokes_producer.output.convergence import seems_convergent

AXIS = {"x": "y - x*z", "y": "-x - y*z", "z": "x^2 + y^2 + z^2"}
ENDING = "-i*y + i*w - w^2"  # y = w
CONVERGENT = "-i*y + i*w/(1 - w) - w^2/(1 - w)^2 + y^2 - w^2/(1 - w)^2"  # y = w/(1 − w)


def failure(*model, **keys):
    with pytest.raises(NotProvedError) as refusal:
        produce(*model, note=None, **keys)
    return str(refusal.value).split("\n")


@pytest.mark.parametrize("method", [None, "analytic", "contour"])
def test_a_slow_fast_model_is_explained_before_any_lemma(method):
    first, second, third, *rest = failure(HINDMARSH_ROSE, method=method)
    assert first.startswith("the Hopf-zero point s = -0.836076, I = -2.41762, x = 0.183708")
    assert "d = 802.763, σ = -2621.82" in first and "slow-fast" in second
    assert third.startswith("Θ is out of reach: the exponent is large")
    assert ["Lemma S*" in line for line in rest] == [True] * (method == "analytic")


def test_a_weak_rate_is_named():
    first, *_, last = failure(driven(["x^2 - u0/100000"], "-y - x^2/2 + u0*x^2/100000"))
    assert first.endswith("and the other eigenvalues -1e-05") and "is weak" in last


def test_a_given_height_is_blamed_after_the_constants():
    first, last = failure(f="Z^3", c=2, rho=3)
    assert first == "the normal form has α = 1, d = 1, σ = 2, b = 1"
    assert last.startswith("at ρ = 3")


def test_a_method_that_gives_up_points_to_one_that_should_not():
    first, *_, advice, _ = failure(inner={"y": "-i*y + 600*w*y + w"}, method="analytic")
    assert first == "the inner equation has α = 1, Re ν = 600, Im ν = 0"
    assert advice.startswith("Θ is in reach") and advice.endswith("by the contour method")


def test_an_extreme_coefficient_is_named_before_the_inequality():
    _, last = failure(f="1e100*Z^3")
    assert last.startswith("Θ is out of reach, since a coefficient is very large")


def test_a_failed_search_is_its_own_explanation():
    [line] = failure(driven([], "1 + x^2 - y"))
    assert line.startswith("no Hopf-zero point was found")


@pytest.mark.parametrize(
    ("model", "method"),
    [
        ({"equations": AXIS}, "analytic"),
        ({"equations": AXIS}, "contour"),
        ({"equations": AXIS | {"u": "z^2 - 3*u"}}, None),
        ({"inner": {"y": CONVERGENT}}, None),
        ({"f": "X*Y*Z"}, "sharp"),
    ],
    ids=str,
)
def test_theta_is_said_to_be_probably_zero(model, method):
    notes = []
    verdict = produce(model, method=method, digits=5, note=notes.append)
    [note] = notes
    assert not verdict.nonzero and "probably 0" in note and "more digits will not help" in note


def test_a_theta_below_the_box_gets_no_such_note():
    notes = []
    verdict = produce(inner={"y": f"{ENDING} + 1e-80*w^3"}, digits=5, note=notes.append)
    assert not verdict.nonzero and not notes


@pytest.mark.parametrize(
    "model",
    [
        {"inner": {"y": "-i*y"}},
        {"inner": {"y": ENDING}},
        {"b": 0, "f": "Z^3 + 20*Z^5"},
        {  # The axis x = √2·z, y = π·z is invariant, which no ball shows.
            "let": {"p": "x - sqrt(2)*z", "q": "y - pi*z", "Z": "p^2 + z^2 + z^3"},
            "equations": {"x": "q - p*z + sqrt(2)*Z", "y": "-p - q*z + pi*Z", "z": "Z"},
        },
        {  # The curve x = sin z − z is invariant.
            "let": {"p": "x - sin(z) + z"},
            "equations": {"x": "y - p*z + (cos(z) - 1)*z^2", "y": "-p - y*z", "z": "z^2"},
        },
    ],
    ids=range(5),
)
def test_a_series_that_converges_or_ends(model):
    assert seems_convergent(located_of(model), arb("1e-30"))


@pytest.mark.parametrize(
    "model",
    [
        {"inner": {"y": "-i*y + 1e-300*w"}},
        {"inner": {"y": f"{ENDING} + exp(-200)*w^3"}},
        {"inner": {"y": f"{CONVERGENT} + 1e-60*w^3"}},
        {"inner": {"y": "-i*y + (w^10)^12"}},
        {"inner": {"y": "-i*y + w^5000"}},
        {"inner": {"y": "-i*y + 100*w*y + w"}},
        {"b": 0, "f": f"Z^3 + 20.{'0' * 50}1*Z^5"},
        {"alpha": "1e-9", "f": "Z^12"},
        {"c": 80, "f": "Z^3"},
        {"equations": AXIS | {"x": "y - x*z + 1e-50*z^3"}},
    ],
    ids=range(10),
)
def test_a_theta_that_is_merely_tiny(model):
    assert not seems_convergent(located_of(model), arb("1e-30"))


def test_the_verdict_on_a_series_that_ends_does_not_hang_on_its_rounding():
    located = located_of({"inner": {"y": ENDING}})
    assert all(seems_convergent(located, arb(2) ** -bits) for bits in range(700, 760, 6))


def test_a_proof_that_succeeds_loads_no_diagnosis():
    script = (
        "import sys, stokes_producer; stokes_producer.produce(f='Z^3', digits=3);"
        "print([x for x in sys.modules if 'producer.output' in x or 'producer.points' in x])"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=100)
    assert result.stdout.strip() == b"[]"
