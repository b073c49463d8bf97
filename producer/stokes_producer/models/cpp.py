"""Finding CAPD's map string in pasted C++ source."""

import re

from stokes_checker import InputError

from .modelfile import require_unicode

FIRST_SECTION = r"(?:par|var|time|fun)\s*:"
LEXEME = re.compile(
    r"""R"(?P<mark>\w{0,16})\((?P<raw>[^"]*)\)(?P=mark)"|(?P<literal>"(?:\\.|[^"\\])*"?)"""
    r"|(?P<single>'[^'\n]*')"
    r"|//[^\n]*|/\*.*?(?:\*/|\Z)|(?P<directive>#[^\n]*)",
    re.DOTALL,
)
LITERALS = rf'\s*(?P<literals>(?="\s*{FIRST_SECTION})(?:"[^"]*"\s*)*)'
AS_ARGUMENT = re.compile(rf"[({{]{LITERALS}(?P<next>.?)")
AS_VALUE = re.compile(rf"[\w\s:*&\[\]]+={LITERALS};\s*")


def without_comments(source: str) -> str:
    """The source on the same lines, with plain literals, and with directives and '…' emptied."""

    def replacement(match: re.Match[str]) -> str:
        if match["raw"] is not None:
            return f'"{match["raw"]}"'
        if match["single"]:
            return "''"
        if match["directive"]:
            return "#"
        return match["literal"] or " " + "\n" * match[0].count("\n")

    return LEXEME.sub(replacement, source)


def holds_map_string(source: str) -> bool:
    """Whether a map string is the first literal, the value in a declaration, or an argument."""
    code = without_comments(source)
    return bool(re.match(LITERALS, code) or AS_VALUE.fullmatch(code) or AS_ARGUMENT.search(code))


def map_string_in(source: str) -> str:
    """The one map string of a source that holds one, with its literals joined."""
    code = without_comments(source)
    if re.match(LITERALS, code):  # Literals alone, whose quotes need not even be paired.
        require_unicode(code)
        return code
    match = AS_VALUE.fullmatch(code) or only_argument(code)
    require_unicode(match["literals"], line_of(code, match.start("literals")))
    content = "".join(match["literals"].split('"')[1::2])
    return re.sub(r"\\[nt]", " ", content)


def only_argument(code: str) -> re.Match[str]:
    """The map string in a call such as IMap f("…"), if no other code can change it."""
    match, *others = AS_ARGUMENT.finditer(code)
    if others:
        line = line_of(code, others[0].start("literals"))
        raise InputError(f"line {line}: this is a second map string; keep only one")
    if match["next"] not in ("", ",", ")", "}"):
        line = line_of(code, match.start("next"))
        raise InputError(f"line {line}: a map string must be made of whole literals only")
    return match


def line_of(code: str, position: int) -> int:
    """The number of the line that holds a position."""
    return code.count("\n", 0, position) + 1
