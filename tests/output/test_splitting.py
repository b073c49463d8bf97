"""The asymptotic distance, against direct integration of the unfolded system."""

import math
from functools import partial

import numpy as np
import pytest
from flint import fmpq
from scipy.integrate import solve_bvp, solve_ivp
from scipy.optimize import fsolve

from stokes_producer import produce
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
    [
        ("general", "0", "positive"),
        ("family-b", "0.1", "--at"),
        ("no", "1", "cannot read"),
        ("euler", "0.1", "no unfolding"),
    ],
)
def test_bad_requests(name, delta, reason):
    result = run("splitting", SHIPPED / f"{name}.cert", "--delta", delta)
    assert result.returncode == 2 and reason in result.stderr


def field_distance(rates, x0, q, v, delta):
    """|Δφ| on Z = 0, for a field whose coordinates are x0 + φq + ϕq̄ + Zv."""
    inverse = np.linalg.inv(np.array([q, np.conj(q), v]).T)

    def section(_, x):
        return (inverse[2] @ (x - x0)).real

    section.terminal, ends = True, []
    for side in 1, -1:
        rest = fsolve(rates, x0 + side * delta * np.array(v), xtol=1e-13, full_output=True)[0]
        start, span = rest - side * 1e-9 * np.array(v), (0, 40 * side / delta)
        orbit = solve_ivp(
            lambda _, x: rates(x), span, start, "DOP853", events=section, rtol=1e-13, atol=1e-15
        )
        ends.append(inverse[0] @ (orbit.y_events[0][0] - x0))
    return abs(ends[0] - ends[1])


def ratios(verdict, unfolded, x0, q, v, deltas):
    return [
        field_distance(lambda x, d=n / 100: unfolded(*x, d), np.array(x0), q, v, n / 100)
        / float(distance(verdict, fmpq(n, 100)))
        for n in deltas
    ]


def at_zero(deltas, values):
    """The logarithm of the values, extrapolated to δ = 0."""
    return np.polyfit(deltas, np.log(values), len(deltas) - 2)[-1]


def test_michelson_against_direct_integration():
    def unfolded(x, y, z, delta):
        return [y, z, 2 * delta**2 - y - x * x / 2]

    deltas = 12, 10, 8, 6
    found = ratios(
        shipped("michelson"), unfolded, [0, 0, 0], [0.5, -0.5j, -0.5], [-2, 0, 0], deltas
    )
    assert found == pytest.approx([0.435, 0.483, 0.544, 0.622], abs=2e-3)
    assert abs(at_zero(deltas, found)) < 0.03
    text = run("splitting", SHIPPED / "michelson.cert", "--delta", "0.1").stdout
    assert "δ² ≈ 0.5 mu, if only mu moves" in text and "δ^(−d) e^(−απ/(2δ))" in text


def test_a_field_with_sigma_against_direct_integration():
    def unfolded(x, y, z, delta):
        return [y - x * z + z * y + z * z / 2, -x - y * z - x * z, z * z + x * z / 4 - delta**2]

    equations = {"x": "y - x*z + z*y + z^2/2", "y": "-x - y*z - x*z", "z": "z^2 + x*z/4 - mu"}
    verdict, deltas = produce(equations=equations, parameters={"mu": 0}, digits=4), (12, 10, 8, 7)
    found = ratios(verdict, unfolded, [0, 0, 0], [0.5, -0.5j, 0], [0, 0, 1], deltas)
    assert verdict.nu.imag > 0.9 and abs(at_zero(deltas, found)) < 0.05


@pytest.mark.parametrize(("d", "reason"), [(-1, "a sink and a source"), (0, "higher order")])
def test_no_connection_unless_d_is_positive(d, reason, tmp_path):
    produce(f="Z^4", d=d, digits=2, output=tmp_path / "my.cert")
    result = run("splitting", tmp_path / "my.cert", "--delta", "0.1")
    assert result.returncode == 2 and reason in result.stderr and not result.stdout


def test_four_variables_with_feedback_against_direct_integration(tmp_path):
    """One manifold is a curve. On the other, a surface, a boundary value problem finds the orbit
    that has the curve's u on z = 0."""

    def measured_at(delta):
        def rates(_, point):
            x, y, z, u = point
            return np.array(
                [
                    y - x * z + z * z / 2 + u * z,
                    -x - y * z,
                    z * z + u * z / 4 - delta**2,
                    -3 * u / 2 + z * z + x * z,
                ]
            )

        def section(_, point):
            return point[2]

        section.terminal, span = True, 7 / delta
        upper, lower = (
            fsolve(partial(rates, 0), [0, 0, z, 0], xtol=1e-12) for z in (delta, -delta)
        )
        options = {"method": "DOP853", "events": section, "rtol": 1e-13, "atol": 1e-15}
        curve = solve_ivp(rates, (0, 9 * span), upper - [0, 0, 1e-9, 0], **options).y_events[0][0]
        steps = 1e-20j * np.eye(4)
        exponents, rows = np.linalg.eig(np.array([rates(0, lower + h).imag for h in steps]))
        unstable = rows[:, np.argmax(exponents.imag)]

        def ends(start, end):
            away = unstable @ (end - lower)
            return [start[2], start[3] - curve[3], away.real, away.imag]

        times = np.linspace(0, span, 2000)
        guess = np.outer([0, 0, -delta, 0], np.tanh(delta * times))
        orbit = solve_bvp(rates, ends, times, guess, tol=1e-10, bc_tol=1e-14, max_nodes=10**5)
        assert orbit.success
        return math.dist(curve[:2], orbit.y[:2, 0])

    equations = {
        "x": "y - x*z + z^2/2 + u*z",
        "y": "-x - y*z",
        "z": "z^2 + u*z/4 - mu",
        "u": "-3*u/2 + z^2 + x*z",
    }
    path, deltas = tmp_path / "my.cert", (12, 10, 8, 7)
    verdict = produce(equations=equations, parameters={"mu": 0}, digits=4, output=path)
    found = [measured_at(n / 100) / float(distance(verdict, fmpq(n, 100))) for n in deltas]
    assert abs(at_zero(deltas, found)) < 0.03
    alone = produce(equations={"x": "y - x*z + z^2/2", "y": "-x - y*z", "z": "z^2"}, digits=4)
    assert abs(verdict.abs_theta / alone.abs_theta - 1) > 0.2
    text = " ".join(run("splitting", path, "--delta", "0.1").stdout.split())
    assert "δ² ≈ 1 mu, if only mu moves" in text
    assert "+δ has dimension 1, and the stable manifold of the other has dimension 2" in text


@pytest.mark.parametrize(
    ("name", "small", "large"),
    [("example1", "0.1", "0.5"), ("michelson", "0.1", "2"), ("induction-motor", "0.5", "3")],
)
def test_a_delta_that_is_not_small_gets_a_note(name, small, large):
    result = run("splitting", SHIPPED / f"{name}.cert", "--delta", small, large)
    assert result.returncode == 0 and result.stderr.startswith(f"note: δ = {large} is not small")
    assert not run("splitting", SHIPPED / f"{name}.cert", "--delta", small).stderr


@pytest.mark.parametrize(("phi", "delta"), [("φ", "δ"), ("phi", "delta")])
def test_its_own_symbols_are_marked_beside_the_model_s(phi, delta, tmp_path):
    equations = {phi: "y", "y": "z", "z": f"{delta} - y - {phi}^2/2"}
    produce(equations=equations, parameters={delta: 0}, digits=3, output=tmp_path / "my.cert")
    text = run("splitting", tmp_path / "my.cert", "--delta", "0.1").stdout
    assert f"ε² ≈ 0.5 {delta}, if only" in text and "ε = 0.1" in text
    assert f"for which {phi} changes by Re ψ" in text
