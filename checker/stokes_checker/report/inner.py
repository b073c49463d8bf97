"""What a report says about an inner equation."""

from ..format.system import System
from ..problems.constants import SystemConstants
from .structure import Block, Display, Paragraph, Row, Sentence, Table, value_of
from .system import definitions, equation, symbols, system_data

__all__ = ["model_data", "own_constants", "setting", "symbols"]

THETA_OF_AN_INNER_EQUATION = """Its Stokes constant $Θ$ is the limit of
    $s^(−{ν}) exp(i{α}s) ({x}⁺ − {x}⁻)$ as $s → −i∞$ with $arg s = −π/2$, where the solutions marked
    $+$ and $−$ are asymptotic to the formal power series in $w$ with no constant term, along
    horizontal rays as $Re s → +∞$ and as $Re s → −∞$."""
CONSTANTS_OF_AN_INNER_EQUATION = """Constants of the system (a small difference in ${x}$ behaves
    like $s^{ν} exp(−i{α}s)$):"""


def model_data(model: System) -> dict[str, object]:
    """The model, with the keys and the syntax of a model file."""
    return system_data(model, "inner")


def setting(model: System, constants: SystemConstants, digits: int | None) -> list[Block]:
    """The equations, and the definition of Θ."""
    lines = [
        equation("$s d{x}/ds$" if x in model.slow else "$d{x}/ds$", x, tree)
        for x, tree in model.equations.items()
    ]
    return [
        Sentence("Consider the inner equation, with $w = 1/s$,"),
        Display(lines),
        *definitions(model),
        Paragraph(Sentence(THETA_OF_AN_INNER_EQUATION, symbols(model))),
    ]


def own_constants(model: System, constants: SystemConstants, digits: int | None) -> list[Block]:
    """α and ν."""
    own = symbols(model)
    rows = [
        Row("α", Sentence("${α}$", own), value_of(constants.alpha, digits)),
        Row("Re ν", Sentence("$Re {ν}$", own), value_of(constants.exponent_re, digits)),
        Row("Im ν", Sentence("$Im {ν}$", own), value_of(constants.exponent_im, digits)),
    ]
    return [Table(Paragraph(Sentence(CONSTANTS_OF_AN_INNER_EQUATION, own)), rows)]
