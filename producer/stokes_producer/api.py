"""`produce`: from a model to a checked certificate. `find_points`: to its Hopf-zero points."""

import operator
import os
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING, Any

from flint import ctx

from stokes_checker import InputError, NotProvedError, StokesError, Verdict
from stokes_checker.format.kinds import AnyModel, HasKind
from stokes_checker.report.terminal.progress import Progress, silent

from .files import NodeStore, writable, write_atomically
from .methods.request import SCALES, Request, as_system, width
from .methods.table import choose
from .models.reading import ModelSource, read_model
from .models.values import as_text, read_number

if TYPE_CHECKING:
    from .output.point import HopfZeroPoint
    from .output.scalar import ScalarPoint
    from .points.located import Located

MAX_DIGITS = 1200  # More would not fit the checker's limit on file size.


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

    The model is what `read_model` takes or returns; keywords such as `f="Z^3"` override its keys.
    The certificate is the verdict's `certificate`, and is written to `output` if that is given.
    """
    target = None if output is None else writable(output, model)
    parsed = as_model(model, note, keys)
    tell, show = note or (lambda _: None), progress or silent
    height = None if rho is None else read_number("rho", as_text("rho", rho, tell))

    @cache
    def point() -> "Located":
        from .points.search import locate  # The methods for normal forms start without it.

        show("point", 0, 1)
        return locate(as_system(parsed), tell)

    request = Request(
        digits=whole_digits(digits),
        rho=height,
        target=target,
        jobs=jobs,
        progress=show,
        note=tell,
        point=point,
    )
    entry = choose(parsed, method)
    if height is not None and not SCALES[0] <= height <= SCALES[1]:
        raise InputError("rho must be positive, from 1e-9 to 1e9")
    with ctx.workprec(64):
        try:
            verdict = entry.load().produce(parsed, request)
        except NotProvedError as error:
            has_point = parsed.kind == "normal form" or point.cache_info().currsize
            if parsed.vary or not has_point:
                raise
            from .output.diagnosis import explained

            raise explained(error, parsed, method, request) from None
    if target:
        write_atomically(target, verdict.certificate)
        if parsed.vary:
            NodeStore(target).remove("*.node")
    if note and not verdict.nonzero and not parsed.vary and parsed.kind != "scalar equation":
        from .output.convergence import PROBABLY_ZERO, seems_convergent

        with ctx.workprec(64), suppress(StokesError):
            if seems_convergent(point(), width(verdict)):
                note(PROBABLY_ZERO)
    return verdict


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

    parsed = as_model(model, note, keys)
    if parsed.kind == "scalar equation":
        from .output.scalar import scalar_point

        return [scalar_point(parsed)]
    return points_of(parsed, note or (lambda _: None))


def as_model(
    model: "ModelSource | AnyModel", note: Callable[[str], None] | None, keys: dict[str, Any]
) -> AnyModel:
    """The model, which is read if it has not been."""
    if not isinstance(model, HasKind):
        return read_model(model, note=note, **keys)
    if keys:
        raise InputError("keywords cannot change a Model; give them to read_model")
    return model


def whole_digits(digits: Any) -> int | None:
    """The number of digits, from a whole number of any type."""
    if digits is None:
        return None
    if type(digits) is bool or not hasattr(digits, "__index__") or not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"digits must be a whole number from 1 to {MAX_DIGITS}")
    return operator.index(digits)
