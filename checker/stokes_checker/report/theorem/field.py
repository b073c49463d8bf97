"""What a report says about a vector field."""

from typing import cast

from ...format.systems.system import System
from ...problems.systems.constants import HopfZero, SystemConstants
from .letters import standard_marks
from .structure import (
    Block,
    Display,
    Paragraph,
    Row,
    Sentence,
    Table,
    decimal_of,
    equality,
    value_of,
)
from .system import definitions, equation, given, signature_terms, symbols, system_data

__all__ = ["model_data", "own_constants", "setting", "symbols"]

THETA_OF_A_FIELD = """Its Stokes constant $Θ$ is the limit of
    $2 {s}^(−{d}−{i}{σ}) {exp}({i}{α}{s}) {Δ}{x}$ as ${s} → −{i}∞$ with ${arg} {s} = −π/2$, where
    $0$ and $±{i}{α}$ are the eigenvalues, ${Z}$ is the affine coordinate that is $0$ on their plane
    of rotation through the point and has ${Z}' = {Z}² + …$ along the kernel, and ${Δ}{x}$ is the
    difference in ${x}$, at ${Z} = −1/{s}$, between the two complex invariant curves that follow the
    formal curve along the kernel to every order, along horizontal rays as ${Re} {s} → +∞$ and as
    ${Re} {s} → −∞$."""
SPECTRUM_OF_A_FIELD = """Its eigenvalues are $0$, $±{i}{α}$, and others off the imaginary axis:
    ${stable}$ stable and ${unstable}$ unstable."""
THETA_OF_A_LARGER_FIELD = """Let ${Z}$ be the affine coordinate that is $0$ at the point, is
    constant along the invariant subspace of the non-zero eigenvalues, and has ${Z}' = {Z}² + …$
    along the kernel. For each large ${τ}$, take two complex invariant curves over ${Z} = −1/{s}$,
    one for each half $±{Re} {s} ≥ 0$ of the line ${Im} {s} = −{τ}$, whose gap at ${s} = −{i}{τ}$
    lies in the span of the eigenvectors of $±{i}{α}$. Let them follow the formal curve along the
    kernel uniformly: for each ${k}$, they are within ${C}|{s}|^(−{k})$ of its terms below the order
    ${k}$ in $1/{s}$, with one ${C}$ for all large ${τ}$. Such pairs exist, and any two choices
    agree for large ${τ}$. The Stokes constant $Θ$ is the limit of
    $2 {s}^(−{d}−{i}{σ}) {exp}({i}{α}{s}) {Δ}{x}$ at ${s} = −{i}{τ}$ as ${τ} → ∞$, with
    ${arg} {s} = −π/2$, where ${Δ}{x}$ is ${x}$ on the right half minus ${x}$ on the left."""
CONSTANTS_OF_A_FIELD = """Constants of the system (a small difference in ${x}$ behaves like
    ${s}^({d}+{i}{σ}) {exp}(−{i}{α}{s})$; ${Z}'$ has the term ${b}|{φ}|²$, if the rotation ${φ}$
    moves ${x}$ by ${Re} {φ}$):"""


def model_data(model: System) -> dict[str, object]:
    """The model, with the keys and the syntax of a model file."""
    return system_data(model, "equations")


def setting(model: System, constants: SystemConstants, digits: int | None) -> list[Block]:
    """The equations, the point, and the definition of Θ."""
    blocks: list[Block] = [
        Sentence("Consider the vector field"),
        Display([equation("${x}'$", x, tree) for x, tree in model.equations.items()]),
        *definitions(model),
        *the_point(model, cast(HopfZero, constants.hopf_zero), digits),
        *standard_marks(model.defined),
    ]
    if terms := signature_terms(model, constants):
        templates = SPECTRUM_OF_A_FIELD, THETA_OF_A_LARGER_FIELD
        return [*blocks, *(Paragraph(Sentence(template, terms)) for template in templates)]
    return [*blocks, Paragraph(Sentence(THETA_OF_A_FIELD, symbols(model)))]


def the_point(model: System, hopf_zero: HopfZero, digits: int | None) -> list[Block]:
    """The values that are enclosed, and then the coordinates that are exact."""
    exact = given(model.point)
    if not model.unknowns:
        return [Sentence("It has a Hopf-zero point at"), Display(exact)]
    box = [[equality(x, decimal_of(hopf_zero.point[x], digits))] for x in model.unknowns]
    blocks: list[Block] = [Sentence("There is a Hopf-zero point in the box"), Display(box)]
    if exact:
        blocks += [Sentence("with, exactly,"), Display(exact)]
    return blocks


def own_constants(model: System, constants: SystemConstants, digits: int | None) -> list[Block]:
    """α, d, σ and b."""
    own = symbols(model)
    values = {
        "α": constants.alpha,
        "d": constants.exponent_re,
        "σ": constants.exponent_im,
        "b": cast(HopfZero, constants.hopf_zero).b,
    }
    rows = [
        Row(x, Sentence("${x}$", {"x": own[x]}), value_of(y, digits)) for x, y in values.items()
    ]
    return [Table(Paragraph(Sentence(CONSTANTS_OF_A_FIELD, own)), rows)]
