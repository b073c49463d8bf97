"""The theorem's own symbols, kept apart from a model's names."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count

from .structure import Block, Claim, Digits, Display, Own, Sentence, Term, listed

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
SPARE_LETTERS = {  # No letter is a spare for two symbols, or is a symbol itself.
    "s": "ζξ",
    "d": "γp",
    "b": "βB",
    "Z": "WV",
    "α": "Ωa",
    "σ": "ηχ",
    "ν": "λq",
    "φ": "ψΦ",
    "ω": "Λ",
    "τ": "Th",
    "k": "ml",
    "C": "DE",
    "δ": "ε",
    "i": "jι",
}
SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def look(name: str) -> str:
    """What a name or a symbol is read as: phi, varphi and ϕ as φ; kappa_0 and κ₀ as κ0; ρ* as ρ."""
    plain = unicodedata.normalize("NFKC", name).rstrip("*")
    stem = plain.rstrip("0123456789")
    digits = plain.removeprefix(stem)
    stem = stem.removesuffix("_") if digits else stem
    if letter := GREEK_LETTERS.get(re.sub("^var", "", stem).lower()):
        stem = letter.upper() if stem[0].isupper() else letter
    return stem + digits


def candidates(usual: str) -> Iterator[str]:
    """The usual letter, its spares, and then the usual one with each subscript."""
    yield usual
    yield from SPARE_LETTERS.get(usual, "")
    stem = usual.rstrip("*₀")
    yield from (stem + str(n).translate(SUBSCRIPTS) for n in count(1))


def own_symbols(letters: Iterable[str], names: Iterable[str]) -> dict[str, Own]:
    """These symbols and the standard ones, each with a letter that looks like none of the names."""
    taken = set(map(look, names))
    return {
        usual: Own(next(x for x in candidates(usual) if look(x) not in taken), usual)
        for usual in [*letters, *STANDARD]
    }


def terms_in(block: Block) -> Iterator[Term]:
    """The terms that a block shows."""
    match block:
        case Sentence(template, terms):
            yield from (term for place, term in terms.items() if f"{{{place}}}" in template)
        case Claim(sentence):
            yield from terms_in(sentence)
        case Display(lines):
            for line in lines:
                for left, right in line:
                    yield from [*terms_in(left), right]


def renaming(shown: Iterable[Term]) -> list[Sentence]:
    """A sentence on the symbols among these terms that lack their usual letter, if any do."""
    with_units = (x.unit if isinstance(x, Digits) and " i" in x.text else x for x in shown)
    renamed = dict.fromkeys(x for x in with_units if isinstance(x, Own) and x.letter != x.usual)
    terms: dict[str, Term] = {}
    parts = []
    for n, own in enumerate(renamed):
        terms |= {f"new{n}": own, f"old{n}": Own(own.usual, own.usual)}
        meaning = STANDARD.get(own.usual, f"the usual ${{old{n}}}$")
        parts.append(f"${{new{n}}}$ for {meaning}")
    template = "To keep clear of the model's names, we write {}."
    return [Sentence(template.format(listed(parts)), terms)] if parts else []
