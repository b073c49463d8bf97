"""From a leading term to a start, order by order in exact arithmetic. Orders count in ϰ."""

from flint import fmpq

from stokes_checker import InputError, NotProvedError
from stokes_checker.arithmetic.expressions.linear import Matrix, image, invert, transpose
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.arithmetic.series.expansions import Expansion
from stokes_checker.arithmetic.series.surds import Surd
from stokes_checker.format.scalar.equation import ScalarEquation, Start
from stokes_checker.problems.scalar.ends import End, end_at
from stokes_checker.problems.scalar.evaluation import value_of_F
from stokes_checker.problems.scalar.exponent import roots_of_determinant
from stokes_checker.problems.scalar.frequency import near_harmonics
from stokes_checker.problems.scalar.jets import Jets
from stokes_checker.problems.scalar.parity import ODD, Parity
from stokes_checker.problems.scalar.start import AlongTheStart
from stokes_checker.report.formulas import formula

from .exact import INEXACT, is_exact, series_tree
from .leading import Leading

HIGHEST_ORDER = 96  # of a start, in units of ϰ


class UnbalancedError(InputError):
    """A leading term that begins no solution."""


def with_leading(model: ScalarEquation, leading: Leading) -> ScalarEquation:
    """The model with the root and the logarithm of a leading term, and no other terms yet."""
    return model._replace(start=Start(leading.root, fmpq(2), leading.logarithm, fmpq(0), fmpq(0)))


def slow_end(start: AlongTheStart) -> End:
    """The end at κ = 0."""
    zero = Surd.of(0)
    return end_at(start, zero, near_harmonics(start, zero.ball().real), "0")


class Trial:
    """An equation near the constant or the logarithm of a leading term."""

    def __init__(self, model: ScalarEquation, leading: Leading) -> None:
        self.model, self.root = with_leading(model, leading), leading.root
        self.base = AlongTheStart(self.model, leading.u.below(1))
        if not leading.u.terms or Parity.of(leading.u).sign != ODD:
            self.base.odd = False  # All harmonics may then come up.
        self.end = slow_end(self.base)
        self.slow, self.p = self.end.singular, self.end.p * self.root

    def residual(self, u: Expansion, last: int) -> Expansion:
        """F(u), through the order `last`."""
        jets = Jets(Expansion, self.root, last + 1)
        F: Expansion = value_of_F(
            self.model, jets.atoms_of(self.model, jets.polynomial(u)), jets.lift
        )
        if any(k <= 2 * self.root + self.p and not is_exact(x) for (k, _), x in F.terms.items()):
            raise NotProvedError(INEXACT)
        return F

    def settled(self, u: Expansion, last: int, reach: int) -> tuple[Expansion, Expansion]:
        """u with the harmonics that are not slow solved for, through the order `last`; and its
        residual through the order `reach`."""
        solved = 0
        while True:
            F = self.residual(u, reach)
            unsolved = {key: x for key, x in F.terms.items() if key[1] not in self.slow}
            k = min((k for k, _ in unsolved), default=last + 1)
            if k > last:
                return u, F
            if k <= solved:
                raise UnbalancedError("at w = 0 it is no solution")
            solved, zero = k, Surd.of(0)
            u -= Expansion(
                {
                    (j, n): x * self.base.symbol(n).exactly(zero).inverse()
                    for (j, n), x in unsolved.items()
                    if j == k
                }
            )

    def slow_residual(self, u: Expansion, k: int) -> tuple[Expansion, list[Number]]:
        """u settled for its slow terms of the order k, and the equations that those must meet."""
        u, F = self.settled(u, k + max(0, self.p - self.root), k + self.p)
        if any(j < k + self.p and n in self.slow for j, n in F.terms):
            raise UnbalancedError("terms of a lower order are left over")
        return u, [F.terms.get((k + self.p, n), Surd.of(0)) for n in self.slow]

    def solve_order(self, u: Expansion, k: int, is_leading: bool) -> tuple[Expansion, bool]:
        """u with its order k solved for, and whether that order is left free in part."""
        u, residual = self.slow_residual(u, k)
        if all(x.is_zero() for x in residual):
            return u, False
        if is_leading:
            raise UnbalancedError("its own order is left over")
        moved = (self.slow_residual(u + Expansion({(k, n): Surd.of(1)}), k)[1] for n in self.slow)
        A = transpose([[y - x for x, y in zip(residual, column, strict=True)] for column in moved])
        correction, is_free = least_norm(A, residual)
        u -= Expansion({(k, n): Surd.of(x) for n, x in zip(self.slow, correction, strict=True)})
        u, residual = self.slow_residual(u, k)
        if all(x.is_zero() for x in residual):
            return u, is_free
        if not is_free:
            raise UnbalancedError("a later term takes part in the balance")
        raise InputError(
            f"the series needs a logarithm at the order {fmpq(k, self.root)} in w, and only powers"
            " of w are covered there"
        )

    def last_free_order(self, u: Expansion) -> int:
        """k₀: the order 2, or the last one whose matrix is singular. u is right through 2."""
        end, orders = slow_end(AlongTheStart(self.model, u)), [2 * self.root]
        for z in roots_of_determinant(end) if end.singular else []:
            k = (-z * self.root).ball()
            if k.contains_integer():
                orders.append(int((k.real.mid() + 0.5).floor().fmpz()))
        if max(orders) > HIGHEST_ORDER:
            order = fmpq(max(orders), self.root)
            raise NotProvedError(f"the series has a free term at the order {order}, too far out")
        return max(orders)


def least_norm(A: Matrix, b: list[Number]) -> tuple[list[Number], bool]:
    """The least x that brings Ax nearest to b, for at most two rows; and whether A is singular."""
    determinant = A[0][0] if len(A) == 1 else A[0][0] * A[1][1] - A[0][1] * A[1][0]
    if not determinant.is_zero():
        return image(invert(A, "degenerate", "an order of the series"), b), False
    size: Number = sum((x * x.conjugate() for row in A for x in row), Surd.of(0))
    adjoint = [[x.conjugate() for x in row] for row in transpose(A)]
    return [Surd.of(0) if size.is_zero() else x * size.inverse() for x in image(adjoint, b)], True


def completed(model: ScalarEquation, leading: Leading) -> Start:
    """The start that has the typed terms. What is free is taken as small as it can be."""
    trial, u, root = Trial(model, leading), leading.u, leading.root
    typed_orders = [k for k, n in u.terms if n in trial.slow and k > 0]
    first = 0 if leading.logarithm else min(typed_orders, default=0)
    last_typed = max((k for k, _ in u.terms), default=0)
    if last_typed > HIGHEST_ORDER:
        raise InputError("the leading term has too high a power of w; its first terms are enough")
    k, k0, free = 0, 2 * root, set()
    while k <= max(k0, last_typed):
        u, is_free = trial.solve_order(u, k, is_leading=k <= first)
        free |= {k} if is_free else set()
        if k == 2 * root:
            k0 = trial.last_free_order(u.below(k + 1))
        k += 1
    u, _ = trial.settled(u, k0 + trial.p, k0 + trial.p)
    for (k, n), x in sorted(leading.u.terms.items()):
        if not (k in free or (u.terms.get((k, n), 0) - x).is_zero()):
            right = Start(root, fmpq(2), leading.logarithm, series_tree(u.below(k + 1), root), "")
            raise InputError(
                f"the leading term does not balance at the order {fmpq(k, root)} in w:"
                f" the series begins {formula(right.tree)}"
            )
    later = u.below(k0 + trial.p + 1) - u.below(k0 + 1)
    terms, completion = (series_tree(part, root) for part in (u.below(k0 + 1), later))
    return Start(root, fmpq(k0, root), leading.logarithm, terms, completion)
