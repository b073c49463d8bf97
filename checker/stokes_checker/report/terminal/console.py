"""Checking files one after another, with a report and an exit code for each."""

import glob
import io
import json
import os
import sys
from collections.abc import Callable, Sequence

import flint

from ...proofs.proved import Proved
from ...refusal import InputError, StokesError
from ..data import as_json
from ..formulas import printable
from .messages import legible
from .progress import terminal_bar
from .spelling import escaped
from .text import as_text, terminal_width

VERSION = "0.4.0"
INTERNAL_ERROR = 3
BROKEN_PIPE = 141  # as a shell reports it


def explain(error: Exception) -> tuple[int, str]:
    """The exit code and the one-line reason for a failure."""
    if isinstance(error, StokesError):
        return error.exit_code, printable(str(error))
    return INTERNAL_ERROR, printable(f"internal error: {type(error).__name__}: {error}")


def encoding_of(*, error: bool = False) -> str:
    """The encoding of the stream for results, or for errors."""
    return getattr(sys.stderr if error else sys.stdout, "encoding", None) or "utf-8"


def say(text: str, *, error: bool = False) -> None:
    """Print a result or an error, and spell out what the stream cannot encode."""
    stream = sys.stderr if error else sys.stdout
    if stream is None and error:
        return
    if stream is None:
        raise InputError("cannot print the result: standard output is closed")
    width = 0 if error else terminal_width()  # An error stays on its line.
    try:
        print(legible(text, encoding_of(error=error), width), file=stream, flush=True)
    except OSError as failure:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # Nothing more can be shown.
        if isinstance(failure, BrokenPipeError) and not error:
            raise SystemExit(BROKEN_PIPE) from None
        if not error:
            raise InputError(f"cannot print the result: {failure.strerror}") from None


def tolerate_encodings() -> None:
    """Let a usage error through a stream that cannot encode what the user typed."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def versions() -> str:
    """The versions that a verdict depends on."""
    return f"stokes-cert {VERSION}, python-flint {flint.__version__}"


def text_report(
    path: str, verdict: Proved, digits: int | None = None, details: bool = False
) -> str:
    """The name of a verified file, and its theorem."""
    encoding = encoding_of()
    theorem = as_text(verdict, digits, details, encoding)
    return f"{escaped(printable(path), encoding)}: verified\n{theorem}"


def json_report(path: str, verdict: Proved) -> str:
    """One line of JSON for a verified file."""
    return json.dumps({"file": path} | as_json(verdict))


def json_refusal(path: str | None, reason: str) -> str:
    """One line of JSON for a file that is not verified."""
    return json.dumps({"file": path, "verified": False, "reason": reason})


def expanded(paths: Sequence[str]) -> list[str]:
    """The paths, with `*.cert` expanded where the shell has not done it, as on Windows."""
    found = [[] if os.path.exists(path) else sorted(glob.glob(path)) for path in paths]
    return [x for path, matches in zip(paths, found, strict=True) for x in matches or [path]]


def check_files(
    paths: Sequence[str], check: Callable[[str], Proved], report: Callable[[str, Proved], str]
) -> int:
    """Report on every file. Return 0 if all are verified, or else the highest exit code."""
    worst = 0
    for number, path in enumerate(paths := expanded(paths)):
        try:
            with terminal_bar() as progress:
                progress("checking", number, len(paths))
                verdict = check(path)
            say(report(path, verdict))
        except Exception as error:
            code, reason = explain(error)
            worst = max(worst, code)
            shown = escaped(printable(path), encoding_of(error=True))
            say(f"{shown}: refused: {reason}", error=True)
            if report is json_report:
                say(json_refusal(path, reason))
    return worst
