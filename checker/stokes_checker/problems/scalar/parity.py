"""Whether F is odd under (u, t) → (−u, t + π), by rules on its tree."""

from ...arithmetic.algebra import Algebra, Value
from ...arithmetic.series.expansions import Expansion
from ...format.scalar.equation import ScalarEquation
from .evaluation import value_of_F

EVEN, ODD, NEITHER = 1, -1, 0
ODD_FUNCTIONS = ("sin", "tan", "sinh", "tanh", "atan")
EVEN_FUNCTIONS = ("cos", "cosh")


class Parity(Algebra):
    """An expression that the symmetry multiplies by `sign`. Of the sign 0 nothing is claimed."""

    rank = 2

    def __init__(self, sign: int) -> None:
        self.sign = sign

    @classmethod
    def of(cls, f: Expansion) -> "Parity":
        """t → t + π multiplies the harmonic n by (−1)ⁿ."""
        signs = {ODD if n % 2 else EVEN for _, n in f.terms}
        return cls(signs.pop() if len(signs) == 1 else NEITHER)

    def plus(self, other: Value) -> "Parity":
        return Parity(self.sign if self.sign == sign_of(other) else NEITHER)

    def times(self, other: Value) -> "Parity":
        return Parity(self.sign * sign_of(other))

    def inverse(self) -> "Parity":
        return self

    def exp(self) -> "Parity":
        return self.apply("exp")

    def log(self) -> "Parity":
        return self.apply("log")

    def apply(self, name: str) -> "Parity":
        if self.sign != ODD or name in ODD_FUNCTIONS:
            return self
        return Parity(EVEN if name in EVEN_FUNCTIONS else NEITHER)


def sign_of(x: Value) -> int:
    """A constant is even, whatever its value. So no precision can change a parity."""
    return x.sign if isinstance(x, Parity) else EVEN


def is_odd(model: ScalarEquation) -> bool:
    """True only if F is odd. A side that is just the number 0 is left out."""
    atoms = {atom: Parity(ODD) for atom in model.atoms.values()}
    sides = [side for side in (model.left, model.right) if side != 0] or [model.left]
    without_0 = model._replace(left=sides[0], right=sides[-1])
    return bool(value_of_F(without_0, atoms, Parity.of).sign == ODD)
