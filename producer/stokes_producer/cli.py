"""The `stokes` command. Each subcommand imports what it needs."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Annotated, Any, TypeVar

import typer

from stokes_checker import InputError, StokesError, check
from stokes_checker.__main__ import Certificates, Jobs, Json, ShownDigits, Version
from stokes_checker.refusal import at as about
from stokes_checker.report.console import check_files, explain, json_report, say, text_report
from stokes_checker.report.formulas import printable
from stokes_checker.report.progress import terminal_bar
from stokes_checker.workers import cores

T = TypeVar("T")
INTERRUPTED = 130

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


def key(name: str, help: str) -> Any:
    """The option for one key of a normal form."""
    return typer.Option(f"--{name}", metavar="TERMS" if name in "fgh" else "NUMBER", help=help)


def once(flag: str, values: list[T] | None) -> T | None:
    """The value of an option that must not be repeated."""
    if values and len(values) > 1:
        raise InputError(f"give {flag} only once")
    return values[0] if values else None


def model_options(settings: list[str] | None, solve: list[str] | None) -> dict[str, Any]:
    """The keywords of `read_model` for --set and --solve."""
    pairs = [setting.partition("=") for setting in settings or []]
    if not all(name.strip() and equals for name, equals, _ in pairs):
        raise InputError("--set needs NAME=VALUE")
    values = {name.strip(): value for name, _, value in pairs}
    if len(values) != len(pairs):
        raise InputError("--set gives a name twice")
    return {"set": values, "solve": ",".join(solve) if solve else None, "note": note}


def note(text: str) -> None:
    """Tell the user something beside the result."""
    say(f"note: {printable(text)}", error=True)


@contextmanager
def reported() -> Iterator[None]:
    """Turn any failure into a message and an exit code. SIGTERM unwinds as Ctrl-C does."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    except KeyboardInterrupt as interrupt:
        say("; ".join(["interrupted", *getattr(interrupt, "__notes__", [])]), error=True)
        raise SystemExit(INTERRUPTED) from None
    except Exception as error:
        code, reason = explain(error)
        if isinstance(error, StokesError):  # A parser's message has lines that point at the spot.
            reason = "\n".join(map(printable, str(error).split("\n")))
        say(f"{'not proved' if code == 1 else 'error'}: {reason}", error=True)
        raise SystemExit(code) from None


@app.callback()
def options(version: Version = False) -> None:
    """The options that come before a command."""


@app.command("produce")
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
    output: Annotated[
        Once, typer.Option("-o", "--output", metavar="FILE", help="[default: MODEL.cert]")
    ] = None,
    digits: Annotated[
        list[int] | None,
        typer.Option(metavar="N", help="Proved digits. [default: 30; 10 for a family]"),
    ] = None,
    method: Annotated[
        Once, typer.Option(metavar="sharp|analytic|paper", help="[default: what suits the model]")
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
    jobs: Jobs = None,
) -> None:
    """Prove an enclosure of Θ and write its certificate."""
    with reported():
        from .api import produce
        from .files import writable
        from .methods.table import choose
        from .models.reading import read_model

        given = {"alpha": alpha, "b": b, "c": c, "d": d, "f": f, "g": g, "h": h, "vary": vary}
        if model_file is None and not any(given.values()):
            raise InputError('give a model file, or a model such as --f "Z^3"')
        keys: dict[str, Any] = {x: once(f"--{x}", v) for x, v in (given | {"along": along}).items()}
        asked: dict[str, Any] = {"method": once("--method", method), "rho": once("--rho", rho)}
        asked["digits"] = once("--digits", digits)
        model = read_model(model_file, **keys, **model_options(settings, solve))
        if (path := once("-o", output)) is None:
            named = model_file if model_file and os.path.exists(model_file) else "stokes"
            stem = os.path.splitext(os.path.basename(named))[0]
            path = stem + choose(model, asked["method"]).suffix
        writable(path, model_file)
        with terminal_bar() as bar:
            verdict = produce(model, path, jobs=jobs or cores(), progress=bar, note=note, **asked)
        say(text_report(path, verdict))


@app.command("check")
def check_command(
    certificates: Certificates,
    json: Json = False,
    latex: Annotated[bool, typer.Option("--latex", help="Print a theorem in LaTeX.")] = False,
    digits: ShownDigits = None,
    model: Annotated[
        Once, typer.Option("--model", metavar="MODEL", help="Fail unless it is about this model.")
    ] = None,
    settings: Set = None,
    solve: Solve = None,
    along: Annotated[Once, typer.Option(metavar="NAME", help="As for produce.")] = None,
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
        report, expected = json_report if json else partial(text_report, digits=digits), None
        if latex:
            from .output.latex import latex_report

            report = partial(latex_report, digits=digits)
        if (model_file := once("--model", model)) is not None:
            from .models.reading import read_model

            keys = model_options(settings, solve)
            expected = read_model(model_file, along=once("--along", along), **keys)
        elif settings or solve or along:
            raise InputError("--set, --solve and --along change the model of --model; give one")
        sides = once("--within", within)
        box = None if sides is None else sides.split(",")
        verify = partial(
            check,
            model=expected,
            nonzero=nonzero,
            within=box,
            at=once("--at", at),
            jobs=jobs or cores(),
        )
        raise SystemExit(check_files(certificates, verify, report))


@app.command("examples")
def examples_command(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="The model to print.")
    ] = None,
) -> None:
    """List the example models, or print one to start from."""
    with reported():
        from .examples import example, listing

        say(listing() if name is None else example(name).rstrip("\n"))


@app.command("plot")
def plot_command(
    certificate: OneCertificate,
    output: Annotated[
        str, typer.Option("-o", "--output", metavar="FILE", help="A .png, .svg or .pdf file.")
    ],
) -> None:
    """Draw a verified certificate."""
    with reported():
        from .output.plot import plot

        with terminal_bar() as progress:
            progress("drawing", 0, 1)
            plot(certificate, output, jobs=cores())
        say(f"{printable(output)}: written")


@app.command("splitting", context_settings={"allow_extra_args": True})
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
        from .output.splitting import read_deltas, splitting_report

        words = [certificate, *context.args]  # An option takes one value; the others land here.
        if len(words) > 1 and os.path.exists(words[-1]) and not os.path.exists(certificate):
            words.insert(0, words.pop())  # The certificate came last.
        certificate, deltas = words[0], read_deltas([*delta, *words[1:]])
        with about(printable(certificate)), terminal_bar() as progress:
            progress("checking", 0, 1)
            verdict = check(certificate, at=once("--at", at), jobs=cores())
        say(splitting_report(verdict, deltas))
