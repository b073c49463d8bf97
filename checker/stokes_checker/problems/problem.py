"""The equation s^πⱼ dyⱼ/ds = Ṽⱼ(y, w) that the lemmas are about, in a basis of eigenvectors."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import arb

from ..arithmetic.algebra import Value
from ..arithmetic.duals import derivatives
from ..arithmetic.functions import Function
from ..arithmetic.linear import Matrix, identity, image, invert, plus_diagonal, transpose
from ..arithmetic.numbers import EXACT_I, Number, require_nonzero
from ..format.system import System
from ..refusal import InputError
from .constants import Real, SystemConstants


class Place(NamedTuple):
    """Where an equation is evaluated: the function w there, and the division by it."""

    w: Value
    over_w: Callable[[Value], Value]


def at_infinity(w: Function, R: arb) -> Place:
    """The disc |t| ≤ 1, where w = t/R. Only what vanishes at w = 0 may be divided by w here."""
    return Place(w, lambda f: w.lift(f).shift(-1) * R)


class Problem(ABC):
    """An inner equation with Ṽ(0, 0) = 0, whose J̃ = ∂Ṽ/∂y(0, 0) has on the fast unknowns the
    block (−iα), or a 2 × 2 block with the eigenvalues ∓iα. A subclass proves that, and finds ν.
    """

    system: System
    nu: Number

    def __init__(self, slow: list[bool], J: Matrix, alpha: Number, scales: Sequence[arb]) -> None:
        self.slow, self.J, self.alpha, self.n = slow, J, alpha, len(slow)
        self.Lambda = [-EXACT_I * alpha, EXACT_I * alpha][: slow.count(False)] + [
            Number(0)
        ] * slow.count(True)
        factors = [Number(1), *(Number(scale.fmpq()) for scale in scales)]
        columns = [[x * c for x in u] for u, c in zip(self.eigenvectors(), factors, strict=True)]
        self.P: Matrix = transpose(columns)
        self.P_inverse = invert(self.P, "degenerate", "the eigenvectors")

    @abstractmethod
    def typed(self, y: Sequence[Value], place: Place) -> list[Value]:
        """Ṽ, in the typed unknowns."""

    def constants(self) -> SystemConstants:
        """The constants that a theorem states."""
        return SystemConstants(Real.of(self.alpha.re), Real.of(self.nu.re), Real.of(self.nu.im))

    def eigenvectors(self) -> Matrix:
        """Eigenvectors of ∂V/∂y(0, 0) for Λ, of which the first has 1 at the first unknown.
        The slow rows of that matrix are 0."""
        J, unit = self.J, identity(self.n)
        fast = [j for j in range(self.n) if not self.slow[j]]
        block = [[J[j][l] for l in fast] for j in fast]
        parts = block_eigenvectors(block, self.Lambda[0]) if len(fast) == 2 else [[Number(1)]]
        embedding = transpose([unit[j] for j in fast])
        vectors = [image(embedding, part) for part in parts]
        inverse = invert(block, "degenerate", "the fast block")
        for l in (l for l in range(self.n) if self.slow[l]):
            pull = image(embedding, image(inverse, [J[j][l] for j in fast]))
            vectors.append([x - y for x, y in zip(unit[l], pull, strict=True)])
        return vectors

    def order_inverse(self, k: int) -> Matrix:
        """(J̃ + kΠ)⁻¹, which gives the formal term of order k. Proves that k is not resonant."""
        rows = plus_diagonal(self.J, [k if slow else 0 for slow in self.slow])
        return invert(rows, f"a resonance at the order {k}", f"J + {k}Π")

    def rates(self, y: Sequence[Value], place: Place) -> list[Value]:
        """V = dy/ds, in the basis of eigenvectors."""
        typed = zip(self.typed(image(self.P, y), place), self.slow, strict=True)
        return image(self.P_inverse, [place.w * V if slow else V for V, slow in typed])

    def deviation(self, y: Sequence[Function], place: Place) -> list[list[Function]]:
        """Prove V analytic on the balls y, and return balls that hold ∂V/∂y − diag Λ there."""
        J = derivatives(lambda x: self.rates(x, place), y, identity(self.n))
        rows = plus_diagonal(J, [-rate for rate in self.Lambda])
        return [[place.w.lift(x) for x in row] for row in rows]


def block_eigenvectors(block: Matrix, rate: Number) -> Matrix:
    """Eigenvectors for `rate` = −iα and for iα, of a 2 × 2 block with these eigenvalues."""
    (a, b), (c, _) = block
    if not b.is_zero():
        require_nonzero(b, "degenerate", "the first unknown's linear term in the other fast one")
        return [[Number(1), (x - a) * b.inverse()] for x in (rate, -rate)]
    if not a.im < 0:  # The block is triangular, so a is one of its eigenvalues.
        raise InputError("the first unknown has the rate +iα: list the other fast unknown first")
    return [[Number(1), c * (2 * a).inverse()], [Number(0), Number(1)]]
