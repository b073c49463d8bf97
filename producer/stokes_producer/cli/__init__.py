"""The `stokes` command. Each subcommand imports what it needs when it runs."""

import typer

from stokes_checker.__main__ import Command, Version

from .check import check_command
from .examples import examples_command
from .plot import plot_command
from .point import point_command
from .produce import produce_command
from .splitting import splitting_command

app = typer.Typer(
    help="Stokes constants of your own system, proved.\n\n"
    "Start with: stokes examples michelson > my.toml, then: stokes produce my.toml\n\n"
    "Exit codes: 0 done, 1 not proved, 2 bad usage or input, 3 internal error.",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


@app.callback()
def before_a_command(version: Version = False) -> None:
    """The options that come before a command."""


app.command("point", cls=Command)(point_command)
app.command("produce", cls=Command)(produce_command)
app.command("check", cls=Command)(check_command)
app.command("examples", cls=Command)(examples_command)
app.command("plot", cls=Command)(plot_command)
app.command("splitting", cls=Command, context_settings={"allow_extra_args": True})(
    splitting_command
)
