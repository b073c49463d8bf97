"""An end κ₀ of the segment: its singular harmonics, (Fuchs), and the indicial matrix 𝓘."""

from functools import cached_property

from flint import fmpq

from ...arithmetic.expressions.linear import Matrix, plus_diagonal
from ...arithmetic.numbers import Number, require_nonzero, require_zero
from ...arithmetic.series.surds import Surd
from ...refusal import InputError, NotProvedError
from .start import AlongTheStart
from .symbols import POWERS_OF_I, SymbolFunction


class End:
    """Lₙ has a zero of the order p at κ₀ for each of the `singular` harmonics.

    The constructor proves that, and that there are at most two; p is 0 if there is none.
    """

    def __init__(self, start: AlongTheStart, kappa: Surd, singular: list[int], name: str) -> None:
        """The caller has proved that these symbols vanish at κ₀, and that no others do."""
        self.start, self.kappa, self.singular, self.name = start, kappa, singular, name
        if len(singular) > 2:
            raise InputError(
                f"the symbol vanishes at {name} for the harmonics {', '.join(map(str, singular))};"
                " at most two such harmonics are covered"
            )
        orders = {self.order_of_zero(n) for n in singular}
        if len(orders) > 1:
            raise InputError(f"at {name} one harmonic has a simple zero, and one a double zero")
        self.p = orders.pop() if orders else 0
        scale = POWERS_OF_I[self.p] * fmpq(1, 2 if self.p == 2 else 1)
        self.d = [start.symbol(n).derived(self.p).exactly(kappa) * scale for n in singular]
        if self.p == 2:
            self.require_fuchs()

    def p_of(self, n: int) -> int:
        """The order of Lₙ here, which is 0 unless n is singular."""
        return self.p if n in self.singular else 0

    def order_of_zero(self, n: int) -> int:
        """Prove that the zero of Lₙ is simple or double."""
        L = self.start.symbol(n)
        if not vanishes(L.derived(1), self.kappa, f"the symbol's derivative at {self.name}"):
            return 1
        fault = f"the symbol's zero at {self.name} may be simple or double, but no higher"
        require_nonzero(L.derived(2).exactly(self.kappa), fault, "its second derivative")
        return 2

    def require_fuchs(self) -> None:
        """(Fuchs): no Jₐ¹ joins two harmonics with double zeros, or one such to itself."""
        gaps = {n - m for n in self.singular for m in self.singular}
        for name, atom in self.start.model.atoms.items():
            for gap, x in self.start.J[atom].order(self.start.root).items():
                if gap in gaps:
                    what = f"the term in w of ∂F/∂{name}" + (f", harmonic {gap}," if gap else "")
                    fault = f"beside the double zero at {self.name}, solutions are no powers of s"
                    require_zero(x, fault, what)

    def coupling(self, order: int, n: int, m: int) -> Number:
        """The entry (n, m) of 𝒥¹ or of 𝒥²."""
        key = order * self.start.root, n - m
        J = {atom: x.terms[key] for atom, x in self.start.J.items() if key in x.terms}
        return SymbolFunction.of(J, m).exactly(self.kappa)

    def entry_of_T(self, n: int, m: int) -> Number:
        """𝒥¹ if p = 1. If p = 2, 𝒥² less the paths through one harmonic that is not singular."""
        entry = self.coupling(self.p, n, m)
        if self.p == 2:
            reached = {m + gap for J in self.start.J.values() for gap in J.order(self.start.root)}
            for other in filter(self.start.has_harmonic, sorted(reached - set(self.singular))):
                L = self.start.symbol(other).exactly(self.kappa)
                entry -= self.coupling(1, n, other) * self.coupling(1, other, m) * L.inverse()
        return entry

    @cached_property
    def T(self) -> Matrix:
        """T, among the singular harmonics."""
        return [[self.entry_of_T(n, m) for m in self.singular] for n in self.singular]

    def indicial(self, z: Number) -> Matrix:
        """𝓘(z)."""
        zeta = z * (z - 1) if self.p == 2 else z
        return plus_diagonal(self.T, [zeta * d for d in self.d])


def vanishes(L: SymbolFunction, kappa: Surd, what: str) -> bool:
    """Prove that L is 0 at κ, or that it is not."""
    if abs(L(kappa.ball())) > 0:
        return False
    value = L.exactly(kappa)
    if not (value.is_zero() or value.is_nonzero()):
        raise NotProvedError(f"balls cannot decide whether {what} is exactly 0")
    return value.is_zero()


def end_at(start: AlongTheStart, kappa: Surd, harmonics: list[int], name: str) -> End:
    """The end at an exact κ₀, given that only these harmonics can be singular."""
    what = f"the symbol at {name}"
    return End(start, kappa, [n for n in harmonics if vanishes(start.symbol(n), kappa, what)], name)
