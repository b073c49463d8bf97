"""What a report says about a normal form."""

from ...format.normal_form.model import Model
from ..formulas import formula
from .letters import own_symbols, standard_marks
from .structure import Block, Display, Equality, Expression, Fixed, Paragraph, Sentence, Symbols

UNFOLDING = (
    "x' = −d x z + (α/δ + c z) y + δ⁻² f(δx, δy, δz)",
    "y' = −(α/δ + c z) x − d y z + δ⁻² g(δx, δy, δz)",
    "z' = −1 + b (x² + y²) + z²  + δ⁻² h(δx, δy, δz)",
)
THETA_OF_A_NORMAL_FORM = """Its Stokes constant $Θ$ is the limit of
    ${s}^(−d−{i}σ) {exp}({i}α{s}) {Δ}{φ}$ as ${s} → −{i}∞$ with ${arg} {s} = −π/2$, where $σ$ is $c$
    minus $α$ times the coefficient of $Z³$ in $h$, and ${Δ}{φ}$ is the difference in $X + iY$, at
    $Z = −1/{s}$, between the two invariant curves of the system for $(X, Y, Z) = δ(x, y, z)$ at
    $δ = 0$ that reach the origin along horizontal rays as ${Re} {s} → +∞$ and as
    ${Re} {s} → −∞$."""


def model_data(model: Model) -> dict[str, object]:
    """The model, with the keys and the syntax of a model file."""
    data: dict[str, object] = {"name": model.name}
    data |= {key: formula(tree, decimals=False) for key, tree in model.key_trees().items()}
    if model.vary:
        data["vary"] = "{}={}:{}".format(*model.vary)
    return data


def symbols(model: Model) -> Symbols:
    """The theorem's own symbols. The format keeps a parameter from looking like the others."""
    return own_symbols("sΔφ", model.defined)


def setting(model: Model, constants: None, digits: int | None) -> list[Block]:
    """The unfolding with its keys, and the definition of Θ."""
    alpha, b, c, d, f, g, h = (
        Equality(Sentence("$α$" if key == "alpha" else f"${key}$"), Expression(tree))
        for key, tree in model.key_trees().items()
    )
    return [
        Sentence("Consider the unfolding"),
        Fixed(UNFOLDING),
        Sentence("with"),
        Display([[alpha, b, c, d], [f], [g], [h]]),
        *standard_marks(model.defined),
        Paragraph(Sentence(THETA_OF_A_NORMAL_FORM, symbols(model))),
    ]


def own_constants(model: Model, constants: None, digits: int | None) -> list[Block]:
    """Nothing, since the setting has them."""
    return []
