"""The leading-order distance between the one-dimensional manifolds. Asymptotic: never proved."""

from collections.abc import Callable, Sequence
from typing import Any

from flint import acb, arb, ctx, fmpq

from stokes_checker import InputError, System, Verdict
from stokes_checker.arithmetic.expressions.duals import derivatives
from stokes_checker.arithmetic.expressions.evaluation import Scope
from stokes_checker.arithmetic.expressions.linear import Matrix, dot, identity, transpose
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.problems.systems.field.point import field
from stokes_checker.problems.systems.field.problem import FieldProblem
from stokes_checker.problems.systems.values import constants
from stokes_checker.proofs.methods import read
from stokes_checker.report.theorem.system import symbols

from ..models.values import read_number
from ..points.kinds import has_hyperbolic
from ..series.sizes import log2
from .constants import letters_note

DIGITS = 6
LEAST_DELTA = fmpq(1, 10**12)
NORMAL_FORM = (
    "Distance in (x, y) between the manifolds on z = 0, to leading order as the unfolding's δ → 0:",
    "    δ^(−1−d) e^(−απ/(2δ)) e^(σπ/2) |Θ|",
)
WHAT_DELTA_IS = (
    "Unfold the point so that the field there has the component {Z}' = −{δ}², where {Z} is the",
    "theorem's coordinate along the kernel. Two saddle-foci then lie at {Z} ≈ ±{δ}.",
)
BETWEEN_CURVES = (
    "Distance between their one-dimensional manifolds on {Z} = 0, to leading order as {δ} → 0,",
    "in the complex coordinate {φ} of the rotation, for which {x} changes by {Re} {φ}:",
)
BETWEEN_MANIFOLDS = (
    "The unstable manifold of the one at +{δ} has dimension {plus}, and the stable manifold of the",
    "other has dimension {minus}. On {Z} = 0, near the point, one pair of their points differs",
    "only in the plane of the rotation. Distance between those two, to leading order as {δ} → 0,",
    "in the complex coordinate {φ} of the rotation, for which {x} changes by {Re} {φ}:",
)
LAW = "    {δ}^(−{d}) e^(−{α}π/(2{δ})) e^({σ}π/2) |Θ|"


def read_deltas(texts: Sequence[str]) -> list[tuple[str, fmpq]]:
    """Each δ as it was typed, and as a number."""
    deltas = [(" ".join(text.split()), read_number("delta", text)) for text in texts]
    for text, delta in deltas:
        if delta < LEAST_DELTA:
            raise InputError(f"delta must be positive, and at least 1e-12; {text} is not")
    return deltas


def distance(verdict: Verdict, delta: fmpq) -> arb:
    """δ^(−d) e^(−απ/(2δ)) e^(σπ/2) |Θ|, as a ball whose radius comes from that of Θ alone.
    A normal form measures x = X/δ, so it has one more factor 1/δ."""
    if verdict.conclusion.enclosure is None:
        raise InputError("for a family, choose a member with --at")
    model = verdict.model
    with ctx.workprec(256):
        if model.kind == "normal form":
            alpha, power, sigma = arb(model.alpha), arb(1 + model.d), arb(model.sigma)
        else:
            alpha, power, sigma = verdict.alpha, verdict.nu.real, verdict.nu.imag
        exponent = arb.pi() / 2 * (sigma - alpha / delta)
        result: arb = (exponent - arb(delta).log() * power).exp() * verdict.abs_theta
    return result


def require_connection(verdict: Verdict, system: System) -> None:
    """Refuse a system that has no unfolding with a connection."""
    own = symbols(system)
    if system.kind == "inner equation":
        raise InputError("an inner equation has no unfolding, so no distance follows from it")
    if not (d := verdict.nu.real) > 0:
        value = d.str(DIGITS, radius=False) if d < 0 else "0"
        reason = (
            "the two equilibria of an unfolding are a sink and a source, not saddle-foci"
            if d < 0
            else "terms of higher order decide the type of an unfolding's two equilibria"
        )
        if has_hyperbolic(system):
            reason = f"within the centre manifold, {reason}"
        raise InputError(
            f"the exponent {own['d']} is {value}, not positive: {reason}, so there is no"
            " one-dimensional connection that Θ could break"
        )


def field_heading(verdict: Verdict, system: System, laws: list[str]) -> list[str]:
    """What δ is for a vector field, by these laws for δ², and which distance is meant."""
    own = symbols(system)
    laws = [f"    {own['δ']}² ≈ {law}" for law in laws]
    if not has_hyperbolic(system):
        meaning = [line.format(**own) for line in BETWEEN_CURVES]
    else:
        sizes = {"plus": 1 + verdict.unstable, "minus": 1 + verdict.stable}
        meaning = [line.format(**own, **sizes) for line in BETWEEN_MANIFOLDS]
    opening = [*letters_note(system, "δZφdασ"), *(line.format(**own) for line in WHAT_DELTA_IS)]
    return [*opening, *laws, *meaning, LAW.format(**own)]


def front_end(verdict: Verdict, system: System) -> tuple[FieldProblem, int]:
    """The problem that the certificate is about, and a precision that suits its box."""
    proof = read(verdict.certificate).proof
    precision = 256 + max([0, *(-log2(x.radius) for x in proof.box if x.radius > 0)])
    with ctx.workprec(precision):
        hyperbolic = proof.hyperbolic if has_hyperbolic(system) else None
        return FieldProblem(system, proof.box, proof.scales, hyperbolic), precision


def unfoldings(problem: FieldProblem, precision: int) -> list[str]:
    """δ² to first order in each parameter that unfolds the point."""
    system = problem.system
    names, point = list(system.parameters), problem.values[len(system.parameters) :]

    def moved(changes: list[Any]) -> list[Any]:
        scope = Scope(constants())  # A derived parameter follows those that it uses.
        for (name, tree), at, change in zip(
            system.values.items(), problem.values, changes, strict=False
        ):
            scope.values[name] = (at if tree is None else scope(tree)) + change
        return field(system, [*(scope.values[x] for x in names), *point])

    with ctx.workprec(precision):
        slopes = derivatives(moved, [Number(0)] * len(names), identity(len(names)))
        laws = []
        for name, value, column in zip(names, problem.values, transpose(slopes), strict=False):
            if (rate := -dot(problem.axes_inverse[-1], column).ball().real) != 0:
                change = name if value.is_zero() else f"({name} - {value})".replace("- -", "+ ")
                laws.append(f"{float(rate):.{DIGITS}g} {change}, if only {name} moves")
    return laws


def small_delta(verdict: Verdict, H: Matrix) -> arb:
    """A δ beyond which the leading term tells little. Its relative error is of the order of
    δ(1 + |ν|) over the weakest rate, where α counts as a rate. H is the hyperbolic block."""
    model = verdict.model
    if model.kind == "normal form":
        weakest, nu = arb(model.alpha), acb(1 + model.d, model.sigma)
    else:
        weakest, nu = verdict.alpha, verdict.nu + 1
    for j, row in enumerate(H):
        weakest = weakest.min(abs(row[j].ball().real))
    return (weakest / (2 + 2 * abs(nu))).mid()


def unfolded(verdict: Verdict) -> tuple[FieldProblem, int] | None:
    """The front end of a field, and None for a normal form. A model with no distance is refused."""
    model = verdict.model
    if model.kind == "normal form":
        return None
    if model.kind == "scalar equation":
        raise InputError("a scalar equation has no unfolding, so no distance follows from it")
    require_connection(verdict, model)
    return front_end(verdict, model)


def note_large_deltas(
    verdict: Verdict,
    problem: FieldProblem | None,
    deltas: Sequence[tuple[str, fmpq]],
    note: Callable[[str], None],
) -> None:
    """Warn of each δ at which the leading term tells little."""
    symbol = symbols(problem.system)["δ"] if problem else "δ"
    limit = small_delta(verdict, problem.hyperbolic_block() if problem else [])
    if large := [text for text, delta in deltas if delta > limit]:
        note(
            f"{symbol} = {', '.join(large)} is not small: here the leading term needs {symbol} well"
            f" below {limit.str(2, radius=False)}, so the true distance may be far from it"
        )


def leading_distance(verdict: Verdict, text: str, note: Callable[[str], None]) -> arb:
    """The distance at one δ, with the refusals and the note of the report."""
    deltas, found = read_deltas([text]), unfolded(verdict)
    note_large_deltas(verdict, found[0] if found else None, deltas, note)
    return distance(verdict, deltas[0][1])


def splitting_report(
    verdict: Verdict, deltas: Sequence[tuple[str, fmpq]], note: Callable[[str], None]
) -> str:
    """A table of distances, under a heading that says what they are worth."""
    problem, precision = unfolded(verdict) or (None, 0)
    lines, symbol = list(NORMAL_FORM), "δ"
    if problem:
        lines = field_heading(verdict, problem.system, unfoldings(problem, precision))
        symbol = str(symbols(problem.system)["δ"])
    lines.append("Asymptotic, not proved: the certificate bounds |Θ|, not the higher-order terms.")
    width = max(len(text) for text, _ in deltas)
    for text, delta in deltas:
        value = distance(verdict, delta)
        if value > 0:
            digits = max(1, min(DIGITS, int(value.rel_accuracy_bits() * 0.301) + 1))
            shown = f"≈ {value.mid().str(digits, radius=False)}"
        else:
            shown = f"≲ {value.upper().str(2, radius=False)} (Θ ≠ 0 undecided)"
        lines.append(f"    {symbol} = {text:{width}}  distance {shown}")
    note_large_deltas(verdict, problem, deltas, note)
    return "\n".join(lines)
