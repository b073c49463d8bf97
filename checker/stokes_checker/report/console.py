"""Checking files one after another, with a report and an exit code for each."""

import json
import os
import sys
from collections.abc import Callable, Sequence

from ..refusal import InputError, StokesError
from ..verdict import Verdict
from .theorem import as_json, as_text, printable

INTERNAL_ERROR = 3
BROKEN_PIPE = 141  # as a shell reports it


def explain(error: Exception) -> tuple[int, str]:
    """The exit code and the one-line reason for a failure."""
    if isinstance(error, StokesError):
        return error.exit_code, printable(str(error))
    return INTERNAL_ERROR, printable(f"internal error: {type(error).__name__}: {error}")


def say(text: str, *, error: bool = False) -> None:
    """Print a result or an error, with escapes for what the stream cannot encode."""
    stream = sys.stderr if error else sys.stdout
    encoding = stream.encoding or "utf-8"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
    except OSError as failure:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # Nothing more can be shown.
        if isinstance(failure, BrokenPipeError):
            raise SystemExit(BROKEN_PIPE) from None
        raise InputError(f"cannot print the result: {failure.strerror}") from None


def text_report(path: str, verdict: Verdict) -> str:
    """The name of a verified file, and its theorem."""
    return f"{printable(path)}: verified\n{as_text(verdict)}"


def json_report(path: str, verdict: Verdict) -> str:
    """One line of JSON for a verified file."""
    return json.dumps({"file": path} | as_json(verdict))


def check_files(
    paths: Sequence[str], check: Callable[[str], Verdict], report: Callable[[str, Verdict], str]
) -> int:
    """Report on every file. Return 0 if all are verified, or else the highest exit code."""
    worst = 0
    for path in paths:
        try:
            say(report(path, check(path)))
        except Exception as error:
            code, reason = explain(error)
            worst = max(worst, code)
            say(f"{printable(path)}: refused: {reason}", error=True)
            if report is json_report:
                say(json.dumps({"file": path, "verified": False, "reason": reason}))
    return worst
