"""How a command tells of notes, failures and interrupts."""

from collections.abc import Iterator
from contextlib import contextmanager

from stokes_checker import StokesError
from stokes_checker.report.console import explain, say
from stokes_checker.report.formulas import printable
from stokes_checker.report.interrupts import working


def note(text: str) -> None:
    """Tell the user something beside the result."""
    say(f"note: {printable(text)}", error=True)


@contextmanager
def reported() -> Iterator[None]:
    """Turn any failure into a message and an exit code."""
    try:
        with working():
            yield
    except Exception as error:
        code, reason = explain(error)
        if isinstance(error, StokesError):  # A parser's message has lines that point at the spot.
            reason = "\n".join(map(printable, str(error).split("\n")))
        say(f"{'not proved' if code == 1 else 'error'}: {reason}", error=True)
        raise SystemExit(code) from None
