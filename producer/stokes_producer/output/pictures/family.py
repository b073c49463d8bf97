"""The picture of a family."""

from typing import TYPE_CHECKING, Any

from flint import arb, fmpq

from stokes_checker import Verdict

from .panels import COLOURS, SAMPLES, decade

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw_family(figure: "Figure", verdict: Verdict, proof: Any) -> None:
    """Θ against the parameter, with its proved zeros and what is undecided."""
    figure.set_figheight(5)
    axes = figure.subplots()
    x, theta = [], []
    for piece in verdict.pieces:
        count = max(8, SAMPLES // len(verdict.pieces))
        for n in range(count + 1):
            a = piece.lo + (piece.hi - piece.lo) * fmpq(n, count)
            x.append(float(a))
            theta.append(piece.over(a, a).centre)
    power = max(decade(abs(z)) for z in theta)
    power = power if abs(power) > 3 else 0
    values = [complex(z / arb(10) ** power) for z in theta]
    axes.axhline(0, color="0.7", linewidth=0.8)
    axes.plot(x, [z.real for z in values], color=COLOURS["minus"], label="Re Θ")
    axes.plot(x, [z.imag for z in values], "--", color=COLOURS["plus"], label="Im Θ")
    for lo, hi in verdict.zeros:
        middle = float((lo + hi) / 2)
        axes.plot(middle, 0, "ko", label=f"proved zero near {middle:.9g}")
    for number, (lo, hi) in enumerate(verdict.undecided):
        axes.axvspan(
            float(lo), float(hi), color="0.6", alpha=0.5, label=None if number else "undecided"
        )
    name = verdict.model.vary.name if verdict.model.vary else ""
    axes.set(xlabel=name, ylabel=f"Θ / 1e{power}" if power else "Θ")
