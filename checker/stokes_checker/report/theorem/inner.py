"""What a report says about an inner equation."""

from ...format.systems.system import System
from ...problems.systems.constants import SystemConstants
from .structure import Block, Equality, Sentence, Setting, displayed, value_of
from .system import equations, signature_terms, symbols, system_data

HYPERBOLIC_RATES = """Beside its rotation, the linear part on the fast unknowns has rates off the
    imaginary axis: ${stable}$ stable and ${unstable}$ unstable."""
FORMAL_SOLUTION = """One formal power series in $w$ with no constant term solves it. Beside that
    series, a small rotating difference in ${x}$ behaves like $s^{ν} {exp}(−{i}{α}s)$."""
THETA_OF_AN_INNER_EQUATION = """Two solutions are asymptotic to the series along horizontal rays.
    The one marked $+$ is so as ${Re} s → +∞$, and the one marked $−$ as ${Re} s → −∞$. The Stokes
    constant $Θ$ is the limit of $s^(−{ν}) {exp}({i}{α}s) ({x}⁺ − {x}⁻)$ as $s → −{i}∞$ with
    ${arg} s = −π/2$."""
THETA_WITH_HYPERBOLIC_RATES = """For each large ${τ}$, take a solution on each half $±{Re} s ≥ 0$ of
    the line ${Im} s = −{τ}$, and mark it $±$. Consider the linear part at $w = 0$ of the
    derivatives in $s$. Let the gap at $s = −{i}{τ}$ lie in the span of its eigenvectors with
    imaginary or zero rates. For each ${k}$, let both solutions be within ${C}|s|^(−{k})$ of the
    series' terms below the order ${k}$, with one ${C}$ for all large ${τ}$. Such pairs exist, and
    any two choices agree for large ${τ}$. The Stokes constant $Θ$ is the limit of
    $s^(−{ν}) {exp}({i}{α}s) ({x}⁺ − {x}⁻)$ at $s = −{i}{τ}$ as ${τ} → ∞$, with ${arg} s = −π/2$."""


def model_data(model: System) -> dict[str, object]:
    """The model, with the keys and the syntax of a model file."""
    return system_data(model, "inner")


def setting(model: System, constants: SystemConstants, digits: int | None) -> Setting:
    """The equations, the definition of Θ, and α and ν. Beside a hyperbolic rate, the two
    solutions depend on the line."""
    hyperbolic = signature_terms(model, constants)
    own = hyperbolic or symbols(model)
    spectrum: list[Block] = [Sentence(HYPERBOLIC_RATES, own)] if hyperbolic else []
    theta = THETA_WITH_HYPERBOLIC_RATES if hyperbolic else THETA_OF_AN_INNER_EQUATION
    left_sides = {x: "$s d{x}/ds$" if x in model.slow else "$d{x}/ds$" for x in model.equations}
    values = {
        "${α}$": constants.alpha,
        "${Re} {ν}$": constants.exponent_re,
        "${Im} {ν}$": constants.exponent_im,
    }
    named = [Equality(Sentence(left, own), value_of(x, digits)) for left, x in values.items()]
    return Setting(
        equations=[
            Sentence("Consider the inner equation, with $w = 1/s$,"),
            *equations(model, left_sides),
        ],
        symbols=[*spectrum, Sentence(FORMAL_SOLUTION, own)],
        definition=[Sentence(theta, own)],
        in_short=[*spectrum, Sentence("Let $Θ$ be its Stokes constant, measured in ${x}$.", own)],
        constants=[Sentence("Here"), displayed(named)],
        meaning=Sentence("a non-zero $Θ$ splits the two solutions beyond all orders."),
    )
