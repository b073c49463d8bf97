"""Seeded noise for the decoder and the parsers: a refusal or a right answer, and nothing else."""

import random
import re
from contextlib import suppress

import pytest
from flint import fmpq
from test_altered import METHODS, is_refused
from test_input import FILE
from test_programs import TEXTS

from stokes_checker import InputError, StokesError
from stokes_checker.arithmetic.expressions.evaluation import Scope
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.format.expressions.trees import tree
from stokes_checker.report.data import model_data
from stokes_checker.report.formulas import formula
from stokes_producer import read_model
from stokes_producer.models.expression import Parser
from stokes_producer.models.language import Language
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


@pytest.mark.parametrize("suffix", TEXTS)
def test_damaged_systems_are_refused_or_read_back(suffix, tmp_path):
    rng, path, accepted = random.Random(suffix), tmp_path / f"model{suffix}", 0
    words = re.findall(r"\w+|\s|.", TEXTS[suffix])
    for _ in range(400 * FUZZ):
        changed = list(words)
        for _ in range(rng.choice([1, 1, 2, 5])):
            start = rng.randrange(len(changed))
            changed[start : start + rng.randrange(3)] = rng.choices(
                words + PIECES, k=rng.randrange(3)
            )
        data = "".join(changed).encode()
        path.write_bytes(data if rng.random() < 0.8 else damaged(data, rng))
        with suppress(InputError):
            model = read_model(path, set={"a": 2, "b": 1}, note=None)
            accepted += 1
            again = read_model(model_data(model))
            assert (again.equations, again.let) == (model.equations, model.let)
    assert 20 * FUZZ < accepted < 380 * FUZZ


def test_random_tokens_are_refused_or_are_a_tree_that_prints_as_itself():
    rng, accepted = random.Random(0), 0
    leaves = ["x", "y", [b"\3", b"\1"], [b"\xfe", b"\7"], [b"\x32", b"\x64"], [b"", b"\1"]]
    operators = [[name, 2] for name in "+*/^"] + [["+", 3], ["*", 3], ["-", 1], ["exp", 1]]
    noise = [
        None,
        1,
        "",
        "Θ",
        [],
        ["-", 2],
        ["+", 1],
        ["+", 0],
        ["abs", 1],
        [1, 2],
        [b"", b""],
        ["+", "2"],
    ]
    point = {"x": Number(fmpq(3, 7)), "y": Number(fmpq(5, 11))}
    for _ in range(5000 * FUZZ):
        count = rng.randint(1, 4)
        tokens = rng.choices(leaves, k=count) + rng.choices(operators, k=rng.randint(0, count))
        tokens[2:] = rng.sample(tokens[2:], len(tokens[2:]))
        if rng.random() < 0.2:
            tokens.insert(rng.randrange(len(tokens)), rng.choice(noise))
        with suppress(StokesError):
            root = tree(tokens)
            expected = Scope(point)(root).ball()
            accepted += 1
            again = Parser("tree", formula(root), Language({"x": "x", "y": "y"})).parse().tree()
            assert Scope(point)(again).ball().overlaps(expected)
    assert accepted > 500 * FUZZ
