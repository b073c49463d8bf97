"""Where atoms are taken: in jets, or in function balls. They act only on polynomials in w^ϰ."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from flint import fmpq

from ... import limits
from ...arithmetic.algebra import Value
from ...arithmetic.numbers import Number, require_nonzero
from ...arithmetic.series.expansions import Expansion, SparseTerms, spend_on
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
    """A kind of series, for an equation whose series are in w^(1/root)."""

    root: int
    polynomials: type[Expansion]  # the kind that it takes

    @abstractmethod
    def lift(self, f: Expansion) -> Value:
        """A polynomial, as a series of this kind."""

    @abstractmethod
    def shifted(self, f: Expansion, h: fmpq, mu: Number) -> Value:
        """(1 + hw)^(−μ) f(s + h), as a series of this kind."""

    @abstractmethod
    def log_of_shift(self, h: fmpq) -> Value:
        """log(1 + hw), as a series of this kind."""

    def derivatives(self, f: Expansion, atom: Atom, carrier: Carrier = NO_CARRIER) -> Expansion:
        """∂ₛʲ∂ₜᵏ of the carrier times f, over the carrier."""
        if atom.k:
            turn = f.scalar(POWERS_OF_I[atom.k % 4])
            f = type(f)({(k, n): x * turn * n**atom.k for (k, n), x in f.terms.items()}, f.end)
        mu = f.scalar(carrier.mu)
        for _ in range(atom.j):
            spend_on(len(f.terms))
            slope = {
                (k + self.root, n): x * (fmpq(-k, self.root) - mu) for (k, n), x in f.terms.items()
            }
            f = f * carrier.rate + type(f)(slope, f.end)
        return f

    def applied(self, parts: dict[Atom, Expansion], carrier: Carrier = NO_CARRIER) -> Value:
        """Σ Pₐ(the carrier times parts[a]), over the carrier."""
        by_shift: dict[fmpq, Expansion] = {}
        for atom, f in parts.items():
            f = self.derivatives(f, atom, carrier)
            by_shift[atom.h] = by_shift[atom.h] + f if atom.h in by_shift else f
        first, *others = (
            self.shifted(f, h, carrier.mu) * (carrier.rate * h).exp() if h else self.lift(f)
            for h, f in by_shift.items()
        )
        return sum(others, first)

    def transposed(self, parts: dict[Atom, Expansion], carrier: Carrier) -> Value:
        """The same with Pₐᵀ, which reverses the signs of ∂ₛ, ∂ₜ and h."""
        reflected = {Atom(j, k, -h): -f if (j + k) % 2 else f for (j, k, h), f in parts.items()}
        return self.applied(reflected, carrier)

    def slope(self, model: ScalarEquation, u: Expansion) -> Expansion:
        """∂ₛ of the polynomial u plus the logarithm of the start."""
        of_the_log = Expansion({(self.root, 0): multiple_of_log_s(model)})
        return self.derivatives(u, Atom(1, 0, fmpq(0))).plus(self.polynomials.of(of_the_log))

    def atoms_of(self, model: ScalarEquation, u: Expansion) -> dict[Atom, Value]:
        """Each atom of the polynomial u plus the logarithm of the start."""
        atoms, logarithm = {}, model.start.logarithm
        for atom in model.atoms.values():
            if atom.j:
                atoms[atom] = self.applied({atom._replace(j=atom.j - 1): self.slope(model, u)})
            elif atom.k or logarithm is None:
                atoms[atom] = self.applied({atom: u})
            else:
                rest = self.applied({atom: u})
                if atom.h:
                    rest += self.log_of_shift(atom.h) * multiple_of_log_s(model)
                atoms[atom] = self.with_logarithm(logarithm, rest)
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


def multiple_of_log_s(model: ScalarEquation) -> Surd:
    """The logarithm of the start is this times log s, plus a constant."""
    logarithm = model.start.logarithm
    return Surd.of(ConstantScope()(logarithm.factor) * -logarithm.power if logarithm else 0)


class Jets(Space):
    """Series modulo w^(end/root), with the coefficients of one kind of `Expansion`."""

    def __init__(self, polynomials: type[Expansion], root: int, end: int) -> None:
        self.polynomials, self.root, self.end = polynomials, root, end

    def lift(self, f: Expansion) -> Expansion:
        return self.polynomials.of(f, self.end)

    def shifted(self, f: Expansion, h: fmpq, mu: Number) -> Expansion:
        """By the binomial series, for each term."""
        end, exponent = min(self.end, f.end), f.scalar(mu)
        spend_on(len(f.terms) * end // self.root)
        terms: SparseTerms = {}
        for (k, n), x in f.terms.items():
            for j, order in enumerate(range(k, end, self.root)):
                terms[order, n] = terms[order, n] + x if (order, n) in terms else x
                x *= (exponent + (fmpq(k, self.root) + j)) * (-h / (j + 1))
        return self.polynomials(terms, end)

    def log_of_shift(self, h: fmpq) -> Expansion:
        return self.lift(Expansion({(0, 0): Surd.of(1), (self.root, 0): Surd.of(h)})).log()
