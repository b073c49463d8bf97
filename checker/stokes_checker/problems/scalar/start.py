"""The equation along its start, in exact arithmetic: Jₐ = cₐ + wJₐ¹ + w²Jₐ² + …, and (Growth)."""

from flint import ctx

from ...arithmetic.numbers import Number, require_nonzero, require_zero
from ...arithmetic.series.expansions import Expansion
from ...arithmetic.series.surds import Surd
from ...format.scalar.atoms import Atom
from ...format.scalar.equation import ScalarEquation
from ...refusal import InputError, at
from .evaluation import SeriesScope, linearised
from .jets import Jets
from .parity import ODD, Parity, is_odd
from .symbols import SymbolFunction


class AlongTheStart:
    """F and each Jₐ along a polynomial u, through the order k₀ + 2.

    The constructor proves F analytic there, the form of Jₐ, and (Growth). If `odd`, then F is
    odd and the harmonics are the odd ones. Later terms of u change neither cₐ, Jₐ¹ nor Jₐ²(0).
    """

    def __init__(self, model: ScalarEquation, u: Expansion) -> None:
        self.model, self.u, self.root = model, u, model.start.root
        self.has_angle = model.has_angle
        self.k0 = int(model.start.order * self.root)  # in units of ϰ, as all orders are
        jets = Jets(Expansion, self.root, self.k0 + 2 * self.root + 1)
        self.F, J = linearised(model, jets.atoms_of(model, jets.polynomial(u)), jets.lift)
        self.J = {atom: Expansion.of(x) for atom, x in J.items()}
        self.c = {atom: x.order(0).get(0, Surd.of(0)) for atom, x in self.J.items()}
        self.symbols: dict[tuple[int, int], SymbolFunction] = {}
        for name, atom in model.atoms.items():
            self.require_form(name, self.J[atom])
        if self.has_angle:
            self.require_growth_with_angle()
        else:
            self.require_growth()

        first_terms = u.below(self.k0 + 1)
        starts_odd = not first_terms.terms or Parity.of(first_terms).sign == ODD
        self.odd = self.has_angle and not model.start.logarithm and starts_odd and is_odd(model)
        if not all(self.has_harmonic(n) for _, n in u.terms):
            raise InputError("the completion of an odd start must be odd")

    def has_harmonic(self, n: int) -> bool:
        """Whether n is among the harmonics that the series run over."""
        return n % 2 == 1 if self.odd else self.has_angle or n == 0

    def symbol(self, n: int) -> SymbolFunction:
        """Lₙ, at the present precision."""
        if (n, ctx.prec) not in self.symbols:
            self.symbols[n, ctx.prec] = SymbolFunction.of(self.c, n)
        return self.symbols[n, ctx.prec]

    def require_form(self, name: str, J: Expansion) -> None:
        """Prove that below the order 2, J has only a constant and a term in w."""
        for (k, n), x in J.terms.items():
            if k == 0 and n != 0:
                fault = f"at w = 0 the coefficient of {name} must be free of t"
                require_zero(x, fault, f"its harmonic {n}")
            if k % self.root and k < 2 * self.root:
                fault = f"along the start, ∂F/∂{name} may have no fractional power below w^2"
                require_zero(x, fault, f"its term in w^({k}/{self.root})")

    def require_growth(self) -> None:
        """(Growth) with no angle: cₐ ≠ 0 for the most derivatives at each extreme shift."""
        for extreme in max, min:
            h = extreme(atom.h for atom in self.c)
            self.require_linear(max(atom for atom in self.c if atom.h == h))

    def require_growth_with_angle(self) -> None:
        """(Growth) with an angle: no shift, and cₐ ≠ 0 for ∂ₛᴰu and for ∂ₜᴰu."""
        if any(atom.h for atom in self.c):
            raise InputError("an equation with an angle t can have no shift in s")
        (h,), D = {atom.h for atom in self.c}, self.degree
        self.require_linear(Atom(D, 0, h))
        self.require_linear(Atom(0, D, h))

    def require_linear(self, atom: Atom) -> None:
        """Prove cₐ ≠ 0."""
        name = atom.spelled(self.model.unknown, self.has_angle)
        if self.has_angle:
            fault = "the highest order must stand linearly, both in s alone and in t alone"
        else:
            fault = "the highest derivative at the greatest and the least shift must stand linearly"
        require_nonzero(self.c.get(atom, Number(0)), fault, f"at w = 0 the coefficient of {name}")

    @property
    def degree(self) -> int:
        """D, the most derivatives in an atom."""
        return max(atom.j + atom.k for atom in self.c)

    def require_solved(self, p: int) -> None:
        """Prove that F is o(w^(k₀+p)) along the start."""
        for (k, n), x in sorted(self.F.below(self.k0 + p * self.root + 1).terms.items()):
            harmonic = f" and the harmonic {n}" if self.has_angle else ""
            what = f"the term of the order {k}/{self.root}{harmonic}".replace("/1 ", " ")
            require_zero(x, "the start does not solve the equation", what.removesuffix("/1"))


def start_of(model: ScalarEquation) -> Expansion:
    """The polynomial of the start: its terms up to the order k₀, and then its completion."""
    root, k0 = model.start.root, int(model.start.order * model.start.root)
    scope = SeriesScope(root, Expansion.of)
    with at("the start"):
        first, later = (scope.series(scope(x)) for x in (model.start.terms, model.start.completion))
    if any(k > k0 for k, _ in first.terms) or any(k <= k0 for k, _ in later.terms):
        raise InputError("a start has no term beyond its order, and its completion only such terms")
    return Expansion(first.terms | later.terms).below(k0 + 2 * root + 1)
