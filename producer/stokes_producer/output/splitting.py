"""The leading-order distance between the one-dimensional manifolds. Asymptotic: never proved."""

from collections.abc import Sequence

from flint import arb, ctx, fmpq

from stokes_checker import InputError, Verdict

from ..models.reading import read_number

DIGITS = 6
LEAST_DELTA = fmpq(1, 10**12)


def read_deltas(texts: Sequence[str]) -> list[tuple[str, fmpq]]:
    """Each δ as it was typed, and as a number."""
    deltas = [(" ".join(text.split()), read_number("delta", text)) for text in texts]
    for text, delta in deltas:
        if delta < LEAST_DELTA:
            raise InputError(f"delta must be positive, and at least 1e-12; {text} is not")
    return deltas


def distance(verdict: Verdict, delta: fmpq) -> arb:
    """δ^(−1−d) e^(−απ/(2δ)) e^(σπ/2) |Θ|, as a ball whose radius comes from that of Θ alone."""
    if "abs_theta" not in verdict.results:
        raise InputError("for a family, choose a member with --at")
    model = verdict.model
    with ctx.workprec(256):
        exponent = arb.pi() / 2 * (model.sigma - model.alpha / delta)
        result: arb = (exponent - arb(delta).log() * (1 + model.d)).exp() * verdict.abs_theta
    return result


def splitting_report(verdict: Verdict, deltas: Sequence[tuple[str, fmpq]]) -> str:
    """A table of distances, under a heading that says what they are worth."""
    lines = [
        "Distance between the manifolds on z = 0, to leading order as δ → 0:",
        "    δ^(−1−d) e^(−απ/(2δ)) e^(σπ/2) |Θ|",
        "Asymptotic, not proved: the certificate bounds |Θ|, not the higher-order terms.",
    ]
    width = max(len(text) for text, _ in deltas)
    for text, delta in deltas:
        value = distance(verdict, delta)
        if value > 0:
            digits = max(1, min(DIGITS, int(value.rel_accuracy_bits() * 0.301) + 1))
            shown = f"≈ {value.mid().str(digits, radius=False)}"
        else:
            shown = f"≲ {value.upper().str(2, radius=False)} (Θ ≠ 0 undecided)"
        lines.append(f"    δ = {text:{width}}  distance {shown}")
    return "\n".join(lines)
