"""`check`: from a certificate to the theorem that it proves."""

import hashlib
import os
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar, cast

from flint import acb, arb, ctx, fmpq

from . import limits
from .conditions import (
    exact_box,
    exact_ranges,
    require_model,
    require_point,
    require_within,
    validate_point_names,
)
from .format.kinds import AnyModel, HasKind
from .keywords import naming_keywords
from .problems.constants import ModelConstants
from .proofs.conclusion import Conclusion
from .proofs.methods import method, read
from .proofs.proved import Conditions, Proved
from .refusal import InputError, NotProvedError
from .user_numbers import UserNumber, exact
from .workers import usable_jobs

if TYPE_CHECKING:
    from .proofs.family.interpolation import Interpolant
    from .proofs.family.proof import Family

T = TypeVar("T")
Source = str | os.PathLike[str] | bytes
SMALL_WORK = 2**25  # It takes less time than starting another process.


class Key(Generic[T]):
    """A JSON key as an attribute of a verdict, with the type of its value."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, verdict: "Verdict | None", owner: type) -> T:
        if verdict is None:
            return cast(T, self)
        if self.name not in verdict.results:
            raise AttributeError(f"this {verdict.method} verdict has no {self.name}")
        return cast(T, verdict.results[self.name])


class Verdict(Proved, Sequence[Any]):
    """A proved theorem. Each JSON key is an attribute, with Arb balls for intervals and boxes.

    It serves as a named tuple of its fields, but is none, since "%s" % verdict would unpack that.
    """

    _fields = tuple(field.name for field in fields(Proved))
    verified = True  # `check` raises on a certificate that it does not verify.

    theta = Key[acb]()
    abs_theta = Key[arb]()
    # of the system
    alpha = Key[arb]()
    nu = Key[acb]()
    b = Key[arb]()
    along = Key[str]()
    point = Key[dict[str, arb]]()
    stable = Key[int]()
    unstable = Key[int]()
    harmonic = Key[int]()
    omega = Key[acb]()
    # of the proof
    rho_star = Key[arb]()
    rho_min = Key[arb]()
    M0 = Key[arb]()
    L = Key[arb]()
    K = Key[arb]()
    A = Key[arb]()
    A1 = Key[arb]()
    A2 = Key[arb]()
    delta_phi = Key[acb]()
    delta_varphi = Key[acb]()
    kappa0 = Key[acb]()
    # of a family
    nonzero_on = Key[list[tuple[fmpq, fmpq]]]()
    zeros = Key[list[tuple[fmpq, fmpq]]]()
    undecided = Key[list[tuple[fmpq, fmpq]]]()
    at = Key[fmpq]()

    @property
    def start(self) -> str:
        """The first terms of the formal solution of a scalar equation."""
        from .report.formulas import formula

        if self.model.kind != "scalar equation":
            raise AttributeError(f"this {self.method} verdict has no start")
        return formula(self.model.start.tree)

    @property
    def d(self) -> arb:
        """The exponent d of a vector field or a normal form."""
        return self._d_plus_i_sigma().real

    @property
    def sigma(self) -> arb:
        """The exponent σ of a vector field or a normal form."""
        return self._d_plus_i_sigma().imag

    def _d_plus_i_sigma(self) -> acb:
        if self.model.kind in ("inner equation", "scalar equation"):
            raise AttributeError(f"this {self.model.kind} has no d and sigma; its exponent is nu")
        if self.model.kind == "normal form":
            with ctx.workprec(limits.PRECISION):
                return acb(self.model.d, self.model.sigma)
        return self.nu

    @property
    def pieces(self) -> "list[Interpolant]":
        """The polynomials that enclose Θ over the range of a family."""
        family = self.conclusion.family
        return cast("Family", family).pieces if family else []

    def _asdict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._fields}

    def _replace(self, **changes: Any) -> Self:
        return replace(self, **changes)

    def __getitem__(self, index: int | slice) -> Any:
        return tuple(self._asdict().values())[index]

    def __len__(self) -> int:
        return len(self._fields)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a verdict cannot be changed")

    def __dir__(self) -> list[str]:
        return [name for name in super().__dir__() if hasattr(self, name)]

    def __repr__(self) -> str:
        return f"Verdict({self.method}, nonzero={self.nonzero}, {self.results})"

    def __str__(self) -> str:
        from .report.terminal.text import as_text

        return as_text(self)

    def _repr_markdown_(self) -> str:
        """What a notebook shows."""
        from .report.tex.notebook import as_markdown

        return as_markdown(self)

    def __reduce__(self) -> tuple[Any, ...]:
        """A verdict is pickled as its certificate, and is verified again when it is loaded."""
        from .report.formulas import number  # A decimal must come back as a decimal.

        model, nonzero, within, point = self.conditions
        again = partial(
            check,
            model=model,
            nonzero=nonzero,
            within=[number(side) for side in within] if within else None,
            point={name: (number(lo), number(hi)) for name, (lo, hi) in point.items()},
            at=number(self.at) if "at" in self.results else None,
        )
        return again, (self.certificate,)


def check(
    certificate: Source,
    *,
    model: "AnyModel | None" = None,
    nonzero: bool = False,
    within: Sequence[UserNumber] | None = None,
    point: Mapping[Any, Sequence[UserNumber]] | None = None,
    at: UserNumber | None = None,
    jobs: int = 1,
) -> Verdict:
    """Verify a certificate, given as a path or as bytes, or raise a `StokesError`.

    Four conditions can be added: the certificate is about `model`, whatever its name; Θ ≠ 0,
    for a family on its whole range; Θ lies `within` (re_lo, re_hi, im_lo, im_hi); each
    coordinate or parameter that `point` names lies in its range (lo, hi).
    For a family, `at` asks for Θ at one value of the parameter.
    """
    jobs = usable_jobs(jobs)
    with naming_keywords(None):
        if model is not None and not isinstance(model, HasKind):
            raise InputError("the checker reads no model file: give model=read_model(…)")
        box = None if within is None else exact_box(within)
        conditions = Conditions(model, nonzero, box, {} if point is None else exact_ranges(point))
        return verify(load(certificate), None if at is None else exact(at), jobs, conditions)


def verify(data: bytes, at: fmpq | None, jobs: int, conditions: Conditions) -> Verdict:
    """Prove all that the certificate in `data` allows, and then the conditions."""
    model, proof = read(data)
    if at is not None and model.vary is None:
        raise InputError("--at needs the certificate of a family")
    if conditions.point:
        validate_point_names(model, list(conditions.point))
    lemmas = method(proof.method, proof.version)
    if lemmas.bound_work(model, proof, len(data)) <= SMALL_WORK:
        jobs = 1
    allowance = limits.STEPS_OF_ANY_FILE + limits.STEPS_PER_BYTE * len(data)
    with ctx.workprec(proof.precision), limits.METER.allowing(allowance):
        conclusion = lemmas.verify(model, proof, jobs)
        if conclusion.family and at is not None:
            conclusion = conclusion.family.with_member(at)
    require_conditions(model, conclusion, conditions)
    sha256 = hashlib.sha256(data).hexdigest()
    return Verdict(proof.method, model, sha256, conclusion, data, conditions)


def require_conditions(model: AnyModel, conclusion: Conclusion, conditions: Conditions) -> None:
    """Prove each condition that the user has asked for."""
    constants = conclusion.of_the_system
    if conditions.model is not None:
        require_model(model, conditions.model, constants)
    if conditions.point and model.kind == "vector field":
        box = cast(dict[str, arb], cast(ModelConstants, constants).results["point"])
        require_point(model, box, conditions.point)
    if conditions.nonzero and not conclusion.nonzero:
        where = " on the whole range" if conclusion.family else ""
        raise NotProvedError(f"the certificate is valid, but does not prove Θ ≠ 0{where}")
    if conditions.within is not None:
        if conclusion.enclosure is None:
            raise InputError("for a family, --within needs --at")
        require_within(conclusion.enclosure["theta"], conditions.within)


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
