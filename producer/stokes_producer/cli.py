"""The `stokes` command. Each subcommand imports what it needs, which keeps start-up short."""

import os
from typing import Annotated, Any

import typer

from stokes_checker import InputError, check
from stokes_checker.refusal import at as about
from stokes_checker.report.console import json_report, say, text_report
from stokes_checker.report.theorem import printable
from stokes_checker.workers import cores

from .outcomes import check_and_exit, reported
from .progress import terminal_bar

app = typer.Typer(
    help="Computer-assisted proofs of the Stokes constant Θ of a Hopf-zero unfolding.\n\n"
    'Start with: stokes produce --f "Z^3" -o my.cert, then: stokes check my.cert\n\n'
    "Exit codes: 0 done, 1 not proved, 2 bad usage or input, 3 internal error.",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


Text = str | None
Certificate = Annotated[
    str, typer.Argument(metavar="CERT", help="A certificate; it is verified first.")
]
Jobs = Annotated[
    int | None, typer.Option(metavar="N", min=1, max=256, help="Processes. [default: all cores]")
]
Once = list[str] | None  # A condition given twice is refused, so that neither is dropped.
At = Annotated[Once, typer.Option(metavar="VALUE", help="For a family: Θ at this parameter.")]


def key(name: str, help: str) -> Any:
    """The option for one key of a model."""
    return typer.Option(f"--{name}", metavar="POLYNOMIAL" if name in "fgh" else "NUMBER", help=help)


def once(flag: str, values: Once) -> Text:
    """The value of an option that must not be repeated."""
    if values and len(values) > 1:
        raise InputError(f"give {flag} only once")
    return values[0] if values else None


def note(text: str) -> None:
    """Tell the user something beside the result."""
    say(f"note: {text}", error=True)


def show_version(asked: bool) -> None:
    """Print the versions that a verdict depends on, and stop."""
    if asked:
        from importlib.metadata import version

        say(", ".join(f"{name} {version(name)}" for name in ("stokes-cert", "python-flint")))
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """The options that come before a command."""


@app.command("produce")
def produce_command(
    model_file: Annotated[
        Text,
        typer.Argument(metavar="[MODEL.toml]", help="A model file; options override its keys."),
    ] = None,
    alpha: Annotated[Text, key("alpha", "The frequency α > 0. [default: 1]")] = None,
    b: Annotated[Text, key("b", "The factor of x² + y² in z'. [default: 1]")] = None,
    c: Annotated[Text, key("c", "The factor of z in the frequency. [default: 0]")] = None,
    d: Annotated[Text, key("d", "The factor d > 0 of −xz in x'. [default: 1]")] = None,
    f: Annotated[Text, key("f", 'Terms of degree ≥ 3 in x\', such as "Z^3 + 4*X*Y*Z".')] = None,
    g: Annotated[Text, key("g", "Terms of degree ≥ 3 in y'.")] = None,
    h: Annotated[Text, key("h", "Terms of degree ≥ 3 in z'.")] = None,
    output: Annotated[
        Text,
        typer.Option(
            "-o", "--output", metavar="FILE", help="[default: MODEL.cert, or stokes.cert]"
        ),
    ] = None,
    method: Annotated[
        str,
        typer.Option(metavar="sharp|paper", help="paper gives two digits, by the paper's lemmas."),
    ] = "sharp",
    digits: Annotated[
        int | None, typer.Option(metavar="N", help="Proved digits. [default: 30; 10 for a family]")
    ] = None,
    rho: Annotated[
        Text, typer.Option(metavar="HEIGHT", help="Where Δψ is taken. [default: chosen for you]")
    ] = None,
    vary: Annotated[
        Text, typer.Option(metavar="NAME=LO:HI", help="Prove a family over a parameter's range.")
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Prove an enclosure of Θ and write its certificate."""
    with reported():
        from .api import produce
        from .files import writable
        from .models.reading import read_model

        keys = {"alpha": alpha, "b": b, "c": c, "d": d, "f": f, "g": g, "h": h, "vary": vary}
        if model_file is None and all(value is None for value in keys.values()):
            raise InputError('give a model file, or a model such as --f "Z^3"')
        model = read_model(model_file, note=note, **keys)
        if output is None:
            stem = os.path.splitext(os.path.basename(model_file or "stokes"))[0]
            output = stem + (".paper.cert" if method == "paper" else ".cert")
        writable(output, model_file)
        with terminal_bar() as progress:
            verdict = produce(
                model,
                output,
                method=method,
                digits=digits,
                rho=rho,
                jobs=jobs or cores(),
                progress=progress,
            )
        say(text_report(output, verdict))


@app.command("check")
def check_command(
    certificates: Annotated[list[str], typer.Argument(metavar="CERT...", help="Files to check.")],
    json: Annotated[bool, typer.Option("--json", help="Print one JSON object a file.")] = False,
    latex: Annotated[bool, typer.Option("--latex", help="Print a theorem in LaTeX.")] = False,
    model: Annotated[
        Once, typer.Option(metavar="MODEL.toml", help="Fail unless it is about this model.")
    ] = None,
    nonzero: Annotated[
        bool, typer.Option("--nonzero", help="Fail unless Θ ≠ 0 (a family: on its whole range).")
    ] = False,
    within: Annotated[
        Once, typer.Option(metavar="RE_LO,RE_HI,IM_LO,IM_HI", help="Fail unless Θ is in this box.")
    ] = None,
    at: At = None,
    jobs: Jobs = None,
) -> None:
    """Verify certificates and print what they prove."""
    with reported():
        if json and latex:
            raise InputError("give --json or --latex, not both")
        report, expected = json_report if json else text_report, None
        if latex:
            from .output.latex import latex_report

            report = latex_report
        if (model_file := once("--model", model)) is not None:
            from .models.reading import read_model

            expected = read_model(model_file, note=note)
        sides = once("--within", within)
        box = None if sides is None else sides.split(",")
        conditions = {"model": expected, "nonzero": nonzero, "within": box, "at": once("--at", at)}
        check_and_exit(certificates, report, jobs=jobs or cores(), **conditions)


@app.command("plot")
def plot_command(
    certificate: Certificate,
    output: Annotated[
        str, typer.Option("-o", "--output", metavar="FILE", help="A .png, .svg or .pdf file.")
    ],
) -> None:
    """Draw a verified certificate."""
    with reported():
        from .output.plot import plot

        plot(certificate, output, jobs=cores())
        say(f"{printable(output)}: written")


@app.command("splitting", context_settings={"allow_extra_args": True})
def splitting_command(
    context: typer.Context,
    certificate: Certificate,
    delta: Annotated[list[str], typer.Option(metavar="VALUE...", help="Values of δ = √μ.")],
    at: At = None,
) -> None:
    """Estimate the manifolds' distance (asymptotic, not proved)."""
    with reported():
        from .output.splitting import read_deltas, splitting_report

        words = [certificate, *context.args]  # An option takes one value; the others land here.
        if len(words) > 1 and os.path.exists(words[-1]) and not os.path.exists(certificate):
            words.insert(0, words.pop())  # The certificate came last.
        certificate, deltas = words[0], read_deltas([*delta, *words[1:]])
        with about(printable(certificate)):
            verdict = check(certificate, at=once("--at", at), jobs=cores())
        say(splitting_report(verdict, deltas))
