"""The asymptotic distance, against direct integration of the three-dimensional system."""

import math

import numpy as np
import pytest
from flint import fmpq
from scipy.integrate import solve_ivp
from scipy.optimize import fsolve

from stokes_producer.output.splitting import distance
from support import SHIPPED, run, shipped


def measured(delta, alpha, b, c, d, f, g, h):
    """The distance on z = 0 between the manifolds that leave the two saddle-foci."""

    def rates(_, point):
        x, y, z = point
        scaled, turn = delta * np.asarray(point), alpha / delta + c * z
        return [
            -d * x * z + turn * y + f(*scaled) / delta**2,
            -turn * x - d * y * z + g(*scaled) / delta**2,
            -1 + b * (x * x + y * y) + z * z + h(*scaled) / delta**2,
        ]

    def section(_, point):
        return point[2]

    section.terminal = True
    ends = []
    for side in 1, -1:  # Errors across the manifold die out in the direction of integration.
        rest = fsolve(lambda point: rates(0, point), [0, 0, side], xtol=1e-13, full_output=True)[0]
        start = rest - [0, 0, side * 1e-9]
        orbit = solve_ivp(
            rates, (0, 40 * side), start, "DOP853", events=section, rtol=1e-13, atol=1e-15
        )
        ends.append(orbit.y_events[0][0])
    return math.dist(*ends)


@pytest.mark.parametrize(("delta", "scaled"), [(12, 0.9716), (9, 1.0048), (7, 1.0219)])
def test_example1(delta, scaled):
    truth = measured(delta / 100, 1, 1, 0, 1, lambda X, Y, Z: Z**3, *[lambda X, Y, Z: 0] * 2)
    estimate = float(distance(shipped("example1"), fmpq(delta, 100)))
    assert truth / estimate * float(shipped("example1").abs_theta) == pytest.approx(
        scaled, abs=1e-4
    )


def test_a_model_with_c_h0_and_d():
    f, g, h = (
        (lambda X, Y, Z: Z**3 + X * Z * Z),
        (lambda X, Y, Z: X * Y * Z),
        (lambda X, Y, Z: Z**3 / 3),
    )
    errors = [
        abs(
            measured(n / 100, 1.5, 2, 0.5, 1.5, f, g, h)
            / float(distance(shipped("general"), fmpq(n, 100)))
            - 1
        )
        for n in (20, 14, 10)
    ]
    assert errors[0] > errors[1] > errors[2] and errors[2] < 0.03


def test_the_command_labels_its_result_and_does_not_underflow():
    result = run("splitting", SHIPPED / "example1.cert", "--delta", "0.1", "1e-4")
    assert "Asymptotic, not proved" in result.stdout
    assert "1.58079e-5" in result.stdout and "1.37716e-6814" in result.stdout
    assert (
        run("splitting", "--delta", "0.1", "1e-4", SHIPPED / "example1.cert").stdout
        == result.stdout
    )


@pytest.mark.parametrize(
    ("name", "delta", "reason"),
    [("general", "0", "positive"), ("family-b", "0.1", "--at"), ("no", "1", "cannot read")],
)
def test_bad_requests(name, delta, reason):
    result = run("splitting", SHIPPED / f"{name}.cert", "--delta", delta)
    assert result.returncode == 2 and reason in result.stderr
