"""The start of the `stokes` command, which is also `python -m stokes_producer`."""

from stokes_checker.report.terminal.interrupts import whole_command


def main() -> None:
    """Run the command."""
    with whole_command():
        from stokes_checker.report.terminal.console import tolerate_encodings

        from .cli import app

        tolerate_encodings()
        app(prog_name="stokes")


if __name__ == "__main__":
    main()
