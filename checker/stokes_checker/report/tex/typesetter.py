"""The sentences of a theorem, with their formulas in LaTeX: for a paper and for a notebook."""

import re

from ..theorem.structure import (
    Block,
    Bounds,
    Box,
    Claim,
    Digits,
    Display,
    Expression,
    Fixed,
    Names,
    Own,
    Paragraph,
    Sentence,
    Table,
    Term,
)
from .mathematics import decimal, mathematics, notation, own_symbol, symbols


class Typesetter:
    """Renders the parts of a theorem about a model with these names."""

    def __init__(self, names: list[str]) -> None:
        self.names = symbols(names)

    def term(self, term: Term) -> str:
        """A term in math mode."""
        match term:
            case Expression(tree):
                return mathematics(tree, self.names)
            case Names(names):
                return r",\allowbreak\ ".join(self.names[name] for name in names)
            case Own(letter, marked):
                return own_symbol(letter, marked)
            case Digits(text, unit):
                return decimal(text).replace(" i", rf"\,{self.term(unit)}")
            case Bounds(lo, hi):
                return rf"[{decimal(lo)},\allowbreak\ {decimal(hi)}]"
            case Box(real, imaginary, unit):
                return rf"{self.term(real)} + {self.term(imaginary)}\,{self.term(unit)}"

    def sentence(self, sentence: Sentence) -> str:
        """Words, with their formulas in math mode."""
        template = " ".join(sentence.template.split())
        terms = {place: self.term(term) for place, term in sentence.terms.items()}
        return re.sub(r"\$(.*?)\$", lambda formula: f"${notation(formula[1], terms)}$", template)

    def relation(self, left: Sentence, sign: str, right: Term) -> str:
        """A formula of two sides, or nothing if they are the same, as for a b that is varied."""
        sides = {"left": self.sentence(left).strip("$"), "right": self.term(right)}
        if sides["left"] == sides["right"]:
            return ""
        return "$" + notation("{left}" + sign + "{right}", sides) + "$"

    def prose(self, block: Block) -> list[str]:
        """The running text of a block, which comes before its lines."""
        match block:
            case Sentence():
                return [self.sentence(block)]
            case Paragraph(sentence):
                return [self.sentence(sentence)]
            case Table(heading, _):
                return self.prose(heading)
        return []

    def set_off(self, block: Block) -> list[str]:
        """The lines of a block that stand apart from the running text."""
        match block:
            case Claim(sentence):
                return [self.sentence(sentence)]
            case Display(lines):
                formulas = [[self.relation(x.left, "=", x.right) for x in line] for line in lines]
                return [", ".join(filter(None, line)) for line in formulas]
            case Fixed(fixed):
                return [f"${notation(formula, {})}$" for formula in fixed]
            case Table(_, rows):
                return [self.relation(row.label, row.relation, row.value) for row in rows]
        return []
