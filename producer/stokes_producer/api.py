"""`produce`: from a model to a checked certificate."""

import os
from collections.abc import Callable
from typing import Any

from flint import arb, ctx, fmpq

from stokes_checker import InputError, Model, NotProvedError, Verdict, check
from stokes_checker.format.certificate import Certificate, FamilyProof, PaperProof, SharpProof
from stokes_checker.proofs.equation import Equation

from .encoding import encode
from .files import node_store, writable, write_atomically
from .methods.family.proof import prove_family
from .methods.paper.proof import TOO_SMALL, prove_paper
from .methods.sharp.proof import Checked, Task, TooCostlyError, prove_sharp
from .models.reading import ModelSource, as_text, read_model, read_number
from .progress import Progress, silent

MAX_DIGITS = 1200  # More would not fit the checker's limit on file size.
SCALES = fmpq(1, 10**9), fmpq(10**9)  # of α and ρ, which the planning holds in floats


def produce(
    model: ModelSource | Model = None,
    output: str | os.PathLike[str] | None = None,
    *,
    method: str = "sharp",
    digits: int | None = None,
    rho: Any = None,
    jobs: int = 1,
    progress: Progress = silent,
    **keys: Any,
) -> Verdict:
    """Prove an enclosure of Θ, and return the checker's verdict; or raise a `StokesError`.

    The model is a file, a mapping or a `Model`; keywords such as `f="Z^3"` override its keys.
    The certificate is the verdict's `certificate`, and is written to `output` if that is given.
    """
    target = None if output is None else writable(output, model)
    if isinstance(model, Model) and keys:
        raise InputError("keywords cannot change a Model; give them to read_model")
    parsed = model if isinstance(model, Model) else read_model(model, **keys)
    height = None if rho is None else read_number("rho", as_text("rho", rho))
    validate_request(parsed, method, digits, height)

    def verify(proof: PaperProof | SharpProof | FamilyProof) -> Verdict:
        try:
            return check(encode(Certificate(parsed, proof)), jobs=jobs)
        except InputError as error:
            raise TooCostlyError(f"the proof is past the checker's limits: {error}") from None

    def measured(proof: SharpProof) -> tuple[Verdict, Checked]:
        verdict = verify(proof)
        return verdict, Checked(width(verdict), verdict.abs_theta)

    with node_store(target if parsed.vary else None) as store, ctx.workprec(64):
        if parsed.vary:
            verdict = prove_family(parsed, parsed.vary, digits or 10, verify, store, jobs, progress)
        elif method == "paper":
            verdict = by_the_paper(lambda: verify(prove_paper(parsed, height, progress)), digits)
        else:
            task = Task(lambda: Equation(parsed), parsed.reversible, digits or 30, rho=height)
            verdict = prove_sharp(task, measured, jobs, progress)
        if target:
            write_atomically(target, verdict.certificate)
    return verdict


def by_the_paper(prove: Callable[[], Verdict], digits: int | None) -> Verdict:
    """The verdict of the paper method if it is of use, or a refusal that points to `sharp`."""
    try:
        verdict = prove()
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


def validate_request(model: Model, method: str, digits: int | None, rho: fmpq | None) -> None:
    """Refuse options that make no sense, alone or together."""
    if method not in ("sharp", "paper"):
        raise InputError(f"unknown method {method!r}; the methods are sharp and paper")
    if digits is not None and (type(digits) is not int or not 1 <= digits <= MAX_DIGITS):
        raise InputError(f"digits must be a whole number from 1 to {MAX_DIGITS}")
    if rho is not None and not SCALES[0] <= rho <= SCALES[1]:
        raise InputError("rho must be positive, from 1e-9 to 1e9")
    if model.vary and (method == "paper" or rho is not None):
        raise InputError(
            "a family uses the sharp method at heights of its own: omit --method and --rho"
        )
    if not SCALES[0] <= model.alpha <= SCALES[1]:
        raise NotProvedError("the producer handles alpha from 1e-9 to 1e9")
