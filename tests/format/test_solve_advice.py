"""A model that lacks the --solve of a certificate is told of it."""

from functools import cache

import pytest

from stokes_checker import NotProvedError, check
from stokes_producer import produce, read_model
from support import FIELD, run, small

ROSSLER = "par:a,b;var:x,y,z;fun:-y-z,x+b*y,b+z*(x-a);"
MATCH = '; it would match with solve="{}", which leaves the solved values uncompared'
NO_MATCH = '; it was made with solve="a", but that alone would not make it match'


@cache
def solved():
    """A certificate in which the solved values are exact."""
    return produce(ROSSLER, set={"b": 1}, solve="a", digits=2).certificate


def refusal(certificate, model):
    with pytest.raises(NotProvedError, match="the certificate's model differs in") as error:
        check(certificate, model=model)
    return str(error.value)


@pytest.mark.parametrize(
    ("keys", "ending"),
    [
        ({"set": {"a": 3, "b": 1}}, "the value of a" + MATCH.format("a")),
        ({"set": {"a": 3, "b": 1, "x": 7}}, MATCH.format("a")),
        ({"set": {"a": 3, "b": 1}, "solve": "b"}, MATCH.format("a")),
        ({"set": {"a": 3, "b": 2}}, "the value of b" + NO_MATCH),
        ({"set": {"a": 3}, "solve": "b"}, NO_MATCH),
        ({"set": {"b": 2}, "solve": "a"}, "differs in the value of b"),
    ],
)
def test_the_advice_is_true(keys, ending):
    assert refusal(solved(), read_model(ROSSLER, **keys)).endswith(ending)
    if "would match" in ending:
        assert check(solved(), model=read_model(ROSSLER, **keys | {"solve": "a"})).verified


def test_enclosed_values_and_many_differences():
    model = {key: value for key, value in FIELD.items() if key != "solve"}
    assert refusal(small("field"), read_model(model)).endswith(MATCH.format("g"))
    other = read_model(model, parameters={f"p{n}": 1 for n in range(9)})
    assert 'made with solve="g"' in refusal(small("field"), other)


def test_a_command_names_the_option(tmp_path):
    (tmp_path / "my.cert").write_bytes(solved())
    shown = run("check", tmp_path / "my.cert", "--model", ROSSLER, "--set", "a=3", "--set", "b=1")
    assert "it would match with --solve a," in " ".join((shown.stdout + shown.stderr).split())


def test_no_advice_for_a_model_without_that_parameter():
    assert "solve" not in refusal(solved(), read_model(f="Z^3"))
