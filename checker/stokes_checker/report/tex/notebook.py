"""A theorem as Markdown for a notebook, with its formulas between dollar signs."""

import re

from ...proofs.proved import Proved
from ..terminal.text import label_lines
from ..theorem.statement import theorem_of
from .typesetter import Typesetter

LINE_BREAK = "  \n"
MAY_BREAK = re.compile(r"\\allowbreak(\{\})?")  # Not every notebook knows this command.


def as_markdown(verdict: Proved) -> str:
    """The theorem. The model's label is free text, so it stands in a block of code."""
    statement, of_the_proof = theorem_of(verdict)
    typesetter, parts = Typesetter(verdict.model.defined), []
    for block in [*statement, of_the_proof] if of_the_proof else statement:
        parts += typesetter.prose(block)
        if lines := typesetter.set_off(block):
            parts.append(LINE_BREAK.join(f"&emsp; {line}" for line in lines))
    theorem = MAY_BREAK.sub("", "\n\n".join(parts))
    label = "".join(f"```\n{line}\n```\n\n" for line in label_lines(verdict))
    heading = f"**Theorem** ({verdict.method} method)."
    return f"{label}{heading} {theorem}\n\nSHA-256: `{verdict.sha256}`"
