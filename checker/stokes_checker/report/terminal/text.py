"""A theorem as text for a terminal."""

import os
import re
import sys
import textwrap
from contextlib import suppress
from itertools import chain, groupby

from ...proofs.proved import Proved
from ..theorem.statement import paragraphs_of, theorem_of
from ..theorem.structure import Block, Claim, Display, Fixed, Sentence
from .spelling import TIE, Speller, escaped, is_unicode

INDENT = " " * 4
USUAL_WIDTH, LEAST_WIDTH = 80, 24
LABEL_LENGTH = 32  # A label is too short to wrap into a line of its own.
BACKSLASHES = "A backslash marks a Greek letter that would read like another name, as in {}."


def as_text(
    verdict: Proved, digits: int | None = None, details: bool = False, encoding: str = "utf-8"
) -> str:
    """The theorem, which stands alone and ends with its result. A number has at most `digits`.
    The symbols that the encoding lacks are spelled out."""
    theorem, width = theorem_of(verdict, digits), terminal_width()
    first, *others = paragraphs_of(theorem, details)
    parts: list[list[Block]] = [[Sentence(f"Theorem ({verdict.method} method)."), *first], *others]
    parts += [theorem.details] if details and theorem.details else []
    parts.append([theorem.setting.meaning])
    speller = speller_for([*chain(*parts), *theorem.result], verdict.model.defined, encoding)
    if speller.marked:
        parts.insert(0, [Sentence(BACKSLASHES.format(min(speller.marked)))])
    paragraphs = [[*label_lines(verdict, encoding), f"SHA-256: {verdict.sha256}"]]
    paragraphs += [paragraph(part, width, speller) for part in parts]
    paragraphs.append(result_lines(theorem.result, width, speller))
    return "\n\n".join("\n".join(lines) for lines in paragraphs)


def speller_for(blocks: list[Block], names: list[str], encoding: str) -> Speller:
    """A spelling that keeps the symbols of these blocks apart from the model's names."""
    if is_unicode(encoding):
        return Speller(encoding)
    texts = ([str(x)] if isinstance(x, Sentence) else set_off(x) for x in blocks)
    return Speller(encoding, " ".join(chain(*texts)), names)


def result_lines(result: list[Block], width: int, speller: Speller) -> list[str]:
    """The result, in which each further sentence has a line of its own."""
    first, *others = result
    parts = [[Sentence("Result:"), first], *([block] for block in others)]
    return [line for part in parts for line in paragraph(part, width, speller)]


def terminal_width() -> int:
    """COLUMNS if it is set, or else the width of the terminal if the output goes to one."""
    width = 0
    with suppress(ValueError):
        width = int(os.environ.get("COLUMNS", ""))
    if width <= 0:
        with suppress(AttributeError, OSError, ValueError):
            width = os.get_terminal_size(sys.stdout.fileno()).columns
    return max(width, LEAST_WIDTH) if width > 0 else USUAL_WIDTH


def label_lines(verdict: Proved, encoding: str = "utf-8") -> list[str]:
    """One short and printable line for the model's label, if it has one."""
    label = escaped(repr(verdict.model.name), encoding)
    ending = Speller(encoding)("…") if len(label) > LABEL_LENGTH else ""
    return [f"Label: {label[:LABEL_LENGTH]}{ending}"] if verdict.model.name else []


def paragraph(blocks: list[Block], width: int, speller: Speller) -> list[str]:
    """Sentences as running text, and all else indented."""
    lines = []
    for is_prose, run in groupby(blocks, lambda block: isinstance(block, Sentence)):
        if is_prose:
            prose = " ".join(tied(x, width, speller) for x in run if isinstance(x, Sentence))
            lines += wrapped(speller(prose, TIE), width)
        else:
            for formula in (line for block in run for line in set_off(block)):
                lines += wrapped(speller(breaking_before_signs(formula), TIE), width, INDENT)
    return lines


def set_off(block: Block) -> list[str]:
    """The lines of a block that stand apart from the running text."""
    match block:
        case Claim(sentence):
            return [str(sentence)]
        case Display(lines):
            return [", ".join(map(str, line)) for line in lines]
        case Fixed(formulas):
            return list(formulas)
    return []


def tied(sentence: Sentence, width: int, speller: Speller) -> str:
    """A sentence in which no line may end within a formula, unless that is longer than a line."""

    def formula(match: re.Match[str]) -> str:
        text = str(Sentence(match[0], sentence.terms))
        return text.replace(" ", TIE) if len(speller(text)) < width else text

    return re.sub(r"\$.*?\$", formula, " ".join(sentence.template.split()))


def breaking_before_signs(formula: str) -> str:
    """A formula in which a line may end only before a sign, or after a comma."""
    return re.sub(f"{TIE}(?=[-+−±]{TIE})|(?<=,){TIE}", " ", formula.replace(" ", TIE))


def wrapped(text: str, width: int, indent: str = "") -> list[str]:
    """Lines of at most this width. A number is never broken, so that it can be copied."""
    lines = textwrap.wrap(
        text,
        width,
        initial_indent=indent,
        subsequent_indent=2 * indent,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace(TIE, " ") for line in lines]
