"""What a user asks of a method, and the checker as a method calls it."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import arb, fmpq

from stokes_checker import InputError, Model, NotProvedError, System, Verdict, check
from stokes_checker.format.certificate import Certificate
from stokes_checker.format.kinds import AnyModel
from stokes_checker.report.terminal.progress import Progress

from ..encoding import encode

if TYPE_CHECKING:
    from ..points.located import Located

USUAL_DIGITS = 30
SCALES = fmpq(1, 10**9), fmpq(10**9)  # of α and ρ


class TooCostlyError(NotProvedError):
    """A proof that is out of reach, so that another attempt would only waste time."""


class Request(NamedTuple):
    """The options of `produce`. None leaves a choice to the method."""

    digits: int | None
    rho: fmpq | None
    target: Path | None
    jobs: int
    progress: Progress
    note: Callable[[str], None]
    point: Callable[[], "Located"]  # the model at its Hopf-zero point, which is found only once

    def verify(self, model: AnyModel, proof: Any) -> Verdict:
        """The checker's verdict on the bytes of a proof."""
        try:
            return check(encode(Certificate(model, proof)), jobs=self.jobs)
        except InputError as error:
            raise TooCostlyError(f"the proof is past the checker's limits: {error}") from None


def width(verdict: Verdict) -> arb:
    """The longer side of the box for Θ."""
    return 2 * arb.max(verdict.theta.real.rad(), verdict.theta.imag.rad())


def require_plannable(alpha: fmpq | arb) -> None:
    """Refuse an α that the planning cannot hold in floats."""
    if not SCALES[0] <= alpha <= SCALES[1]:
        raise NotProvedError("the producer handles alpha from 1e-9 to 1e9")


def require_normal_form(model: AnyModel, method: str) -> Model:
    """The model, if it is one that the methods for normal forms take."""
    if model.kind != "normal form":
        raise InputError(
            f"the {method} method needs a polynomial normal form with rational coefficients"
            " and alpha, d > 0, and has no room for a hyperbolic direction; omit --method"
        )
    return model


def as_system(model: AnyModel) -> System:
    """The system of differential equations that a model is, or stands for."""
    if model.kind == "scalar equation":
        raise InputError("a scalar equation is no system of differential equations")
    return model.as_system()
