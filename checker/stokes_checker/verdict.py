"""`check`: from a certificate to the theorem that it proves."""

import hashlib
import os
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import acb, arb, ctx, fmpq

from .conditions import Exact, exact, exact_box, require_model, require_within
from .format import limits
from .format.certificate import FamilyProof, PaperProof
from .format.model import Model
from .format.reader import read
from .proofs.equation import Equation
from .proofs.family.interpolation import Interpolant
from .proofs.family.proof import verify_family
from .proofs.family.zeros import locate_zeros
from .proofs.paper.proof import verify_paper
from .proofs.sharp.proof import verify_sharp
from .refusal import InputError, NotProvedError

Source = str | os.PathLike[str] | bytes


class Verdict(NamedTuple):
    """A proved theorem. Each JSON key is an attribute, with Arb balls for intervals and boxes."""

    method: str
    model: Model
    sha256: str
    nonzero: bool
    results: dict[str, Any]
    pieces: list[Interpolant]
    certificate: bytes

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


def check(
    certificate: Source,
    *,
    model: Model | None = None,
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
    box = None if within is None else exact_box(within)
    verdict = verify(load(certificate), None if at is None else exact(at), jobs)
    if model is not None:
        require_model(verdict.model, model)
    if nonzero and not verdict.nonzero:
        where = " on the whole range" if verdict.pieces else ""
        raise NotProvedError(f"the certificate is valid, but does not prove Θ ≠ 0{where}")
    if box is not None:
        if "theta" not in verdict.results:
            raise InputError("for a family, --within needs --at")
        require_within(verdict.theta, box)
    return verdict


def verify(data: bytes, at: fmpq | None, jobs: int) -> Verdict:
    """Prove all that the certificate in `data` allows, at the precision that it asks for."""
    certificate = read(data)
    model, proof = certificate
    if at is not None and model.vary is None:
        raise InputError("--at needs the certificate of a family")
    pieces: list[Interpolant] = []
    results: dict[str, Any]
    with ctx.workprec(proof.precision):
        if isinstance(proof, FamilyProof):
            pieces = verify_family(model, proof, jobs)
            ranges = locate_zeros(model, pieces)
            nonzero = not ranges.zeros and not ranges.undecided
            results = ranges._asdict() | ({} if at is None else member(pieces, at))
        else:
            if isinstance(proof, PaperProof):
                theta, results = verify_paper(model, proof)
            else:
                theta, results = verify_sharp(Equation(model), proof, jobs)
            nonzero = theta.modulus() > 0
    sha256 = hashlib.sha256(data).hexdigest()
    return Verdict(certificate.method, model, sha256, nonzero, results, pieces, data)


def member(pieces: Sequence[Interpolant], at: fmpq) -> dict[str, fmpq | arb | acb]:
    """Enclosures of Θ and |Θ| at one value of the parameter."""
    for piece in pieces:
        if piece.lo <= at <= piece.hi:
            theta = piece.over(at, at).exact()
            return {"at": at, "theta": theta.box(), "abs_theta": theta.modulus()}
    raise InputError(f"{at} is outside the range, {pieces[0].lo} to {pieces[-1].hi}")


def load(certificate: Source) -> bytes:
    """The bytes of a certificate. No more of a file is read than the size limit needs."""
    if isinstance(certificate, bytes):
        return certificate
    try:
        with open(certificate, "rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
