"""From the lines of an .ode file to its statements: continuations, comments and options."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple, NoReturn

from stokes_checker import InputError

from .language import AS_A_RECURRENCE
from .values import Note

CONTINUED = re.compile(r'(?P<start>[^#%"\\]*)\\+(?P<rest>[\s#%].*)')
NO_STATEMENT = re.compile(r'\s*(?:[#%"]|$)')
DISCRETE = re.compile(r"\bmeth\w{0,20}\s*=\s*d", re.IGNORECASE)


class Statement(NamedTuple):
    """The number of its first line, its text, and the comment after its #."""

    number: int
    text: str
    comment: str


def refuse(number: int, problem: str) -> NoReturn:
    """Refuse a line."""
    raise InputError(f"line {number}: {problem}")


def joined_lines(text: str, note: Note) -> Iterator[tuple[int, str]]:
    """Each line with its continuations, by its number.

    XPPAUT goes on to the next line at any backslash. Here one of LaTeX, as in \\alpha, does not.
    """
    pieces: list[str] = []
    for number, (line, following) in enumerate(pairwise([*text.split("\n"), "", ""]), 1):
        line = line.rstrip()
        if match := CONTINUED.fullmatch(line):
            if not NO_STATEMENT.match(match["rest"]):
                note(f"line {number}: what follows \\ is skipped, as in XPPAUT")
            pieces.append(match["start"])
        elif line.endswith("\\"):
            pieces.append(line.rstrip("\\"))
        else:
            if "\\" in line and not (NO_STATEMENT.match(line) and NO_STATEMENT.match(following)):
                note(f"line {number}: XPPAUT itself cuts this line at \\ and joins the next to it")
            yield number - len(pieces), "".join([*pieces, line]).strip()
            pieces = []


def statements(text: str, note: Note) -> Iterator[Statement]:
    """The lines that are neither comments nor options."""
    for number, line in joined_lines(text, note):
        if re.match(r"#include\b", line):
            refuse(number, "#include is not supported; paste the file in")
        if re.match(r"%\[|%\s*\[\d+\.\.\d+\]$", line):
            refuse(number, "an array is not supported")
        if line.startswith("@"):
            if DISCRETE.search(re.split("[#%]", line)[0]):
                problem = "meth=discrete makes this a map, not a differential equation"
                refuse(number, f"{problem}; {AS_A_RECURRENCE}")
            if DISCRETE.search(line):
                note(f"line {number}: XPPAUT itself may obey meth= in this comment, and run a map")
        elif not NO_STATEMENT.match(line):
            code, _, comment = line.partition("#")
            yield Statement(number, code.strip(), comment)
