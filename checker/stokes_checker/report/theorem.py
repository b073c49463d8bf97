"""The text of a theorem, which stands alone. It is made from the verdict's data."""

import textwrap
from typing import Any

from flint import arb, fmpq

from ..format.model import Model
from ..format.normal_form import model_trees
from ..format.system import System
from ..format.wire import Decimal
from ..verdict import Verdict
from .data import RANGES, as_data
from .decimals import interval, plain, shortened
from .formulas import formula, number

CONSTANT_DIGITS = 20  # of the system's own constants, and of an enclosed point
ENCLOSURES = {"theta": "Θ", "abs_theta": "|Θ|"}
OF_THE_PROOF = {"rho_star": "ρ*", "delta_phi": "Δφ", "delta_varphi": "Δϕ", "kappa0": "κ₀"}
OF_THE_PROOF |= {
    "rho_min": "ρ_min",
    "M0": "M₀",
    "L": "L",
    "K": "K",
    "A1": "A₁",
    "A2": "A₂",
    "A": "A",
}
UNFOLDING = """\
    x' = −d x z + (α/δ + c z) y + δ⁻² f(δx, δy, δz)
    y' = −(α/δ + c z) x − d y z + δ⁻² g(δx, δy, δz)
    z' = −1 + b (x² + y²) + z²  + δ⁻² h(δx, δy, δz)"""
DEFINITIONS = {
    "normal form": """Its Stokes constant Θ is the limit of {s}^(−d−iσ) exp(iα{s}) Δφ as {s} → −i∞
        with arg {s} = −π/2, where σ is c minus α times the coefficient of Z³ in h, and Δφ is the
        difference in X + iY, at Z = −1/{s}, between the two invariant curves of the system for
        (X, Y, Z) = δ(x, y, z) at δ = 0 that reach the origin as Re {s} → +∞ and as Re {s} → −∞.""",
    "field": """Its Stokes constant Θ is the limit of 2 {s}^(−{d}−i{σ}) exp(i{α}{s}) Δ{x} as
        {s} → −i∞ with arg {s} = −π/2, where 0 and ±i{α} are the eigenvalues, {Z} is the linear
        coordinate that is 0 on their plane of rotation and has {Z}' = {Z}² + …, and Δ{x} is the
        difference in {x}, at {Z} = −1/{s}, between the two complex invariant curves that follow the
        formal curve along the kernel to every order, as Re {s} → +∞ and as Re {s} → −∞.""",
    "inner": """Its Stokes constant Θ is the limit of s^(−{ν}) exp(i{α}s) ({x}⁺ − {x}⁻) as s → −i∞
        with arg s = −π/2, where the solutions marked + and − are asymptotic to the formal power
        series in w with no constant term, along horizontal rays as Re s → +∞ and as Re s → −∞.""",
}
SYSTEM = {
    "field": """Constants of the system (a small difference in {x} behaves like {s}^({d}+i{σ})
        exp(−i{α}{s}); {Z}' has the term {b}|{φ}|², if the rotation {φ} moves {x} by Re {φ}):""",
    "inner": "Constants of the system (a small difference in {x} behaves like s^{ν} exp(−i{α}s)):",
}
OWN_I = "From here on, i is the imaginary unit and not the model's i."


def symbols(model: Model | System) -> dict[str, str]:
    """The theorem's own symbols. One that the model uses as a name is marked with °."""
    if isinstance(model, Model):
        return {"s": "s°" if model.vary and model.vary.name == "s" else "s"}
    taken = {*model.parameters, *model.let, *model.equations}
    spelled = {"α": "alpha", "σ": "sigma", "ν": "nu", "φ": "phi"}
    own = {x: x + "°" * bool({x, spelled.get(x)} & taken) for x in "sdbZασνφKA"}
    return own | {"x": model.along or next(iter(model.equations))}


def kind(model: Model | System) -> str:
    """Which of the three kinds a model is."""
    return "normal form" if isinstance(model, Model) else "field" if model.point else "inner"


def value(x: fmpq | arb, digits: int | None) -> str:
    """An exact value as it is, or a decimal with its error."""
    return (
        number(x) if isinstance(x, fmpq) else plain(interval(x), digits=digits or CONSTANT_DIGITS)
    )


def setting(verdict: Verdict, digits: int | None) -> list[str]:
    """The equations and the point."""
    model, start = verdict.model, f"Theorem ({verdict.method} method). Consider the"
    if isinstance(model, Model):
        keys = {key: formula(tree) for key, tree in model_trees(model).items()}
        lines = [f"{start} unfolding", UNFOLDING, "with"]
        lines.append("    α = {alpha}, b = {b}, c = {c}, d = {d}".format(**keys))
        return lines + [f"    {key} = {keys[key]}" for key in "fgh"]

    def given(table: dict[str, Any]) -> list[str]:
        return [f"    {x} = {formula(tree)}" for x, tree in table.items() if tree is not None]

    lines = [f"{start} vector field" if model.point else f"{start} inner equation, with w = 1/s,"]
    for x, tree in model.equations.items():
        left = f"{x}'" if model.point else f"{'s ' * (x in model.slow)}d{x}/ds"
        lines.append(f"    {left} = {formula(tree)}")
    if definitions := given(model.let) + given(model.parameters):
        lines += ["where, exactly,", *definitions]
    if model.unknowns:
        lines.append("There is a Hopf-zero point in the box")
        lines += [f"    {x} = {value(verdict.point[x], digits)}" for x in model.unknowns]
    if exact := given(model.point):
        lines += ["with, exactly," if model.unknowns else "It has a Hopf-zero point at", *exact]
    return lines


def conditions(verdict: Verdict) -> list[str]:
    """What the user asked to be shown, which holds."""
    model, nonzero, box = (verdict.conditions[key] for key in ("model", "nonzero", "within"))
    guesses = ", ".join(getattr(model, "unknowns", []))
    lines = ["the model is the one given" + f"; {guesses} were not compared" * bool(guesses)]
    lines = lines * (model is not None) + ["Θ ≠ 0"] * bool(nonzero)
    return lines + (["Θ lies in [{}, {}] + [{}, {}] i".format(*map(number, box))] if box else [])


def as_text(verdict: Verdict, digits: int | None = None) -> str:
    """The theorem, for a terminal, with at most `digits` digits in a number."""
    data, own, model = as_data(verdict), symbols(verdict.model), verdict.model

    def show(x: list[str], inward: bool = False) -> str:
        return "[{}, {}]".format(*shortened(x, digits, inward))

    def table(labels: dict[str, str]) -> list[str]:
        return [f"    {own.get(x, x):5} {row(key)}" for key, x in labels.items() if key in data]

    def row(key: str) -> str:
        if isinstance(data[key], dict):
            return f"∈ {show(data[key]['re'])}\n{'':10}+ {show(data[key]['im'])} i"
        exact = verdict.details.get(key)
        return f"∈ {show(data[key])}" if exact is None or digits else f"= {height(exact)}"

    label = repr(model.name)  # Quoted, and too short to wrap into a line of its own.
    lines = [f"Label: {label[:32]}{'…' * (len(label) > 32)}"] if model.name else []
    lines += setting(verdict, digits)
    lines += [OWN_I] * defines_i(model) + sentence(DEFINITIONS[kind(model)], own)
    if vary := getattr(model, "vary", None):
        lines.append(f"Then, as {vary.name} runs over [{number(vary.lo)}, {number(vary.hi)}],")
        lines.append(f"    |Θ| stays in {show(interval(verdict.details['magnitude'], 4))}")
        for key, says in RANGES.items():
            parts = [x for x in data[key] if key != "nonzero_on" or shortened(x, digits, True)]
            lines += [f"    {says} {show(part, key == 'nonzero_on')}" for part in parts]
        lines += [f"and at {vary.name} = {number(verdict.at)}:"] if "at" in data else []
    else:
        lines.append("Then")
    if "theta" in data:
        lines.append(f"    Θ = {plain(data['theta']['re'], data['theta']['im'], digits)}")
    if verdict.nonzero:
        lines.append("Θ ≠ 0 is proved" + (" on the whole range." if vary else "."))
    elif not vary:
        lines.append("Θ ≠ 0 undecided: the enclosure holds 0.")
    lines += [f"As required, {claim}." for claim in conditions(verdict)]
    lines += ["Enclosures:", *table(ENCLOSURES)] if "theta" in data else []
    if constants := own_constants(verdict, digits):
        lines += sentence(SYSTEM[kind(model)], own) + [f"    {x:5} = {y}" for x, y in constants]
    if not vary:
        lines.append("Constants of this proof, which compares the two solutions at the height ρ*:")
        lines += table(OF_THE_PROOF)
    return "\n".join([*lines, f"SHA-256: {verdict.sha256}"])


def sentence(template: str, own: dict[str, str]) -> list[str]:
    """The lines of a sentence about the theorem's own symbols."""
    return textwrap.wrap(" ".join(template.format(**own).split()), 96)


def defines_i(model: Model | System) -> bool:
    """Whether i is one of the model's own names."""
    return isinstance(model, System) and "i" in [*model.values, *model.let]


def height(x: fmpq) -> str:
    """An exact height, as a decimal if it is one."""
    return number(Decimal(x) if 10 ** x.q.bit_length() % x.q == 0 else x)


def own_constants(verdict: Verdict, digits: int | None) -> list[tuple[str, str]]:
    """α, d, σ and b for a vector field, or α and ν for an inner equation, each with its value."""
    own, exact = symbols(verdict.model), verdict.details.get("exact", {})
    names = {"alpha": "{α}", "d": "{d}", "sigma": "{σ}", "b": "{b}"}
    names |= {} if "b" in exact else {"d": "Re {ν}", "sigma": "Im {ν}"}
    return [(names[key].format(**own), value(x, digits)) for key, x in exact.items()]
