"""Wall time, peak memory and certificate size of whole `stokes` processes, against digits.

Usage: python benchmarks/bench.py [--quick] [DIGITS ...]      (default: 30 100 300)

The baseline runs at the least of the digits. --quick leaves out the models other than Example 1.
"""

import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import mpmath as mp
from flint import ctx

from stokes_checker.proofs.methods import read

STOKES = Path(sys.executable).parent / "stokes"
EXAMPLE1 = ["--f", "Z^3"]
CUBIC = ["--f", "Z^3 + XZ^2 - 2X^2Y + XYZ/3 + Y^3", "--g", "YZ^2 + X^3 - X^2Z + Z^3/2"]
CUBIC += ["--h", "Z^3/4 + XYZ - Y^2Z"]
NINTH = ["--f", "Z^3 + X^4Y^2Z^3 - Z^9 + X^9", "--g", "Y^5Z^4", "--h", "X^3Y^3Z^3"]
OTHERS = {
    "12 cubic terms, 30 digits": CUBIC,
    "degree 9, 30 digits": NINTH,
    "family-b": [*EXAMPLE1, "--vary", "b=-4:4"],
    "family-zero": ["--f", "Z^3 + a*Z^5", "--vary", "a=0:40"],
}


def measure(*words):
    """Median seconds of up to 7 runs in about 10 s, and the largest process's peak in MB."""
    seconds, peak = [], 0
    while len(seconds) < 7 and sum(seconds) < 10:
        start = time.perf_counter()
        process = subprocess.Popen([STOKES, *words], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds.append(time.perf_counter() - start)
        if status:
            sys.exit(f"stokes {words} failed")
        peak = max(peak, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
    return statistics.median(seconds), peak


def row(name, words, path):
    produce, produce_peak = measure("produce", *words, "-o", path)
    check, check_peak = measure("check", path)
    size = path.stat().st_size / 1000
    cells = f"{produce:.2f} | {check:.2f} | {produce_peak:.0f} | {check_peak:.0f} | {size:.0f}"
    print(f"| {name} | {cells} |", flush=True)
    return produce, check, size


def baseline(path, digits):
    """Integrate Example 1 with mpmath.odefun along the tube of ψ⁻ in a certificate.

    ψ⁺ is its mirror image, so Δφ = −2i Im φ⁻. Return the seconds and the digits of Δφ that agree.
    """
    proof = read(path.read_bytes()).proof
    mp.mp.dps = digits + math.ceil(float(proof.rho) / math.log(10))  # Δφ is about e^(−ρ).

    def real(x):
        return mp.ldexp(*map(int, x.mid().man_exp()))

    def rates(x, psi):
        s = mp.mpc(x, -rho)
        D = 1 + s * s * psi[0] * psi[1]
        return [((1 / s + turn) * y - s**-3) / D for turn, y in zip((-1j, 1j), psi, strict=True)]

    with ctx.workprec(proof.precision):
        start = [p.function()(-1) for p in proof.minus.steps[0].centre]
    rho, X = (
        mp.mpf(int(proof.rho.p)) / int(proof.rho.q),
        sum(real(s.length) for s in proof.minus.steps),
    )
    begin = time.perf_counter()
    initial = [mp.mpc(real(y.real), real(y.imag)) for y in start]
    degree = mp.mp.dps * 3 // 5  # Its default degree is about twenty times slower at 30 digits.
    phi = mp.odefun(rates, -X, initial, degree=degree)(0)[0]
    seconds = time.perf_counter() - begin
    proved = json.loads(subprocess.check_output([STOKES, "check", "--json", path]))["delta_phi"]
    return seconds, int(-mp.log10(abs(-2 * phi.imag / mp.mpf(proved["im"][0]) - 1)))


def main(digits, others):
    print("| job | produce, s | check, s | produce, MB | check, MB | certificate, kB |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        row("paper, ρ = 16", [*EXAMPLE1, "--method", "paper", "--rho", "16"], folder / "paper")
        results = {
            n: row(f"sharp, {n} digits", [*EXAMPLE1, "--digits", str(n)], folder / str(n))
            for n in sorted(digits)
        }
        for job, words in others.items():
            row(job, words, folder / "other")
        seconds, agreeing = baseline(folder / str(min(digits)), min(digits))
    print(f"\nmpmath.odefun, not rigorous: {seconds:.1f} s for one tube; {agreeing} digits agree.")
    if 30 in results and 300 in results:
        powers = [math.log10(b / a) for a, b in zip(results[30], results[300], strict=True)]
        print(
            "Growth from 30 to 300 digits: produce n^{:.1f}, check n^{:.1f}, size n^{:.1f}.".format(
                *powers
            )
        )


if __name__ == "__main__":
    asked = [int(word) for word in sys.argv[1:] if word != "--quick"]
    main(asked or [30, 100, 300], {} if "--quick" in sys.argv else OTHERS)
