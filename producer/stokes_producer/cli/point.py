"""`stokes point`."""

from typing import Annotated

import typer

from stokes_checker.report.terminal.console import say
from stokes_checker.report.terminal.progress import terminal_bar

from .options import Once, Set, Solve, model_options, once
from .reporting import note, reported


def point_command(
    model_file: Annotated[
        str, typer.Argument(metavar="MODEL", help="A .toml or .ode file, or a CAPD map string.")
    ],
    settings: Set = None,
    solve: Solve = None,
    along: Annotated[Once, typer.Option(metavar="NAME", help="As for produce.")] = None,
    json: Annotated[bool, typer.Option("--json", help="Print one JSON object a point.")] = False,
) -> None:
    """Find and prove the Hopf-zero points, and say whether Θ is in reach."""
    with reported():
        from json import dumps

        from ..models.reading import read_model
        from ..output.point import point_data, points_of, points_text

        keys = model_options(settings, solve)
        model = read_model(model_file, along=once("--along", along), **keys)
        with terminal_bar() as progress:
            progress("point", 0, 1)
            points = points_of(model, note)
        say("\n".join(dumps(point_data(p)) for p in points) if json else points_text(points))
