"""The commands, run as a user runs them."""

import hashlib
import json
import os
import signal
import subprocess
from importlib.metadata import version

import pytest

from borel_support import EQUATIONS
from stokes_checker import InputError
from stokes_checker.report.terminal import console
from stokes_producer import files, read_model
from stokes_producer.encoding import encode
from stokes_producer.examples import examples
from stokes_producer.methods.table import OPTIONS
from support import BIN, GALLERY, REFERENCE, SHIPPED, fails, holds, posix, records, replaced, run

GOOD, MICHELSON = SHIPPED / "general.cert", SHIPPED / "michelson.toml"


@pytest.fixture
def invalid(tmp_path):
    path = ["proof", "plus", "steps", 1, "remainder", 0]
    (tmp_path / "invalid.cert").write_bytes(
        encode(replaced(records("sharp"), path, lambda x: x / 4))
    )
    return tmp_path / "invalid.cert"


def test_produce_then_check(tmp_path):
    produced = run("produce", "--f", "Z^3 + mu*Z^2", "--b", "-1", "--digits", 8, cwd=tmp_path)
    assert produced.returncode == 0 and produced.stderr.startswith("note: dropped from f")
    assert produced.stderr.count("\n") == 1 and "\r" not in produced.stderr
    for program, words in ("stokes", ["check"]), ("stokes-check", []):
        checked = run(*words, "stokes.cert", program=program, cwd=tmp_path)
        assert (checked.returncode, checked.stdout, checked.stderr) == (0, produced.stdout, "")


def test_produce_prints_the_json_that_check_would(tmp_path):
    produced = run("produce", "--f", "Z^3 + mu*Z^2", "--digits", 3, "--json", cwd=tmp_path)
    assert produced.stdout == run("check", "stokes.cert", "--json", cwd=tmp_path).stdout
    assert json.loads(produced.stdout)["verified"] and produced.stderr.startswith("note: ")
    failed = run("produce", MICHELSON, "--set", "mu=1", "--json", cwd=tmp_path)
    reason = failed.stderr.removeprefix("not proved: ").strip()
    assert failed.returncode == 1 and "no Hopf-zero point" in reason
    assert json.loads(failed.stdout) == {
        "file": "michelson.cert",
        "verified": False,
        "reason": reason,
    }
    unread = run("produce", "missing.toml", "--json", cwd=tmp_path)
    assert unread.returncode == 2 and json.loads(unread.stdout)["file"] is None


def test_the_help_lists_every_method():
    assert "|".join(OPTIONS) in run("produce", "-h").stdout


def test_help_and_version():
    assert "splitting" in run("-h").stdout and "--digits N" in run("produce", "--help").stdout
    assert "--jobs N" in run("-h", program="stokes-check").stdout
    for program in "stokes", "stokes-check":
        assert run("--version", program=program).stdout.startswith(
            f"stokes-cert {version('stokes-cert')}, "
        )
        legacy = run(
            "--help",
            program=program,
            env=os.environ | {"PYTHONIOENCODING": "cp1252"},
            errors="replace",
        )
        assert legacy.returncode == 0 and "Exit codes" in legacy.stdout


@pytest.mark.parametrize(
    ("command", "arguments"),
    [
        ("stokes-check", "CERT..."),
        ("stokes check", "CERT..."),
        ("stokes plot", "CERT"),
        ("stokes splitting", "CERT"),
        ("stokes examples", "[NAME]"),
    ],
)
def test_the_usage_line(command, arguments):
    program, *words = command.split()
    page = run(*words, "--help", program=program).stdout
    assert page.startswith(f"Usage: {command} [OPTIONS] {arguments}\n")


def test_a_system_from_its_file_to_its_conditions(tmp_path):
    text = "par:a,b;var:x,y,z;fun:-y-z,x+b*y,b+z*(x-a);"
    options = "--set", "b=1", "--solve", "a"
    assert run("produce", text, *options, "--digits", 4, cwd=tmp_path).returncode == 0
    words = "check", "stokes.cert", "--model", text
    result = run(
        *words, *options, "--nonzero", "--within", "-1,0,0.25,1", "--digits", 3, cwd=tmp_path
    )
    assert (
        "Θ = -0.039 + 0.48 i ± 0.000" in result.stdout and result.stdout.count("As required") == 3
    )
    assert "Θ lies in [-1, 0] + [0.25, 1] i" in result.stdout
    assert "the value of b" in run(*words, "--set", "b=2", "--solve", "a", cwd=tmp_path).stderr
    data = json.loads(run("check", "stokes.cert", "--json", cwd=tmp_path).stdout)
    assert data["point"]["a"] == ["2", "2"] and data["nu"]["im"] == ["3", "3"]


def test_every_example_is_listed_and_is_a_model(tmp_path):
    listing = run("examples").stdout
    for name, text in examples().items():
        (path := tmp_path / f"{name}.toml").write_text(text, encoding="utf-8")
        assert f"\n{name} " in "\n" + listing and read_model(path).name == name
        known = (EQUATIONS | GALLERY).get(name)
        assert name == "normal-form" or read_model(path)[1:] == read_model(known["model"])[1:]
        assert (
            not (SHIPPED / path.name).exists()
            or (SHIPPED / path.name).read_text(encoding="utf-8") == text
        )
    assert run("examples", "l3").stdout == examples()["l3"]


def test_a_pattern_that_the_shell_has_not_expanded():
    result = run("check", "--json", "*.paper.cert", cwd=SHIPPED)
    assert result.returncode == 0 and len(result.stdout.splitlines()) == 3


@posix
@pytest.mark.parametrize("command", ["stokes check", "stokes-check"])
def test_closed_streams(command):
    def closing(redirection, path):
        return subprocess.run(
            f"{BIN}/{command} {path} {redirection}", shell=True, capture_output=True
        )

    result = closing(">&-", GOOD)
    assert result.returncode == 2 and b"standard output is closed" in result.stderr
    assert closing("2>&-", GOOD).returncode == 0 and closing("2>&-", "none.cert").returncode == 2


@posix
def test_output_that_nobody_reads():
    source, sink = os.pipe()
    os.close(source)
    result = subprocess.run([BIN / "stokes", "check", GOOD], stdout=sink, stderr=subprocess.PIPE)
    os.close(sink)
    assert (result.returncode, result.stderr) == (141, b"")


def test_default_names(tmp_path):
    run("produce", SHIPPED / "example1.toml", "--method", "paper", cwd=tmp_path)
    assert os.listdir(tmp_path) == ["example1.paper.cert"]


@pytest.mark.parametrize(
    "words", [("stokes", "check"), ("stokes", "check", "--jobs", "2"), ("stokes-check",)]
)
def test_one_failure_fails_the_run_and_all_are_reported(words, invalid):
    result = run(*words[1:], invalid, GOOD, "--json", program=words[0])
    bad, good = map(json.loads, result.stdout.splitlines())
    assert (
        result.returncode == 1
        and bad["verified"] is False
        and set(bad) == {"file", "verified", "reason"}
    )
    assert "tube plus: step 2: component 1: Lemma T, defect ≤ δ, fails: it needs" in bad["reason"]
    assert good["verified"] is True and holds(good["theta"]["im"], REFERENCE["general"]["im"])
    assert good["sha256"] == hashlib.sha256(GOOD.read_bytes()).hexdigest()
    result = run(*words[1:], "missing.cert", invalid, GOOD, program=words[0])
    assert result.returncode == 2 and result.stdout.count(": verified") == 1
    assert result.stderr.count(": refused: ") == 2


@pytest.mark.parametrize(
    ("words", "code", "reason"),
    [
        (
            [
                "check",
                GOOD,
                "--model",
                SHIPPED / "general.toml",
                "--nonzero",
                "--within",
                "0,1,2,3",
            ],
            0,
            "",
        ),
        (["check", GOOD, "--model", SHIPPED / "example1.toml"], 1, "differs in alpha"),
        (["check", GOOD, "--within", "-1,0,2,3"], 1, "upper bound on Re Θ"),
        (["check", GOOD, "--within", "5,6,2,3", "--within", "0,1,2,3"], 2, "only once"),
        (["check", GOOD, "--json", "--latex"], 2, "not both"),
        (["check", GOOD, "--model", "missing.toml"], 2, "missing.toml: cannot read"),
        (["check", SHIPPED / "general.toml"], 2, "not a certificate"),
        (["check", SHIPPED], 2, "cannot read"),
        (["check"], 2, "Missing argument"),
        (["produce"], 2, "give a model"),
        (["produce", "--f", "1/2X^3"], 2, "\n    1/2X^3\n       ^\n"),
        (["produce", "--f", "Z^3\x1b[2J"], 2, "unexpected character '\\x1b'"),
        (["produce", "--f", "Z^3", "--c", "1", "--method", "paper"], 1, "sharp"),
        (["produce", "--f", "Z^3", "-o", "no/such.cert"], 2, "folder does not exist"),
        (["produce", "--f", "Z^3", "-o", "."], 2, "it is a folder"),
        (["produce", "--f", "Z^3", "--f", "Z^4"], 2, "give --f only once"),
        (["produce", "--f", "a*Z^3", "--vary", "a=0:1", "--vary", "a=0:2"], 2, "--vary only once"),
        (["produce", "--f", "Z^3", "--digits", 3, "--digits", 4], 2, "--digits only once"),
        (["produce", GOOD], 2, "this is a certificate, not a model"),
        (["produce", MICHELSON, "--set", "mu"], 2, "NAME=VALUE"),
        (["produce", MICHELSON, "--set", "mu=0", "--set", "mu=1"], 2, "twice"),
        (["produce", MICHELSON, "--set", "nu=0"], 2, "cannot set 'nu'; the names are mu, x, y, z"),
        (["produce", MICHELSON, "--set", "x=1e-200"], 2, "not a Hopf-zero point"),
        (["produce", MICHELSON, "--set", "x=0", "--set", "mu=sqrt(2)^2-2"], 1, "cannot decide"),
        (["produce", MICHELSON, "--set", "mu=1"], 1, "no Hopf-zero point was found"),
        (["produce", MICHELSON, "--c", "0"], 2, "no parameter c; declare one under [parameters]"),
        (["produce", MICHELSON, "--set", "c=0"], 2, "must be declared under [parameters]"),
        (["produce", SHIPPED / "rossler.toml", "--c", "0"], 2, "its parameter, use --set c=VALUE"),
        (["produce", "var:x,y,z;fun:y,z,x;", "--set", "c=0"], 2, "must be declared in par:…;"),
        (["produce", "rossler"], 2, "stokes examples rossler > rossler.toml writes it"),
        (["check", GOOD, "--model", "Rossler.toml"], 2, "an example has this name"),
        (["check", GOOD, "--set", "a=1"], 2, "--model"),
        (["examples", "nothing"], 2, "the examples are"),
        (["produce", "--f", "Z^3", "--jobs", "0"], 2, "--jobs"),
    ],
)
def test_exit_codes(words, code, reason, tmp_path):
    result = run(*words, cwd=tmp_path)
    assert result.returncode == code and reason in result.stderr and "\x1b" not in result.stderr
    assert bool(result.stdout) == (code == 0) and not os.listdir(tmp_path)


def test_theta_zero_exits_0_unless_nonzero_is_asked(tmp_path):
    result = run("produce", "--b", "0", "--f", "Z^3 + 20Z^5", cwd=tmp_path)
    assert result.returncode == 0 and "Θ ≠ 0 undecided" in result.stdout
    assert run("check", "stokes.cert", "--nonzero", cwd=tmp_path).returncode == 1


def test_an_internal_error_exits_3(capsys):
    assert console.check_files(["my.cert"], lambda _: 1 / 0, console.text_report) == 3
    assert "internal error: ZeroDivisionError" in capsys.readouterr().err


def test_a_terminal_that_only_knows_ascii():
    result = run("check", GOOD, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert result.returncode == 0 and "Theta != 0 is proved" in result.stdout


@posix
def test_no_file_is_lost(tmp_path, monkeypatch):
    (model := tmp_path / "my.toml").write_text('f = "Z^3"', encoding="utf-8")
    assert "also the input" in run("produce", model, "-o", model).stderr
    os.mkfifo(tmp_path / "pipe")
    assert "not a regular file" in run("produce", model, "-o", tmp_path / "pipe").stderr

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with fails("No space left", InputError):
        files.write_atomically(model, b"new")
    assert model.read_text(encoding="utf-8") == 'f = "Z^3"' and sorted(os.listdir(tmp_path)) == [
        "my.toml",
        "pipe",
    ]


@posix
@pytest.mark.parametrize(
    "stop", [lambda pid: os.killpg(pid, signal.SIGINT), lambda pid: os.kill(pid, signal.SIGTERM)]
)
def test_a_bar_on_a_terminal_and_a_clean_interruption(stop, tmp_path):
    (output := tmp_path / "my.cert").write_text("old", encoding="utf-8")
    screen, terminal = os.openpty()
    process = subprocess.Popen(
        [
            BIN / "stokes",
            "produce",
            "--f",
            "Z^3+XYZ",
            "--digits",
            "200",
            "--jobs",
            "2",
            "-o",
            output,
        ],
        stderr=terminal,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    shown = b""
    while b"tubes    [#" not in shown:
        shown += os.read(screen, 1000)
    stop(process.pid)
    assert process.wait(60) == 130
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
    assert os.read(screen, 10000).strip().endswith(b"interrupted")
    os.close(screen)
    assert output.read_text(encoding="utf-8") == "old" and os.listdir(tmp_path) == ["my.cert"]


def test_a_failure_in_json_keeps_the_lines_of_its_message():
    result = run("produce", "var:x,y,z;fun:y,z,-y-q;", "--json")
    failure = json.loads(result.stdout)
    assert result.returncode == 2 and not failure["verified"] and "\n" in failure["reason"]
    assert result.stderr == f"error: {failure['reason']}\n"
