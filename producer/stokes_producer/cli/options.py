"""The options that several commands share."""

from typing import Annotated, Any, TypeVar

import typer

from stokes_checker import InputError

from .reporting import note

T = TypeVar("T")

Once = list[str] | None  # An option given twice is refused, so that neither value is dropped.
OneCertificate = Annotated[
    str, typer.Argument(metavar="CERT", help="A certificate; it is verified first.")
]
At = Annotated[Once, typer.Option(metavar="VALUE", help="For a family: Θ at this parameter.")]
Set = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Give a parameter or a coordinate."),
]
Solve = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME,NAME", help="Free these parameters, and find the point."),
]

EquationText = Annotated[
    Once,
    typer.Option(metavar="TEXT", help='A scalar equation, such as "u(s+1) - 2*u + u(s-1) = u^3".'),
]
LeadingTerm = Annotated[
    Once, typer.Option("--leading", metavar="TERM", help="Its leading term. [default: found]")
]
Harmonic = Annotated[
    Once, typer.Option(metavar="N", help="With an angle t: the harmonic in which Θ is measured.")
]


def once(flag: str, values: list[T] | None) -> T | None:
    """The value of an option that must not be repeated."""
    if values and len(values) > 1:
        raise InputError(f"give {flag} only once")
    return values[0] if values else None


def single_keys(**options: Once) -> dict[str, Any]:
    """The keywords of `read_model` for options that are named as keys of a model file."""
    return {key: once(f"--{key}", values) for key, values in options.items()}


def model_options(settings: list[str] | None, solve: list[str] | None) -> dict[str, Any]:
    """The keywords of `read_model` for --set and --solve."""
    pairs = [setting.partition("=") for setting in settings or []]
    if not all(name.strip() and equals for name, equals, _ in pairs):
        raise InputError("--set needs NAME=VALUE")
    values = {name.strip(): value for name, _, value in pairs}
    if len(values) != len(pairs):
        raise InputError("--set gives a name twice")
    return {"set": values, "solve": ",".join(solve) if solve else None, "note": note}
