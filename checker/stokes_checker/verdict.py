"""`check`: from a certificate to the theorem that it proves."""

import hashlib
import os
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import ctx, fmpq

from . import limits
from .conditions import Exact, exact, exact_box, require_model, require_within
from .format.model import Model
from .format.system import System
from .proofs.methods import method, read
from .refusal import InputError, NotProvedError

Source = str | os.PathLike[str] | bytes
SMALL_WORK = 2**25  # It takes less time than starting another process.


class Verdict(NamedTuple):
    """A proved theorem. Each JSON key is an attribute, with Arb balls for intervals and boxes.

    `details` is for the reports, and `conditions` has those that were asked for, which all hold.
    """

    method: str
    model: Any
    sha256: str
    nonzero: bool
    results: dict[str, Any]
    pieces: list[Any]
    certificate: bytes
    details: dict[str, Any]
    conditions: dict[str, Any]

    @property
    def verified(self) -> bool:
        """Always true: `check` raises on a certificate that it does not verify."""
        return True

    def __getattr__(self, key: str) -> Any:
        if key not in self.results:
            raise AttributeError(f"this {self.method} verdict has no {key}")
        return self.results[key]

    def __repr__(self) -> str:
        return f"Verdict({self.method}, nonzero={self.nonzero}, {self.results})"

    def __str__(self) -> str:
        from .report.theorem import as_text

        return as_text(self)

    def __reduce__(self) -> tuple[Any, ...]:
        """A verdict is pickled as its certificate, and is verified again when it is loaded."""
        return verify, (self.certificate, self.results.get("at"), 1, self.conditions)


def check(
    certificate: Source,
    *,
    model: Model | System | None = None,
    nonzero: bool = False,
    within: Sequence[Exact] | None = None,
    at: Exact | None = None,
    jobs: int = 1,
) -> Verdict:
    """Verify a certificate, given as a path or as bytes, or raise a `StokesError`.

    Three conditions can be added: the certificate is about `model`, whatever its name; Θ ≠ 0,
    for a family on its whole range; Θ lies `within` (re_lo, re_hi, im_lo, im_hi).
    For a family, `at` asks for Θ at one value of the parameter.
    """
    if not isinstance(model, Model | System | None):
        raise InputError("the checker reads no model file: give model=read_model(…)")
    box = None if within is None else exact_box(within)
    conditions = {"model": model, "nonzero": nonzero, "within": box}
    return verify(load(certificate), None if at is None else exact(at), jobs, conditions)


def verify(data: bytes, at: fmpq | None, jobs: int, conditions: dict[str, Any]) -> Verdict:
    """Prove all that the certificate in `data` allows, and then the conditions."""
    model, proof = read(data)
    if at is not None and proof.method != "family":
        raise InputError("--at needs the certificate of a family")
    module = method(proof.method)
    jobs = jobs if module.bound_work(model, proof, len(data)) > SMALL_WORK else 1
    with ctx.workprec(proof.precision):
        nonzero, results, details = module.verify(model, proof, jobs)
        pieces = details.get("pieces", [])
        results |= {} if at is None else module.member(pieces, at)
    if conditions["model"] is not None:
        require_model(model, conditions["model"], details.get("first_moving"))
    if conditions["nonzero"] and not nonzero:
        where = " on the whole range" if pieces else ""
        raise NotProvedError(f"the certificate is valid, but does not prove Θ ≠ 0{where}")
    if conditions["within"] is not None:
        if "theta" not in results:
            raise InputError("for a family, --within needs --at")
        require_within(results["theta"], conditions["within"])
    sha256 = hashlib.sha256(data).hexdigest()
    return Verdict(proof.method, model, sha256, nonzero, results, pieces, data, details, conditions)


def load(certificate: Source) -> bytes:
    """The bytes of a certificate. No more of a file is read than the size limit needs."""
    if isinstance(certificate, bytes):
        return certificate
    if not isinstance(certificate, str | os.PathLike):
        raise InputError(f"a certificate is a path or bytes, not {type(certificate).__name__}")
    try:
        with open(certificate, "rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read the file: {getattr(error, 'strerror', error)}") from None
