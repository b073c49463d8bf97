"""A normal form as expression trees."""

from collections.abc import Mapping

from flint import fmpq

from ...arithmetic.expressions.trees import Tree, total

Degrees = tuple[int, int, int, int]  # of X, Y, Z and the parameter
KEYS = ("alpha", "b", "c", "d", "f", "g", "h")


def term(coefficient: Tree, *factors: Tree) -> list[Tree]:
    """A product as a list of no or one summand, without a factor 1, and with its sign in front."""
    if isinstance(coefficient, fmpq) and coefficient <= 0:
        positive = term(type(coefficient)(-coefficient), *factors) if coefficient else []
        return [("-", product) for product in positive]
    parts = [*factors] if coefficient == 1 and factors else [coefficient, *factors]
    return [("*", *parts) if len(parts) > 1 else parts[0]]


def polynomial_tree(monomials: Mapping[Degrees, fmpq], parameter: str = "") -> Tree:
    """A polynomial, with its terms by rising degree."""
    summands = []
    for i, j, k, n in sorted(monomials, key=lambda key: (sum(key[:3]), key)):
        powers = zip((parameter, "X", "Y", "Z"), (n, i, j, k), strict=True)
        factors = [x if m == 1 else ("^", x, fmpq(m)) for x, m in powers if m]
        summands += term(monomials[i, j, k, n], *factors)
    return total(*summands)
