"""The checker's theorem, rendered in LaTeX as an author would set it. It needs no package."""

import os
import re
import shlex

from stokes_checker.proofs.proved import Proved
from stokes_checker.report.terminal.console import VERSION
from stokes_checker.report.tex.mathematics import notation
from stokes_checker.report.tex.typesetter import Typesetter
from stokes_checker.report.theorem import statement
from stokes_checker.report.theorem.structure import (
    Block,
    Digits,
    Display,
    Equality,
    Fixed,
    Sentence,
)

from .tex import escape

# A paper says in full what a terminal says in a few words.
IN_PRINT = {
    statement.NONZERO: "In particular, $Θ ≠ 0$.",
    statement.NONZERO_EVERYWHERE: "In particular, $Θ ≠ 0$ on the whole range.",
    statement.UNDECIDED: "This leaves open whether $Θ ≠ 0$.",
    statement.STAYS_IN: "$|Θ|$ stays in ${part}$.",
    statement.NONZERO_ON: "$Θ ≠ 0$ for every ${a} ∈ {part}$.",
    statement.ZERO_IN: "$Θ = 0$ for some ${a} ∈ {part}$.",
    statement.UNDECIDED_ON: "No claim is made for ${a} ∈ {part}$.",
    statement.AT_A_MEMBER: "At ${a} = {at}$,",
}
HANGING = r"\hangindent=3em \quad "
ALIGNED = "r@{}l"
DISPLAY_WIDTH, DISPLAY_LINES = 66, 16  # An array breaks neither its lines nor a page.


class PaperTypesetter(Typesetter):
    """Renders the blocks of a theorem for a paper."""

    def sentence(self, sentence: Sentence) -> str:
        template = IN_PRINT.get(sentence.template, sentence.template)
        return super().sentence(sentence._replace(template=template))

    def block(self, block: Block) -> str:
        """A sentence as running text, and formulas as a display."""
        match block:
            case Sentence():
                return self.sentence(block)
            case Fixed(formulas):
                rows = [notation(formula, {}).replace("=", "&{}=", 1) for formula in formulas]
                return array(ALIGNED, rows, ",")
            case Display():
                return self.display(block)
        return self.sentence(block.sentence)

    def display(self, display: Display) -> str:
        """Aligned and centred if it fits. Otherwise flush left, where long formulas may wrap."""
        lines, ending = display
        widest = max(map(printed_width, lines))
        if widest > DISPLAY_WIDTH or len(lines) > DISPLAY_LINES:
            formulas = ",\\par\n".join(HANGING + line for line in self.set_off(display))
            return f"\\begin{{flushleft}}\n{formulas}{ending}\n\\end{{flushleft}}"
        if len(lines) == 1 or any(len(line) > 1 for line in lines):
            rows = [r",\qquad ".join("".join(self.sides(x)) for x in line) for line in lines]
            return array("c", rows, ending)
        rows = ["&{}".join(self.sides(x)) for (x,) in lines]
        if 2 * widest + 4 <= DISPLAY_WIDTH and all(isinstance(x.right, Digits) for (x,) in lines):
            pairs = [", &".join(rows[n : n + 2]) for n in range(0, len(rows), 2)]
            return array(ALIGNED + r"@{\qquad}" + ALIGNED, pairs, ending)
        return array(ALIGNED, rows, ending)

    def part(self, blocks: list[Block]) -> str:
        """One paragraph."""
        return "\n".join(map(self.block, blocks))


def with_displays_joined(blocks: list[Block]) -> list[Block]:
    """The same blocks, with one display for any that follow each other."""
    joined: list[Block] = []
    for block in blocks:
        last = joined[-1] if joined else None
        if isinstance(last, Display) and isinstance(block, Display):
            joined[-1] = block._replace(lines=[*last.lines, *block.lines])
        else:
            joined.append(block)
    return joined


def printed_width(line: list[Equality]) -> int:
    """About how many digits wide a line is, with its gaps, and with ×10 for each exponent."""
    text = ",    ".join(map(str, line))
    return len(text) + 4 * len(re.findall(r"\de-?\d", text))


def array(columns: str, rows: list[str], ending: str) -> str:
    """A display of one or more lines."""
    body = ",\\\\[2pt]\n".join(rows).replace(r"\allowbreak{}", "")
    return f"\\[\\begin{{array}}{{{columns}}}\n{body}{ending}\n\\end{{array}}\\]"


def latex_report(
    path: str,
    verdict: Proved,
    digits: int | None = None,
    details: bool = False,
    short: bool = False,
) -> str:
    """The theorem and its proof by certificate, ready to paste."""
    theorem = statement.theorem_of(verdict, digits)
    result = [x for x in theorem.result if x != Sentence(statement.REQUIRED_NONZERO)]
    typesetter = PaperTypesetter(verdict.model.defined)
    label = f"[{{{escape(verdict.model.name)}}}]" if verdict.model.name else ""
    parts = [
        r"\ifcsname theorem\endcsname\else\newtheorem{theorem}{Theorem}\fi",
        rf"\begin{{theorem}}{label}",
        r"\emergencystretch=3em",
        *map(typesetter.part, statement.paragraphs_of(theorem, details, short)),
        typesetter.part([Sentence("Then"), *with_displays_joined(result)]),
        r"\end{theorem}",
        r"\begin{flushleft}",
        source(path, verdict, short),
        typesetter.sentence(theorem.setting.meaning),
        r"\end{flushleft}",
        typesetter.part(theorem.details if details else []),
    ]
    return "\n".join(filter(None, parts))


def source(path: str, verdict: Proved, short: bool) -> str:
    """Where the proof is, and for a short theorem, where the definition stands."""
    words, family = ["stokes-check", os.path.basename(path)], verdict.conclusion.family
    if family and family.at is not None:
        words += ["--at", str(family.at)]
    command = escape(shlex.join(words)).replace("stokes-{}", "stokes-")
    definition = r", which also prints the definition of $\Theta$ and of the constants"
    return rf"""The proof is computer-assisted (\texttt{{stokes-cert}} {VERSION},
method \texttt{{{verdict.method}}}).
Its certificate has the SHA-256 digest
{{\small\texttt{{{verdict.sha256}}}}}
and is re-verified by \texttt{{{command}}}{definition if short else ""}."""
