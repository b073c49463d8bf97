"""The `stokes-check` command, also run as `python -m stokes_checker`."""

from functools import partial
from typing import Annotated

import typer

from .report.console import check_files, json_report, text_report
from .verdict import check
from .workers import cores

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


@app.command()
def main(
    certificates: Annotated[list[str], typer.Argument(metavar="CERT...", help="Files to check.")],
    json: Annotated[bool, typer.Option("--json", help="Print one JSON object a file.")] = False,
) -> None:
    """Verify certificates, loading nothing of the producer.

    Exit codes: 0 verified, 1 not proved, 2 not a readable certificate, 3 internal error.
    """
    report = json_report if json else text_report
    raise typer.Exit(check_files(certificates, partial(check, jobs=cores()), report))


if __name__ == "__main__":
    app()
