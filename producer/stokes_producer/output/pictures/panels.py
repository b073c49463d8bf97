"""The panels that several pictures have."""

import math
from typing import TYPE_CHECKING

from flint import acb, arb

from stokes_checker import Verdict
from stokes_checker.arithmetic.discs import Disc
from stokes_checker.report.data import as_data
from stokes_checker.report.decimals import plain

from ...methods.request import width
from ...series.sizes import LN10, ln

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COLOURS = {"minus": "#0072b2", "plus": "#d55e00", "lower": "#009e73", "upper": "#cc79a7"}
SAMPLES = 400


def draw_theta(axes: "Axes", verdict: Verdict) -> None:
    """The box for Θ, to scale, and 0."""
    theta, data = verdict.theta, as_data(verdict)["theta"]
    power = decade(theta.abs_upper())
    power = power if abs(power) > 2 else 0
    box = theta / arb(10) ** power
    (left, right), (low, high) = (
        [float(x.lower()), float(x.upper())] for x in (box.real, box.imag)
    )
    label = f"box for Θ, {width(verdict).str(2, radius=False)} wide"
    axes.fill([left, right, right, left], [low, low, high, high], color=COLOURS["lower"], alpha=0.3)
    axes.plot((left + right) / 2, (low + high) / 2, "s", color=COLOURS["lower"], label=label)
    axes.plot(0, 0, "k+", markersize=12, label="0, outside it" if verdict.nonzero else "0")
    reach, unit = 1.3 * float(box.abs_upper()), f" / 1e{power}" if power else ""
    axes.axhline(0, color="0.85", linewidth=0.8, zorder=0)
    axes.axvline(0, color="0.85", linewidth=0.8, zorder=0)
    axes.set(xlim=(-1.6 * reach, 1.6 * reach), ylim=(-reach, reach), aspect="equal")
    axes.set(
        title=f"Θ = {plain(data['re'], data['im'], 6)}", xlabel=f"Re Θ{unit}", ylabel=f"Im Θ{unit}"
    )


def decade(size: arb) -> int:
    """A power of ten that brings a size into the range of floats."""
    return 0 if size.is_zero() else math.floor(ln(size) / LN10)


def draw_discs(axes: "Axes", discs: dict[str, Disc], origin: acb, quantity: str) -> None:
    """Discs to scale, with a dot at each centre for those too small to see."""
    power = max(decade(disc.reach_from(origin)) for disc in discs.values())
    unit = arb(10) ** power
    for name, disc in discs.items():
        centre, radius = complex((disc.centre - origin) / unit), float(disc.radius / unit)
        turn = [2 * math.pi * n / 64 for n in range(65)]
        x, y = (
            [c + radius * f(t) for t in turn]
            for c, f in ((centre.real, math.cos), (centre.imag, math.sin))
        )
        axes.fill(x, y, color=COLOURS[name], alpha=0.25)
        label = f"{name}, radius {disc.radius.str(2, radius=False)}"
        axes.plot(centre.real, centre.imag, ".", color=COLOURS[name], label=label)
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.15)
    axes.set(xlabel=f"Re({quantity}) / 1e{power}", ylabel=f"Im({quantity}) / 1e{power}")
