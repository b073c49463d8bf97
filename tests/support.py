"""What the tests share. The mathematics here is written from the definitions, in mpmath."""

import json
import math
import os
import re
import subprocess
import sysconfig
from fractions import Fraction
from functools import cache
from pathlib import Path

import mpmath as mp
import pytest
from flint import acb, arb

from stokes_checker import NotProvedError, check, limits
from stokes_checker.proofs.methods import read
from stokes_producer import produce
from stokes_producer.encoding import encode, fixed_point

ROOT = Path(__file__).resolve().parent.parent
SHIPPED = ROOT / "certificates"
QUICK_TO_CHECK = [x for x in sorted(SHIPPED.glob("*.cert")) if x.stem != "phi4"]
BIN = Path(sysconfig.get_path("scripts"))
FUZZ = int(os.environ.get("STOKES_FUZZ", "1"))  # how many times longer the seeded tests run
posix = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell, signals or pipes")

# Computed without rigour from the growth of the formal series, with no ODE.
REFERENCE = json.loads((ROOT / "tests" / "reference.json").read_text(encoding="utf-8"))
GALLERY = json.loads((ROOT / "tests" / "gallery.json").read_text(encoding="utf-8"))
FOR_CONTOUR = "laser", "induction-motor", "charney-devore", "extended-lorenz84"

# Small systems for the analytic method. One constant of each can be altered by very little.
FIELD = {
    "solve": ["g"],
    "let": {"u": "exp(x) - 2"},
    "equations": {"x": "y", "y": "z", "z": "g - k*y - u^2/2 + u*y/8"},
    "parameters": {"g": 0, "k": "1.000000000001"},
    "point": {"x": 0.7},
}
INNER = {"inner": {"y": "-i*y + w + v/2 + y^2/4", "s*v": "1.000000000001*v + y/2 + w*sin(y)"}}

# Small systems for the contour method, and Θ for each. The first has every kind of unknown, and
# the second a rate so weak that its hints are in ξ. The last is Michelson's system, with α⁴ = 2 and
# so with twice its Θ. It drives an unstable variable, and its point and α² are unknown.
CONTOUR = {
    "contour-v": {
        "inner": {"y": "-i*y + u", "x": "i*x + y*u", "u": "-2u + w", "s*v": "v/2 + w*sin(y)"}
    },
    "contour-xi": {"inner": {"y": "-i*y + u", "u": "-u/3 + w", "s*v": "v/2 + w/(1 + y)"}},
    "contour-field": {
        "solve": ["g", "h"],
        "equations": {"x": "y", "y": "z", "z": "g - k*y + h*z - X^2/2", "u": "3u + X*y + X^2"},
        "let": {"X": "x - pi"},
        "parameters": {"g": 0, "h": 0, "k": "sqrt(2)"},
        "point": {"x": 3.1, "y": 0, "z": 0, "u": 0},
    },
}

# Small scalar equations: with a logarithm and shifts; with an enclosed α, fractional powers and
# a shift in a nonlinear term; and with an angle and two coupled fast harmonics.
BOREL = {
    "borel-map": {"equation": "u(s+1) - 2*u + u(s-1) = exp(u)"},
    "borel-kink": {"equation": "u(s+1) - 2*u + u(s-1) - u''/4 = u^3*u(s+1)*u(s-1)"},
    "borel-angle": {
        "equation": "y_ss - y_tt - 2*i*y_s + 2*y + w*y*g = w^3*cos(t)",
        "let": {"g": "4*i + 5*i*cos(2*t)/2 - 3*sin(2*t)/2"},
    },
}

# Models in which every constant of the lemmas is non-zero, and no two are alike.
RICH_PAPER = {
    "alpha": "5/4",
    "b": "-3/2",
    "f": "Z^3/2 + Z^4/3 + X*Z^2/5 + Y*Z^3/7 + X*Y*Z/2 + X^3",
    "g": "Z^3/4 + Y*Z^2/9 + X*Z^3/3",
    "h": "Z^3/6 + Z^4/5 + X*Z^2/4 + X*Y*Z",
}
RICH = RICH_PAPER | {"c": "-3/4", "d": "7/4"}


def reference(name):
    """A ball around a reference value, one unit of its last trusted digit wide."""
    entry = REFERENCE[name]
    error = arb(0, arb(10) ** (1 - entry["digits"]))
    return acb(arb(entry["re"]) + error, arb(entry["im"]) + error)


def gallery_theta(name):
    """The same for a system of the gallery, whose digits are relative to |Θ|."""
    entry = GALLERY[name]
    theta = acb(arb(entry["re"]), arb(entry["im"]))
    error = arb(0, abs(theta) * arb(10) ** -entry["digits"])
    return theta + acb(error, error)


def driven_theta(a):
    """Θ for y' = −iy + u and u' = −au + w."""
    return acb(0, -2) * arb.pi() / (acb(a) - acb(0, 1))


def contour_theta(kind):
    """Θ for a system of `CONTOUR`."""
    if kind == "contour-field":
        return 2 * gallery_theta("michelson")
    return driven_theta(2 if kind == "contour-v" else arb(1) / 3)


def has_digits(verdict, digits):
    width = 2 * verdict.theta.real.rad().max(verdict.theta.imag.rad())
    return width * 10**digits <= (verdict.abs_theta if verdict.nonzero else 1)


@cache
def shipped(name):
    return check(SHIPPED / f"{name}.cert")


@cache
def small(method):
    """The bytes of a small certificate. Of the normal forms, only the family is reversible."""
    if folder := os.environ.get("STOKES_SMALL"):  # made beforehand, for the mutation run
        return Path(folder, method).read_bytes()
    if method == "paper":
        return (SHIPPED / "example2.paper.cert").read_bytes()
    if method in ("field", "inner"):
        return produce(FIELD if method == "field" else INNER, digits=4).certificate
    if method in CONTOUR:
        return produce(CONTOUR[method], method="contour", digits=3).certificate
    if method in BOREL:
        return produce(BOREL[method], digits=3, note=None).certificate
    if method == "sharp":
        return produce(SHIPPED / "general.toml", digits=4).certificate
    return produce(b=0, f="Z^3 + a*Z^5", vary="a=0:40", digits=2).certificate


def steps_of(work):
    """What the meter counts for a call."""
    with limits.METER.allowing(10**12):
        work()
        return limits.METER.spent


def records(method):
    return read(small(method))


def replaced(record, path, value):
    """A copy of nested records and lists, with `value`, or `value(old)`, at the path."""
    if not path:
        return value(record) if callable(value) else value
    key, *rest = path
    if isinstance(record, list):
        return [
            replaced(x, rest, value) if n == key % len(record) else x for n, x in enumerate(record)
        ]
    if isinstance(record, dict):
        return record | {key: replaced(record.get(key), rest, value)}
    return record._replace(**{key: replaced(getattr(record, key), rest, value)})


def check_with(method, *path, value):
    """Check a small certificate whose proof has one field replaced."""
    return check(encode(replaced(records(method), ["proof", *path], value)))


def fails(reason, kind=NotProvedError):
    return pytest.raises(kind, match=re.escape(reason))


def run(*arguments, program="stokes", **options):
    command = [BIN / program, *map(str, arguments)]
    options.setdefault("env", os.environ | {"PYTHONIOENCODING": "utf-8"})
    result = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, **options)
    assert "Traceback" not in result.stderr
    return result


def inside(ball, lo, hi):
    return arb(lo) <= ball <= arb(hi)


def holds(interval, value):
    """Whether a JSON interval holds a decimal."""
    return Fraction(interval[0]) <= Fraction(value) <= Fraction(interval[1])


def number(x):
    """The midpoint of a ball, or a fraction, in mpmath."""
    if isinstance(x, acb):
        return mp.mpc(number(x.real), number(x.imag))
    return mp.ldexp(*map(int, arb(x).mid().man_exp()))


def ball(z):
    return acb(arb(mp.nstr(mp.re(z), 45)), arb(mp.nstr(mp.im(z), 45)))


def close(value, expected, tolerance=1e-9):
    value, expected = (number(x) if isinstance(x, arb | acb) else x for x in (value, expected))
    return abs(value - expected) <= tolerance * abs(expected)


def hint(*coefficients):
    return fixed_point([acb(x) for x in coefficients], -60)


def field(model, phi, varphi, s, a=0):
    """N₁, N₂ and D, from the unfolding's own coordinates."""
    X, Y, Z = (phi + varphi) / 2, (phi - varphi) / 2j, -1 / s
    b, f, g, h = (
        mp.fsum(number(x) * X**i * Y**j * Z**k * a**n for (i, j, k, n), x in terms.items())
        for terms in (model.b, model.f, model.g, model.h)
    )
    alpha, c, d = map(number, (model.alpha, model.c, model.d))
    dX = -d * X * Z + (alpha + c * Z) * Y + f
    dY = -(alpha + c * Z) * X - d * Y * Z + g
    dZ = b * (X * X + Y * Y) + Z * Z + h
    return dX + 1j * dY, dX - 1j * dY, dZ * s * s


def jacobian(function, point):
    """The matrix of derivatives of an analytic map, by central differences."""
    step = mp.mpf(10) ** -18
    columns = []
    for j in range(len(point)):
        ahead, behind = (
            function(*(x + sign * step * (i == j) for i, x in enumerate(point))) for sign in (1, -1)
        )
        columns.append([(x - y) / (2 * step) for x, y in zip(ahead, behind, strict=True)])
    return list(zip(*columns, strict=True))


def slope(model, s, a=0):
    """The map ψ → dψ/ds."""

    def rates(phi, varphi):
        N1, N2, D = field(model, phi, varphi, s, a)
        return N1 / D, N2 / D

    return rates


def linear_part(model, s):
    """a₁ and a₂."""
    alpha, d = number(model.alpha), number(model.d)
    sigma = number(model.c) - alpha * number(model.h.get((0, 0, 3, 0), 0))
    return -1j * alpha + (d + 1j * sigma) / s, 1j * alpha + (d - 1j * sigma) / s


def kernel(model, psi, s):
    """𝒦 = s²(∂(N/D)/∂ψ − diag(a))."""
    J, a = jacobian(slope(model, s), psi), linear_part(model, s)
    return [[s * s * (J[j][l] - a[j] * (j == l)) for l in (0, 1)] for j in (0, 1)]


def closed_form(gamma, alpha=1, c=0, d=1):
    """Θ for b = 0, h = 0 and f + ig = Σ γₖZᵏ."""
    alpha, nu = acb(alpha), acb(d, c)
    return (
        -2
        * arb.pi()
        * sum(
            (-1) ** k * x * ((k + nu) / 2).exp_pi_i() * alpha ** (k + nu - 1) / (k + nu).gamma()
            for k, x in gamma.items()
        )
    )


def unit(rng):
    """A random point of the unit circle."""
    return mp.expj(rng.uniform(0, 2 * math.pi))


def random_polynomial(rng, terms, size=2, degree=4):
    def term():
        letters = rng.choices("XYZZ", k=rng.randint(3, degree))
        return f"({rng.randint(-8 * size, 8 * size)}/8)*" + "*".join(letters)

    return " + ".join(term() for _ in range(terms))


def random_model(rng, size=2):
    polynomials = {key: random_polynomial(rng, 3, size) for key in "fgh"}
    polynomials["f"] += " + 3*Z^3/7"
    return {"alpha": f"{rng.randint(6, 12)}/8", "b": rng.randint(-2, 2), **polynomials}
