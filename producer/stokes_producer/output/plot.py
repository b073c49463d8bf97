"""From a verdict to its picture, as a figure and as a file."""

import io
import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import ctx

from stokes_checker import InputError, Verdict, check
from stokes_checker.proofs.methods import read
from stokes_checker.refusal import at
from stokes_checker.report.formulas import formula, printable

from ..files import writable, write_atomically
from ..methods.table import ENTRIES, Picture
from ..models.normal_form import DEFAULTS
from .pictures.borel import draw_borel
from .pictures.contour import draw_contour
from .pictures.family import draw_family
from .pictures.tubes import draw_orbits, draw_tubes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")
PICTURES: dict[Picture, Callable[["Figure", Verdict, Any], None]] = {
    "tubes in y": partial(draw_tubes, "y₁"),
    "tubes in φ": partial(draw_tubes, "φ"),
    "orbits": draw_orbits,
    "family": draw_family,
    "half-plane": draw_contour,
    "Borel plane": draw_borel,
}


class PictureFile(NamedTuple):
    """Where a picture goes, and in which format."""

    path: Path
    kind: str


def picture_file(output: str | os.PathLike[str], *inputs: object) -> PictureFile:
    """A file that can be written, and whose name tells its format."""
    is_path = isinstance(output, str | os.PathLike)
    kind = os.path.splitext(output)[1].lower().lstrip(".") if is_path else ""
    if kind not in FORMATS:
        raise InputError("the name of the picture must end in .png, .svg or .pdf")
    return PictureFile(writable(output, *inputs), kind)


def plot(certificate: str, output: str, jobs: int = 1) -> None:
    """Verify a certificate, and draw it to a PNG, SVG or PDF file."""
    file = picture_file(output, certificate)
    require_matplotlib()
    with at(printable(certificate)):
        verdict = check(certificate, jobs=jobs)
    figure_of(verdict, file)


def require_matplotlib() -> None:
    """Refuse to go on without it."""
    try:
        import_module("matplotlib")
    except ImportError:
        raise InputError(
            "a plot needs matplotlib, from the extra [plot]: pip install matplotlib"
        ) from None


@contextmanager
def own_style() -> Iterator[None]:
    """Set aside all the user's settings of Matplotlib, but that for the fonts of an SVG file."""
    import matplotlib

    with matplotlib.rc_context(), warnings.catch_warnings():
        fonts = matplotlib.rcParams["svg.fonttype"]
        matplotlib.rcdefaults()
        matplotlib.rcParams.update({"text.parse_math": False, "svg.fonttype": fonts})
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def figure_of(verdict: Verdict, file: PictureFile | None) -> "Figure":
    """The picture of a verdict, which is also written if there is a file."""
    require_matplotlib()
    from matplotlib.figure import Figure
    from matplotlib.transforms import ScaledTranslation

    proof = read(verdict.certificate).proof
    with ctx.workprec(proof.precision), own_style():
        figure = Figure(figsize=(10, 8), layout="constrained")
        figure.suptitle(title(verdict))
        PICTURES[ENTRIES[verdict.method].picture](figure, verdict, proof)
        for axes in figure.axes:  # below the label of the horizontal axis, and off the drawing
            below = axes.transAxes + ScaledTranslation(0, -0.5, figure.dpi_scale_trans)
            options: dict[str, Any] = {"fontsize": "small", "ncols": 2, "frameon": False}
            axes.legend(
                loc="upper center", bbox_to_anchor=(0.5, 0), bbox_transform=below, **options
            )
    if file:
        write_atomically(file.path, rendered(figure, file.kind))
    vars(figure)["_repr_png_"] = partial(rendered, figure, "png")  # for a notebook with no pyplot
    return figure


def rendered(figure: "Figure", kind: str) -> bytes:
    """The bytes of a picture in one of the formats."""
    with own_style():
        figure.savefig(picture := io.BytesIO(), format=kind, dpi=110)
    return picture.getvalue()


def title(verdict: Verdict) -> str:
    """The name, the method, and what the model changes from the defaults."""
    model, name = verdict.model, printable(verdict.model.name)[:50]
    if model.kind == "normal form":
        keys = {key: formula(tree, decimals=False) for key, tree in model.key_trees().items()}
        terms = ", ".join(f"{k} = {v}" for k, v in keys.items() if v not in (DEFAULTS[k], k))
    elif model.kind == "scalar equation":
        terms = f"{formula(model.left)} = {formula(model.right)}"
    else:
        left = {x: f"s*{x}'" if x in model.slow else f"{x}'" for x in model.equations}
        terms = ", ".join(f"{left[x]} = {formula(tree)}" for x, tree in model.equations.items())
    if len(terms) > 70:
        terms = f"{terms[:70]}…"
    return f"{name + ': ' if name else ''}{terms or 'f = 0'}  ({verdict.method}, verified)"
