"""Ctrl-C and SIGTERM in a command: at any moment they end it with no traceback, and exit 130.

A command loads this before anything slow, so it imports nothing that is.
"""

import gc
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

INTERRUPTED = 130
YOUNG_OBJECTS = 5_000  # that are made between two searches for garbage


def exit_at_once(*_: object) -> None:
    """End the process. It skips Python's shutdown, where a further signal would be printed."""
    os._exit(INTERRUPTED)


def unwind(*_: object) -> None:
    """Raise KeyboardInterrupt, unless the clean-up after an earlier one is running."""
    error = sys.exception()
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__context__
    if error is None:
        raise KeyboardInterrupt


def unraisable(failure: "sys.UnraisableHookArgs") -> None:
    """Python would print an interrupt that strikes in a finaliser, and go on."""
    if failure.exc_type is KeyboardInterrupt:
        exit_at_once()
    sys.__unraisablehook__(failure)


def handle_with(handler: Callable[..., None] | signal.Handlers) -> dict[int, Any]:
    """Handle both signals, unless one is ignored, as in a background job. Return the old ways."""
    heard = [x for x in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(x) != signal.SIG_IGN]
    return {number: signal.signal(number, handler) for number in heard}


@contextmanager
def loading() -> Iterator[None]:
    """Imports, which leave nothing to clean up."""
    before = handle_with(exit_at_once)
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextmanager
def whole_command() -> Iterator[None]:
    """All of a command. After it only the exit is left, and a signal comes too late.

    Searching for garbage among the modules, as they load and as Python exits, would take much
    of a short command's time.
    """
    handle_with(exit_at_once)
    gc.set_threshold(YOUNG_OBJECTS)
    sys.unraisablehook = unraisable
    try:
        yield
    finally:
        handle_with(signal.SIG_IGN)
        gc.freeze()


@contextmanager
def working() -> Iterator[None]:
    """The part of a command that has workers to stop and files to remove, before it can end."""
    try:
        try:
            handle_with(unwind)
            yield
        finally:
            handle_with(exit_at_once)
    except KeyboardInterrupt as interrupt:
        from .console import say

        say("; ".join(["interrupted", *getattr(interrupt, "__notes__", [])]), error=True)
        exit_at_once()
