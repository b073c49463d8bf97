"""The pictures of the proofs that carry two solutions along tubes."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import acb

from stokes_checker import Verdict
from stokes_checker.proofs.tubes.record import Tube

from ...series.sizes import LN10, ln
from .panels import COLOURS, SAMPLES, draw_discs, draw_theta

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from stokes_checker.proofs.paper.record import PaperProof


class Path(NamedTuple):
    """A tube, and the points s along each of its steps."""

    name: str
    tube: Tube
    points: list[list[complex]]


def draw_tubes(first: str, figure: "Figure", verdict: Verdict, proof: Any) -> None:
    """Four panels for tubes along a line, whose first component has the name `first`."""
    (plane, sizes), (difference, theta) = figure.subplots(2, 2)
    routes, rho = [], float(proof.rho)
    for name, side, tube in ("minus", -1, proof.minus), ("plus", 1, proof.plus):
        lengths = [float(step.length) for step in tube.steps]
        ends = [complex(side * sum(lengths[n:]), -rho) for n in range(len(lengths) + 1)]
        routes.append(Path(name, tube, [ends[n : n + 2] for n in range(len(lengths))]))
    draw_routes(plane, sizes, routes)
    draw_annuli(plane, rho, float(proof.R))
    draw_crossing(plane, difference, routes, rho, first)
    draw_theta(theta, verdict)


def draw_orbits(figure: "Figure", verdict: Verdict, proof: "PaperProof") -> None:
    """Four panels for the orbits of the paper's proof."""
    (plane, sizes), (difference, boxes) = figure.subplots(2, 2)
    routes, rho = [], float(verdict.rho_star)
    for name, tube in ("minus", proof.minus.tube), ("plus", proof.plus.tube):
        curves = [step.centre[2].function() for step in tube.steps]
        points = [[complex(s(acb(t / 8))) for t in range(-8, 9)] for s in curves]
        routes.append(Path(name, tube, points))
    draw_routes(plane, sizes, routes)
    plane.axhspan(-1.6 * rho, -float(verdict.rho_min), color="0.92", label="domain: Im s ≤ −ρ_min")
    plane.set_ylim(-1.6 * rho, 0)
    draw_crossing(plane, difference, routes, rho, "φ")
    decades = range(1, int(math.log10(float(proof.x))) + 1)
    ticks = [side * 10**n for n in decades for side in (-1, 1)]
    for axes in plane, sizes:
        axes.set_xscale("symlog", linthresh=rho, linscale=1.5)
        axes.set_xticks([0, *ticks], ["0", *(f"{tick:g}" for tick in ticks)])
    crossings = {name: getattr(proof, name).tube.box[2] for name in COLOURS}
    draw_discs(boxes, crossings, crossings["minus"].centre, "s + iρ*")
    boxes.set_title("Crossing boxes of s, for Bolzano's theorem")


def draw_routes(plane: "Axes", sizes: "Axes", routes: list[Path]) -> None:
    """Where each tube runs in the s-plane, and how wide it is there."""
    for name, tube, points in routes:
        colour, label = COLOURS[name], f"tube {name}"
        line = [s for step in points for s in step]
        plane.plot([s.real for s in line], [s.imag for s in line], color=colour, label=label)
        plane.plot([p[0].real for p in points], [p[0].imag for p in points], "|", color=colour)
        x = [s.real for step in points for s in (step[0], step[-1])]
        for field, style in ("radius", "-"), ("remainder", ":"):
            y = [max(map(ln, getattr(step, field)[:2])) / LN10 for step in tube.steps for _ in "ab"]
            sizes.plot(x, y, style, color=colour, label=f"{field}, {name}")
    plane.set(title="Paths and their steps", xlabel="Re s", ylabel="Im s")
    sizes.set(title="Radius and remainder of the tubes", xlabel="Re s", ylabel="log₁₀")


def draw_crossing(plane: "Axes", axes: "Axes", routes: list[Path], rho: float, first: str) -> None:
    """The point where the tubes meet, and their boxes there."""
    plane.plot(0, -rho, "k*", label="s = −iρ*")
    minus, plus = (route.tube.box[0] for route in routes)
    draw_discs(axes, {"minus": minus, "plus": plus}, minus.centre, f"{first} − {first}⁻")
    axes.set_title(f"Crossing boxes of {first}, apart by Δ{first}")


def draw_annuli(axes: "Axes", rho: float, R: float) -> None:
    """Shade where the lemmas give the two solutions without a tube."""
    edge = 1.15 * R
    x = [edge * (2 * n / SAMPLES - 1) for n in range(SAMPLES + 1)]
    for radius, shade, name in (rho, "0.94", "near: |s| ≥ ρ"), (R, "0.84", "far: |s| ≥ R"):
        arc = [-math.sqrt(max(0, radius**2 - t**2)) for t in x]
        axes.fill_between(x, -edge, arc, color=shade, label=f"domain, {name}")
    axes.set(xlim=(-edge, edge), ylim=(-edge, 0))
