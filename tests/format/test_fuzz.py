"""Seeded noise for the decoder and the parsers: a refusal or a right answer, and nothing else."""

import random
from contextlib import suppress

import pytest
from flint import fmpq
from test_altered import METHODS, is_refused
from test_input import FILE

from stokes_checker import InputError
from stokes_checker.report.data import model_data
from stokes_producer import read_model
from support import FUZZ, small

PIECES = [*"XYZxa0123456789+-*/^(){}[]., e³²⁻−μ\\", "mu", "**", r"\frac", "Z^3", "XYZ", "\0", "٣"]


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 8])):
        start = rng.randrange(min(len(data), rng.choice([500, len(data)])) or 1)
        size = rng.choice([1, 1, 4, 50])
        data[start : start + rng.choice([0, size, size])] = rng.randbytes(
            rng.choice([0, size, size])
        )
    return bytes(data)


@pytest.mark.parametrize("method", METHODS)
def test_damaged_certificates(method):
    rng = random.Random(method)
    refused = [is_refused(method, damaged(small(method), rng)) for _ in range(150 * FUZZ)]
    assert sum(refused) > len(refused) / 2


def test_random_text_is_refused_or_reads_back():
    rng, accepted = random.Random(0), 0
    for _ in range(5000 * FUZZ):
        text = "a*Z^4+" + "".join(rng.choices(PIECES, k=rng.randint(0, 7))) + "Z^3"
        with suppress(InputError):
            model = read_model(f=text, vary="a=0:1", note=len)
            accepted += 1
            assert read_model(model_data(model)) == model
    assert accepted > 500 * FUZZ


def expression(rng, point, depth):
    """Random text, and its value at the point."""
    if depth == 0:
        n = rng.randint(1, 30)
        return rng.choice([*point.items(), (str(n), fmpq(n)), (f"{n}e-1", fmpq(n, 10))])
    (a, x), (b, y) = expression(rng, point, depth - 1), expression(rng, point, rng.randrange(depth))
    return rng.choice(
        [
            (f"{a} + {b}", x + y),
            (f"{a} − ({b})", x - y),
            (f"({a})({b})", x * y),
            (f"-({a})^2/7", -x * x / 7),
            (rf"\frac{{{a}}}{{3}}*({b})", x * y / 3),
        ]
    )


def test_random_expressions_keep_their_value():
    rng, point = random.Random(0), {"X": fmpq(3, 7), "Y": fmpq(-5, 11), "Z": fmpq(2, 13)}
    X, Y, Z = point.values()
    for _ in range(500 * FUZZ):
        text, value = expression(rng, point, 4)
        terms = read_model(f=f"Z^3*({text})").f
        assert sum(x * X**i * Y**j * Z**k for (i, j, k, _), x in terms.items()) == value * Z**3


def test_damaged_model_files(tmp_path):
    rng, path, refused = random.Random(0), tmp_path / "model.toml", 0
    for _ in range(500 * FUZZ):
        path.write_bytes(damaged(FILE.encode(rng.choice(["utf-8", "utf-16"])), rng))
        try:
            read_model(path, note=len)
        except InputError:
            refused += 1
    assert 0 < refused < 500 * FUZZ
