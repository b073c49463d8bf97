"""Pictures of a verified certificate. They use floats, and prove nothing."""

import io
import math
import os
import warnings
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import acb, arb, ctx, fmpq

from stokes_checker import InputError, Verdict, check
from stokes_checker.arithmetic.discs import Disc
from stokes_checker.format.certificate import Tube
from stokes_checker.format.normal_form import model_trees
from stokes_checker.proofs.methods import read
from stokes_checker.proofs.paper.record import PaperProof
from stokes_checker.refusal import at
from stokes_checker.report.data import as_data
from stokes_checker.report.decimals import plain
from stokes_checker.report.formulas import formula, printable

from ..files import writable, write_atomically
from ..models.normal_form import DEFAULTS
from ..series.sizes import LN10, ln

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")
COLOURS = {"minus": "#0072b2", "plus": "#d55e00", "lower": "#009e73", "upper": "#cc79a7"}
SAMPLES = 400


class Path(NamedTuple):
    """A tube, and the points s along each of its steps."""

    name: str
    tube: Tube
    points: list[list[complex]]


def plot(certificate: str, output: str, jobs: int = 1) -> None:
    """Verify a certificate, and draw it to a PNG, SVG or PDF file."""
    kind = os.path.splitext(output)[1].lower().lstrip(".")
    if kind not in FORMATS:
        raise InputError("the name of the picture must end in .png, .svg or .pdf")
    target = writable(output, certificate)
    try:
        import matplotlib
        from matplotlib.figure import Figure
        from matplotlib.transforms import ScaledTranslation
    except ImportError:
        raise InputError(
            "stokes plot needs matplotlib, from the extra [plot]: pip install matplotlib"
        ) from None
    with at(printable(certificate)):
        verdict = check(certificate, jobs=jobs)
    proof = read(verdict.certificate).proof
    picture = io.BytesIO()
    with (
        ctx.workprec(proof.precision),
        matplotlib.rc_context(),
        warnings.catch_warnings(),
    ):
        fonts = matplotlib.rcParams["svg.fonttype"]  # All other settings of the user are set aside.
        matplotlib.rcdefaults()
        matplotlib.rcParams.update({"text.parse_math": False, "svg.fonttype": fonts})
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(10, 5 if verdict.pieces else 8), layout="constrained")
        figure.suptitle(title(verdict))
        if verdict.pieces:
            draw_family(figure.subplots(), verdict)
        else:
            draw_proof(figure, verdict, proof)
        for axes in figure.axes:  # below the label of the horizontal axis, and off the drawing
            below = axes.transAxes + ScaledTranslation(0, -0.5, figure.dpi_scale_trans)
            options: dict[str, Any] = {"fontsize": "small", "ncols": 2, "frameon": False}
            axes.legend(
                loc="upper center", bbox_to_anchor=(0.5, 0), bbox_transform=below, **options
            )
        figure.savefig(picture, format=kind, dpi=110)
    write_atomically(target, picture.getvalue())


def title(verdict: Verdict) -> str:
    """The name, the method, and what the model changes from the defaults."""
    model, name = verdict.model, printable(verdict.model.name)[:50]
    if model.kind == "normal form":
        keys = {key: formula(tree, decimals=False) for key, tree in model_trees(model).items()}
        terms = ", ".join(f"{k} = {v}" for k, v in keys.items() if v not in (DEFAULTS[k], k))
    else:
        left = {x: f"s*{x}'" if x in model.slow else f"{x}'" for x in model.equations}
        terms = ", ".join(f"{left[x]} = {formula(tree)}" for x, tree in model.equations.items())
    if len(terms) > 70:
        terms = f"{terms[:70]}…"
    return f"{name + ': ' if name else ''}{terms or 'f = 0'}  ({verdict.method}, verified)"


def paths(proof: Any) -> list[Path]:
    """Where each tube runs in the s-plane."""
    result = []
    if isinstance(proof, PaperProof):
        for name, tube in ("minus", proof.minus.tube), ("plus", proof.plus.tube):
            curves = [step.centre[2].function() for step in tube.steps]
            points = [[complex(s(acb(t / 8))) for t in range(-8, 9)] for s in curves]
            result.append(Path(name, tube, points))
        return result
    for name, side, tube in ("minus", -1, proof.minus), ("plus", 1, proof.plus):
        lengths = [float(step.length) for step in tube.steps]
        ends = [
            complex(side * sum(lengths[n:]), -float(proof.rho)) for n in range(len(lengths) + 1)
        ]
        result.append(Path(name, tube, [ends[n : n + 2] for n in range(len(lengths))]))
    return result


def draw_proof(figure: "Figure", verdict: Verdict, proof: Any) -> None:
    """Four panels for the proof about one model."""
    (plane, sizes), (difference, boxes) = figure.subplots(2, 2)
    routes, rho = paths(proof), float(verdict.rho_star)
    for name, tube, points in routes:
        colour, label = COLOURS[name], f"tube {name}"
        line = [s for step in points for s in step]
        plane.plot([s.real for s in line], [s.imag for s in line], color=colour, label=label)
        plane.plot([p[0].real for p in points], [p[0].imag for p in points], "|", color=colour)
        x = [s.real for step in points for s in (step[0], step[-1])]
        for field, style in ("radius", "-"), ("remainder", ":"):
            y = [max(map(ln, getattr(step, field)[:2])) / LN10 for step in tube.steps for _ in "ab"]
            sizes.plot(x, y, style, color=colour, label=f"{field}, {name}")
    draw_domain(plane, verdict, proof)
    plane.plot(0, -rho, "k*", label="s = −iρ*")
    plane.set(title="Paths and their steps", xlabel="Re s", ylabel="Im s")
    sizes.set(title="Radius and remainder of the tubes", xlabel="Re s", ylabel="log₁₀")
    first = "y₁" if verdict.method == "analytic" else "φ"
    minus, plus = (route.tube.box[0] for route in routes)
    draw_discs(difference, {"minus": minus, "plus": plus}, minus.centre, f"{first} − {first}⁻")
    difference.set_title(f"Crossing boxes of {first}, apart by Δ{first}")
    if isinstance(proof, PaperProof):
        for axes in plane, sizes:
            axes.set_xscale("symlog", linthresh=rho, linscale=1.5)
            ticks = [
                side * 10**n
                for n in range(1, int(math.log10(float(proof.x))) + 1)
                for side in (-1, 1)
            ]
            axes.set_xticks([0, *ticks], ["0", *(f"{tick:g}" for tick in ticks)])
        crossings = {name: getattr(proof, name).tube.box[2] for name in COLOURS}
        draw_discs(boxes, crossings, crossings["minus"].centre, "s + iρ*")
        boxes.set_title("Crossing boxes of s, for Bolzano's theorem")
    else:
        draw_theta(boxes, verdict)


def draw_theta(axes: "Axes", verdict: Verdict) -> None:
    """The box for Θ, to scale, and 0."""
    theta, data = verdict.theta, as_data(verdict)["theta"]
    power = decade(theta.abs_upper())
    power, width = power if abs(power) > 2 else 0, 2 * theta.real.rad().max(theta.imag.rad())
    box = theta / arb(10) ** power
    (left, right), (low, high) = (
        [float(x.lower()), float(x.upper())] for x in (box.real, box.imag)
    )
    label = f"box for Θ, {width.str(2, radius=False)} wide"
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


def draw_domain(axes: "Axes", verdict: Verdict, proof: Any) -> None:
    """Shade where the lemmas give ψ^± without a tube."""
    rho = float(verdict.rho_star)
    if isinstance(proof, PaperProof):
        top = -float(verdict.rho_min)
        axes.axhspan(-1.6 * rho, top, color="0.92", label="domain: Im s ≤ −ρ_min")
        axes.set_ylim(-1.6 * rho, 0)
        return
    edge = 1.15 * float(proof.R)
    x = [edge * (2 * n / SAMPLES - 1) for n in range(SAMPLES + 1)]
    for radius, shade, name in (
        (rho, "0.94", "near: |s| ≥ ρ"),
        (float(proof.R), "0.84", "far: |s| ≥ R"),
    ):
        arc = [-math.sqrt(max(0, radius**2 - t**2)) for t in x]
        axes.fill_between(x, -edge, arc, color=shade, label=f"domain, {name}")
    axes.set(xlim=(-edge, edge), ylim=(-edge, 0))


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


def draw_family(axes: "Axes", verdict: Verdict) -> None:
    """Θ against the parameter, with its proved zeros and what is undecided."""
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
