"""`produce`: from a model to a checked certificate."""

import operator
import os
import warnings
from collections.abc import Callable
from typing import Any

from flint import arb, ctx, fmpq

from stokes_checker import InputError, Model, NotProvedError, System, Verdict, check
from stokes_checker.format.certificate import Certificate
from stokes_checker.format.normal_form import model_trees
from stokes_checker.format.unfolding import as_field
from stokes_checker.report.progress import Progress, silent

from .encoding import encode
from .files import node_store, writable, write_atomically
from .methods.planning.adapting import (
    SCALES,
    Checked,
    Goal,
    Planner,
    TooCostlyError,
    prove,
    require_plannable,
)
from .models.reading import ModelSource, read_model
from .models.values import as_text, read_number

METHODS = "sharp", "analytic", "paper"
MAX_DIGITS = 1200  # More would not fit the checker's limit on file size.


def produce(
    model: ModelSource | Model | System = None,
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
    if isinstance(model, Model | System) and keys:
        raise InputError("keywords cannot change a Model; give them to read_model")
    parsed = model if isinstance(model, Model | System) else read_model(model, note=note, **keys)
    height = None if rho is None else read_number("rho", as_text("rho", rho))
    if method is None:
        method = "sharp" if isinstance(parsed, Model) else "analytic"
    digits, progress = whole_digits(digits), progress or silent
    validate_request(parsed, method, height)
    vary = parsed.vary if isinstance(parsed, Model) else None
    goal = Goal(digits or 30, rho=height)

    def verify(proof: Any) -> Verdict:
        try:
            return check(encode(Certificate(parsed, proof)), jobs=jobs)
        except InputError as error:
            raise TooCostlyError(f"the proof is past the checker's limits: {error}") from None

    def measured(proof: Any) -> tuple[Verdict, Checked]:
        verdict = verify(proof)
        return verdict, Checked(width(verdict), verdict.abs_theta)

    with node_store(target if vary else None) as store, ctx.workprec(64):
        if isinstance(parsed, System) or method == "analytic":
            parsed, planner = analytic(parsed, note or (lambda _: None), jobs, progress)
            verdict = prove(planner, goal, measured, progress)
        elif vary:
            from .methods.family.proof import prove_family

            verdict = prove_family(parsed, vary, digits or 10, verify, store, jobs, progress)
        elif method == "paper":
            verdict = by_the_paper(parsed, height, digits, verify, progress)
        else:
            verdict = prove(sharp(parsed, jobs, progress), goal, measured, progress)
        if target:
            write_atomically(target, verdict.certificate)
    return verdict


def sharp(model: Model, jobs: int, progress: Progress) -> Planner:
    """The planner of a `sharp` proof. Each method is loaded when it is used."""
    from stokes_checker.proofs.equation import Equation

    from .methods.sharp.proof import SharpPlanner

    return SharpPlanner(lambda: Equation(model), model.reversible, jobs, progress)


def analytic(
    model: Model | System, note: Callable[[str], None], jobs: int, progress: Progress
) -> tuple[System, Planner]:
    """The system that the certificate will be about, with its point found, and its planner."""
    from .methods.analytic.proof import AnalyticPlanner
    from .points.search import Located, locate

    system = model if isinstance(model, System) else as_field(model.name, model_trees(model))
    progress("point", 0, 1)
    located = locate(system, note) if system.point else Located(system, [])
    return located.system, AnalyticPlanner(located.system, located.box, jobs, progress)


def by_the_paper(
    model: Model,
    rho: fmpq | None,
    digits: int | None,
    verify: Callable[[Any], Verdict],
    progress: Progress,
) -> Verdict:
    """The verdict of the paper method if it is of use, or a refusal that points to `sharp`."""
    from .methods.paper.proof import TOO_SMALL, prove_paper

    try:
        verdict = verify(prove_paper(model, rho, progress))
        if not verdict.nonzero:
            raise NotProvedError(TOO_SMALL)
        if digits and not width(verdict) * 10**digits < verdict.abs_theta:
            raise NotProvedError(f"it cannot reach {digits} digits")
    except NotProvedError as error:
        raise NotProvedError(f"the paper method fails: {error}; use --method sharp") from None
    return verdict


def width(verdict: Verdict) -> arb:
    """The longer side of the box for Θ."""
    return 2 * arb.max(verdict.theta.real.rad(), verdict.theta.imag.rad())


def whole_digits(digits: Any) -> int | None:
    """The number of digits, from a whole number of any type."""
    if digits is None:
        return None
    if type(digits) is bool or not hasattr(digits, "__index__") or not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"digits must be a whole number from 1 to {MAX_DIGITS}")
    return operator.index(digits)


def validate_request(model: Model | System, method: str, rho: fmpq | None) -> None:
    """Refuse options that make no sense, alone or together."""
    if method not in METHODS:
        raise InputError(f"unknown method {method!r:.40}; the methods are {', '.join(METHODS)}")
    if rho is not None and not SCALES[0] <= rho <= SCALES[1]:
        raise InputError("rho must be positive, from 1e-9 to 1e9")
    if isinstance(model, System):
        if method != "analytic":
            raise InputError(
                f"the {method} method needs a polynomial normal form with rational coefficients"
                " and alpha, d > 0; omit --method"
            )
    elif model.vary and (method != "sharp" or rho is not None):
        raise InputError(
            "a family uses the sharp method at heights of its own: omit --method and --rho"
        )
    else:
        require_plannable(model.alpha)
