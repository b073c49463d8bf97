"""`stokes point`."""

from typing import Annotated

import typer

from stokes_checker import InputError
from stokes_checker.report.terminal.console import say
from stokes_checker.report.terminal.progress import terminal_bar

from .options import (
    EquationText,
    Harmonic,
    LeadingTerm,
    Once,
    Set,
    Solve,
    model_options,
    single_keys,
)
from .reporting import note, reported


def point_command(
    model_file: Annotated[
        str | None,
        typer.Argument(metavar="[MODEL]", help="A .toml or .ode file, or a CAPD map string."),
    ] = None,
    settings: Set = None,
    solve: Solve = None,
    along: Annotated[Once, typer.Option(metavar="NAME", help="As for produce.")] = None,
    equation: EquationText = None,
    leading: LeadingTerm = None,
    harmonic: Harmonic = None,
    json: Annotated[bool, typer.Option("--json", help="Print one JSON object a point.")] = False,
) -> None:
    """Prove all but Θ, such as the Hopf-zero points, and say whether Θ is in reach."""
    with reported():
        from json import dumps

        from ..models.reading import read_model
        from ..output.point import point_data, points_of, points_text

        if model_file is None and not equation:
            raise InputError("give a model file, or --equation")
        keys = single_keys(along=along, equation=equation, leading=leading, harmonic=harmonic)
        model = read_model(model_file, **keys, **model_options(settings, solve))
        with terminal_bar() as progress:
            progress("point", 0, 1)
            if model.kind == "scalar equation":
                from ..output.scalar import scalar_point

                found = scalar_point(model)
                text = dumps(found.data()) if json else f"A scalar equation.\n{found}"
            else:
                points = points_of(model, note)
                lines = (dumps(point_data(point)) for point in points)
                text = "\n".join(lines) if json else points_text(points)
        say(text)
