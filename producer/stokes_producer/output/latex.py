"""The checker's theorem, rendered in LaTeX."""

import os
import re
import shlex
from itertools import groupby

from stokes_checker.report import theorem
from stokes_checker.report.console import VERSION
from stokes_checker.report.decimals import shortened
from stokes_checker.report.proved import Proved
from stokes_checker.report.structure import (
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
    Row,
    Sentence,
    Table,
    Term,
)

from .tex import decimal, escape, mathematics, notation, own_symbol, symbols

# A paper says in full what a terminal says in a few words.
IN_PRINT = {
    theorem.NONZERO: "In particular, $Θ ≠ 0$.",
    theorem.NONZERO_ON: "$Θ ≠ 0$ for every ${a} ∈ {part}$.",
    theorem.ZERO_IN: "$Θ = 0$ for some ${a} ∈ {part}$.",
    theorem.UNDECIDED_ON: "No claim is made for ${a} ∈ {part}$.",
    theorem.AT_A_MEMBER: "At ${a} = {at}$:",
}
PRINTED_CONSTANTS = "rho_star", "L", "K", "A"  # of the proof; the others are left to the terminal
PRINTED_DIGITS = 4  # of each of them


class Typesetter:
    """Renders the blocks of a theorem about a model with these names."""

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
        template = IN_PRINT.get(sentence.template, " ".join(sentence.template.split()))
        terms = {place: self.term(term) for place, term in sentence.terms.items()}
        return re.sub(r"\$(.*?)\$", lambda formula: f"${notation(formula[1], terms)}$", template)

    def relation(self, left: Sentence, sign: str, right: Term) -> str:
        """A formula of two sides, or nothing if they are the same, as for a b that is varied."""
        sides = {"left": self.sentence(left).strip("$"), "right": self.term(right)}
        if sides["left"] == sides["right"]:
            return ""
        return "$" + notation("{left}" + sign + "{right}", sides) + "$"

    def lines(self, block: Block) -> list[str]:
        """The lines of one block."""
        match block:
            case Sentence():
                return [self.sentence(block)]
            case Paragraph(sentence):
                return [self.sentence(sentence)]
            case Claim(sentence):
                return [rf"\quad {self.sentence(sentence)}"]
            case Display(lines):
                formulas = [[self.relation(x.left, "=", x.right) for x in line] for line in lines]
                return [r"\quad " + ", ".join(filter(None, line)) for line in formulas]
            case Fixed(fixed):
                return [rf"\quad ${notation(formula, {})}$" for formula in fixed]
            case Table(heading, rows):
                cells = [self.relation(row.label, row.relation, row.value) for row in rows]
                return self.lines(heading) + [rf"\quad {cell}" for cell in cells]

    def blocks(self, blocks: list[Block]) -> str:
        """Sentences as running text, and all else flush left, where long numbers may wrap."""
        parts = []
        for is_prose, run in groupby(blocks, lambda block: isinstance(block, Sentence | Paragraph)):
            lines = [line for block in run for line in self.lines(block)]
            parts.append("\n".join(lines) if is_prose else flush_left("\\\\\n".join(lines)))
        return "\n".join(parts)


def flush_left(body: str) -> str:
    """Lines with a ragged right edge."""
    return f"\\begin{{flushleft}}\n{body}\n\\end{{flushleft}}"


def briefly(table: Table) -> Table:
    """The few constants of a proof that a paper shows, with few digits."""

    def short(row: Row) -> Row:
        if not isinstance(row.value, Bounds):
            return row
        return row._replace(value=Bounds(*shortened(list(row.value), PRINTED_DIGITS)))

    return table._replace(rows=[short(row) for row in table.rows if row.key in PRINTED_CONSTANTS])


def latex_report(path: str, verdict: Proved, digits: int | None = None) -> str:
    """The theorem and its proof by certificate, ready to paste."""
    model, family = verdict.model, verdict.conclusion.family
    statement, of_the_proof = theorem.theorem_of(verdict, digits)
    typesetter = Typesetter(model.defined)
    label = f"[{{{escape(model.name)}}}]" if model.name else ""
    words = ["stokes-check", os.path.basename(path)]
    if family and family.at is not None:
        words += ["--at", str(family.at)]
    command = escape(shlex.join(words)).replace("stokes-{}", "stokes-")
    source = rf"""The proof is computer-assisted (\texttt{{stokes-cert}} {VERSION},
method \texttt{{{verdict.method}}}).
Its certificate has the SHA-256 digest\\
{{\small\texttt{{{verdict.sha256}}}}}\\
and is re-verified by \texttt{{{command}}}."""
    parts = [
        r"\ifcsname theorem\endcsname\else\newtheorem{theorem}{Theorem}\fi",
        rf"\begin{{theorem}}{label}",
        typesetter.blocks(statement),
        r"\end{theorem}",
        flush_left(source),
    ]
    if of_the_proof:
        parts.append(typesetter.blocks([briefly(of_the_proof)]))
    return "\n".join(parts)
