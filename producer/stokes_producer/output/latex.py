"""The checker's theorem, rendered in LaTeX."""

import os
import shlex
from itertools import groupby

from stokes_checker.proofs.proved import Proved
from stokes_checker.report.decimals import shortened
from stokes_checker.report.terminal.console import VERSION
from stokes_checker.report.tex.typesetter import Typesetter
from stokes_checker.report.theorem import statement as theorem
from stokes_checker.report.theorem.structure import Block, Bounds, Paragraph, Row, Sentence, Table

from .tex import escape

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


class PaperTypesetter(Typesetter):
    """Renders the blocks of a theorem for a paper."""

    def sentence(self, sentence: Sentence) -> str:
        template = IN_PRINT.get(sentence.template, sentence.template)
        return super().sentence(sentence._replace(template=template))

    def lines(self, block: Block) -> list[str]:
        """The lines of one block."""
        return self.prose(block) + [rf"\quad {line}" for line in self.set_off(block)]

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
    typesetter = PaperTypesetter(model.defined)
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
