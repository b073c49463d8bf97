"""`stokes plot`."""

from typing import Annotated

import typer

from stokes_checker.report.formulas import printable
from stokes_checker.report.terminal.console import say
from stokes_checker.report.terminal.progress import terminal_bar
from stokes_checker.workers import cores

from .options import OneCertificate
from .reporting import reported


def plot_command(
    certificate: OneCertificate,
    output: Annotated[
        str, typer.Option("-o", "--output", metavar="FILE", help="A .png, .svg or .pdf file.")
    ],
) -> None:
    """Draw a verified certificate."""
    with reported():
        from ..output.plot import plot

        with terminal_bar() as progress:
            progress("drawing", 0, 1)
            plot(certificate, output, jobs=cores())
        say(f"{printable(output)}: written")
