"""`stokes examples`."""

from typing import Annotated

import typer

from stokes_checker.report.terminal.console import say

from .reporting import reported


def examples_command(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="The model to print.")
    ] = None,
) -> None:
    """List the example models, or print one to start from."""
    with reported():
        from ..examples import example, listing

        say(listing() if name is None else example(name).rstrip("\n"))
