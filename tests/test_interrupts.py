"""A signal at a chosen moment of either command: while it loads, works, cleans up or exits."""

import signal
import subprocess
import sys

import pytest

from support import SHIPPED, posix

SCRIPT = """
import atexit, os, signal, sys

def strike(*_):
    os.kill(os.getpid(), {number})

def on_event(event, name, action):
    sys.addaudithook(lambda x, details: x == event and str(details[0]).endswith(name) and action())

def twice():
    try:
        strike()
    finally:
        strike()
        print("cleaned up", flush=True)

class Finaliser:
    __del__ = strike

signal.signal(signal.SIGINT, signal.default_int_handler)
{plan}
from {package}.__main__ import main
main()
"""
COMMANDS = {"stokes_checker": [], "stokes_producer": ["check"]}
WHILE_LOADING = ["flint", "typer"]
pytestmark = [posix, pytest.mark.parametrize("package", COMMANDS)]


def struck(package, plan, number=signal.SIGINT):
    script = SCRIPT.format(package=package, plan=plan, number=int(number))
    command = [
        sys.executable,
        "-X",
        "utf8",
        "-c",
        script,
        *COMMANDS[package],
        SHIPPED / "euler.cert",
    ]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=100)
    return result.returncode, result.stdout, result.stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("module", WHILE_LOADING)
def test_while_it_loads(package, module, number):
    assert struck(package, f"on_event('import', {module!r}, strike)", number) == (130, "", "")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_further_signal_stops_no_clean_up(package, number):
    plan = "on_event('open', '.cert', twice); atexit.register(strike)"
    assert struck(package, plan, number) == (130, "cleaned up\n", "interrupted\n")


def test_in_a_finaliser(package):
    assert struck(package, "on_event('open', '.cert', Finaliser)") == (130, "", "")


@pytest.mark.parametrize(
    "plan",
    [
        "atexit.register(strike)",
        "signal.signal(signal.SIGINT, signal.SIG_IGN); on_event('open', '.cert', strike)",
    ],
    ids=["after the result", "in a background job"],
)
def test_a_signal_that_changes_nothing(package, plan):
    code, output, errors = struck(package, plan)
    assert (code, errors) == (0, "") and "SHA-256" in output
