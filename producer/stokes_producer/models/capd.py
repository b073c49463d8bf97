"""CAPD's map string, such as par:a,b;var:x,y,z;fun:…;"""

import re
from itertools import accumulate, pairwise

from flint import fmpq

from stokes_checker import InputError, limits

from .cpp import FIRST_SECTION, holds_map_string, map_string_in
from .expression import MAX_LENGTH, Parser
from .language import BUILTINS, Language, Macro, Node
from .modelfile import require_unicode
from .system import Draft, refuse_variables

SECTIONS = ("par", "var", "time", "fun")
SQUARE = Macro(1, lambda position, x: Node("^", position, (x, Node(fmpq(2), position))))


def is_map_string(text: str) -> bool:
    """Whether a text starts as a map string does, or is C++ source with one."""
    return holds_map_string(text) or bool(re.match(rf"""[\s"']*{FIRST_SECTION}""", text))


def read_map_string(text: str) -> Draft:
    """The draft for a map string, which may stand in quotes or in C++ source."""
    limits.bound("the length of the map string", len(text), MAX_LENGTH)
    if holds_map_string(text):
        text = map_string_in(text)
    require_unicode(text)
    sections: dict[str, str] = {}
    for part in filter(str.strip, re.sub(r"\"|\\\n", "", text.strip().strip("'")).split(";")):
        key, colon, content = part.partition(":")
        if not colon or key.strip() not in SECTIONS or key.strip() in sections:
            raise InputError(
                f"a map string has par, var and fun once each, not {part.strip()[:30]!r}"
            )
        sections[key.strip()] = content
    if "var" not in sections or "fun" not in sections:
        raise InputError("a map string needs var:…; and fun:…;")
    parameters, variables, time = (
        sections.get(key, "").replace(",", " ").split() for key in SECTIONS[:3]
    )
    fun = sections["fun"]
    depths = accumulate({"(": 1, ")": -1}.get(c, 0) for c in fun)
    commas = [n for n, depth in enumerate(depths) if fun[n] == "," and not depth]
    texts = [fun[start + 1 : end] for start, end in pairwise([-1, *commas, len(fun)])]
    if len(texts) != len(variables):
        raise InputError(
            f"the map string has {len(variables)} variables but {len(texts)} functions"
        )
    if len({*parameters, *variables, *time}) != len(parameters + variables + time):
        raise InputError("a name is defined twice in the map string")
    if len(variables) > limits.UNKNOWNS:
        refuse_variables(variables)
    advice = dict.fromkeys(time, "the equations must not depend on time")
    advice |= dict.fromkeys(("asin", "acos"), "this function is not supported")
    spellings = {x: x for x in parameters + variables}
    language = Language(spellings, BUILTINS | {"sqr": SQUARE}, advice, program=True)
    equations = {
        x: Parser(x[:40], text, language).parse().tree()
        for x, text in zip(variables, texts, strict=True)
    }
    return Draft(equations, dict.fromkeys(parameters), declared="in par:…;")
