"""A user's text in LaTeX: plain ASCII that needs no package."""

import unicodedata

from stokes_checker.report.tex.mathematics import LETTERS

ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0307\u0308\u030c\u0327", "`'^~.\"vc", strict=True))
SYMBOLS = {"\\": "backslash", "{": "braceleft", "}": "braceright", "~": "asciitilde"}
SYMBOLS |= {"^": "asciicircum", "<": "less", ">": "greater", "|": "bar", "_": "underscore"}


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
