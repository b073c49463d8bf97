"""The ways in which a certificate is refused, and the one function that decides an inequality."""

import operator
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

from flint import arb, ctx, fmpq

SHOWN_DIGITS = [8 * 2**n for n in range(10)]
RELATIONS = {"<": operator.lt, "≤": operator.le, "=": operator.eq}

# A message is written with the options of the commands. They stay while this is set.
KEEPS_OPTIONS = ContextVar("KEEPS_OPTIONS", default=False)
SETTING = r"--set (\w+)=([^\s,;]+)"
AS_KEYWORDS = {
    r"--solve NAME,NAME": "solve=[NAME, NAME]",
    r"--method (?!and\b|or\b)([a-z]+)": r'method="\1"',
    r'--([a-z]+) (?=")': r"\1=",
    r"--([a-z]+)\b": r"\1=",
}


class StokesError(Exception):
    """A refusal whose message is meant for the user."""

    exit_code: int


class NotProvedError(StokesError):
    """A hypothesis of a lemma, or a condition that the user asked for, was not established."""

    exit_code = 1


class InputError(StokesError):
    """Wrong usage, a bad model, or a file that is not a readable certificate."""

    exit_code = 2


def require(
    claim: str, left: arb | fmpq | int, relation: Literal["<", "≤", "="], right: arb | fmpq | int
) -> None:
    """Return only if both sides are finite and every pair of their points is in the relation.

    Arb answers False when balls overlap or hold a NaN, so the good case has to come out True.
    """
    sides = arb(left), arb(right)
    if not (all(side.is_finite() for side in sides) and RELATIONS[relation](left, right)):
        first, second = told_apart(left, right)
        raise NotProvedError(f"{claim} fails: it needs {first} {relation} {second}")


def told_apart(*sides: arb | fmpq | int) -> list[str]:
    """The two sides of an inequality, with as many digits as it takes for them to differ."""
    with ctx.workprec(4 * SHOWN_DIGITS[-1]):
        balls = [arb(side) for side in sides]
        differ = (n for n in SHOWN_DIGITS if len({x.mid().str(n, radius=False) for x in balls}) > 1)
        digits = next(differ, SHOWN_DIGITS[0])
        return [
            str(side) if isinstance(side, int) else x.str(digits, more=True)[: digits + 52]
            for side, x in zip(sides, balls, strict=True)
        ]


@contextmanager
def at(place: str) -> Iterator[None]:
    """Name `place` in any refusal that is raised inside the block."""
    try:
        yield
    except StokesError as error:
        raise type(error)(f"{place}: {error}") from None


@contextmanager
def naming_options() -> Iterator[None]:
    """A command, whose messages name its options."""
    token = KEEPS_OPTIONS.set(True)
    try:
        yield
    finally:
        KEEPS_OPTIONS.reset(token)


@contextmanager
def naming_keywords(note: Callable[[str], None] | None) -> Iterator[Callable[[str], None]]:
    """A public function, with what takes its notes. Its refusals and notes name keywords, unless
    a command or another such function has called it."""
    tell = note or (lambda _: None)
    if KEEPS_OPTIONS.get():
        yield tell
        return
    try:
        with naming_options():
            yield lambda text: tell(with_keywords(text))
    except StokesError as error:
        error.args = (with_keywords(str(error)),)
        raise


def with_keywords(message: str) -> str:
    """The message with each option as Python has it. An indented line quotes the user."""

    def as_mapping(options: re.Match[str]) -> str:
        pairs = re.findall(SETTING, options[0])
        shown = ([x if x in ("NAME", "VALUE") else f'"{x}"' for x in pair] for pair in pairs)
        return f"set={{{', '.join(map(': '.join, shown))}}}"

    def reworded(line: str) -> str:
        line = re.sub(rf"(?<!\S){SETTING}(?: {SETTING})*", as_mapping, line)
        for option, keyword in AS_KEYWORDS.items():
            line = re.sub(rf"(?<!\S){option}", keyword, line)
        return line

    return "\n".join(x if x.startswith("    ") else reworded(x) for x in message.split("\n"))
