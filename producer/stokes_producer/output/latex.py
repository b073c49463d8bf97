"""A verdict as a LaTeX theorem: plain ASCII that needs no package."""

import os
import re
import shlex
import unicodedata
from typing import Any

from stokes_checker import Verdict
from stokes_checker.report.theorem import as_data

ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0307\u0308\u030c\u0327", "`'^~.\"vc", strict=True))
SYMBOLS = {"\\": "backslash", "{": "braceleft", "}": "braceright", "~": "asciitilde"}
SYMBOLS |= {"^": "asciicircum", "<": "less", ">": "greater", "|": "bar", "_": "underscore"}
GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi"
GREEK += " omicron pi rho varsigma sigma tau upsilon phi chi psi omega"
LETTERS = {chr(0x3B1 + n): name for n, name in enumerate(GREEK.split()) if name != "omicron"}
LETTERS |= {"Θ": "Theta", "Δ": "Delta"}


def escape(text: str) -> str:
    """A user's text as text. A character that plain LaTeX lacks is shown by its code point."""
    return "".join(map(escape_character, unicodedata.normalize("NFC", text)))


def escape_character(c: str) -> str:
    """One character, with no ligature to its neighbour."""
    base, *marks = list(unicodedata.normalize("NFD", c))
    if c in SYMBOLS:
        return rf"\text{SYMBOLS[c]}{{}}"
    if c in "#$%&":
        return "\\" + c
    if c in "-'`\"":
        return rf"{{\char{ord(c)}}}{{}}" if c == '"' else c + "{}"
    if c.isascii() and c.isprintable():
        return c
    if c in LETTERS:
        return rf"\ensuremath{{\{LETTERS[c]}}}"
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in ACCENTS:
        return rf"\{ACCENTS[marks[0]]}{{{base}}}"
    return f"[U+{ord(c):04X}]"


def breakable(digits: str) -> str:
    """A long run of digits, with places where a line may break."""
    return re.sub(r"(\w{10})(?=\w{4})", r"\1\\allowbreak{}", digits)


def number(decimal: str) -> str:
    """A decimal string in math mode."""
    mantissa, _, exponent = decimal.partition("e")
    return breakable(mantissa) + (rf"\times10^{{{exponent}}}" if exponent else "")


def enclosure(value: Any) -> str:
    """An interval or a box in math mode."""
    if isinstance(value, dict):
        return rf"{enclosure(value['re'])} + {enclosure(value['im'])}\,i"
    return rf"[{number(value[0])},\allowbreak\ {number(value[1])}]"


def mathematics(formula: str) -> str:
    """A polynomial or a name, from the syntax of a model file."""
    formula = re.sub(r"[A-Za-z]\w+", lambda m: rf"\mathit{{{m[0].replace('_', '@')}}}", formula)
    formula = re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", formula)
    return re.sub(r"\^(\d+)", r"^{\1}", formula).replace("*", r"\,").replace("@", r"\_")


def statements(verdict: Verdict, data: dict[str, Any]) -> list[str]:
    """The sentences of the conclusion."""
    lines, vary = [], verdict.model.vary
    if vary:
        a = mathematics(vary.name)
        lines += [rf"$\Theta\neq0$ for every ${a}\in{enclosure(x)}$." for x in data["nonzero_on"]]
        lines += [rf"$\Theta=0$ for some ${a}\in{enclosure(x)}$." for x in data["zeros"]]
        lines += [rf"No claim is made for ${a}\in{enclosure(x)}$." for x in data["undecided"]]
        lines += [rf"At ${a}={mathematics(data['at'])}$:"] if "at" in data else []
    if "theta" in data:
        lines.append(rf"$\Theta\in{enclosure(data['theta'])}$,")
        lines.append(rf"$|\Theta|\in{enclosure(data['abs_theta'])}$.")
    if vary and verdict.nonzero:
        lines.append(r"$\Theta\neq0$ on the whole range.")
    if not vary:
        undecided = r"Whether $\Theta\neq0$ is left undecided."
        lines.append(r"In particular, $\Theta\neq0$." if verdict.nonzero else undecided)
    return lines


def latex_report(path: str, verdict: Verdict) -> str:
    """The theorem and its proof by certificate, ready to paste."""
    data = as_data(verdict)
    model = {key: mathematics(value) for key, value in data["model"].items()}
    name = f"[{{{escape(verdict.model.name)}}}]" if verdict.model.name else ""
    scope = ""
    if vary := verdict.model.vary:
        a, lo, hi = (mathematics(str(part)) for part in vary)
        scope = rf", for ${a}\in[{lo},{hi}]$"
    command = shlex.join(["stokes", "check", os.path.basename(path)])
    command += f" --at {data['at']}" if "at" in data else ""
    conclusion = "\\\\\n".join(statements(verdict, data))
    return rf"""\ifcsname theorem\endcsname\else\newtheorem{{theorem}}{{Theorem}}\fi
\begin{{theorem}}{name}
Let $\Theta$ be the Stokes constant of the inner equation of the unfolding
\[
\begin{{array}}{{l}}
x' = -d\,xz + (\alpha/\delta + cz)\,y + \delta^{{-2}} f(\delta x,\delta y,\delta z),\\
y' = -(\alpha/\delta + cz)\,x - d\,yz + \delta^{{-2}} g(\delta x,\delta y,\delta z),\\
z' = -1 + b\,(x^2+y^2) + z^2 + \delta^{{-2}} h(\delta x,\delta y,\delta z),
\end{{array}}
\]
with $\alpha={model["alpha"]}$, $b={model["b"]}$, $c={model["c"]}$, $d={model["d"]}$,
$f(X,Y,Z)={model["f"]}$, $g={model["g"]}$ and $h={model["h"]}${scope}. Then:
\begin{{flushleft}}
{conclusion}
\end{{flushleft}}
\end{{theorem}}
\begin{{flushleft}}
The proof is computer-assisted (\texttt{{stokes-cert}}, method \texttt{{{verdict.method}}}).
Its certificate has the SHA-256 digest\\
{{\small\texttt{{{verdict.sha256}}}}}\\
and is re-verified by \texttt{{{escape(command)}}}.
\end{{flushleft}}"""
