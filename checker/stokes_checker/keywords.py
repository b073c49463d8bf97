"""Messages are written with the options of the commands. In Python they name keywords instead."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .refusal import StokesError

# A message is written with the options of the commands. They stay while this is set.
KEEPS_OPTIONS = ContextVar("KEEPS_OPTIONS", default=False)
SETTING = r"--set (\w+)=([^\s,;]+)"
AS_KEYWORDS = {
    r"--solve NAME,NAME": "solve=[NAME, NAME]",
    r"--solve (\w+(?:,\w+)*)(?=, )": r'solve="\1"',
    r"--method (?!and\b|or\b)([a-z]+)": r'method="\1"',
    r'--([a-z]+) (?=")': r"\1=",
    r"--([a-z]+)\b": r"\1=",
}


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
