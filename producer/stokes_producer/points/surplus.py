"""The refusal of a vector field that has more on the imaginary axis than 0 and one pair."""

from stokes_checker import System
from stokes_checker.arithmetic.numbers import Number

from .neutral import Neutral
from .newton import rank

NO_MORE = "all but 0 and one pair ±iα need a real part"
SCALAR_EQUATION = (
    "the equilibrium seems isolated, so no conservation law can remove a zero; if the field is a"
    " scalar equation of higher order, give it as one, as in"
    """ `stokes produce --equation "u'''' + u'' + 3*u^2 = 0"`,"""
    " or under the key `equation` in a model file"
)


def require_no_more(system: System, values: list[Number], neutral: Neutral) -> None:
    """Refuse an equilibrium, at these values, that has a second zero or a second pair."""
    if neutral.zeros > 1:
        advice = second_zero_advice(system, values, neutral)
        scope = " for the model as a vector field" if advice == SCALAR_EQUATION else ""
        fault = f"there is a second zero eigenvalue, so Θ is not defined{scope}"
        raise neutral.refusal(fault, advice, decided=neutral.proved_zeros > 1)
    if len(neutral.turns) > 2:
        fault = "there is a second pair on the imaginary axis, so Θ is not defined"
        raise neutral.refusal(fault, NO_MORE)


def second_zero_advice(system: System, values: list[Number], neutral: Neutral) -> str:
    """What may be done about a second zero eigenvalue.

    A conserved quantity with a gradient leaves n − 1 equations for the equilibria. So their
    matrix has two kernel vectors, or else they form a curve. A Jordan block alone does not tell:
    a fold of that curve has one.
    """
    from .conservation import CONSERVATION, lies_on_a_curve  # Only a refusal needs it.

    A = neutral.A
    if rank([[x.ball().real for x in row] for row in A]) < len(A) - 1:
        return CONSERVATION
    if lies_on_a_curve(system, values):
        return CONSERVATION
    return SCALAR_EQUATION if neutral.zeros == len(neutral.turns) == 2 else NO_MORE
