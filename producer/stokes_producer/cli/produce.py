"""`stokes produce`."""

import os
from typing import Annotated, Any

import typer

from stokes_checker import InputError
from stokes_checker.__main__ import Details, Jobs
from stokes_checker.report.terminal.console import json_refusal, json_report, say, text_report
from stokes_checker.report.terminal.progress import terminal_bar
from stokes_checker.workers import cores

from .options import (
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
from .reporting import note, reason_for, reported


def key(name: str, help: str) -> Any:
    """The option for one key of a normal form."""
    return typer.Option(f"--{name}", metavar="TERMS" if name in "fgh" else "NUMBER", help=help)


def produce_command(
    model_file: Annotated[
        str | None,
        typer.Argument(metavar="[MODEL]", help="A .toml or .ode file, or a CAPD map string."),
    ] = None,
    settings: Set = None,
    solve: Solve = None,
    along: Annotated[
        Once, typer.Option(metavar="NAME", help="The variable in which Θ is measured.")
    ] = None,
    equation: EquationText = None,
    leading: LeadingTerm = None,
    harmonic: Harmonic = None,
    output: Annotated[
        Once, typer.Option("-o", "--output", metavar="FILE", help="[default: MODEL.cert]")
    ] = None,
    digits: Annotated[
        list[int] | None,
        typer.Option(metavar="N", help="Proved digits. [default: 30; 10 for a family]"),
    ] = None,
    method: Annotated[
        Once,
        typer.Option(
            metavar="sharp|analytic|contour|borel|paper",
            help="[default: the model's key, or what suits it]",
        ),
    ] = None,
    rho: Annotated[
        Once,
        typer.Option(metavar="HEIGHT", help="Where the difference is taken. [default: chosen]"),
    ] = None,
    alpha: Annotated[Once, key("alpha", "Normal form: the frequency α. [default: 1]")] = None,
    b: Annotated[Once, key("b", "The factor of x² + y² in z'. [default: 1]")] = None,
    c: Annotated[Once, key("c", "The factor of z in the frequency. [default: 0]")] = None,
    d: Annotated[Once, key("d", "The factor of −xz in x'. [default: 1]")] = None,
    f: Annotated[Once, key("f", 'Terms of degree ≥ 3 in x\', such as "Z^3 + 4*X*Y*Z".')] = None,
    g: Annotated[Once, key("g", "Terms of degree ≥ 3 in y'.")] = None,
    h: Annotated[Once, key("h", "Terms of degree ≥ 3 in z'.")] = None,
    vary: Annotated[
        Once, typer.Option(metavar="NAME=LO:HI", help="A family of normal forms, over a range.")
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print what check --json would.")] = False,
    details: Details = False,
    jobs: Jobs = None,
) -> None:
    """Prove an enclosure of Θ and write its certificate."""
    with reported():
        from ..api import produce
        from ..files import writable
        from ..methods.table import asked_method, choose
        from ..models.reading import read_model

        path = None
        try:
            given = {"alpha": alpha, "b": b, "c": c, "d": d, "f": f, "g": g, "h": h, "vary": vary}
            if model_file is None and not (equation or any(given.values())):
                raise InputError('give a model file, or a model such as --f "Z^3" or --equation')
            keys = single_keys(
                **given, along=along, equation=equation, leading=leading, harmonic=harmonic
            )
            asked: dict[str, Any] = {"method": once("--method", method), "rho": once("--rho", rho)}
            asked["digits"] = once("--digits", digits)
            model = read_model(model_file, **keys, **model_options(settings, solve))
            if (path := once("-o", output)) is None:
                named = model_file if model_file and os.path.exists(model_file) else "stokes"
                stem = os.path.splitext(os.path.basename(named))[0]
                with asked_method(model, asked["method"]) as name:
                    path = stem + choose(model, name).suffix
            writable(path, model_file)
            with terminal_bar() as bar:
                verdict = produce(
                    model, path, jobs=jobs or cores(), progress=bar, note=note, **asked
                )
        except Exception as error:
            if json:
                say(json_refusal(path, reason_for(error)))
            raise
        say(json_report(path, verdict) if json else text_report(path, verdict, details=details))
