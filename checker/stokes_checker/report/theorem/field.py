"""What a report says about a vector field."""

from typing import cast

from flint import arb

from ...format.systems.system import System
from ...problems.systems.constants import HopfZero, SystemConstants
from .structure import (
    Block,
    Expression,
    Sentence,
    Setting,
    decimal_of,
    displayed,
    equality,
    stated,
    value_of,
)
from .system import equations, signature_terms, symbols, system_data

EIGENVALUES = "Its eigenvalues are $0$ and $±{i}{α}$."
MORE_EIGENVALUES = """Its eigenvalues are $0$, $±{i}{α}$, and others off the imaginary axis:
    ${stable}$ stable and ${unstable}$ unstable."""
Z_OF_A_FIELD = """Let ${Z}$ be the affine coordinate that is $0$ on the plane of rotation through
    the point, and has ${Z}' = {Z}² + …$ along the kernel."""
Z_OF_A_LARGER_FIELD = """Let ${Z}$ be the affine coordinate that is $0$ at the point, and has
    ${Z}' = {Z}² + …$ along the kernel. It is constant along the invariant subspace of the non-zero
    eigenvalues."""
FORMAL_CURVE = """If the rotation ${φ}$ moves ${x}$ by ${Re} {φ}$, then ${Z}'$ has a term
    ${b}|{φ}|²$. Put ${s} = −1/{Z}$. The formal curve is the invariant power series in $1/{s}$ that
    leaves the point along the kernel. Beside it, a small rotating difference in ${x}$ behaves like
    ${s}^({d}+{i}{σ}) {exp}(−{i}{α}{s})$, with real ${d}$ and ${σ}$."""
THETA_OF_A_FIELD = """Two complex invariant curves follow the formal curve to every order, along
    horizontal rays. On one ${x} = {x}⁺$, and ${Re} {s} → +∞$. On the other ${x} = {x}⁻$, and
    ${Re} {s} → −∞$. The Stokes constant $Θ$ is the limit of
    $2 {s}^(−{d}−{i}{σ}) {exp}({i}{α}{s}) ({x}⁺ − {x}⁻)$ as ${s} → −{i}∞$ with
    ${arg} {s} = −π/2$."""
THETA_OF_A_LARGER_FIELD = """For each large ${τ}$, take a complex invariant curve over each half
    $±{Re} {s} ≥ 0$ of the line ${Im} {s} = −{τ}$. Write ${x}⁺$ and ${x}⁻$ for ${x}$ on them. Let
    their gap at ${s} = −{i}{τ}$ lie in the span of the eigenvectors of $±{i}{α}$. For each ${k}$,
    let them be within ${C}|{s}|^(−{k})$ of the formal curve's terms below the order ${k}$, with one
    ${C}$ for all large ${τ}$. Such pairs exist, and any two choices agree for large ${τ}$. The
    Stokes constant $Θ$ is the limit of $2 {s}^(−{d}−{i}{σ}) {exp}({i}{α}{s}) ({x}⁺ − {x}⁻)$ at
    ${s} = −{i}{τ}$ as ${τ} → ∞$, with ${arg} {s} = −π/2$."""
A_FIELD_IN_SHORT = "Let $Θ$ be its Stokes constant, measured in ${x}$."


def model_data(model: System) -> dict[str, object]:
    """The model, with the keys and the syntax of a model file."""
    return system_data(model, "equations")


def setting(model: System, constants: SystemConstants, digits: int | None) -> Setting:
    """The equations and the point, the definition of Θ, and α, d, σ and b."""
    hopf_zero, hyperbolic = cast(HopfZero, constants.hopf_zero), signature_terms(model, constants)
    own = hyperbolic or symbols(model)
    if hyperbolic:
        spectrum, Z, theta = MORE_EIGENVALUES, Z_OF_A_LARGER_FIELD, THETA_OF_A_LARGER_FIELD
    else:
        spectrum, Z, theta = EIGENVALUES, Z_OF_A_FIELD, THETA_OF_A_FIELD
    values = constants.alpha, constants.exponent_re, constants.exponent_im, hopf_zero.b
    named = [equality(own[x], value_of(y, digits)) for x, y in zip("αdσb", values, strict=True)]
    return Setting(
        equations=[
            Sentence("Consider the vector field"),
            *equations(model, dict.fromkeys(model.equations, "${x}'$")),
            *the_point(model, hopf_zero, digits),
        ],
        symbols=[Sentence(template, own) for template in (spectrum, Z, FORMAL_CURVE)],
        definition=[Sentence(theta, own)],
        in_short=[Sentence(spectrum, own), Sentence(A_FIELD_IN_SHORT, own)],
        constants=[Sentence("Here"), displayed(named)],
        meaning=Sentence(meaning(constants.exponent_re.ball), own),
    )


def the_point(model: System, hopf_zero: HopfZero, digits: int | None) -> list[Block]:
    """The values that are enclosed, and then the coordinates that are exact."""
    if not model.unknowns:
        return stated("It has a Hopf-zero point at", model.point)
    box = [equality(Expression(x), decimal_of(hopf_zero.point[x], digits)) for x in model.unknowns]
    opening = Sentence("There is a Hopf-zero point in the box")
    if all(tree is None for tree in model.point.values()):
        return [opening, displayed(box)]
    return [opening, displayed(box, ","), *stated("with, exactly,", model.point)]


def meaning(d: arb) -> str:
    """Only for d > 0 do the unfoldings have two saddle-foci, with a connection between them."""
    if d > 0:
        return "as ${d} > 0$, a non-zero $Θ$ breaks a heteroclinic connection."
    if d < 0:
        return "as ${d} < 0$, there is no connection for $Θ$ to break."
    return "$Θ$ is known to break a connection only where ${d} > 0$."
