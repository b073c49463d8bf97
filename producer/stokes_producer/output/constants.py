"""A point's constants and rates, under the names that its theorem has for them."""

from collections.abc import Sequence

from flint import arb

from stokes_checker import System
from stokes_checker.problems.constants import Real
from stokes_checker.report.theorem.letters import renaming
from stokes_checker.report.theorem.system import symbols

from ..points.description import Description


def named_constants(description: Description) -> dict[str, Real]:
    """α, d, σ and b of a field, or α and ν of an inner equation."""
    own, constants = symbols(description.system), description.constants
    values = [constants.alpha, constants.exponent_re, constants.exponent_im]
    names = [str(own["α"]), f"Re {own['ν']}", f"Im {own['ν']}"]
    if constants.hopf_zero:
        names = [str(own[letter]) for letter in "αdσb"]
        values.append(constants.hopf_zero.b)
    return dict(zip(names, values, strict=True))


def letters_note(system: System, letters: str) -> list[str]:
    """A line that names those of these symbols which lack their usual letter, if any do."""
    own = symbols(system)
    return [str(sentence) for sentence in renaming(own[letter] for letter in letters)]


def constants_note(description: Description) -> list[str]:
    """The same for the constants of a point."""
    return letters_note(description.system, "αdσb" if description.constants.hopf_zero else "αν")


def rates_text(rates: Sequence[complex]) -> str:
    """The rates to six digits, with a conjugate pair as one."""
    shown = [(f"{z.real:.6g}", f"{abs(z.imag):.6g}", z.imag > 0) for z in rates]
    parts = []
    while shown:
        re, im, is_upper = shown.pop(0)
        sign = "+" if is_upper else "-"
        if (re, im, not is_upper) in shown:
            shown.remove((re, im, not is_upper))
            sign = "±"
        parts.append(re if im == "0" else f"{re} {sign} {im} i")
    return ", ".join(parts)


def rough(x: arb) -> str:
    """Six digits, or 0 for a ball that holds it."""
    return "0" if x.contains(0) else f"{float(x):.6g}"
