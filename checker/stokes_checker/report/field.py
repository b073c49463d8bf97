"""What a report says about a vector field."""

from typing import cast

from ..format.system import System
from ..problems.constants import HopfZero, SystemConstants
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
from .system import definitions, equation, given, symbols, system_data

__all__ = ["model_data", "own_constants", "setting", "symbols"]

OWN_I = "From here on, $i$ is the imaginary unit and not the model's $i$."
THETA_OF_A_FIELD = """Its Stokes constant $Θ$ is the limit of
    $2 {s}^(−{d}−i{σ}) exp(i{α}{s}) Δ{x}$ as ${s} → −i∞$ with $arg {s} = −π/2$, where $0$ and
    $±i{α}$ are the eigenvalues, ${Z}$ is the linear coordinate that is $0$ on their plane of
    rotation and has ${Z}' = {Z}² + …$, and $Δ{x}$ is the difference in ${x}$, at ${Z} = −1/{s}$,
    between the two complex invariant curves that follow the formal curve along the kernel to every
    order, as $Re {s} → +∞$ and as $Re {s} → −∞$."""
CONSTANTS_OF_A_FIELD = """Constants of the system (a small difference in ${x}$ behaves like
    ${s}^({d}+i{σ}) exp(−i{α}{s})$; ${Z}'$ has the term ${b}|{φ}|²$, if the rotation ${φ}$ moves
    ${x}$ by $Re {φ}$):"""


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
    ]
    if "i" in model.defined:
        blocks.append(Sentence(OWN_I))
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
