"""Symbols that a code page lacks, spelled out in ASCII."""

import codecs
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from ..theorem.letters import GREEK_LETTERS

SPELLED_LETTERS = {letter.upper(): name.title() for name, letter in GREEK_LETTERS.items()}
SPELLED_LETTERS |= {letter: name for name, letter in GREEK_LETTERS.items()}
SPELLED_LETTERS |= {"ϑ": "vartheta", "ϕ": "varphi", "ϖ": "varpi", "ϱ": "varrho", "ϰ": "varkappa"}
SPELLED_LETTERS |= {"ϵ": "varepsilon", "ℓ": "ell", "∞": "infinity"}
SPELLED_SIGNS = {"≠": "!=", "≤": "<=", "≥": ">=", "≈": "~", "≲": "<~", "→": "->", "∈": "in"}
SPELLED_SIGNS |= {"±": "+/-", "∓": "-/+", "…": "...", "‖": "||", "∂": "d", "″": "''"}
SPELLED_SIGNS |= dict.fromkeys("−–‐‑", "-") | dict.fromkeys("×·⋅∗", "*")
SPELLED_SIGNS |= dict.fromkeys("÷∕⁄", "/") | dict.fromkeys("′‘’", "'") | dict.fromkeys("“”„", '"')
SPELLED_SIGNS |= {"√": "sqrt ", "ŷ": "y_hat", "û": "u_hat", "\u0302": "_hat", "\u0304": "_bar"}
LIFTED, LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ˣ", "₀₁₂₃₄₅₆₇₈₉₊₋ₜ"
ON_THE_LINE = str.maketrans(LIFTED + LOWERED, "0123456789+-x0123456789+-t")
SYMBOL_LETTER = f"[{''.join(SPELLED_LETTERS)}]"
ANY_WORD = f"(?:[A-Za-z0-9_{LOWERED}]|{SYMBOL_LETTER})+"
# one part of a product such as iαs
FACTOR = f"(?:{SYMBOL_LETTER}|[A-Za-z]*)[0-9{LOWERED}]*(?:_[A-Za-z0-9]*)?"
TIE = "\N{NO-BREAK SPACE}"  # No line ends at it. It is printed as a plain space.


def is_unicode(encoding: str) -> bool:
    """Whether an encoding has every character."""
    return codecs.lookup(encoding).name.startswith("utf")


def shows(text: str, encoding: str) -> bool:
    """Whether a code page has all of these characters. A symbol of two bytes does not count, since
    it takes two columns."""
    for c in text:
        data = c.encode(encoding, "ignore")
        is_symbol = c in SPELLED_LETTERS or c in SPELLED_SIGNS or c in LIFTED + LOWERED
        if data.decode(encoding, "ignore") != c or (is_symbol and len(data) > 1):
            return False
    return True


def escaped(text: str, encoding: str) -> str:
    """Free text, such as a label or a path. Its escapes cannot be taken for a spelled symbol."""
    if is_unicode(encoding):
        return text
    return "".join(c if shows(c, encoding) else ascii(c)[1:-1] for c in text)


class Speller:
    """The spelling of one text, in which different words stay different.

    A word is one of `names`, or else a product of letters. Where a spelled word would read like
    another, its letters have backslashes: \\Theta is Θ, beside a name Theta.
    """

    def __init__(self, encoding: str, text: str = "", names: Iterable[str] = ()) -> None:
        self.encoding, self.names = encoding, set(names)
        self.marked: set[str] = set()
        if not is_unicode(encoding):
            words = {x for word in set(re.findall(ANY_WORD, text)) for x in self.factors(word)}
            words = words - {"pi"} | self.names  # Unless it is a name, pi is π.
            spellings = {word: self.word(word) for word in words}
            counts = Counter(spellings.values())
            self.marked = {x for x, plain in spellings.items() if counts[plain] > 1 and plain != x}

    def __call__(self, text: str, gap: str = " ") -> str:
        """The text as the code page can show it, with a `gap` between symbols that would merge."""
        if is_unicode(self.encoding) or text.isascii():
            return text

        def piece(match: re.Match[str]) -> str:
            if shows(match[0], self.encoding):
                return match[0]
            if match["word"]:
                return gap.join(map(self.word, self.factors(match[0])))
            if not match["power"]:
                return self.sign(match[0]).replace(" ", gap)
            power = match[0].translate(ON_THE_LINE)
            power = f"^{power}" if len(power) == 1 or power.isdigit() else f"^({power})"
            return power + gap if re.match(ANY_WORD, text[match.end() :]) else power

        pieces = f"(?P<word>{ANY_WORD})|(?P<power>[{LIFTED}]+)|[^\\x00-\\x7f{TIE}]"
        return re.sub(pieces, piece, text)

    def factors(self, word: str) -> list[str]:
        """A name as it is, and a product in its parts. The d of dx/ds is one of them."""
        if word in self.names or word.isascii():
            return [word]
        if word[0] == "d" and word[1:] in self.names:
            return ["d", word[1:]]
        return [x for x in re.findall(FACTOR, word) if x]

    def word(self, word: str) -> str:
        """One name or symbol, as one word."""
        if shows(word, self.encoding):
            return word
        plain = re.sub(f"[{LOWERED}]+", lambda match: f"_{match[0].translate(ON_THE_LINE)}", word)
        if word in self.marked:
            plain = re.sub(f"({SYMBOL_LETTER})(?=[A-Za-z])", r"\1{}", plain)
            return re.sub(SYMBOL_LETTER, lambda match: f"\\{SPELLED_LETTERS[match[0]]}", plain)
        between = f"(?<={SYMBOL_LETTER})(?=[A-Za-z])|(?<=[^_])(?={SYMBOL_LETTER})"
        return "".join(SPELLED_LETTERS.get(c, c) for c in re.sub(between, "_", plain))

    def sign(self, c: str) -> str:
        """A character that is part of no word. A Latin letter may lose its accent."""
        bare = unicodedata.normalize("NFD", c)[0]
        is_latin = bare.isascii() and bare.isalpha()
        return SPELLED_SIGNS.get(c) or (bare if is_latin else ascii(c)[1:-1])
