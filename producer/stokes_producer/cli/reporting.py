"""How a command tells of notes, failures and interrupts."""

from collections.abc import Iterator
from contextlib import contextmanager

from stokes_checker import StokesError
from stokes_checker.keywords import naming_options
from stokes_checker.report.formulas import printable
from stokes_checker.report.terminal.console import explain, say
from stokes_checker.report.terminal.interrupts import working


def note(text: str) -> None:
    """Tell the user something beside the result."""
    say(f"note: {printable(text)}", error=True)


def reason_for(error: Exception) -> str:
    """The message of a failure. A refusal keeps its lines, as where a parser points at the spot."""
    if isinstance(error, StokesError):
        return "\n".join(map(printable, str(error).split("\n")))
    return explain(error)[1]


@contextmanager
def reported() -> Iterator[None]:
    """Turn any failure into a message and an exit code."""
    try:
        with working(), naming_options():
            yield
    except Exception as error:
        code, _ = explain(error)
        say(f"{'not proved' if code == 1 else 'error'}: {reason_for(error)}", error=True)
        raise SystemExit(code) from None
