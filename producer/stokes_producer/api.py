"""What the commands do, as functions: from a model to its points or to a checked certificate, and
from a verdict to LaTeX, a distance or a picture."""

import operator
import os
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from flint import arb, ctx

from stokes_checker import InputError, NotProvedError, StokesError, Verdict
from stokes_checker.format.kinds import AnyModel, HasKind
from stokes_checker.keywords import naming_keywords
from stokes_checker.report.terminal.progress import Progress, silent
from stokes_checker.workers import usable_jobs

from .files import NodeStore, writable, write_atomically
from .methods.request import SCALES, Request, as_system, width
from .methods.table import asked_method, choose
from .models.reading import ModelSource, read_model
from .models.values import Note, as_text, read_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .output.point import HopfZeroPoint
    from .output.scalar import ScalarPoint
    from .points.located import Located

MAX_DIGITS = 1200  # More would not fit the checker's limit on file size.
MAX_SHOWN_DIGITS = 10**6


def produce(
    model: "ModelSource | AnyModel" = None,
    output: str | os.PathLike[str] | None = None,
    *,
    method: str | None = None,
    digits: Any = None,
    rho: Any = None,
    jobs: int = 1,
    progress: Progress | None = None,
    note: Callable[[str], None] | None = warnings.warn,
    **keys: Any,
) -> Verdict:
    """Prove an enclosure of Θ, and return the checker's verdict; or raise a `StokesError`.

    The model is a file, a map string, a mapping of keys, or what `read_model` returns. Keywords
    give its keys, or override them. A formula is a string, a number or a SymPy expression.

    A vector field:
        equations={"x": "y", …}, or a list of SymPy's Eq(x(t).diff(t), …)
        point={"x": 1}       the Hopf-zero point, or with `solve` a guess at it
        solve=["a", "b"]     the parameters that are freed to find it
        along="x"            the variable in which Θ is measured
    An inner equation:
        inner={"y": "-i*y + w*v", "s*v": "2*v + y + w"}
    A normal form:
        alpha, b, c, d       numbers
        f, g, h              terms of degree 3 or more, as in f="Z^3 + 4*X*Y*Z"
        vary="a=0:40"        a family
    A scalar equation:
        equation="u(s+1) - 2*u + u(s-1) = exp(u)", or SymPy's Eq in u(s) or u(s, t)
        leading="log(2/s^2)" its leading term, which is otherwise found
        harmonic=1           with an angle t, the harmonic in which Θ is measured
    Every kind:
        parameters={"a": 1}  values
        let={"p": "x^2"}     named subexpressions
        set={"a": 2}         other values for parameters or coordinates
        name="label"

    `method` is "sharp", "analytic", "contour", "borel" or "paper", and by default the model's
    key of that name, or else what suits the model.

    `digits` is 30 by default, and 10 for a family. `rho` is the height, `jobs` the number of
    processes, and `note` takes the notes. The certificate is the verdict's `certificate`, and is
    written to `output` if that is given.
    """
    jobs = usable_jobs(jobs, note)
    with naming_keywords(note) as tell:
        target = None if output is None else writable(output, model)
        parsed = as_model(model, tell, keys)
        request = request_for(parsed, digits, rho, target, jobs, progress or silent, tell)
        with asked_method(parsed, method) as name:
            verdict = proved(parsed, name, request)
        if target:
            write_atomically(target, verdict.certificate)
            if parsed.vary:
                NodeStore(target).remove("*.node")
        if note and not verdict.nonzero and not parsed.vary and parsed.kind != "scalar equation":
            from .output.convergence import PROBABLY_ZERO, seems_convergent

            with ctx.workprec(64), suppress(StokesError):
                if seems_convergent(request.point(), width(verdict)):
                    tell(PROBABLY_ZERO)
        return verdict


def request_for(
    model: AnyModel,
    digits: Any,
    rho: Any,
    target: Path | None,
    jobs: int,
    show: Progress,
    tell: Note,
) -> Request:
    """What a method is asked for."""
    height = None if rho is None else read_number("rho", as_text("rho", rho, tell))

    @cache
    def point() -> "Located":
        from .points.search import locate  # The methods for normal forms start without it.

        show("point", 0, 1)
        return locate(as_system(model), tell)

    if height is not None and not SCALES[0] <= height <= SCALES[1]:
        raise InputError("rho must be positive, from 1e-9 to 1e9")
    return Request(whole_digits(digits), height, target, jobs, show, tell, point)


def proved(model: AnyModel, method: str | None, request: Request) -> Verdict:
    """The verdict of a method, or its refusal with what is known of the cause."""
    entry = choose(model, method)
    with ctx.workprec(64):
        try:
            return entry.load().produce(model, request)
        except NotProvedError as error:
            is_located = cast(Any, request.point).cache_info().currsize
            if model.vary or not (model.kind == "normal form" or is_located):
                raise
            from .output.diagnosis import explained

            raise explained(error, model, method, request) from None


def find_points(
    model: "ModelSource | AnyModel" = None,
    *,
    note: Callable[[str], None] | None = warnings.warn,
    **keys: Any,
) -> "list[HopfZeroPoint] | list[ScalarPoint]":
    """Find and prove Hopf-zero points, first the one that `produce` takes; or raise a
    `StokesError`. The model and the keywords are as for `produce`. The search may miss a point.
    For a scalar equation, the list has one entry: its start and its exponents."""
    from .output.point import points_of

    with naming_keywords(note) as tell:
        parsed = as_model(model, tell, keys)
        if parsed.kind == "scalar equation":
            from .output.scalar import scalar_point

            return [scalar_point(parsed)]
        return points_of(parsed, tell)


def latex(
    verdict: Verdict,
    *,
    digits: Any = None,
    short: bool = False,
    details: bool = False,
    file: str | os.PathLike[str] = "stokes.cert",
) -> str:
    """The theorem in LaTeX, with at most so many `digits` of each number. `short` leaves out the
    definition of Θ, and `details` adds the constants of the proof. The text says that `file`
    re-verifies it, so give the name under which the certificate is published."""
    from .output.latex import latex_report

    require_verdict(verdict)
    if not isinstance(file, str | os.PathLike):
        raise InputError(f"file must be a path, not {type(file).__name__}")
    return latex_report(
        os.fspath(file), verdict, whole_digits(digits, MAX_SHOWN_DIGITS), details, short
    )


def splitting(verdict: Verdict, delta: Any, *, note: Note | None = warnings.warn) -> arb:
    """The leading term of the distance between the manifolds, as `stokes splitting` defines it
    and δ. The ball holds that term. It is asymptotic, and does not bound the true distance."""
    from .output.splitting import leading_distance

    require_verdict(verdict)
    if verdict.conclusion.enclosure is None:
        raise InputError("for a family, choose a member with check(verdict.certificate, at=…)")
    with naming_keywords(note) as tell:
        return leading_distance(verdict, as_text("delta", delta, tell), tell)


def plot(verdict: Verdict, output: str | os.PathLike[str] | None = None) -> "Figure":
    """The picture of `stokes plot`, as a Matplotlib figure. It is also written to `output`, a
    .png, .svg or .pdf file, if that is given."""
    from .output.plot import figure_of, picture_file

    require_verdict(verdict)
    return figure_of(verdict, None if output is None else picture_file(output))


def require_verdict(verdict: Any) -> None:
    """Refuse anything but what `check` and `produce` return."""
    if not isinstance(verdict, Verdict):
        raise InputError(
            f"this needs a verdict, not {type(verdict).__name__}: check and produce return one"
        )


def as_model(model: "ModelSource | AnyModel", note: Note, keys: dict[str, Any]) -> AnyModel:
    """The model, which is read if it has not been."""
    if not isinstance(model, HasKind):
        return read_model(model, note=note, **keys)
    if keys:
        raise InputError("keywords cannot change a Model; give them to read_model")
    return model


def whole_digits(digits: Any, most: int = MAX_DIGITS) -> int | None:
    """The number of digits, from a whole number of any type."""
    if digits is None:
        return None
    if type(digits) is bool or not hasattr(digits, "__index__") or not 1 <= digits <= most:
        raise InputError(f"digits must be a whole number from 1 to {most}")
    return operator.index(digits)
