"""Progress reports: a bar on a terminal, and nothing anywhere else."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Progress = Callable[[str, int, int], None]
"""Hears the name of a stage, how many of its parts are done, and how many it has."""

WIDTH = 30


def silent(stage: str, done: int, total: int) -> None:
    """Report nothing."""


@contextmanager
def terminal_bar() -> Iterator[Progress]:
    """A one-line bar on standard error, erased at the end. It has no thread, as workers fork."""
    if not sys.stderr.isatty():
        yield silent
        return
    owner = os.getpid()

    def draw(line: str) -> None:
        if os.getpid() == owner:
            print(f"\r{line:{WIDTH + 20}}\r", end="", file=sys.stderr, flush=True)

    def show(stage: str, done: int, total: int) -> None:
        draw(f"{stage:9}[{'#' * (WIDTH * done // total):-<{WIDTH}}] {100 * done // total:3}%")

    try:
        yield show
    finally:
        draw("")
