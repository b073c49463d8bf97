"""Messages name keywords in Python, and options in a command."""

import ast
import inspect
import re

import pytest

from stokes_checker import InputError, check
from stokes_checker.keywords import with_keywords
from stokes_producer import find_points, produce, read_model
from stokes_producer.methods.table import OPTIONS
from stokes_producer.models.modelfile import FILE_KEYS
from stokes_producer.output.reach import Reach
from support import ROOT, SHIPPED, fails, run

KEYWORDS = {*FILE_KEYS, "set", *inspect.signature(produce).parameters}
KEYWORDS |= set(inspect.signature(check).parameters)
SINE = {"equations": {"x": "y", "y": "z", "z": "g - y - sin(x)"}, "parameters": {"g": 1}}


def messages():
    """Each text with an option in it, outside the commands, their terminal and the docstrings."""
    for path in [*(ROOT / "checker").rglob("*.py"), *(ROOT / "producer").rglob("*.py")]:
        if path.parent.name == "cli" or path.name in ("__main__.py", "refusal.py", "messages.py"):
            continue
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = [node.value for node in nodes if isinstance(node, ast.Expr)]
        for node in nodes:
            text = node.value if isinstance(node, ast.Constant) else None
            if isinstance(text, str) and re.search("--[a-z]", text) and node not in docstrings:
                yield text


def test_every_option_in_the_sources_becomes_a_keyword_that_exists():
    found = list(messages())
    assert len(found) > 30
    for text in found:
        assert set(re.findall("--([a-z]+)", text)) <= KEYWORDS, text
        assert not re.search("--[a-z]", with_keywords(text)), text
        assert set(re.findall(r'method="(\w*)"', with_keywords(text))) <= set(OPTIONS), text


@pytest.mark.parametrize(
    ("message", "in_python"),
    [
        ("another: --set g=1/2 --set x=-1e-07", 'another: set={"g": "1/2", "x": "-1e-07"}'),
        ("give --set a=VALUE, or --set NAME=VALUE", 'give set={"a": VALUE}, or set={NAME: VALUE}'),
        ("made with --solve a,b, but", 'made with solve="a,b", but'),
        ("omit --method and --rho", "omit method= and rho="),
        ("--method contour is faster", 'method="contour" is faster'),
        ('as in --equation "u = w"', 'as in equation="u = w"'),
        ("my--set.toml: '--at'\n    x --at\n      ^", "my--set.toml: '--at'\n    x --at\n      ^"),
    ],
)
def test_the_wording(message, in_python):
    assert with_keywords(message) == in_python


def test_each_public_function_names_keywords():
    program = "par:a;var:x,y,z;fun:y,z,a*x;"
    for function in read_model, produce, find_points:
        with fails('has no value: give set={"a": VALUE}', InputError):
            function(program)
    with fails("at= needs the certificate of a family", InputError):
        check(SHIPPED / "euler.cert", at=1)
    assert str(Reach("analytic", 30, 60, None, 2)).endswith('2 s with method="contour"')
    assert "give --set a=VALUE" in run("produce", program).stderr
    assert "--at needs the certificate" in run("check", SHIPPED / "euler.cert", "--at", 1).stderr


def test_a_note_can_be_pasted_into_python():
    notes = []
    keys = SINE | {"solve": "g", "method": "contour", "digits": 2}
    produce(**keys, note=notes.append)
    settings = ast.literal_eval(notes[0].partition("set=")[2])
    assert abs(produce(**keys, set=settings, note=None).point["x"] - float(settings["x"])) < 1e-4


def test_the_help_lists_every_key():
    assert {*FILE_KEYS, "set"} <= set(re.findall(r"\w+", produce.__doc__))


def test_the_checker_s_own_command_names_options():
    result = run(SHIPPED / "euler.cert", "--at", 1, program="stokes-check")
    assert "--at needs the certificate" in result.stderr
