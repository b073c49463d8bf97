"""Notes, errors and other running text, for a stream with a legacy code page."""

import re
import textwrap

from .spelling import ANY_WORD, Speller, escaped, is_unicode

QUOTED = r"""(?<![\w')])'[^']*'(?!\w)"""
FILE_NAME = r"(?<!\S)\S*\.(?i:cert|toml|ode|png|svg|pdf)\b"
GIVEN_A_VALUE = rf"(?m)^ *({ANY_WORD}) = |--set '?({ANY_WORD})="


def legible(text: str, encoding: str, width: int = 0) -> str:
    """The text with its symbols spelled out. Given a `width`, no line outgrows it by that."""
    if text.isascii() or is_unicode(encoding):
        return text.encode(encoding, "backslashreplace").decode(encoding)
    names = [first or second for first, second in re.findall(GIVEN_A_VALUE, text)]
    speller = Speller(encoding, re.sub(rf"--[a-z]+|{FILE_NAME}", "", text), names)
    originals, lines = text.split("\n"), list[str]()
    for above, line in zip(["", *originals], originals, strict=False):
        if line.startswith("#"):  # a comment in a model file, which must be valid UTF-8
            lines.append(Speller("ascii")(line))
        elif lines and re.fullmatch(r" *\^", line):  # It points at a spot in the line above.
            lines[-1:] = pointed_at(above, len(line) - 1, speller)
        else:
            spelled = spelled_line(line, speller)
            lines += refilled(spelled, width) if len(line) <= width < len(spelled) else [spelled]
    return escaped("\n".join(lines), encoding)


def spelled_line(line: str, speller: Speller) -> str:
    """A line in which quotations and the names of files have escapes, since they are no symbols."""
    parts = re.split(f"({QUOTED}|{FILE_NAME})", line)
    return "".join(
        escaped(part, speller.encoding) if n % 2 else speller(part) for n, part in enumerate(parts)
    )


def pointed_at(line: str, column: int, speller: Speller) -> list[str]:
    """A line, and a caret under what stood in this column."""
    whole, rest = speller(line.ljust(column)), speller(line[column:])
    return [whole, " " * (len(whole) - len(rest)) + "^"]


def refilled(line: str, width: int) -> list[str]:
    """A line as several, with its indent."""
    indent = " " * (len(line) - len(line.lstrip()))
    return textwrap.wrap(
        line, width, subsequent_indent=2 * indent, break_long_words=False, break_on_hyphens=False
    )
