"""Where atoms are taken: in jets, or in function balls. They act only on polynomials in w^ϰ."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import NamedTuple

from flint import fmpq

from ... import limits
from ...arithmetic.algebra import Value
from ...arithmetic.numbers import Number, require_nonzero
from ...arithmetic.series.expansions import Expansion
from ...arithmetic.series.surds import Surd
from ...format.scalar.atoms import Atom
from ...format.scalar.equation import Logarithm, ScalarEquation
from .evaluation import ConstantScope
from .special import Logarithmic
from .symbols import POWERS_OF_I


class Carrier(NamedTuple):
    """The factor e^(rate·s)·s^(−μ) in front of a series."""

    rate: Number
    mu: Number


NO_CARRIER = Carrier(Number(0), Number(0))


class Space(ABC):
    """A kind of series in w^(1/root), and a kind of polynomial that atoms act on."""

    root: int

    @abstractmethod
    def polynomial(self, f: Expansion) -> Value:
        """f, as a polynomial of this kind."""

    @abstractmethod
    def weighted(self, f: Value, c: Mapping[int, Number]) -> Value:
        """The polynomial with each harmonic n multiplied by Σ cₖnᵏ."""

    @abstractmethod
    def differentiated(self, f: Value, carrier: Carrier) -> Value:
        """∂ₛ of the carrier times a polynomial, over the carrier."""

    @abstractmethod
    def shifted(self, f: Value, h: fmpq, mu: Number) -> Value:
        """(1 + hw)^(−μ) f(s + h) for a polynomial f, as a series of this kind."""

    @abstractmethod
    def log_of_shift(self, h: fmpq) -> Value:
        """log(1 + hw), as a series of this kind."""

    def lift(self, f: Expansion) -> Value:
        """f, as a series of this kind."""
        return self.shifted(self.polynomial(f), fmpq(0), Number(0))

    def applied(self, c: Mapping[Atom, Number], f: Value, carrier: Carrier = NO_CARRIER) -> Value:
        """Σ cₐPₐ of the carrier times a polynomial, over the carrier. There is at least one cₐ."""
        summands = []
        for h in sorted({atom.h for atom in c}):
            at_h, total = {atom: x for atom, x in c.items() if atom.h == h}, None
            for j in range(max(atom.j for atom in at_h), -1, -1):  # Horner's rule in ∂ₛ
                if total is not None:
                    total = self.differentiated(total, carrier)
                if by_k := {atom.k: x for atom, x in at_h.items() if atom.j == j}:
                    term = self.weighted(f, {k: x * POWERS_OF_I[k % 4] for k, x in by_k.items()})
                    total = term if total is None else total + term
            shifted = self.shifted(total, h, carrier.mu)
            summands.append(shifted * (carrier.rate * h).exp() if h else shifted)
        return sum(summands[1:], summands[0])

    def slope(self, model: ScalarEquation, u: Value) -> Value:
        """∂ₛ of the polynomial u plus the logarithm of the start."""
        of_the_log = Expansion({(self.root, 0): multiple_of_log_s(model)})
        return self.differentiated(u, NO_CARRIER) + self.polynomial(of_the_log)

    def atoms_of(self, model: ScalarEquation, u: Value) -> dict[Atom, Value]:
        """Each atom of the polynomial u plus the logarithm of the start."""
        wanted, logarithm = model.atoms.values(), model.start.logarithm
        atoms, derivatives = {}, [u]
        for j in range(max(atom.j for atom in wanted)):
            last = derivatives[-1]
            derivatives.append(self.differentiated(last, NO_CARRIER) if j else self.slope(model, u))
        for atom in wanted:
            series = self.applied({atom._replace(j=0): Number(1)}, derivatives[atom.j])
            if logarithm and not (atom.j or atom.k):
                if atom.h:
                    series += self.log_of_shift(atom.h) * multiple_of_log_s(model)
                series = self.with_logarithm(logarithm, series)
            atoms[atom] = series
        return atoms

    def with_logarithm(self, logarithm: Logarithm, rest: Value) -> Value:
        """The logarithm plus a series."""
        scope = ConstantScope()
        constant = scope(logarithm.constant)
        require_nonzero(constant, "the start has no logarithm", "its argument")

        def monomial(j: int) -> Value:
            k = int(j * logarithm.power * self.root)
            limits.bound("the order of a power of w", k, limits.TERMS)
            return self.lift(Expansion({(k, 0): scope.whole_power(constant, j)}))

        return Logarithmic(scope(logarithm.factor), rest, monomial)


def transposed(c: Mapping[Atom, Value]) -> dict[Atom, Value]:
    """The coefficients of Σ cₐPₐᵀ, where Pₐᵀ reverses the signs of ∂ₛ, ∂ₜ and h."""
    return {Atom(j, k, -h): -x if (j + k) % 2 else x for (j, k, h), x in c.items()}


def multiple_of_log_s(model: ScalarEquation) -> Surd:
    """The logarithm of the start is this times log s, plus a constant."""
    logarithm = model.start.logarithm
    return Surd.of(ConstantScope()(logarithm.factor) * -logarithm.power if logarithm else 0)
