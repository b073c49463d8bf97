"""How a `stokes` command ends: its messages and its exit code. Nothing here needs typer."""

import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any, NoReturn

from stokes_checker import StokesError, Verdict, check
from stokes_checker.report.console import check_files, explain, say
from stokes_checker.report.theorem import printable

from .progress import terminal_bar

INTERRUPTED = 130


@contextmanager
def reported() -> Iterator[None]:
    """Turn any failure into a message and an exit code. SIGTERM unwinds as Ctrl-C does."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    except KeyboardInterrupt as interrupt:
        say("; ".join(["interrupted", *getattr(interrupt, "__notes__", [])]), error=True)
        raise SystemExit(INTERRUPTED) from None
    except Exception as error:
        code, reason = explain(error)
        if isinstance(error, StokesError):  # A parser's message has lines that point at the spot.
            reason = "\n".join(map(printable, str(error).split("\n")))
        say(f"{'not proved' if code == 1 else 'error'}: {reason}", error=True)
        raise SystemExit(code) from None


def check_and_exit(
    paths: Sequence[str], report: Callable[[str, Verdict], str], **options: Any
) -> NoReturn:
    """Check and report each file under a progress bar, with the options of `check`."""
    started = count()

    def verify(path: str) -> Verdict:
        with terminal_bar() as progress:
            progress("checking", next(started), len(paths))
            return check(path, **options)

    raise SystemExit(check_files(paths, verify, report))
