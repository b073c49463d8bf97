"""Certificates of the analytic method that are malformed, or past a limit."""

import subprocess
import sys

import pytest
from flint import fmpq
from test_reader import edited

from stokes_checker import InputError, check, limits
from stokes_checker.format.certificate import Polynomial
from stokes_checker.format.expressions.trees import tree
from stokes_producer.encoding import encode
from support import fails, hint, records, replaced

ONE = [b"\1", b"\1"]


@pytest.mark.parametrize(
    ("tokens", "reason"),
    [
        ([], "expected 1 to 20000 entries"),
        (["x", "y"], "must be one tree"),
        (["x", ["+", 2]], "2 is outside the limits, 1 to 1"),
        (["x", ["+", 1]], "no operator '+' with 1 branches"),
        (["x", "y", ["-", 2]], "no operator '-' with 2 branches"),
        (["x", ["abs", 1]], "no operator 'abs'"),
        (["x", *[["-", 1]] * 100], "the depth of an expression"),
        ([[b"\1" * 600, b"\1"]], "a fraction's size in bits"),
        *[
            ([name], "cannot be a name")
            for name in ("", "Θ", "π", "1x", "x y", "x\n", "х", "ο", "x" * 33)
        ],
    ],
)
def test_malformed_trees(tokens, reason):
    with fails(reason, InputError):
        tree(tokens)


@pytest.mark.parametrize(
    ("kind", "path", "value", "reason"),
    [
        ("field", ["name"], "x" * 201, "the length of the name"),
        ("field", ["along"], None, "along: a vector field needs a variable"),
        ("field", ["along"], "g", "along must be one of the variables"),
        ("field", ["solve"], ["x"], "solve must name parameters"),
        ("field", ["slow"], ["x"], "three variables, each with a coordinate"),
        ("field", ["point"], lambda p: dict(reversed(p.items())), "each with a coordinate"),
        ("field", ["parameters", "x"], fmpq(1), "a name is defined twice"),
        ("field", ["parameters", "k"], "i", "k uses i, which has no value"),
        ("field", ["parameters", "k"], "k", "k uses k"),
        ("field", ["parameters", "k"], "x", "k uses x"),
        ("field", ["point", "z"], "y", "z uses y"),
        ("field", ["let", "u"], "w", "u uses w"),
        ("field", ["let"], {"u": "pi", "pi": fmpq(3)}, "u uses pi"),
        ("field", ["let"], dict.fromkeys("uv", ("+", *"x" * 11000)), "the number of nodes"),
        ("inner", ["parameters", "s"], fmpq(1), "an inner equation's i, s and w"),
        ("inner", ["parameters", "a"], "w", "a uses w"),
        ("inner", ["equations", "y"], "s", "y uses s"),
        ("inner", ["parameters", "a"], None, "has no point"),
        ("inner", ["slow"], ["v", "v"], "each at most once"),
        ("inner", ["slow"], ["y", "v"], "needs a fast unknown"),
        ("inner", ["equations"], lambda e: e | {"a": "a", "b": "b"}, "one or two fast unknowns"),
        ("inner", ["slow"], ["y"], "list a fast one first"),
        ("inner", ["equations"], {f"v{n}": "w" for n in range(17)}, "the number of unknowns"),
    ],
)
def test_systems_that_the_lemmas_or_the_report_cannot_take(kind, path, value, reason):
    with fails(reason, InputError):
        check(encode(replaced(records(kind), ["model", *path], value)))


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["version"], 1, "unknown method 'analytic' in format version 1"),
        (["version"], 3, "unknown method 'analytic' in format version 3"),
        (["model", "equations"], lambda rows: rows + rows, "a name is repeated"),
        (["proof", "M"], 2, "M: 2 is outside the limits"),
        (["proof", "rough"], 15, "rough: 15 is outside the limits"),
        (["proof", "box"], [], "box: expected 2 entries"),
        (["proof", "box", 0, "radius"], [b"", 0], "expected a positive number"),
        (["proof", "scales", 0], [b"", 0], "expected a positive number"),
        (["proof", "R"], [b"\xff", b"\1"], "expected a positive number"),
        (["proof", "eta"], lambda eta: eta[:1], "eta: expected 2 entries"),
    ],
)
def test_malformed_fields(path, value, reason):
    with fails(reason, InputError):
        check(edited(path, value, "field"))


def with_proof(**changes):
    return replaced(records("inner"), ["proof"], lambda proof: proof._replace(**changes))


def greedy():
    """Small files that ask for much, each with the limit that it is past."""
    zeros = [Polynomial(0, [b""] * limits.TERMS, [b""] * limits.TERMS)] * 2
    near = records("inner").proof.near._replace(tail=zeros, precision=limits.PRECISION)
    step = records("inner").proof.plus.steps[0]._replace(centre=[hint(0)] * 2)
    tube = records("inner").proof.plus._replace(steps=[step] * 100)
    sines = ("+", *(("sin", ("+", "y", fmpq(n))) for n in range(500)))
    return {
        "operations × terms × precision": with_proof(near=near),
        "the work": with_proof(M=1000, formal_precision=limits.PRECISION),
        "the work, for": with_proof(rough=1024, plus=tube),
        "the work, for a": replaced(
            with_proof(M=300, formal_precision=64), ["model", "let", "u"], sines
        ),
    }


@pytest.mark.parametrize(
    "reason", ["operations × terms × precision", "the work", "the work, for", "the work, for a"]
)
def test_a_small_file_cannot_demand_huge_work(reason):
    with fails(reason, InputError):
        check(encode(greedy()[reason]))


def wild():
    """Files within the limits whose numbers are extreme."""
    tower, squares = "y", {"u0": fmpq(3, 7)}
    for _ in range(90):
        tower = ("exp", tower)
    squares |= {f"u{n + 1}": ("^", f"u{n}", fmpq(1000)) for n in range(300)}
    huge = Polynomial(limits.EXPONENT, [b"\x7f" * 2000] * 9, [b""] * 9)
    yield replaced(records("inner"), ["model", "let", "u"], tower)
    yield replaced(records("inner"), ["model", "parameters"], squares)
    yield with_proof(eta=[huge] * 2)
    yield with_proof(rho=fmpq(1, 2**500))
    yield with_proof(rho=fmpq(2**500), R=fmpq(2**500))
    yield replaced(records("inner"), ["proof", "far", "tail"], [huge] * 2)
    yield replaced(records("field"), ["proof", "plus", "steps", 0, "centre"], [huge] * 2)


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_every_such_file_gets_a_verdict_under_a_cap_on_memory_and_time(tmp_path):
    paths = []
    for n, certificate in enumerate([*greedy().values(), *wild()]):
        paths.append(tmp_path / f"{n}.cert")
        paths[-1].write_bytes(encode(certificate))
    capped = 'ulimit -v 700000 -t 20; exec "$0" -m stokes_checker --jobs 1 --json "$@"'
    result = subprocess.run(["bash", "-c", capped, sys.executable, *paths], capture_output=True)
    assert result.returncode == 2 and len(result.stdout.splitlines()) == len(paths)
    assert b"internal error" not in result.stderr
