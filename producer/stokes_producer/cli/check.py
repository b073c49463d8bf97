"""`stokes check`."""

from functools import partial
from typing import Annotated

import typer

from stokes_checker import InputError, check
from stokes_checker.__main__ import Certificates, Details, Jobs, Json, ShownDigits
from stokes_checker.report.terminal.console import check_files, json_report, text_report
from stokes_checker.workers import cores

from .options import (
    At,
    EquationText,
    Harmonic,
    LeadingTerm,
    Once,
    Set,
    Solve,
    model_options,
    once,
    single_keys,
)
from .reporting import reported


def check_command(
    certificates: Certificates,
    json: Json = False,
    latex: Annotated[bool, typer.Option("--latex", help="Print a theorem in LaTeX.")] = False,
    short: Annotated[
        bool, typer.Option("--short", help="With --latex: leave out the definition of Θ.")
    ] = False,
    digits: ShownDigits = None,
    details: Details = False,
    model: Annotated[
        Once, typer.Option("--model", metavar="MODEL", help="Fail unless it is about this model.")
    ] = None,
    settings: Set = None,
    solve: Solve = None,
    along: Annotated[Once, typer.Option(metavar="NAME", help="As for produce.")] = None,
    equation: EquationText = None,
    leading: LeadingTerm = None,
    harmonic: Harmonic = None,
    nonzero: Annotated[
        bool, typer.Option("--nonzero", help="Fail unless Θ ≠ 0 (a family: on its whole range).")
    ] = False,
    within: Annotated[
        Once, typer.Option(metavar="RE_LO,RE_HI,IM_LO,IM_HI", help="Fail unless Θ is in this box.")
    ] = None,
    point: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=LO:HI", help="Fail unless this coordinate or parameter is in the range."
        ),
    ] = None,
    at: At = None,
    jobs: Jobs = None,
) -> None:
    """Verify certificates and print what they prove."""
    with reported():
        if json and latex:
            raise InputError("give --json or --latex, not both")
        if short and not latex:
            raise InputError("--short shortens the theorem of --latex; give both")
        report = json_report if json else partial(text_report, digits=digits, details=details)
        expected = None
        if latex:
            from ..output.latex import latex_report

            report = partial(latex_report, digits=digits, details=details, short=short)
        keys = single_keys(along=along, equation=equation, leading=leading, harmonic=harmonic)
        if (model_file := once("--model", model)) is not None or equation:
            from ..models.reading import read_model

            expected = read_model(model_file, **keys, **model_options(settings, solve))
        elif leading or harmonic:
            raise InputError("--leading and --harmonic need --model or --equation")
        elif settings or solve or along:
            raise InputError("--set, --solve and --along change the model of --model; give one")
        sides = once("--within", within)
        box = None if sides is None else sides.split(",")
        verify = partial(
            check,
            model=expected,
            nonzero=nonzero,
            within=box,
            point=point_ranges(point or []),
            at=once("--at", at),
            jobs=jobs or cores(),
        )
        raise SystemExit(check_files(certificates, verify, report))


def point_ranges(options: list[str]) -> dict[str, list[str]]:
    """The keyword `point` of `check`, for each --point NAME=LO:HI."""
    ranges = {}
    for option in options:
        name, _, ends = map(str.strip, option.partition("="))
        if not name or ends.count(":") != 1:
            raise InputError(f"--point needs NAME=LO:HI, as in G=1.68:1.69, not {option!r:.40}")
        if name in ranges:
            raise InputError(f"--point gives {name!r:.40} twice")
        ranges[name] = ends.split(":")
    return ranges
