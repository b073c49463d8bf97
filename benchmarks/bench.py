"""Wall time, peak memory and certificate size of whole `stokes` processes.

Usage: python benchmarks/bench.py [TABLE ...]      (default: targets contour borel size)

The tables are quick, targets, contour, borel, long, dimension, weak, growth, size and baseline.
docs/performance.md shows them.
"""

import math
import os
import random
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import mpmath as mp
from flint import acb, acb_poly, ctx

from stokes_checker import check
from stokes_checker.proofs.methods import read
from stokes_producer import produce

STOKES = Path(sys.executable).parent / "stokes"
MODELS = Path(__file__).resolve().parent.parent / "certificates"
EXAMPLE1, MICHELSON = ["--f", "Z^3"], [MODELS / "michelson.toml"]
EXAMPLES = MODELS.parent / "producer" / "stokes_producer" / "examples"
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
CONTOUR = ["--method", "contour"]
CAPD_PER_WORKLOAD = 2.8  # measured against CAPD 6.1; see docs/performance.md


def michelson_with(terms):
    """Michelson's system with this many seeded terms of degree 3 to 6 more."""
    rng = random.Random(0)
    extra = ["*".join(rng.choices("xyz", k=rng.randint(3, 6))) for _ in range(terms)]
    tail = "".join(f" {rng.choice('+-')} {x}/{rng.randint(terms, 2 * terms)}" for x in extra)
    return [f"var:x,y,z;fun:y,z,-y-x^2/2{tail};"]


def coupled(*rates):
    """Michelson's system, which drives variables with these rates and is driven by each."""
    names = [f"u{k}" for k in range(len(rates))]
    feedback = "".join(f"+x*{u}/{4 * len(names)}" for u in names)
    driven = "".join(f",({rate})*({u}-x^2/8)" for rate, u in zip(rates, names, strict=True))
    field = f"var:{','.join(['x', 'y', 'z', *names])};fun:y,z,-y-x^2/2{feedback}{driven};"
    return [field, *CONTOUR, "--digits", 10]


def example(name, digits):
    return [EXAMPLES / f"{name}.toml", "--digits", digits]


TABLES = {
    "quick": {"Example 1, 10 digits": [*EXAMPLE1, "--digits", 10]},
    "targets": {
        "Example 1, paper method": [*EXAMPLE1, "--method", "paper", "--rho", 16],
        **{f"Example 1, {n} digits": [*EXAMPLE1, "--digits", n] for n in (30, 100, 300)},
        "α = 50 and σ = 50, 30 digits": ["--alpha", 50, "--f", "Z^3+X*Z^2", "--h=-Z^3"],
        "family-b": [MODELS / "family-b.toml"],
        "family-zero": [MODELS / "family-zero.toml"],
        "a family in b = p²": [
            *("--f", "Z^3+p*Y*Z^2", "--b", "p^2", "--h=-Z^3/2", "--vary", "p=-1/2:3/2")
        ],
        **{f"Michelson, {n} digits": [*MICHELSON, "--digits", n] for n in (30, 100)},
        "L3, 30 digits": [MODELS / "l3.toml"],
        "Lorenz-84, 10 digits": [MODELS / "lorenz84.toml", "--digits", 10],
    },
    "contour": {
        **{
            f"`contour`: Michelson, {n} digits": [*MICHELSON, *CONTOUR, "--digits", n]
            for n in (30, 100, 300, 1000)
        },
        "`contour`: L3, 30 digits": [MODELS / "l3.toml", *CONTOUR],
        **{
            f"`contour`: {name}, 10 digits": [EXAMPLES / f"{file}.toml", *CONTOUR, "--digits", 10]
            for name, file in [
                ("Lorenz-84", "lorenz84"),
                ("laser", "laser"),
                ("induction motor", "induction-motor"),
                ("Charney–DeVore", "charney-devore"),
                ("extended Lorenz-84", "extended-lorenz84"),
            ]
        },
    },
    "borel": {
        **{f"Lazutkin, {n} digits": example("lazutkin", n) for n in (30, 100, 300, 1000)},
        "Hénon, 100 digits": example("henon", 100),
        "a kink with shifts in its nonlinear term, 30 digits": [
            *("--equation", "u(s+1) - 2*u + u(s-1) - u''/4 = u^2*(u(s+1) + u(s-1))")
        ],
        "pendulum, 30 digits": example("pendulum", 30),
        "breather, 30 digits": example("breather", 30),
        "Swift–Hohenberg, 15 digits": example("swift-hohenberg", 15),
        "φ⁴, 6 digits": example("phi4", 6),
    },
    "dimension": {
        f"n = {n}, weakest rate {name}": coupled(
            first, *((-1) ** k * (k + 1) for k in range(2, n - 2))
        )
        for name, first in [("2α", "-2"), ("α/3", "-1/3")]
        for n in (4, 6, 8, 12, 16)
    },
    "weak": {f"α/{n}": coupled(f"-1/{n}") for n in (1, 2, 4, 8, 16, 32)},
    "long": {
        "Example 1, 1,000 digits": [*EXAMPLE1, "--digits", 1000],
        "Michelson, 300 digits": [*MICHELSON, "--digits", 300],
    },
    "growth": {
        f"`{method}`: {name} = {n}": [*EXAMPLE1, f"--{key}", n, "--method", method]
        for method in ("analytic", "contour")
        for name, key in (("σ", "c"), ("d", "d"))
        for n in (10, 30, 100)
    },
    "size": {
        **{f"`analytic`: {n} terms": michelson_with(n) for n in (20, 200)},
        **{f"`contour`: {n} terms": [*michelson_with(n), *CONTOUR] for n in (20, 200, 2000)},
    },
}


def unit():
    """One unit in seconds, as this machine runs now: from a fixed workload in FLINT."""
    with ctx.workprec(400):
        start = time.perf_counter()
        roots = [acb(n, 1).sqrt() for n in range(1, 101)]
        for _ in range(200):
            value = acb(0)
            for term in (acb_poly(roots) * acb_poly(roots)).coeffs():
                value = value / 2 + term
        return CAPD_PER_WORKLOAD * (time.perf_counter() - start)


def run(*words):
    """Seconds, and the largest process's peak in MB."""
    start = time.perf_counter()
    process = subprocess.Popen([STOKES, *map(str, words)], **QUIET)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"this failed: stokes {shlex.join(map(str, words))[:400]}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def row(name, words, path, runs):
    """Medians of up to `runs` runs in about 12 s, each between two measurements of the unit."""
    samples, start = [], time.perf_counter()
    while len(samples) < runs and time.perf_counter() - start < 12:
        before = unit()
        (made, made_peak), (checked, peak) = run("produce", *words, "-o", path), run("check", path)
        now = (before + unit()) / 2
        samples.append((made, checked, made / now, checked / now, made_peak, peak))
    cells = "{:.2f} / {:.2f} | {:.2f} / {:.2f} | {:.0f} / {:.0f}"
    medians = cells.format(*map(statistics.median, zip(*samples, strict=True)))
    print(f"| {name} | {medians} | {path.stat().st_size / 1000:,.0f} |", flush=True)


def baseline(digits=30):
    """Integrate Example 1 with mpmath.odefun along the tube of ψ⁻ in a certificate.

    ψ⁺ is its mirror image, so Δφ = −2i Im φ⁻.
    """
    data = produce(f="Z^3", digits=digits).certificate
    proof = read(data).proof
    mp.mp.dps = digits + math.ceil(float(proof.rho) / math.log(10))  # Δφ is about e^(−ρ).

    def real(x):
        return mp.ldexp(*map(int, x.mid().man_exp()))

    def rates(x, psi):
        s = mp.mpc(x, -rho)
        D = 1 + s * s * psi[0] * psi[1]
        return [((1 / s + turn) * y - s**-3) / D for turn, y in zip((-1j, 1j), psi, strict=True)]

    with ctx.workprec(proof.precision):
        start = [p.function()(-1) for p in proof.minus.steps[0].centre]
    rho = mp.mpf(int(proof.rho.p)) / int(proof.rho.q)
    X = sum(real(step.length) for step in proof.minus.steps)
    begin = time.perf_counter()
    initial = [mp.mpc(real(y.real), real(y.imag)) for y in start]
    degree = mp.mp.dps * 3 // 5  # Its default degree is about twenty times slower at 30 digits.
    phi = mp.odefun(rates, -X, initial, degree=degree)(0)[0]
    seconds = time.perf_counter() - begin
    agreeing = int(-mp.log10(abs(-2 * phi.imag / real(check(data).delta_phi.imag) - 1)))
    print(f"mpmath.odefun, not rigorous: {seconds:.1f} s for one tube; {agreeing} digits agree.")


def main(names):
    if unknown := set(names) - {*TABLES, "baseline"}:
        sys.exit(f"There is no table {min(unknown)}.\n\n{__doc__}")
    print("| job | seconds | units | MB | certificate, kB |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            for job, words in TABLES.get(name, {}).items():
                row(job, words, Path(folder, "bench.cert"), 1 if name == "quick" else 7)
    if "baseline" in names:
        baseline()


if __name__ == "__main__":
    main(sys.argv[1:] or ["targets", "contour", "borel", "size"])
