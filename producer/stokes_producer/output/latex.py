"""A verdict as a LaTeX theorem, which says what the text of the theorem says."""

import os
import shlex
from typing import Any

from stokes_checker import Model, System, Verdict
from stokes_checker.format.normal_form import model_trees
from stokes_checker.report import theorem
from stokes_checker.report.console import VERSION
from stokes_checker.report.data import as_data
from stokes_checker.report.decimals import interval, plain, shortened

from .tex import decimal, escape, mathematics, number, symbol, symbols

UNFOLDING = r"""\[
\begin{array}{l}
x' = -d\,xz + (\alpha/\delta + cz)\,y + \delta^{-2} f(\delta x,\delta y,\delta z),\\
y' = -(\alpha/\delta + cz)\,x - d\,yz + \delta^{-2} g(\delta x,\delta y,\delta z),\\
z' = -1 + b\,(x^2+y^2) + z^2 + \delta^{-2} h(\delta x,\delta y,\delta z),
\end{array}
\]"""
DEFINITIONS = {
    "normal form": r"""Its Stokes constant $\Theta$ is the limit of
${{{s}}}^{{-d-i\sigma}}\exp(i\alpha {s})\Delta\varphi$ as ${s}\to-i\infty$ with $\arg {s}=-\pi/2$,
where $\sigma$ is $c$ minus $\alpha$ times the coefficient of $Z^3$ in $h$, and $\Delta\varphi$ is
the difference in $X+iY$, at $Z=-1/{s}$, between the two invariant curves of the system for
$(X,Y,Z)=\delta(x,y,z)$ at $\delta=0$ that reach the origin as $\mathrm{{Re}}\,{s}\to\pm\infty$.""",
    "field": r"""Its Stokes constant $\Theta$ is the limit of
$2{{{s}}}^{{-{d}-i{σ}}}\exp(i{α} {s})\Delta {x}$ as ${s}\to-i\infty$ with $\arg {s}=-\pi/2$, where
$0$ and $\pm i{α}$ are the eigenvalues, ${Z}$ is the linear coordinate that is $0$ on their plane of
rotation and has ${{{Z}}}'={{{Z}}}^2+\cdots$, and $\Delta {x}$ is the difference in ${x}$, at
${Z}=-1/{s}$, between the two complex invariant curves that follow the formal curve along the kernel
to every order, as $\mathrm{{Re}}\,{s}\to+\infty$ and as $\mathrm{{Re}}\,{s}\to-\infty$.""",
    "inner": r"""Its Stokes constant $\Theta$ is the limit of
$s^{{-{ν}}}\exp(i{α} s)({x}^+-{x}^-)$ as $s\to-i\infty$ with $\arg s=-\pi/2$, where the solutions
marked $\pm$ are asymptotic to the formal power series in $w$ with no constant term, along
horizontal rays as $\mathrm{{Re}}\,s\to\pm\infty$.""",
}
MEANING_OF_B = r"""Here ${{{Z}}}'$ has the term ${b}|{φ}|^2$, if the rotation ${φ}$ moves ${x}$ by
$\mathrm{{Re}}\,{φ}$."""
OWN_I = "From here on, $i$ is the imaginary unit and not the model's $i$."
CONSTANTS = "L", "K", "A"
CONSTANT_DIGITS = 4


def own_symbol(text: str) -> str:
    """One of the theorem's own symbols, which may have Re or Im before it and ° after it."""
    part, _, name = text.rpartition(" ")
    marked = symbol(name.rstrip("°")) + r"^\circ" * name.endswith("°")
    return rf"\mathrm{{{part}}}\,{marked}" if part else marked


def lines(formulas: list[str]) -> str:
    """Formulas on lines of their own, each of which may wrap."""
    body = "\\\\\n".join(rf"\quad ${formula}$" for formula in formulas)
    return f"\\begin{{flushleft}}\n{body}\n\\end{{flushleft}}"


def enclosure(value: Any, digits: int | None, inward: bool = False) -> str:
    """An interval or a box in math mode."""
    if isinstance(value, dict):
        return rf"{enclosure(value['re'], digits)} + {enclosure(value['im'], digits)}\,i"
    lo, hi = map(decimal, shortened(value, digits, inward))
    return rf"[{lo},\allowbreak\ {hi}]"


def normal_form(model: Model, names: dict[str, str]) -> list[str]:
    """The unfolding and its keys. A varied b has no value of its own."""
    left = {"alpha": r"\alpha", "f": "f(X,Y,Z)"}
    keys = {key: tree for key, tree in model_trees(model).items() if tree != key}
    values = [f"${left.get(key, key)}={mathematics(x, names)}$" for key, x in keys.items()]
    return ["Consider the unfolding", UNFOLDING, f"with {', '.join(values[:-1])} and {values[-1]}."]


def system(verdict: Verdict, names: dict[str, str], digits: int | None) -> list[str]:
    """The equations, the definitions and the point."""
    model: System = verdict.model

    def given(table: dict[str, Any]) -> list[str]:
        return [f"{names[x]}={mathematics(t, names)}" for x, t in table.items() if t is not None]

    def left(x: str) -> str:
        return f"{names[x]}'" if model.point else r"s\," * (x in model.slow) + f"d{names[x]}/ds"

    parts = ["Consider the " + ("vector field" if model.point else "inner equation, with $w=1/s$,")]
    parts.append(lines([f"{left(x)}={mathematics(t, names)}" for x, t in model.equations.items()]))
    if definitions := given(model.let) + given(model.parameters):
        parts += ["where, exactly,", lines(definitions)]
    if model.unknowns:
        box = [
            f"{names[x]}={decimal(theorem.value(verdict.point[x], digits))}" for x in model.unknowns
        ]
        parts += ["There is a Hopf-zero point in the box", lines(box)]
    if exact := given(model.point):
        start = "with, exactly," if model.unknowns else "It has a Hopf-zero point at"
        parts.append(f"{start} {', '.join(f'${x}$' for x in exact)}.")
    return parts


def statements(verdict: Verdict, names: dict[str, str], digits: int | None) -> list[str]:
    """The sentences of the conclusion."""
    data, result, vary = as_data(verdict), [], getattr(verdict.model, "vary", None)
    if vary:
        a, size = names[vary.name], enclosure(interval(verdict.details["magnitude"], 4), digits)
        result.append(rf"For ${a}\in[{number(vary.lo)},{number(vary.hi)}]$, $|\Theta|\in{size}$.")
        for x in (x for x in data["nonzero_on"] if shortened(x, digits, inward=True)):
            result.append(rf"$\Theta\neq0$ for every ${a}\in{enclosure(x, digits, inward=True)}$.")
        result += [rf"$\Theta=0$ for some ${a}\in{enclosure(x, digits)}$." for x in data["zeros"]]
        result += [
            rf"No claim is made for ${a}\in{enclosure(x, digits)}$." for x in data["undecided"]
        ]
        result += [rf"At ${a}={number(verdict.at)}$:"] if "at" in data else []
    if "theta" in data:
        result.append(
            rf"$\Theta={decimal(plain(data['theta']['re'], data['theta']['im'], digits))}$."
        )
    if vary and verdict.nonzero:
        result.append(r"$\Theta\neq0$ on the whole range.")
    if not vary:
        undecided = r"Whether $\Theta\neq0$ is left undecided."
        result.append(r"In particular, $\Theta\neq0$." if verdict.nonzero else undecided)
    if "theta" in data:
        result.append(rf"More precisely, $\Theta\in{enclosure(data['theta'], digits)}$,")
        result.append(rf"and $|\Theta|\in{enclosure(data['abs_theta'], digits)}$.")
    if constants := theorem.own_constants(verdict, digits):
        values = [f"${own_symbol(x)}={decimal(value)}$" for x, value in constants]
        result.append(f"The constants of the system are {', '.join(values)}.")
    return result


def remarks(verdict: Verdict, names: dict[str, str], digits: int | None) -> list[str]:
    """The conditions that were asked for, and the constants of the proof."""
    data, (model, nonzero, box) = as_data(verdict), verdict.conditions.values()
    guesses = ", ".join(f"${names[x]}$" for x in getattr(model, "unknowns", []))
    same = "the model is the one given" + f"; {guesses} were not compared" * bool(guesses)
    claims = [same] * (model is not None) + [r"$\Theta\neq0$"] * bool(nonzero)
    claims += [r"$\Theta\in[{},{}]+[{},{}]\,i$".format(*map(number, box))] if box else []
    result = [f"As required, {claim}." for claim in claims]
    if "rho_star" in data:
        short, own = min(digits or CONSTANT_DIGITS, CONSTANT_DIGITS), theorem.symbols(verdict.model)
        exact = None if digits else verdict.details.get("rho_star")
        rho = (
            rf"\in{enclosure(data['rho_star'], short)}"
            if exact is None
            else f"={decimal(theorem.height(exact))}"
        )
        constants = [
            rf"${own_symbol(own.get(x, x))}\in{enclosure(data[x], short)}$"
            for x in CONSTANTS
            if x in data
        ]
        result.append(
            rf"Constants of this proof: the height $\rho^*{rho}$, {', '.join(constants)}."
        )
    return result


def latex_report(path: str, verdict: Verdict, digits: int | None = None) -> str:
    """The theorem and its proof by certificate, ready to paste."""
    model = verdict.model
    if isinstance(model, Model):
        names = symbols([model.vary.name] if model.vary else [])
        parts = normal_form(model, names)
    else:
        names = symbols([*model.parameters, *model.let, *model.equations])
        parts = system(verdict, names, digits)
    own = {
        key: names[x] if key == "x" else own_symbol(x) for key, x in theorem.symbols(model).items()
    }
    parts += [OWN_I] * theorem.defines_i(model)
    parts += [DEFINITIONS[theorem.kind(model)].format(**own), "Then:", r"\begin{flushleft}"]
    sentences = statements(verdict, names, digits)
    sentences += [MEANING_OF_B.format(**own)] if "b" in verdict.results else []
    parts += ["\\\\\n".join(sentences), r"\end{flushleft}"]
    label = f"[{{{escape(model.name)}}}]" if model.name else ""
    words = ["stokes-check", os.path.basename(path)]
    words += ["--at", str(verdict.at)] if "at" in verdict.results else []
    body, after = "\n".join(parts), "\n".join(["", *remarks(verdict, names, digits)])
    return rf"""\ifcsname theorem\endcsname\else\newtheorem{{theorem}}{{Theorem}}\fi
\begin{{theorem}}{label}
{body}
\end{{theorem}}
\begin{{flushleft}}
The proof is computer-assisted (\texttt{{stokes-cert}} {VERSION},
method \texttt{{{verdict.method}}}).
Its certificate has the SHA-256 digest\\
{{\small\texttt{{{verdict.sha256}}}}}\\
and is re-verified by \texttt{{{escape(shlex.join(words)).replace("stokes-{}", "stokes-")}}}.{after}
\end{{flushleft}}"""
