"""`stokes splitting`."""

import os
from typing import Annotated

import typer

from stokes_checker import check
from stokes_checker.refusal import at as about
from stokes_checker.report.formulas import printable
from stokes_checker.report.terminal.console import say
from stokes_checker.report.terminal.progress import terminal_bar
from stokes_checker.workers import cores

from .options import At, OneCertificate, once
from .reporting import note, reported


def splitting_command(
    context: typer.Context,
    certificate: OneCertificate,
    delta: Annotated[
        list[str], typer.Option(metavar="VALUE...", help="Values of δ; the output says what δ is.")
    ],
    at: At = None,
) -> None:
    """Estimate the manifolds' distance (asymptotic, not proved)."""
    with reported():
        from ..output.splitting import read_deltas, splitting_report

        words = [certificate, *context.args]  # An option takes one value; the others land here.
        if len(words) > 1 and os.path.exists(words[-1]) and not os.path.exists(certificate):
            words.insert(0, words.pop())  # The certificate came last.
        certificate, deltas = words[0], read_deltas([*delta, *words[1:]])
        with about(printable(certificate)), terminal_bar() as progress:
            progress("checking", 0, 1)
            verdict = check(certificate, at=once("--at", at), jobs=cores())
        say(splitting_report(verdict, deltas, note))
