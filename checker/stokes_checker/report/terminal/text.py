"""A theorem as text for a terminal."""

import textwrap

from ...proofs.proved import Proved
from ..theorem.statement import theorem_of
from ..theorem.structure import (
    Block,
    Box,
    Claim,
    Display,
    Equality,
    Fixed,
    Paragraph,
    Row,
    Sentence,
    Table,
)

INDENT = " " * 4
LINE_WIDTH = 96
LABEL_LENGTH = 32  # A label is too short to wrap into a line of its own.


def as_text(verdict: Proved, digits: int | None = None) -> str:
    """The theorem, which stands alone, with at most `digits` digits in a number."""
    theorem = theorem_of(verdict, digits)
    first, *lines = (line for block in theorem.statement for line in lines_of(block))
    lines.insert(0, f"Theorem ({verdict.method} method). {first}")
    if theorem.of_the_proof:
        lines += lines_of(theorem.of_the_proof)
    return "\n".join([*label_lines(verdict), *lines, f"SHA-256: {verdict.sha256}"])


def label_lines(verdict: Proved) -> list[str]:
    """One short and printable line for the model's label, if it has one."""
    label = repr(verdict.model.name)
    ending = "…" if len(label) > LABEL_LENGTH else ""
    return [f"Label: {label[:LABEL_LENGTH]}{ending}"] if verdict.model.name else []


def lines_of(block: Block) -> list[str]:
    """The lines of one block."""
    match block:
        case Sentence():
            return [words(block)]
        case Paragraph(sentence):
            return textwrap.wrap(words(sentence), LINE_WIDTH)
        case Claim(sentence):
            return [INDENT + words(sentence)]
        case Display(lines):
            return [INDENT + ", ".join(map(equality_text, line)) for line in lines]
        case Fixed(formulas):
            return [INDENT + formula for formula in formulas]
        case Table(heading, rows):
            return lines_of(heading) + [row_text(row) for row in rows]


def words(sentence: Sentence) -> str:
    """A sentence on one line, with its terms in their places."""
    template = " ".join(sentence.template.split()).replace("$", "")
    return template.format(**sentence.terms)


def equality_text(equality: Equality) -> str:
    """left = right."""
    return f"{words(equality.left)} = {equality.right}"


def row_text(row: Row) -> str:
    """A row of a table. The imaginary part of a box gets a line of its own."""
    start = f"{INDENT}{words(row.label):5} {row.relation}"
    if isinstance(row.value, Box):
        return f"{start} {row.value.re}\n{'':10}+ {row.value.im} {row.value.unit}"
    return f"{start} {row.value}"
