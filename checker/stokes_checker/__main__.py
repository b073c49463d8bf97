"""The `stokes-check` command, also run as `python -m stokes_checker`."""

from functools import partial
from typing import Annotated, Any, cast

from .report.terminal.interrupts import loading, whole_command, working

with loading():
    import typer
    from typer.core import TyperCommand

    from .keywords import naming_options
    from .report.terminal.console import (
        check_files,
        encoding_of,
        json_report,
        say,
        text_report,
        tolerate_encodings,
        versions,
    )
    from .report.terminal.spelling import Speller
    from .verdict import check
    from .workers import cores

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


class Command(TyperCommand):
    """A command with a help page that any stream can show."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        """The usage line, without the braces that newer typers put around a required argument."""
        return [piece.strip("{}") for piece in super().collect_usage_pieces(ctx)]

    def format_help(self, ctx: Any, formatter: Any) -> None:
        """Spell out the symbols before the page is wrapped."""
        speller = Speller(encoding_of())
        self.help = self.help and speller(self.help)
        for parameter in cast(list[Any], self.params):
            parameter.help = parameter.help and speller(parameter.help)
        super().format_help(ctx, formatter)

    def get_short_help_str(self, limit: int = 45) -> str:
        """Its line in a list of commands."""
        self.help = self.help and Speller(encoding_of())(self.help)
        return super().get_short_help_str(limit)


def show_version(asked: bool) -> None:
    """Print the versions, and stop."""
    if asked:
        say(versions())
        raise typer.Exit


Certificates = Annotated[list[str], typer.Argument(metavar="CERT...", help="Files to check.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object a file.")]
ShownDigits = Annotated[
    int | None, typer.Option(metavar="N", min=1, max=10**6, help="Show at most N digits.")
]
Details = Annotated[bool, typer.Option("--details", help="Also print the constants of the proof.")]
Jobs = Annotated[
    int | None, typer.Option(metavar="N", min=1, max=256, help="Processes. [default: all cores]")
]
Version = Annotated[
    bool, typer.Option("--version", callback=show_version, is_eager=True, help="Show the version.")
]


@app.command(cls=Command, context_settings={"help_option_names": ["-h", "--help"]})
def check_command(
    certificates: Certificates,
    json: Json = False,
    digits: ShownDigits = None,
    details: Details = False,
    at: Annotated[str | None, typer.Option(metavar="VALUE", help="For a family: Θ here.")] = None,
    jobs: Jobs = None,
    version: Version = False,
) -> None:
    """Verify certificates, loading nothing of the producer.

    Exit codes: 0 verified, 1 not proved, 2 not a readable certificate, 3 internal error.
    """
    report = json_report if json else partial(text_report, digits=digits, details=details)
    with working(), naming_options():
        code = check_files(certificates, partial(check, at=at, jobs=jobs or cores()), report)
    raise typer.Exit(code)


def main() -> None:
    """Run the command."""
    with whole_command():
        tolerate_encodings()
        app()


if __name__ == "__main__":
    main()
