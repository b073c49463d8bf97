"""What a report says about an inner equation."""

from ...format.systems.system import System
from ...problems.systems.constants import SystemConstants
from .letters import standard_marks
from .structure import Block, Display, Paragraph, Row, Sentence, Table, value_of
from .system import definitions, equation, signature_terms, symbols, system_data

__all__ = ["model_data", "own_constants", "setting", "symbols"]

THETA_OF_AN_INNER_EQUATION = """Its Stokes constant $Θ$ is the limit of
    $s^(−{ν}) {exp}({i}{α}s) ({x}⁺ − {x}⁻)$ as $s → −{i}∞$ with ${arg} s = −π/2$, where the
    solutions marked $+$ and $−$ are asymptotic to the formal power series in $w$ with no constant
    term, along horizontal rays as ${Re} s → +∞$ and as ${Re} s → −∞$."""
SPECTRUM_OF_AN_INNER_EQUATION = """Beside its rotation, the linear part on the fast unknowns has
    rates off the imaginary axis: ${stable}$ stable and ${unstable}$ unstable."""
THETA_WITH_HYPERBOLIC_RATES = """For each large ${τ}$, take two solutions, marked $+$ and $−$, on
    the halves $±{Re} s ≥ 0$ of the line ${Im} s = −{τ}$, whose gap at $s = −{i}{τ}$ lies in the
    span of the eigenvectors with imaginary or zero rates, for the linear part at $w = 0$ of the
    derivatives in $s$. Let them follow the formal power series in $w$ with no constant term
    uniformly: for each ${k}$, they are within ${C}|s|^(−{k})$ of its terms below the order ${k}$,
    with one ${C}$ for all large ${τ}$. Such pairs exist, and any two choices agree for large ${τ}$.
    The Stokes constant $Θ$ is the limit of $s^(−{ν}) {exp}({i}{α}s) ({x}⁺ − {x}⁻)$ at $s = −{i}{τ}$
    as ${τ} → ∞$, with ${arg} s = −π/2$."""
CONSTANTS_OF_AN_INNER_EQUATION = """Constants of the system (a small difference in ${x}$ behaves
    like $s^{ν} {exp}(−{i}{α}s)$):"""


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
        *standard_marks(model.defined),
        *definition_of_theta(model, constants),
    ]


def definition_of_theta(model: System, constants: SystemConstants) -> list[Block]:
    """Beside a hyperbolic rate, the two solutions depend on the line."""
    if terms := signature_terms(model, constants):
        templates = SPECTRUM_OF_AN_INNER_EQUATION, THETA_WITH_HYPERBOLIC_RATES
        return [Paragraph(Sentence(template, terms)) for template in templates]
    return [Paragraph(Sentence(THETA_OF_AN_INNER_EQUATION, symbols(model)))]


def own_constants(model: System, constants: SystemConstants, digits: int | None) -> list[Block]:
    """α and ν."""
    own = symbols(model)
    rows = [
        Row("α", Sentence("${α}$", own), value_of(constants.alpha, digits)),
        Row("Re ν", Sentence("${Re} {ν}$", own), value_of(constants.exponent_re, digits)),
        Row("Im ν", Sentence("${Im} {ν}$", own), value_of(constants.exponent_im, digits)),
    ]
    return [Table(Paragraph(Sentence(CONSTANTS_OF_AN_INNER_EQUATION, own)), rows)]
