"""Why `produce` failed, in the user's terms."""

from contextlib import suppress

from stokes_checker import NotProvedError, StokesError
from stokes_checker.format.kinds import AnyModel
from stokes_checker.report.theorem.system import symbols

from ..methods.request import USUAL_DIGITS, Request
from ..methods.table import ENTRIES
from ..points.description import Description, describe
from .constants import constants_note, named_constants, rates_text, rough
from .reach import FEW_DIGITS, contour_reach

LARGE_EXPONENT = 100  # |d + iσ|, from which it sets the cost of every method


def explained(
    error: NotProvedError, model: AnyModel, method: str | None, request: Request
) -> NotProvedError:
    """The error, after the point with its constants, and what is known of the cause."""
    try:
        description = describe(request.point())
    except StokesError:  # Then the error is already about the equations.
        return error
    lines = [whereabouts(description, model), *constants_note(description)]
    lines += exponent_remark(description)
    if request.rho is None and "--method" not in str(error):  # Else the error says what to change.
        with suppress(StokesError):
            lines += outlook(method, request)
    if not lines[-1].endswith(str(error)):
        lines.append(str(error))
    return type(error)("\n".join(lines))


def whereabouts(description: Description, model: AnyModel) -> str:
    """The point and its constants."""
    constants = ", ".join(f"{x} = {rough(y.ball)}" for x, y in named_constants(description).items())
    subject, hopf_zero = f"the {model.kind}", description.constants.hopf_zero
    if hopf_zero and model.kind == "vector field":
        where = ", ".join(f"{name} = {rough(x)}" for name, x in hopf_zero.point.items())
        subject = f"the Hopf-zero point {where}"
    rates = rates_text(description.hyperbolic)
    return f"{subject} has {constants}" + (f", and the other eigenvalues {rates}" if rates else "")


def exponent_remark(description: Description) -> list[str]:
    """A line on the exponent, if it is large."""
    size, own = abs(description.constants.exponent), symbols(description.system)
    if not size > LARGE_EXPONENT:
        return []
    name, typical = str(own["ν"]), ""
    if description.constants.hopf_zero:
        name, typical = f"{own['d']} + i{own['σ']}", ", as in a slow-fast model"
    return [f"the work grows fast with |{name}|, which is {float(size):.4g} here{typical}"]


def outlook(method: str | None, request: Request) -> list[str]:
    """What the contour method, or fewer digits, should give; or why they would not help."""
    located, digits = request.point(), request.digits or USUAL_DIGITS
    reach = contour_reach(located, digits)
    if reach.seconds is not None:  # With no --method, contour has had its turn.
        return [str(reach)] if method and ENTRIES[method].has_tubes else []
    if digits > FEW_DIGITS and (few := contour_reach(located, FEW_DIGITS)).seconds is not None:
        return [f"with fewer digits, {few}"]
    return [str(reach)]
