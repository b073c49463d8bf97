"""The picture of a `contour` proof."""

import math
from typing import TYPE_CHECKING

from stokes_checker import Verdict
from stokes_checker.problems.systems.kinds import problem_of
from stokes_checker.proofs.contour.record import ContourProof

from ...methods.request import as_system
from ...series.sizes import LN10, largest_terms
from .panels import COLOURS, SAMPLES, draw_theta

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FARTHEST = 4  # A rate beyond this many times α is drawn at the edge.


def draw_contour(figure: "Figure", verdict: Verdict, proof: ContourProof) -> None:
    """Four panels: the rates, the half-plane, the hints' terms, and Θ."""
    (rates, plane), (terms, theta) = figure.subplots(2, 2)
    draw_rates(rates, verdict, proof)
    draw_half_plane(plane, float(proof.rho), float(proof.R))
    draw_terms(terms, proof)
    draw_theta(theta, verdict)


def draw_rates(axes: "Axes", verdict: Verdict, proof: ContourProof) -> None:
    """The fast rates, in units of α. Those inside the circle limit the formal series."""
    problem = problem_of(as_system(verdict.model), proof.box, proof.scales, proof.hyperbolic)
    turn = [2 * math.pi * n / SAMPLES for n in range(SAMPLES + 1)]
    label = f"circle of radius α = {verdict.alpha.str(4, radius=False)}"
    axes.plot([*map(math.cos, turn)], [*map(math.sin, turn)], color="0.6", label=label)
    rotations = [-1, 1][: problem.rotating]
    axes.plot([0] * len(rotations), rotations, "ko", label="rotation")
    reach = 1.0
    for name, sign, colour in ("stable", -1, COLOURS["minus"]), ("unstable", 1, COLOURS["plus"]):
        rates = [z / verdict.alpha for z in proof.rates if sign * z.real > 0]
        near = [complex(z) for z in rates if abs(z) < FARTHEST]
        far = [complex(z / abs(z) * FARTHEST) for z in rates if not abs(z) < FARTHEST]
        beyond = f"{name}, beyond {FARTHEST}α"
        for points, mark, label in (near, "s", name), (far, "<" if sign < 0 else ">", beyond):
            if points:
                x, y = [z.real for z in points], [z.imag for z in points]
                axes.plot(x, y, mark, color=colour, label=f"{label} ({len(points)})")
                reach = max(reach, *map(abs, points))
    axes.axvline(0, color="0.85", linewidth=0.8, zorder=0)
    axes.set(xlim=(-1.8 * reach, 1.8 * reach), ylim=(-1.15 * reach, 1.15 * reach), aspect="equal")
    axes.set(title="Fast rates", xlabel="Re Λ / α", ylabel="Im Λ / α")


def draw_half_plane(axes: "Axes", rho: float, R: float) -> None:
    """Where the bounds hold, and the line of the integral."""
    edge = 3 * rho
    label = "half-plane of the bounds" if rho == R else f"half-plane, divided at |s| = {R:.4g}"
    axes.axhspan(-edge, -rho, color="0.92", label=label)
    axes.axhline(-rho, color=COLOURS["lower"], label=f"line of the integral, ρ = {rho:.4g}")
    axes.plot([0, 0], [-rho, -edge], ":k", label="ray of the limit Θ")
    axes.set(xlim=(-edge, edge), ylim=(-edge, 0), title="The s-plane", xlabel="Re s", ylabel="Im s")


def draw_terms(axes: "Axes", proof: ContourProof) -> None:
    """How the terms of the two hints fall. Where they end sets the number of digits."""
    for name, hint, colour in ("tail of ŷ", proof.tail, "upper"), ("row η", proof.eta, "lower"):
        sizes = {k: size / LN10 for k, size in largest_terms(hint).items()}
        label = name if sizes else f"{name}, which is 0"
        axes.plot([*sizes], [*sizes.values()], ".", ms=3, color=COLOURS[colour], label=label)
    variable = "v = ρ/s" if proof.rho == proof.R else "ξ = −1 − 2iρ/s"
    axes.set(title="Terms of the hints", xlabel=f"power of {variable}", ylabel="log₁₀")
