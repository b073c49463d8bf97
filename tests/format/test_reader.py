"""Files that are not readable certificates, and the limits."""

import tracemalloc

import msgpack
import pytest
from flint import fmpq

from stokes_checker import InputError, check, limits
from stokes_checker.format.certificate import Polynomial
from stokes_checker.format.normal_form.model import Parameter
from stokes_checker.proofs.methods import read
from stokes_producer import read_model
from stokes_producer.encoding import encode
from support import CONTOUR, fails, hint, posix, records, replaced, small

STEP = ["proof", "plus", "steps", 0]
ONE = fmpq(1)


def edited(path, value, method="sharp"):
    parent = document = msgpack.unpackb(small(method))
    for key in path[:-1]:
        parent = parent[key]
    if value is KeyError:
        del parent[path[-1]]
    else:
        parent[path[-1]] = value(parent[path[-1]]) if callable(value) else value
    return msgpack.packb(document)


@pytest.mark.parametrize("method", ["paper", "sharp", "family", "field", "inner", *CONTOUR])
def test_what_is_read_is_what_was_written(method):
    assert encode(read(small(method))) == small(method)


def test_every_truncation():
    data = small("sharp")
    for length in [*range(200), *range(200, len(data), 97), len(data) - 1]:
        with fails("empty or truncated", InputError):
            check(data[:length])


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda data: data + b"\0", "trailing bytes"),
        (lambda data: b"\x86" + data[1:] + msgpack.packb("version") + b"\1", "duplicate key"),
        (lambda data: b"\xc1", "not msgpack"),
        (lambda data: b"\xc7\0\1", "extension"),
        (lambda data: b"\x90", "not a stokes-cert certificate"),
        (lambda data: b"\x81\x01\x01", "expected str"),
        (lambda data: b"\x91" * 2000 + b"\0", "nesting"),
        (lambda data: b"\xdd\xff\xff\xff\xff", "number of values"),
    ],
)
def test_damaged_files(damage, reason):
    with fails(reason, InputError):
        check(damage(small("sharp")))


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["version"], 5, "format version 5 is newer than this checker: upgrade it"),
        (["version"], 4, "unknown method 'sharp' in format version 4"),
        (["version"], 3, "unknown method 'sharp' in format version 3"),
        (["version"], 2, "unknown method 'sharp' in format version 2"),
        (["version"], True, "version: expected int, found bool"),
        (["format"], "other", "not a stokes-cert certificate"),
        (["method"], "best", "unknown method 'best'"),
        (["theta"], 1, "unknown field 'theta'"),
        ([*STEP, "extra"], 1, "proof: plus: steps: unknown field 'extra'"),
        (["proof", "far"], KeyError, "missing field 'far'"),
        (["proof", "plus", "steps"], [], "expected 1 to 1000 entries, found 0"),
        (["proof", "plus", "steps"], lambda steps: steps[:1] * 1001, "found 1001"),
        ([*STEP, "radius"], lambda radii: radii[:1], "expected 2 entries, found 1"),
        ([*STEP, "length"], [b"\xff", 0], "length: expected a positive number"),
        ([*STEP, "length"], [b"\1", 2**40], "outside the limits"),
        ([*STEP, "length"], 1.5, "expected list, found float"),
        ([*STEP, "length"], [b"\1" * 3000, 0], "an integer's size in bits"),
        ([*STEP, "centre", 0, "re"], lambda re: re[1:], "differ in length"),
        ([*STEP, "centre", 0, "re"], lambda re: [1, *re[1:]], "each as a byte string"),
        ([*STEP, "centre", 0, "re"], [b""] * 40000, "the number of terms"),
        (["proof", "precision"], 10**6, "outside the limits"),
        (["proof", "rho"], [b"\1", b""], "denominator must be positive"),
        (["proof", "rho"], [b"\1" * 100, b"\1"], "a fraction's size in bits"),
        (["model", "f"], lambda f: f + f, "a term is repeated"),
        (["model", "f", 0, "coefficient"], [b"", b"\1"], "coefficient 0"),
        (["model", "name"], "x" * 201, "the length of the name"),
    ],
)
def test_malformed_fields(path, value, reason):
    with fails(reason, InputError):
        check(edited(path, value))


@pytest.mark.parametrize(
    ("method", "key", "value", "reason"),
    [
        ("sharp", "alpha", -ONE, "must be positive"),
        ("sharp", "d", 0 * ONE, "must be positive"),
        ("sharp", "b", {(0, 0, 1, 0): ONE}, "b must not depend"),
        ("sharp", "b", {(1, 0, 0, 0): ONE}, "b must not depend"),
        ("sharp", "b", {(0, 1, 0, 0): ONE}, "b must not depend"),
        ("sharp", "g", {(0, 20, 20, 0): ONE}, "the degree of g"),
        ("sharp", "g", {(1, 0, 1, 0): ONE}, "degree below 3"),
        ("sharp", "g", {(20, 0, 20, 0): ONE}, "the degree of g"),
        ("sharp", "g", {(0, 0, 3, 1): ONE}, "no range"),
        ("family", "h", {(0, 0, 3, 1): ONE}, "Z^3 term of h"),
        ("family", "f", {(0, 0, 3, 0): ONE}, "does not appear"),
        ("family", "vary", Parameter("a", ONE, ONE), "LO < HI"),
        ("family", "vary", Parameter("b", 0 * ONE, ONE), "both given a value and varied"),
        *[
            ("family", "vary", Parameter(name, 0 * ONE, ONE), "cannot be named")
            for name in ("d", "c", "alpha", "Z", "XY", "e5", "a b", "a\n", "")
        ],
    ],
)
def test_models_that_the_lemmas_or_the_report_cannot_take(method, key, value, reason):
    with fails(reason, InputError):
        check(encode(replaced(records(method), ["model", key], value)))


def test_a_point_proof_says_nothing_about_a_family():
    with fails("exactly when the method is family", InputError):
        check(encode(records("sharp")._replace(model=records("family").model)))


def test_too_many_monomials():
    terms = {(i, j, 3, n): ONE for i in range(11) for j in range(11) for n in range(1, 25)}
    model = records("family").model._replace(f=terms, g=terms, h=terms)
    with pytest.MonkeyPatch.context() as patch, fails("the number of terms", InputError):
        patch.setattr(limits, "MONOMIALS", 8000)
        check(encode(records("family")._replace(model=model)))


def test_a_small_file_cannot_demand_huge_work():
    zeros = [Polynomial(0, [b""] * 3000, [b""] * 3000)] * 2
    certificate = replaced(records("sharp"), ["proof", "far", "chi"], zeros)
    with fails("terms × precision", InputError):
        check(encode(replaced(certificate, ["proof", "precision"], limits.PRECISION)))
    wide = read_model(f="+".join(f"X^{i}*Z^{k}" for i in range(12, 20) for k in range(5)))
    step = records("sharp").proof.plus.steps[0]._replace(centre=[hint(0)] * 2)
    certificate = replaced(records("sharp"), ["proof", "plus", "steps"], [step] * 100)
    with fails("the work", InputError):
        check(encode(certificate._replace(model=wide)))


@pytest.mark.parametrize(
    "data",
    [(b"\xdc\x80\x00" + b"\xe0" * 32767) * 12, msgpack.packb(["😀" + "x" * 800] * 2000)],
    ids=["nested lists", "wide strings"],
)
def test_values_are_counted_before_they_fill_memory(data, monkeypatch):
    monkeypatch.setattr(limits, "ITEMS", 50_000)
    tracemalloc.start()
    with fails("the number of values", InputError):
        check(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 60 * 50_000


def test_a_missing_file(tmp_path):
    with fails("cannot read the file", InputError):
        check(tmp_path / "missing.cert")


@posix
def test_a_file_past_the_size_limit(tmp_path):
    with open(path := tmp_path / "huge.cert", "wb") as file:
        file.truncate(10**10)
    with fails("larger than the limit", InputError):
        check(path)


def test_reading_alone_refuses_what_is_past_the_limit_on_work():
    zeros = [Polynomial(0, [b""] * 30000, [b""] * 30000)] * 2
    certificate = replaced(records("sharp"), ["proof", "far", "chi"], zeros)
    with fails("terms × precision", InputError):
        read(encode(replaced(certificate, ["proof", "precision"], limits.PRECISION)))
