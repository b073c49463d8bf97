"""Names, numbers and expression trees in LaTeX's math mode: plain ASCII that needs no package."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping

from flint import fmpq

from ...arithmetic.algebra import FUNCTIONS
from ...arithmetic.expressions.trees import Tree
from ..formulas import ATOM, PRODUCT, RAISED, SIGN, SUM, signed_sum
from ..formulas import number as typed_number
from ..theorem.letters import GREEK_LETTERS

LETTERS = {letter: name for name, letter in GREEK_LETTERS.items() if name != "omicron"}
LETTERS |= {c: LETTERS[c.lower()].capitalize() for c in "ΓΔΘΛΞΠΦΨΩ"} | {"Σ": "Sigma"}
LETTERS |= {"ϑ": "vartheta", "ϕ": "phi", "φ": "varphi", "ϖ": "varpi", "ϱ": "varrho"}
LETTERS |= {"ϵ": "epsilon", "ε": "varepsilon"}
SPELLED = set(LETTERS.values()) - {"Theta", "pi"}  # As letters they would be the theorem's own.
NOTATION = {  # what the theorem's own formulas have, apart from ASCII and Greek letters
    "−": "-",
    "≠": r"\neq",
    "≤": r"\leq",
    "≥": r"\geq",
    "∈": r"\in",
    "→": r"\to",
    "∞": r"\infty",
    "±": r"\pm",
    "…": r"\cdots",
    "exp": r"\exp",
    "arg": r"\arg",
    "Re": r"\mathrm{Re}\,",
    "Im": r"\mathrm{Im}\,",
    "⁻²": "^{-2}",
    "²": "^2",
    "³": "^3",
    "⁺": "^+",
    "⁻": "^-",
    "₀": "_0",
    "₁": "_1",
    "₂": "_2",
    "ₖ": "_k",
    "*": "^*",
    "_min": r"_{\min}",
}
PIECE = re.compile("|".join([r"\^\(.*?\)", r"\{\w+\}", *map(re.escape, NOTATION), r"\S"]))


def literal(name: str) -> str:
    """A name in math mode, letter by letter."""
    letters = "".join(rf"{{\{LETTERS[c]}}}" if c in LETTERS else c for c in name)
    return r"\mathit{" + letters.replace("_", r"\_") + "}" if len(name) > 1 else letters


def symbol(name: str) -> str:
    """A name in math mode: a Greek one as its letter, and digits at its end as a subscript."""
    match = re.fullmatch(r"([^\W\d_]+)(?:_?(\d+))?", name)
    if not match:
        return literal(name)
    stem = rf"\{match[1]}" if match[1] in SPELLED else literal(match[1]).strip("{}")
    stem = literal(match[1]) if stem.startswith(r"\mathit") else stem
    return stem + (f"_{{{match[2]}}}" if match[2] else "")


def symbols(names: Iterable[str]) -> dict[str, str]:
    """A symbol for each name. Names that would look alike are written out."""
    chosen = {name: symbol(name) for name in names}
    counts = Counter(chosen.values())
    return {name: x if counts[x] == 1 else literal(name) for name, x in chosen.items()}


def own_symbol(letter: str) -> str:
    """One of the theorem's own symbols. A subscript goes before the space that follows Re or Im."""
    stem = letter.rstrip("₀₁₂₃₄₅₆₇₈₉")
    body, space, _ = notation(stem, {}).partition(r"\,")
    digits = unicodedata.normalize("NFKC", letter.removeprefix(stem))
    return body + (f"_{{{digits}}}" if digits else "") + space


def decimal(text: str) -> str:
    """Decimal numbers in math mode. A line may break within one that is too long for it."""
    if re.search(r"\d{48}", text):
        text = re.sub(r"(\d{10})(?=\d{4})", r"\1\\allowbreak{}", text)
    text = re.sub(r"(?<=\d)e(-?\d+)", r"\\times10^{\1}", text)
    return text.replace("±", r"\pm")


def number(x: fmpq) -> str:
    """An exact number in math mode."""
    above, _, below = decimal(typed_number(type(x)(abs(x)))).partition("/")
    size = rf"\frac{{{above}}}{{{below}}}" if below else above
    return f"-{size}" if x < 0 else size


def notation(formula: str, terms: Mapping[str, str]) -> str:
    """One of the theorem's own formulas in math mode, with the terms in their {places}."""
    pieces: list[str] = []
    for piece in PIECE.findall(formula):
        if piece.startswith("^("):
            text = f"^{{{notation(piece[2:-1], terms)}}}"
        elif piece.startswith("{"):
            text = terms[piece[1:-1]]
        else:
            text = rf"\{LETTERS[piece]}" if piece in LETTERS else NOTATION.get(piece, piece)
        previous = pieces[-1] if pieces else ""
        if previous == "^":
            text = f"{{{text}}}"
        elif text.startswith(("^", "'")) and "^" in previous:
            pieces[-1] = f"{{{previous}}}"  # It has a superscript already.
        elif re.search(r"\\[A-Za-z]+$", previous) and text[0].isalpha():
            text = f" {text}"
        pieces.append(text)
    return "".join(pieces)


def name_or_atom(text: str, names: Mapping[str, str], least: int) -> str:
    """A name, or a derivative or a shift of one, as in u''(s+1) and u_sst."""
    atom = re.fullmatch(r"(.+?)('*|_[st]+)(\(.*\))?", text)
    if text in names or not atom or atom[1] not in names:
        return names.get(text, r"\pi" if text == "pi" else symbol(text))
    stem, marks, shift = names[atom[1]], atom[2], atom[3] or ""
    if marks.startswith("_"):
        return (f"{{{stem}}}" if "_" in stem else stem) + f"_{{{marks[1:]}}}{shift}"
    return f"({stem}{marks}{shift})" if marks and least == ATOM else stem + marks + shift


def function(name: str) -> str:
    """One of the model's functions, or the theorem's own o."""
    return "\\" + name.replace("atan", "arctan") if name in FUNCTIONS else own_symbol(name)


def mathematics(tree: Tree, names: Mapping[str, str], least: int = SUM) -> str:
    """A tree in math mode, in brackets if it binds less tightly than `least`."""

    def show(branch: Tree, level: int) -> str:
        return mathematics(branch, names, level)

    if isinstance(tree, str):
        return name_or_atom(tree, names, least)
    if isinstance(tree, fmpq):
        text = number(tree)
        level = SIGN if tree < 0 else PRODUCT if "frac" in text or "times" in text else ATOM
    else:
        operator, first, *others = tree
        if operator == "+":
            text, level = signed_sum([show(branch, SIGN) for branch in [first, *others]]), SUM
        elif operator == "-":
            text, level = "-" + show(first, PRODUCT), SIGN
        elif operator == "*":  # A number after a factor needs a dot, and a quotient its brackets.
            factors = [show(x, RAISED) for x in others]
            rest = "".join((r"\cdot " if x[0].isdigit() else r"\,") + x for x in factors)
            text, level = (
                show(first, PRODUCT if isinstance(first, fmpq) else RAISED) + rest,
                PRODUCT,
            )
        elif operator == "/":
            text, level = f"{show(first, PRODUCT)}/{show(others[0], RAISED)}", PRODUCT
        elif operator == "^":
            text, level = f"{show(first, ATOM)}^{{{show(others[0], SUM)}}}", RAISED
        elif operator == "sqrt":
            text, level = rf"\sqrt{{{show(first, SUM)}}}", RAISED
        else:
            text, level = f"{function(operator)}({show(first, SUM)})", RAISED
    return text if level >= least else f"({text})"
