"""What a report says about a normal form."""

from ...format.normal_form.model import Model
from ..formulas import formula
from .letters import own_symbols
from .structure import Display, Equality, Expression, Fixed, Sentence, Setting, displayed

UNFOLDING = (
    "x' = −d x z + (α/δ + c z) y + δ⁻² f(δx, δy, δz)",
    "y' = −(α/δ + c z) x − d y z + δ⁻² g(δx, δy, δz)",
    "z' = −1 + b (x² + y²) + z²  + δ⁻² h(δx, δy, δz)",
)
THETA_OF_A_NORMAL_FORM = """Take the system for $(X, Y, Z) = δ(x, y, z)$ at $δ = 0$, and put
    ${s} = −1/Z$ and ${φ} = X + {i}Y$. Two invariant curves reach the origin along horizontal rays.
    On one ${φ} = {φ}⁺$, and ${Re} {s} → +∞$. On the other ${φ} = {φ}⁻$, and ${Re} {s} → −∞$. Let
    $σ$ be $c$ minus $α$ times the coefficient of $Z³$ in $h$. The Stokes constant $Θ$ is the limit
    of ${s}^(−d−{i}σ) {exp}({i}α{s}) ({φ}⁺ − {φ}⁻)$ as ${s} → −{i}∞$ with ${arg} {s} = −π/2$."""


def model_data(model: Model) -> dict[str, object]:
    """The model, with the keys and the syntax of a model file."""
    data: dict[str, object] = {"name": model.name}
    data |= {key: formula(tree, decimals=False) for key, tree in model.key_trees().items()}
    if model.vary:
        data["vary"] = "{}={}:{}".format(*model.vary)
    return data


def setting(model: Model, constants: None, digits: int | None) -> Setting:
    """The unfolding with its keys, and the definition of Θ. The format keeps a parameter from
    looking like a symbol of the unfolding."""
    alpha, b, c, d, f, g, h = (
        Equality(Sentence("$α$" if key == "alpha" else f"${key}$"), Expression(tree))
        for key, tree in model.key_trees().items()
    )
    numbers = [x for x in (alpha, b, c, d) if str(x) != "b = b"]  # b may be the parameter.
    keys = Display([*displayed(numbers).lines, *displayed([f, g, h]).lines])
    return Setting(
        equations=[Sentence("Consider the unfolding"), Fixed(UNFOLDING), Sentence("with"), keys],
        symbols=[],
        definition=[Sentence(THETA_OF_A_NORMAL_FORM, own_symbols("sφ", model.defined))],
        in_short=[Sentence("Let $Θ$ be its Stokes constant.")],
        constants=[],
        meaning=Sentence("as $d > 0$, a non-zero $Θ$ breaks a heteroclinic connection."),
    )
