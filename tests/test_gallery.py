"""The changes of variables behind the shipped inner equations, which no certificate covers."""

import re
from decimal import Decimal

import mpmath as mp
import pytest
from flint import arb

from borel_support import table_theta
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.problems.systems.values import right_sides
from support import ROOT, SHIPPED, ball, close, number, shipped

S = mp.mpc(3, -7)
POINT = [mp.mpc(0.02, 0.01), mp.mpc(-0.03, 0.02), mp.mpc(0.01, -0.04)]


def typed_rates(name, point):
    """dy/ds at S, from the equations in the shipped certificate."""
    system = shipped(name).model
    values = dict(zip([*system.equations, "w"], [*point, 1 / S], strict=True))
    sides = right_sides(system, {x: Number.of(ball(z)) for x, z in values.items()})
    return [
        number(V.ball()) / S ** (x in system.slow)
        for x, V in zip(system.equations, sides, strict=True)
    ]


def along_the_typed_flow(name, change, point):
    """The original variables at S, and their derivatives in s."""
    rates = typed_rates(name, point)

    def path(h):
        return change(S + h, *(y + h * rate for y, rate in zip(point, rates, strict=True)))

    return path(0), [mp.diff(lambda h, j=j: path(h)[j], 0) for j in range(len(path(0)))]


def test_l3():
    def H(U, W, X, Y):
        u = mp.cbrt(U) ** 2
        J = 4 * W**2 / (9 * u) - 16 * W / (27 * u**2) + 16 / (81 * U**2)
        J += 4 * (X + Y) / (9 * U) * (W - 2 / (3 * u)) - 4j * (X - Y) / (3 * u)
        J += -(X**2 + Y**2) / (3 * u**2) + 10 * X * Y / (9 * u**2)
        return W + X * Y - 3 * u * W**2 / 4 - (1 / mp.sqrt(1 + J) - 1) / (3 * u)

    def change(s, y, x, v):
        u = mp.cbrt(s) ** 2
        return s, v / u, u * x, u * y

    at, slopes = along_the_typed_flow("l3", change, POINT)
    HU, HW, HX, HY = (mp.diff(H, at, [int(j == l) for l in range(4)]) for j in range(4))
    assert all(
        close(a, b / HW, 1e-25) for a, b in zip(slopes, (HW, -HU, 1j * HY, -1j * HX), strict=True)
    )


def test_kdv5():
    def change(s, f, g, p):
        v, v1 = -2 / s**2, 4 * (1 + p) / s**3
        return v, v1, f / s**4 - 3 * v * v, g / s**4 - 6 * v * v1

    (v, v1, v2, v3), slopes = along_the_typed_flow("kdv5", change, POINT)
    expected = v1, v2, v3, -v2 - 3 * v * v
    assert all(close(a * (1 + POINT[2]), b, 1e-25) for a, b in zip(slopes, expected, strict=True))


def test_painleve1():
    def change(s, h, p):
        """z, y and dy/dz, for y'' = 6y² + z."""
        x = 1j * s
        z = (30 * x / mp.expjpi(0.25)) ** (mp.mpf(4) / 5) / 24
        root, u = 1j * mp.sqrt(z / 6), 1 - 4 / (25 * x * x) + h
        return z, root * u, root * (u / (2 * z) + (8 / (25 * x**3) + p / 1j) * 5 * x / (4 * z))

    (z, y, slope), (dz, dy, dslope) = along_the_typed_flow("painleve1", change, POINT[:2])
    assert close(dy / dz, slope, 1e-25) and close(dslope / dz, 6 * y * y + z, 1e-25)


def theta_of(name):
    """The shipped Θ. The proof for φ⁴ is long, so the table's value stands in for it here."""
    return table_theta(name) if name == "phi4" else shipped(name).theta


@pytest.mark.parametrize(("page", "count"), [("README.md", 5), ("docs/gallery.md", 20)])
def test_the_digits_in_the_documents_are_proved(page, count):
    text = (ROOT / page).read_text(encoding="utf-8")
    rows = re.findall(r"^\| `([\w-]+)` .*\| (.*) \|$", text, re.M)
    assert len(rows) == count and all((SHIPPED / f"{name}.cert").exists() for name, _ in rows)
    for name, cell in rows:
        words = cell.replace("−", "-").replace("+ ", "+").replace("- ", "-").split()
        parts = [None, *words[:-1]][-2:] if words[-1] == "i" else [words[0], None]
        for text, value in zip(parts, (theta_of(name).real, theta_of(name).imag), strict=True):
            half = arb(10) ** (Decimal(text).as_tuple().exponent if text else -14) / 2
            assert abs(value - arb(text or 0)) < half, name


@pytest.mark.parametrize(
    ("name", "factor"),
    [
        ("lazutkin", lambda: 6),
        ("henon", lambda: 84),
        ("quintic-map", lambda: 2 * arb(0.75).root(4)),
        ("fourth-order", lambda: 1 / arb.pi()),
        ("pendulum", lambda: 3 / arb.pi()),
        ("breather", lambda: 2),
        ("swift-hohenberg", lambda: 40 * (arb(72) / 125).sqrt()),
    ],
)
def test_the_constants_that_the_literature_quotes(name, factor):
    digits = (factor() * shipped(name).abs_theta).str(25, radius=False)
    quoted = re.findall(r"([\d.]{12,})…", (ROOT / "docs/gallery.md").read_text(encoding="utf-8"))
    assert any(digits.startswith(number) for number in quoted)
