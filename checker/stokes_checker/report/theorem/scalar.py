"""What a report says about a scalar equation."""

from flint import fmpq

from ...arithmetic.expressions.trees import Tree, total
from ...format.scalar.equation import ScalarEquation, power_of_w
from ...problems.scalar.constants import ScalarConstants
from ..decimals import interval, plain
from ..formulas import formula
from .letters import own_symbols
from .structure import (
    Block,
    Digits,
    Display,
    Equality,
    Expression,
    Sentence,
    Setting,
    Symbols,
    displayed,
    equality,
    value_of,
    with_definitions,
)

WITH_NO_ANGLE = "Consider the equation for ${u}(s)$, with $w = 1/s$,"
WITH_AN_ANGLE = "Consider the equation for ${u}(s, t)$ of period $2π$ in $t$, with $w = 1/s$,"
SERIES = "Just one formal series in powers of ${root}$ solves it and begins"
HARMONICS = """Just one formal series in powers of ${root}$, with %s ${exp}({i}{n}t)$, solves it and
    begins"""
BRANCH = "where $0 < {arg} w < π$."
SYMBOL = """At $w = 0$, the linearised equation multiplies ${exp}(−{i}{κ}s)$ by a function of ${κ}$,
    its symbol. Let ${α}$ be the least positive zero of the symbol."""
EACH_SYMBOL = """At $w = 0$, the linearised equation multiplies ${exp}(−{i}{κ}s + {i}{n}t)$ by a
    function of ${κ}$, the symbol of the harmonic ${n}$. Let ${α}$ be the least positive zero of
    the symbols of the series' harmonics."""
SUMS = """Let ${u}⁺$ and ${u}⁻$ be Borel sums of the series along rays just below and just above
    the positive ${κ}$ axis. They solve the equation, and follow the series as ${Re} s → +∞$ and as
    ${Re} s → −∞$."""
THETA_OF_AN_EQUATION = """A small difference of solutions behaves like $s^{ν} {exp}(−{i}{α}s)$. The
    Stokes constant $Θ$ is the limit of $s^(−{ν}) {exp}({i}{α}s) ({u}⁺ − {u}⁻)$ as $s → −{i}∞$ with
    ${arg} s = −π/2$."""
THETA_OF_A_HARMONIC = """In the harmonic ${n} = {harmonic}$, a small difference of solutions behaves
    like $s^{ν} {exp}(−{i}{α}s)$. Let ${Δ}$ be the coefficient of ${exp}({i}{n}t)$ in ${u}⁺ − {u}⁻$,
    for that ${n}$. The Stokes constant $Θ$ is the limit of $s^(−{ν}) {exp}({i}{α}s) {Δ}$ as
    $s → −{i}∞$ with ${arg} s = −π/2$."""
OMEGA = """With ${Δ} = {u}⁺ − {u}⁻$ and ${u} = {u}⁺$, the constant ${ω}$ of the papers on maps is
    the limit there of ${exp}(2π{i}s) ({u}'(s) {Δ}(s+1) − {u}'(s+1) {Δ}(s))$."""


def model_data(model: ScalarEquation) -> dict[str, object]:
    """The model, with the keys and the syntax of a model file."""
    parts: dict[str, object] = {
        "equation": f"{formula(model.left)} = {formula(model.right)}",
        "leading": formula(model.start.tree),
        "harmonic": model.harmonic,
        "let": {x: formula(tree) for x, tree in model.let.items()},
        "parameters": {x: formula(tree) for x, tree in model.parameters.items()},
    }
    return {"name": model.name, **{key: x for key, x in parts.items() if x not in (None, {})}}


def symbols(model: ScalarEquation, constants: ScalarConstants) -> Symbols:
    """The theorem's own symbols, the unknown, w^ϰ and n*."""
    return {
        **own_symbols("ανκnωΔo", model.defined),
        "u": Expression(model.unknown),
        "root": Expression(power_of_w(fmpq(1, model.start.root))),
        "harmonic": Expression(fmpq(constants.harmonic or 0)),
    }


def setting(model: ScalarEquation, constants: ScalarConstants, digits: int | None) -> Setting:
    """The equation and its first terms, the definition of Θ, α and ν, and ω."""
    own, has_angle = symbols(model, constants), model.has_angle
    equation = equality(Expression(model.left), Expression(model.right))
    series = formal_series(model, constants, own)
    theta = [THETA_OF_A_HARMONIC if has_angle else THETA_OF_AN_EQUATION]
    short = "Let $Θ$ be the Stokes constant of that series"
    short += ", in the harmonic ${harmonic}$" if has_angle else ""
    consequences: list[Block] = []
    if (omega := constants.omega) is not None:
        theta.append(OMEGA)
        short += ", and ${ω}$ its Wronskian form"
        text = plain(interval(omega.real), interval(omega.imag), digits)
        unit = own_symbols([], model.defined)["i"]
        consequences.append(Display([[equality(own["ω"], Digits(text, unit))]]))
    return Setting(
        equations=[
            Sentence(WITH_AN_ANGLE if has_angle else WITH_NO_ANGLE, own),
            *with_definitions([equation], model.let | model.parameters),
        ],
        symbols=[
            *series,
            Sentence(EACH_SYMBOL if has_angle else SYMBOL, own),
            Sentence(SUMS, own),
        ],
        definition=[Sentence(template, own) for template in theta],
        in_short=[*series, Sentence(short + ".", own)],
        constants=[Sentence("Here"), displayed(exponents(constants, own, digits))],
        meaning=Sentence("a non-zero $Θ$ splits the two solutions beyond all orders."),
        consequences=consequences,
    )


def formal_series(model: ScalarEquation, constants: ScalarConstants, own: Symbols) -> list[Block]:
    """The first terms, which fix the series."""
    opening = SERIES
    if model.has_angle:
        opening = HARMONICS % ("the odd harmonics" if constants.odd else "harmonics")
    rest: Tree = (str(own["o"]), power_of_w(model.start.order))
    series = Expression(total(model.start.tree, rest))
    display = Display([[equality(own["u"], series)]], ",")
    return [Sentence(opening, own), display, Sentence(BRANCH, own)]


def exponents(constants: ScalarConstants, own: Symbols, digits: int | None) -> list[Equality]:
    """α, and ν as one number if it is real."""
    values = {"${α}$": constants.alpha, "${ν}$": constants.nu_re}
    if constants.nu_im.exact != 0:
        values = {"${α}$": constants.alpha, "${Re} {ν}$": constants.nu_re}
        values["${Im} {ν}$"] = constants.nu_im
    return [Equality(Sentence(left, own), value_of(x, digits)) for left, x in values.items()]
