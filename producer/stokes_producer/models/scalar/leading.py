"""A leading term as it was typed: a finite sum of powers of w, and of logarithms of such."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from flint import fmpq

from stokes_checker import InputError, limits
from stokes_checker.arithmetic.algebra import HALF
from stokes_checker.arithmetic.expressions.trees import Tree, names
from stokes_checker.arithmetic.numbers import EXACT_I, Number
from stokes_checker.arithmetic.series.expansions import Expansion
from stokes_checker.arithmetic.series.surds import Surd
from stokes_checker.format.scalar.equation import Logarithm, ScalarEquation
from stokes_checker.problems.scalar.evaluation import ConstantScope
from stokes_checker.refusal import at

from .exact import surd_tree

SHAPE = (
    "write it as a sum of terms such as sqrt(2)*w^(1/2) or w*cos(t), with at most a logarithm"
    " such as log(2*w^2)"
)
TypedTerms = dict[tuple[fmpq, int], Number]  # under the power of w and the harmonic


class Typed(NamedTuple):
    """Σ c·wᵏe^(int), plus Σ factor·log(constant·w^power)."""

    terms: TypedTerms
    logarithms: list[tuple[Number, Number, fmpq]]

    def single(self) -> tuple[Number, fmpq]:
        """c and k, if this is c·wᵏ."""
        if self.logarithms or len(self.terms) != 1 or any(n for _, n in self.terms):
            raise InputError(SHAPE)
        (((k, _), c),) = self.terms.items()
        return c, k

    def plus(self, other: "Typed") -> "Typed":
        """The sum."""
        terms = dict(self.terms)
        for key, c in other.terms.items():
            terms[key] = terms.get(key, Surd.of(0)) + c
        kept = {key: c for key, c in terms.items() if not c.is_zero()}
        return Typed(kept, self.logarithms + other.logarithms)

    def times(self, other: "Typed") -> "Typed":
        """The product. Only a constant may multiply a logarithm."""
        if other.logarithms and not self.logarithms:
            return other.times(self)
        if self.logarithms and other.single()[1] != 0:
            raise InputError(SHAPE)
        limits.bound("the number of its terms", len(self.terms) * len(other.terms), 1000)
        total = Typed({}, [(a * other.single()[0], c, k) for a, c, k in self.logarithms])
        for (j, m), x in self.terms.items():
            total = total.plus(
                Typed({(j + k, m + n): x * y for (k, n), y in other.terms.items()}, [])
            )
        return total


def monomial(c: Number, k: fmpq | int = 0, n: int = 0) -> Typed:
    """c·wᵏe^(int)."""
    return Typed({} if c.is_zero() else {(fmpq(k), n): c}, [])


def parameter_scope(model: ScalarEquation) -> ConstantScope:
    """The constants, and the model's parameters."""
    scope = ConstantScope()
    for name, tree in model.parameters.items():
        with at(name):
            scope.values[name] = scope(tree)
    return scope


def typed(tree: Tree, scope: ConstantScope) -> Typed:
    """The value of an expression in w, s, t and constants."""
    is_log = isinstance(tree, tuple) and tree[0] == "log"
    if not (names(tree) & {"w", "s", "t"} or is_log):
        return monomial(scope(tree))
    if not isinstance(tree, tuple):
        if tree == "t":
            raise InputError("the angle may enter only as sin(k*t), cos(k*t) or exp(i*k*t)")
        return monomial(Surd.of(1), 1 if tree == "w" else -1)
    if tree[0] in ("sin", "cos", "exp"):
        return wave(tree[0], tree[1], scope)
    first, *others = (typed(branch, scope) for branch in tree[1:])
    if tree[0] in ("+", "*"):
        for other in others:
            first = first.plus(other) if tree[0] == "+" else first.times(other)
        return first
    if tree[0] == "-":
        return first.times(monomial(Surd.of(-1)))
    if tree[0] == "/":
        c, k = others[0].single()
        return first.times(monomial(c.inverse(), -k))
    if is_log:
        return Typed({}, [(Surd.of(1), *first.single())])
    r = exponent_of(tree, scope)
    c, k = first.single()
    return monomial(scope.power(c, Surd.of(r)), k * r)


def exponent_of(tree: tuple[Tree, ...], scope: ConstantScope) -> fmpq:
    """The fraction in a power or a root."""
    r = HALF if tree[0] == "sqrt" else None
    if tree[0] == "^" and names(tree[2]) <= set(scope.values):
        r = Surd.of(scope(tree[2])).fraction()
    if r is None:
        raise InputError(SHAPE)
    return r


def wave(function: str, argument: Tree, scope: ConstantScope) -> Typed:
    """sin kt, cos kt or exp ikt. In the argument, w stands in for t."""
    if names(argument) & {"w", "s"}:
        raise InputError(SHAPE)
    c, k = typed(renamed(argument, {"t": "w"}), scope).single()
    n = Surd.of(c * -EXACT_I if function == "exp" else c).fraction()
    if k != 1 or n is None or n.q != 1 or abs(n) > limits.HARMONIC:
        raise InputError("the angle may enter only as sin(k*t), cos(k*t) or exp(i*k*t)")
    if function == "exp":
        return monomial(Surd.of(1), 0, int(n))
    half = Surd.of(Number(0, -HALF) if function == "sin" else HALF)
    return monomial(half, 0, int(n)).plus(monomial(half.conjugate(), 0, -int(n)))


def renamed(tree: Tree, new: Mapping[str, str]) -> Tree:
    """The tree with other names."""
    if isinstance(tree, tuple):
        return tree[0], *(renamed(branch, new) for branch in tree[1:])
    return new.get(tree, tree) if isinstance(tree, str) else tree


class Leading(NamedTuple):
    """A logarithm, and a polynomial in w^(1/root)."""

    root: int
    logarithm: Logarithm | None
    u: Expansion


def leading_of(value: Typed, root: int, unit: Number | None) -> Leading:
    """The same in powers of one root of w, with its logarithms joined.

    The equation's exponentials are whole powers of exp(u/unit), if it has any.
    """
    if any(k < 0 for k, _ in value.terms):
        raise InputError("the unknown must stay bounded as w → 0: multiply it by a power of w")
    logarithm = joined(value.logarithms, unit) if value.logarithms else None
    powers = [k for k, _ in value.terms] + ([logarithm.power] if logarithm else [])
    root = math.lcm(root, *(int(k.q) for k in powers))
    limits.bound("the common denominator of the powers of w", root, limits.ROOT)
    terms = {(int(k * root), n): Surd.of(c) for (k, n), c in value.terms.items()}
    return Leading(root, logarithm, Expansion(terms))


def joined(logarithms: list[tuple[Number, Number, fmpq]], unit: Number | None) -> Logarithm:
    """A sum of logarithms as one, with a positive power of w."""
    of_log_w: Number = sum((a * k for a, _, k in logarithms), Surd.of(0))
    if not of_log_w.is_nonzero():
        raise InputError(f"a logarithm must have w in it; {SHAPE}")
    factor = unit or of_log_w
    power = Surd.of(of_log_w * factor.inverse()).fraction()
    if power is None or power < 0:
        raise InputError("the equation's exponentials of it must be positive powers of w")
    constant: Number = Surd.of(1)
    for a, c, _ in logarithms:
        constant *= ConstantScope().power(c, a * factor.inverse())
    return Logarithm(surd_tree(factor), surd_tree(constant), power)
