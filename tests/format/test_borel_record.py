"""What the reader of a `borel` certificate refuses, and the limits on its work."""

import subprocess
import sys

import msgpack
import pytest
from flint import arb, fmpq

from stokes_checker import InputError, check, limits
from stokes_checker.format.certificate import Certificate, Interval, Polynomial
from stokes_checker.format.scalar.equation import Logarithm
from stokes_checker.proofs.borel.record import Size, Tail, bound_work, nonlinear_atoms
from stokes_checker.proofs.methods import read
from stokes_producer.encoding import encode
from stokes_producer.models.scalar.reading import equation_of
from support import BOREL, fails, hint, records, replaced, small

ONE = fmpq(1)


def changed(kind="borel-map", **paths):
    certificate = records(kind)
    for path, value in paths.items():
        certificate = replaced(certificate, path.split("__"), value)
    return encode(certificate)


@pytest.mark.parametrize("kind", BOREL)
def test_it_is_version_4_and_reads_back(kind):
    document = msgpack.unpackb(small(kind))
    assert document["version"] == 4 and encode(read(small(kind))) == small(kind)
    with fails("unknown method 'borel' in format version 3", InputError):
        read(msgpack.packb(document | {"version": 3}))


@pytest.mark.parametrize(
    ("paths", "reason"),
    [
        ({"model__name": "x" * 201}, "the length of the name"),
        ({"model__left": "u_s"}, "must be spelled u'"),
        ({"model__left": "u(s+2/4)"}, "must be spelled u(s+1/2)"),
        ({"model__left": "u(s-0)"}, "must be spelled u"),
        ({"model__left": ("+", "u'", "t")}, "must be spelled u_s"),
        ({"model__left": "u(s+1/0)"}, "cannot be a name"),
        ({"model__left": "u(s+١)"}, "cannot be a name"),
        ({"model__left": "u" + "'" * 13}, "the order of a derivative"),
        ({"model__left": "s"}, "uses s, which has no value"),
        ({"model__right": "u_"}, "uses u_, which has no value"),
        ({"model__left": ("+", *(f"u(s+{h})" for h in range(1, 66)))}, "the number of atoms"),
        ({"model__let": dict.fromkeys("ab", ("+", *[ONE] * 10**4))}, "the number of nodes"),
        ({"model__let": {"a": "b", "b": "u"}}, "uses b"),
        ({"model__parameters": {"a": "w"}}, "uses w"),
        ({"model__parameters": {"u": ONE}}, "defined twice"),
        ({"model__parameters": {"pi": ONE}}, "defined twice"),
        ({"model__let": {"u_t": "w"}}, "is a derivative of u"),
        ({"model__unknown": "v_s", "model__left": "v_s", "model__right": "w"}, "of a derivative"),
        ({"model__unknown": "sin", "model__left": "sin", "model__right": "w"}, "or a function"),
        ({"model__harmonic": 0}, "only where the equation has an angle"),
        ({"model__start__terms": ("sin", "t")}, "the start uses t"),
        ({"model__start__completion": "u"}, "the start uses u"),
        ({"model__start__order": fmpq(1)}, "at least 2"),
        ({"model__start__order": fmpq(5, 2)}, "a multiple of ϰ"),
        ({"model__start__order": fmpq(513)}, "the order of the start"),
        ({"model__start__root": 25}, "outside the limits"),
        ({"model__start__logarithm": Logarithm(ONE, "w", ONE)}, "the logarithm uses w"),
        ({"model__start__logarithm": Logarithm(ONE, ONE, fmpq(1, 2))}, "in the logarithm must"),
        ({"model__start__logarithm": Logarithm(ONE, ONE, fmpq(-2))}, "a positive number"),
        ({"proof__alpha": "w"}, "α uses w"),
        ({"proof__alpha": Interval(arb(6), arb(0))}, "a positive number"),
        ({"proof__M": 5}, "outside the limits"),
        ({"proof__M": 513}, "outside the limits"),
        ({"proof__solution": [Tail(0, hint(1))] * 2}, "a harmonic is repeated"),
        ({"proof__residual__harmonics": 1}, "outside the limits"),
        ({"proof__jacobian__terms": 0}, "outside the limits"),
        ({"proof__residual": Size(16384, 32768, 0)}, "operations × orders"),
        ({"proof__nonlinear": Size(4096, 16384, 0)}, "the work, for a file this small"),
        ({"kind": "borel-angle", "proof__residual": Size(1024, 1024, 512)}, "× harmonics ×"),
        ({"kind": "borel-angle", "model__harmonic": 513}, "outside the limits"),
    ],
)
def test_what_is_refused(paths, reason):
    with fails(reason, InputError):
        read(changed(**paths))


def test_the_work_is_what_the_format_says():
    model, proof = records("borel-angle")
    sizes = {"residual": Size(100, 50, 2), "jacobian": Size(60, 9, 9), "nonlinear": Size(53, 1, 0)}
    proof = proof._replace(M=7, solution=[Tail(-5, hint(1, 2, 3))], adjoint=[], **sizes)
    model = model._replace(let={}, left=("+", "y_ss", ("*", "y", "y(s+1)")), right="t")
    operations = 16 + 2 + 2 + 4 * (3 + 1 + 1) + 32
    bits = 66 * 11 * 356 + 3 * 26 * 19 * 316 + 26 * 11 * 309
    assert bound_work(model, proof, 0) == operations * bits


def test_which_atoms_count_as_nonlinear():
    keys = {
        "equation": "-(u' + 2*(u'' + u'''/3)) + D = u(s+1)*w + 2/u(s+2)",
        "let": {"D": "u(s+3)"},
    }
    assert nonlinear_atoms(equation_of(keys, {})) == {"u(s+1)", "u(s+2)", "u(s+3)"}


def test_jets_that_ask_for_too_much_are_refused():
    with fails("the limit for a file this small", InputError):
        check(changed(proof__M=500, proof__residual__precision=8000))


def wild():
    """Files within the limits that ask for nearly the most, or whose numbers are extreme."""
    tower, roots = "u", ("+", *(("sqrt", fmpq(p)) for p in (2, 3, 5, 7, 11, 13, 17, 19)))
    for _ in range(90):
        tower = ("sin", tower)
    huge = Polynomial(limits.EXPONENT, [b"\x7f" * 2000] * 9, [b""] * 9)
    yield changed(proof__residual=Size(8000, 3000, 0))
    yield changed("borel-kink", model__let={"a": tower})
    yield changed(model__parameters={"a": ("/", ONE, roots), "b": ("^", roots, fmpq(1000))})
    yield changed(model__parameters={"a": ("^", ("^", fmpq(2**4000 + 1), fmpq(63, 64)), fmpq(999))})
    yield changed(model__let={"a": ("+", *[("^", "w", fmpq(1000))] * 300)})
    yield changed(proof__alpha=("*", fmpq(2**4000), "pi"))
    yield changed("borel-kink", proof__alpha=Interval(arb(2) ** 60000, arb(1)))
    for kind in BOREL:
        for key in "rho", "R":
            yield from (changed(kind, **{f"proof__{key}": fmpq(2) ** n}) for n in (-500, 500))
        for key in "solution", "adjoint":
            yield changed(kind, **{f"proof__{key}": [Tail(int(kind == "borel-angle"), huge)]})


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_every_such_file_gets_a_verdict_under_a_cap_on_memory_and_time(tmp_path):
    paths = []
    for n, data in enumerate(wild()):
        assert isinstance(read(data), Certificate)
        paths.append(tmp_path / f"{n}.cert")
        paths[-1].write_bytes(data)
    capped = 'ulimit -v 700000 -t 30; exec "$0" -m stokes_checker --jobs 1 --json "$@"'
    result = subprocess.run(["bash", "-c", capped, sys.executable, *paths], capture_output=True)
    assert result.returncode in (1, 2) and len(result.stdout.splitlines()) == len(paths)
    assert b"internal error" not in result.stderr
