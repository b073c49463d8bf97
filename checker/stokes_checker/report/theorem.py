"""A verdict as JSON data, and as the text of a theorem. The text is made from the data."""

from fractions import Fraction
from typing import Any

from flint import acb, arb, fmpq

from ..format.model import Model, Monomials
from ..verdict import Verdict
from .decimals import interval, leading_place, rounded

LABELS = {"rho_star": "ρ*", "delta_phi": "Δφ", "delta_varphi": "Δϕ", "kappa0": "κ₀"}
LABELS |= {"theta": "Θ", "abs_theta": "|Θ|"}
CONSTANTS = {"rho_min": "ρ_min", "M0": "M₀", "L": "L", "A1": "A₁", "A2": "A₂", "A": "A"}
MEANING_OF_CONSTANTS = {
    "paper": "ψ^± exist for Im s ≤ −ρ_min. The other constants are the proof's, at the least ρ*:",
    "sharp": "For this certificate's series at R = ρ*, the constants of Lemmas S and C are",
}
RANGES = {"nonzero_on": "Θ ≠ 0 on", "zeros": "Θ has a zero in", "undecided": "undecided on"}


def printable(text: str) -> str:
    """Text from a stranger, with line breaks and control characters shown as escapes."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def formula(monomials: Monomials, parameter: str) -> str:
    """A polynomial in the syntax of a model file."""
    text = ""
    for i, j, k, n in sorted(monomials, key=lambda key: (sum(key[:3]), key)):
        coefficient = monomials[i, j, k, n]
        powers = zip((parameter, "X", "Y", "Z"), (n, i, j, k), strict=True)
        factors = [name + f"^{power}" * (power > 1) for name, power in powers if power]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, str(abs(coefficient)))
        text += (" - " if coefficient < 0 else " + ") + "*".join(factors)
    return "-" + text[3:] if text.startswith(" - ") else text[3:] or "0"


def model_data(model: Model) -> dict[str, str]:
    """The model, with the keys and the syntax of a model file."""
    data = {"name": model.name}
    for key in ("alpha", "b", "c", "d", "f", "g", "h"):
        value = getattr(model, key)
        parameter = model.vary.name if model.vary else ""
        data[key] = formula(value, parameter) if isinstance(value, dict) else str(value)
    return data | ({"vary": "{}={}:{}".format(*model.vary)} if model.vary else {})


def as_data(verdict: Verdict) -> dict[str, Any]:
    """The JSON object. All is rounded outward, except `nonzero_on`, which is rounded inward."""
    data: dict[str, Any] = {"verified": True, "method": verdict.method}
    data |= {"model": model_data(verdict.model), "sha256": verdict.sha256}
    data["nonzero"] = verdict.nonzero
    for key, value in verdict.results.items():
        if isinstance(value, acb):
            data[key] = {"re": interval(value.real), "im": interval(value.imag)}
        elif isinstance(value, arb):
            data[key] = interval(value, 12 if key in CONSTANTS else None)
        elif isinstance(value, fmpq):
            data[key] = str(value)
        else:
            place, inward = place_of_ranges(verdict), key == "nonzero_on"
            data[key] = [
                [rounded(lo, place, up=inward), rounded(hi, place, up=not inward)]
                for lo, hi in value
            ]
    return data


def as_json(verdict: Verdict) -> dict[str, Any]:
    """`as_data`, with lists that cover a family's range even if an end of it is no decimal.
    Rounding `nonzero_on` inward leaves a sliver at such an end, which is listed as undecided."""
    data = as_data(verdict)
    for lo, hi in verdict.results.get("nonzero_on", []):
        for end in {lo, hi} & {verdict.pieces[0].lo, verdict.pieces[-1].hi}:
            below, above = (rounded(end, place_of_ranges(verdict), up=up) for up in (False, True))
            data["undecided"] += [[below, above]] if below != above else []
    data.get("undecided", []).sort(key=lambda part: Fraction(part[0]))
    return data


def place_of_ranges(verdict: Verdict) -> int:
    """A decimal place well below the length of each of a family's intervals, and fine enough to
    show the ends of the range exactly if they are decimals."""
    lengths = [hi - lo for key in RANGES for lo, hi in verdict.results[key]]
    ends = verdict.pieces[0].lo, verdict.pieces[-1].hi
    places = [leading_place(arb(length).mid()) - 3 for length in lengths]
    return min(-12, *places, *(-end.q.bit_length() for end in ends))


def as_text(verdict: Verdict) -> str:
    """The theorem, for a terminal."""
    data = as_data(verdict)
    model = data["model"]

    def show(value: Any) -> str:
        if isinstance(value, dict):
            return f"{show(value['re'])}\n{'':10}+ {show(value['im'])} i"
        return f"[{value[0]}, {value[1]}]"

    def table(labels: dict[str, str]) -> list[str]:
        return [f"    {labels[key]:5} ∈ {show(data[key])}" for key in labels if key in data]

    label = repr(model["name"])  # Quoted, and too short to wrap into a line of its own.
    lines = [f"Label: {label[:32]}{'…' * (len(label) > 32)}"] if model["name"] else []
    lines.append(f"Theorem ({verdict.method} method). For the unfolding with")
    lines.append("    α = {alpha}, b = {b}, c = {c}, d = {d}".format(**model))
    lines += [f"    {key} = {model[key]}" for key in "fgh"]
    if vary := verdict.model.vary:
        lines.append(f"as {vary.name} runs over [{vary.lo}, {vary.hi}]:")
        lines += [f"    {says} {show(part)}" for key, says in RANGES.items() for part in data[key]]
        lines += [f"and at {vary.name} = {data['at']}:"] if "at" in data else []
    else:
        lines.append("there is a height ρ* such that, with Δψ = (Δφ, Δϕ) and κ₀ taken at s = −iρ*,")
    lines += table(LABELS)
    if verdict.nonzero:
        lines.append("Θ ≠ 0 is proved" + (" on the whole range." if vary else "."))
    elif not vary:
        lines.append("Θ ≠ 0 undecided: the enclosure holds 0.")
    if not vary:
        lines += [MEANING_OF_CONSTANTS[verdict.method], *table(CONSTANTS)]
    return "\n".join([*lines, f"SHA-256: {verdict.sha256}"])
