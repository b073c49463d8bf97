"""The start of the `stokes` command, which is also `python -m stokes_producer`."""

import gc
import os
import sys
from contextlib import suppress


def run(words: list[str]) -> None:
    """Run the command. A plain `check` of files skips typer, whose loading would take about as
    long as checking 30 digits."""
    gc.disable()  # Loading modules makes no garbage.
    from stokes_checker.report.console import json_report, text_report
    from stokes_checker.workers import cores

    from .outcomes import check_and_exit, reported

    gc.freeze()
    gc.enable()
    paths = [word for word in words[1:] if word != "--json"]
    if words[:1] == ["check"] and paths and not any(path.startswith("-") for path in paths):
        with reported():
            check_and_exit(paths, json_report if "--json" in words else text_report, jobs=cores())
    from .cli import app

    app(words, prog_name="stokes")


def main() -> None:
    """Run the command, and exit without the time that unloading its modules would take."""
    try:
        run(sys.argv[1:])
    except SystemExit as finished:
        if not isinstance(finished.code, int):
            raise
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
        os._exit(finished.code)


if __name__ == "__main__":
    main()
