"""Progress reports: a bar with a clock on a terminal, and nothing anywhere else."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from time import monotonic

Progress = Callable[[str, int, int], None]
"""Hears the name of a stage, how many of its parts are done, and how many it has."""

WIDTH = 30


def silent(stage: str, done: int, total: int) -> None:
    """Report nothing."""


@contextmanager
def terminal_bar() -> Iterator[Progress]:
    """A one-line bar on standard error, erased at the end. It has no thread, as workers fork."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield silent
        return
    owner, start, bar = os.getpid(), monotonic(), [""]

    def draw(*_: object) -> None:
        line = bar[0] and f"{bar[0]} {int(monotonic() - start)} s"
        if os.getpid() == owner:
            with suppress(OSError):
                os.write(sys.stderr.fileno(), f"\r{line:{WIDTH + 26}}\r".encode())

    def show(stage: str, done: int, total: int) -> None:
        bar[0] = f"{stage:9}[{'#' * (WIDTH * done // total):-<{WIDTH}}] {100 * done // total:3}%"
        draw()

    if ticks := hasattr(signal, "setitimer"):
        signal.signal(signal.SIGALRM, draw)
        signal.setitimer(signal.ITIMER_REAL, 1, 1)
    try:
        yield show
    finally:
        if ticks:
            signal.setitimer(signal.ITIMER_REAL, 0)
        bar[0] = ""
        draw()
