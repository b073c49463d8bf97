"""The vector field in X, Y, Z that a normal form stands for."""

from flint import fmpq

from ...arithmetic.expressions.trees import Tree, total
from ..systems.system import System
from .trees import KEYS, term


def as_field(name: str, keys: dict[str, Tree]) -> System:
    """The normal form with these values of its keys, at δ = 0, as a vector field."""
    alpha, b, c, d, f, g, h = (keys[key] for key in KEYS)
    X2, Y2, Z2 = (("^", x, fmpq(2)) for x in "XYZ")

    def minus(summands: list[Tree]) -> list[Tree]:
        return [x[1] if isinstance(x, tuple) and x[0] == "-" else ("-", x) for x in summands]

    equations = {
        "X": total(*minus(term(d, "X", "Z")), *term(alpha, "Y"), *term(c, "Y", "Z"), f),
        "Y": total(*minus(term(alpha, "X") + term(c, "X", "Z") + term(d, "Y", "Z")), g),
        "Z": total(*term(b, ("+", X2, Y2)), Z2, h),
    }
    return System(
        name=name,
        parameters={},
        let={},
        equations=equations,
        slow=[],
        point=dict.fromkeys("XYZ", fmpq(0)),
        along=None,
        solve=[],
        guesses={},
    )
