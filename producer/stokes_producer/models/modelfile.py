"""From the bytes of a model file to the text of each of its keys."""

import codecs
import os
import re
import tomllib
from collections.abc import Iterable
from typing import Any

from stokes_checker import InputError

TABLES = ("equations", "inner", "parameters", "let", "point")
OF_AN_EQUATION = ("equation", "leading", "harmonic")
OF_A_NORMAL_FORM = ("alpha", *"bcdfgh", "vary")
FILE_KEYS = ("name", *OF_A_NORMAL_FORM, "solve", "along", "method", *OF_AN_EQUATION, *TABLES)
MAX_BYTES = 2_000_000
MARKS = {  # UTF-32's mark begins with UTF-16's, so it comes first.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# A backslash that TOML should see doubled: one that starts a LaTeX command, or no escape.
COMMANDS = "frac|tfrac|times|right|tan|tau|theta|beta|nu|rho|text|begin"
ESCAPES = r"""[btnfr"\n]|[ \t]+\n|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}"""
BACKSLASH = re.compile(rf"\\\\|\\(?={COMMANDS}|(?!{ESCAPES}))")
STRINGS = re.compile(
    r"""#.*|'''(?s:.*?)'''|'.*?'|(?P<label>^[ \t]*name\s*=\s*)?"""
    r"""(?P<basic>"{3}(?s:\\.|[^\\])*?"{3}|"(?:\\.|[^"\\\n])*")""",
    re.MULTILINE | re.IGNORECASE,
)
ASSIGNMENT = re.compile(r"\s*([^\W\d][\w*/'′’ ]*?)\s*=(.*)")


def read_text(path: str | os.PathLike[str]) -> str:
    """The text of a model file, with its line ends made alike. See `decode` for stray bytes."""
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot read the model file: {getattr(error, 'strerror', error)}"
        ) from None
    if b"\xa6format\xabstokes-cert" in data[:200]:
        raise InputError("this is a certificate, not a model; stokes check verifies it")
    if len(data) > MAX_BYTES:
        raise InputError(f"a model file has at most {MAX_BYTES} bytes")
    return re.sub(r"\r\n?", "\n", decode(data).rstrip("\x1a"))


def read_toml(text: str) -> dict[str, Any]:
    """The values in a TOML file, under the keys of `FILE_KEYS`."""
    require_unicode(text)
    values = normalise_keys(parse(text).items())
    if not values:
        raise InputError(
            'the model file sets nothing; it needs [equations], an equation, or f = "Z^3"'
        )
    return values


def decode(data: bytes) -> str:
    """Unicode text in any of its encodings. A legacy code page is not guessed.

    Its bytes become lone surrogates, which a comment may hold and `require_unicode` refuses.
    """
    encoding = next((name for mark, name in MARKS.items() if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in data[:4]:
        encoding = "utf-16-le" if data.index(b"\0") % 2 else "utf-16-be"
    try:
        return data.decode(encoding, "surrogateescape" if encoding == "utf-8-sig" else "strict")
    except UnicodeDecodeError as error:
        raise not_unicode(data.count(b"\n", 0, error.start) + 1) from None


def require_unicode(text: str, first_line: int = 1) -> None:
    """Refuse text that holds a byte which `decode` could not read."""
    if stray := re.search("[\udc80-\udcff]", text):
        raise not_unicode(first_line + text.count("\n", 0, stray.start()))


def not_unicode(line: int) -> InputError:
    """The refusal of a line in an unknown encoding."""
    return InputError(f"line {line} is not Unicode text; save the model file as UTF-8")


def parse(text: str) -> dict[str, Any]:
    """TOML, with decimals kept as text. If that fails, TOML after `quoted` mends each line."""
    text = STRINGS.sub(keep_latex, text)
    try:
        try:
            return tomllib.loads(text, parse_float=str)
        except ValueError:
            return tomllib.loads("\n".join([*map(quoted, text.split("\n")), ""]), parse_float=str)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the model file is not valid TOML: {error}") from None


def keep_latex(match: re.Match[str]) -> str:
    """Double the backslash of a LaTeX command in double quotes, where \\f would be a form feed."""
    return BACKSLASH.sub(r"\\\\", match[0]) if match["basic"] and not match["label"] else match[0]


def quoted(line: str) -> str:
    """An assignment with straight quotes around its key and value, as for `α = 1/3`."""
    match = ASSIGNMENT.match(line)
    if not match:
        return line.strip()
    value = match[2].strip()
    if curly := re.match("[“”„‘’]([^“”‘’']*)[“”‘’]", value):
        value = f"'{curly[1]}'{value[curly.end() :]}"
    elif value and value[0] not in "\"'[{":
        value = "'{}'".format(value.partition("#")[0].strip())
    return f'"{match[1]}" = {value}'


def normalise_keys(items: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """The same values, with keys in lower case and `alpha` for `α`."""
    values: dict[str, Any] = {}
    for given, value in items:
        key = str(given).strip().lower().replace("α", "alpha")
        if key not in FILE_KEYS:
            raise InputError(
                f"unknown key {str(given)[:40]!r}; the keys are {', '.join(FILE_KEYS)}"
            )
        if key in values:
            raise InputError(f"the key {key} is given twice")
        values[key] = value
    return values
