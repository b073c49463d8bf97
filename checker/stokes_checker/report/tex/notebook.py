"""A theorem as Markdown for a notebook, with its formulas between dollar signs."""

import re

from ...proofs.proved import Proved
from ..terminal.text import label_lines
from ..theorem.statement import paragraphs_of, theorem_of
from ..theorem.structure import Block, Sentence
from .typesetter import Typesetter

LINE_BREAK = "  \n"
MAY_BREAK = re.compile(r"\\allowbreak(\{\})?")  # Not every notebook knows this command.


def as_markdown(verdict: Proved) -> str:
    """The theorem. The model's label is free text, so it stands in a block of code."""
    theorem, typesetter = theorem_of(verdict), Typesetter(verdict.model.defined)
    parts = paragraphs_of(theorem, details=False)
    parts += [[theorem.setting.meaning], [Sentence("**Result:**"), *theorem.result]]
    text = MAY_BREAK.sub("", "\n\n".join(markdown(part, typesetter) for part in parts))
    label = "".join(f"```\n{line}\n```\n\n" for line in label_lines(verdict))
    heading = f"**Theorem** ({verdict.method} method)."
    return f"{label}SHA-256: `{verdict.sha256}`\n\n{heading} {text}"


def markdown(blocks: list[Block], typesetter: Typesetter) -> str:
    """Sentences as running text, and all else on indented lines."""
    pieces = []
    for block in blocks:
        if isinstance(block, Sentence):
            pieces.append(f"{typesetter.sentence(block)} ")
        else:
            lines = LINE_BREAK.join(f"&emsp; {line}" for line in typesetter.set_off(block))
            pieces.append(f"\n\n{lines}\n\n")
    return re.sub(" ?\n\n+", "\n\n", "".join(pieces)).rstrip()
