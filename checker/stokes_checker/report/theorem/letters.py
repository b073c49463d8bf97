"""The theorem's own symbols, kept apart from a model's names."""

import re
import unicodedata
from collections.abc import Iterable

from .structure import Own, Sentence

GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho"
GREEK += " varsigma sigma tau upsilon phi chi psi omega"
GREEK_LETTERS = {name: chr(0x3B1 + n) for n, name in enumerate(GREEK.split())}
STANDARD = {  # The theorem defines its other symbols as it goes.
    "i": "the imaginary unit",
    "Re": "the real part",
    "Im": "the imaginary part",
    "arg": "the argument",
    "exp": "the exponential function",
}


def look(name: str) -> str:
    """What a name or a symbol is read as: phi, varphi and ϕ as φ; kappa_0 and κ₀ as κ0; ρ* as ρ."""
    plain = unicodedata.normalize("NFKC", name).rstrip("*")
    stem = plain.rstrip("0123456789")
    digits = plain.removeprefix(stem)
    stem = stem.removesuffix("_") if digits else stem
    if letter := GREEK_LETTERS.get(re.sub("^var", "", stem).lower()):
        stem = letter.upper() if stem[0].isupper() else letter
    return stem + digits


def own_symbols(letters: Iterable[str], names: Iterable[str]) -> dict[str, Own]:
    """These symbols and the standard ones, each marked if one of the names looks like it."""
    taken = set(map(look, names))
    if any(name.startswith("Δ") for name in taken):  # The theorem puts its Δ before a name.
        taken.add("Δ")
    return {letter: Own(letter, look(letter) in taken) for letter in [*letters, *STANDARD]}


def standard_marks(names: Iterable[str]) -> list[Sentence]:
    """What each standard symbol is, if it had to be marked."""
    marked = [own for own in own_symbols([], names).values() if own.marked]
    return [Sentence(f"Below, ${{x}}$ is {STANDARD[own.letter]}.", {"x": own}) for own in marked]
