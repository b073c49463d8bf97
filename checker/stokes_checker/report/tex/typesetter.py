"""The sentences of a theorem, with their formulas in LaTeX: for a paper and for a notebook."""

import re

from ..theorem.structure import (
    Block,
    Bounds,
    Box,
    Claim,
    Digits,
    Display,
    Equality,
    Expression,
    Fixed,
    Names,
    Own,
    Sentence,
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
            case Own(letter):
                return own_symbol(letter)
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

    def sides(self, equality: Equality) -> tuple[str, str]:
        """The left side in math mode, and the right side with the relation before it."""
        right = notation(equality.relation + "{right}", {"right": self.term(equality.right)})
        return self.sentence(equality.left).strip("$"), right

    def set_off(self, block: Block) -> list[str]:
        """The lines of a block that stand apart from the running text."""
        match block:
            case Claim(sentence):
                return [self.sentence(sentence)]
            case Display(lines):
                return [", ".join("${}{}$".format(*self.sides(x)) for x in line) for line in lines]
            case Fixed(fixed):
                return [f"${notation(formula, {})}$" for formula in fixed]
        return []
