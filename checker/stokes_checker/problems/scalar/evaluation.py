"""The value of F = left − right and of its derivatives Jₐ, for every kind of series."""

from collections.abc import Mapping

from ...arithmetic.algebra import Value
from ...arithmetic.expressions.duals import Dual
from ...arithmetic.expressions.evaluation import Scope
from ...arithmetic.numbers import EXACT_I, Number
from ...arithmetic.series.expansions import Expansion
from ...arithmetic.series.surds import Surd, surd_pi
from ...format.scalar.atoms import Atom
from ...format.scalar.equation import ScalarEquation
from ...refusal import InputError, at
from .special import Angle, Lift, Restricted


class ConstantScope(Scope):
    """i and π, with exact roots."""

    number = Surd

    def __init__(self) -> None:
        super().__init__({"i": Surd.of(EXACT_I), "pi": surd_pi()})


class SeriesScope(ConstantScope):
    """Also w and t, as series of one kind. Whatever has them is never taken for a constant."""

    def __init__(self, root: int, lift: Lift) -> None:
        super().__init__()
        self.root, self.lift = root, lift
        self.values["w"] = lift(Expansion({(root, 0): Surd.of(1)}))
        self.values["t"] = Angle(Surd.of(1), lift)

    def power(self, x: Value, r: Value) -> Value:
        """w itself may have any positive multiple of ϰ as its exponent."""
        if x is self.values["w"] and isinstance(r, Number):
            k = Surd.of(r * self.root).fraction()
            if k is not None and k.q == 1 and 0 < k < self.root * 2**10:
                return self.lift(Expansion({(int(k.p), 0): Surd.of(1)}))
        return super().power(x, r)

    def whole_power(self, x: Value, n: int) -> Value:
        """The derivative nxⁿ⁻¹ needs fewer products than the product rule does."""
        if isinstance(x, Dual) and n >= 2:
            return x.chain(self.whole_power(x.value, n), self.whole_power(x.value, n - 1) * n)
        return super().whole_power(x, n)

    def series(self, x: Value) -> Value:
        """Prove that neither the angle nor the logarithm is left in a value."""
        if isinstance(x, Restricted):
            raise InputError(x.rule)
        return self.lift(Expansion.of(x)) if isinstance(x, Number) else x


def difference(model: ScalarEquation, atoms: Mapping[Atom, Value], scope: SeriesScope) -> Value:
    """left − right, at these values of the atoms."""
    scope.values |= {name: atoms[atom] for name, atom in model.atoms.items()}
    for name, tree in (model.parameters | model.let).items():
        with at(name):
            scope.values[name] = scope(tree)
    return scope(model.left) - scope(model.right)


def value_of_F(model: ScalarEquation, atoms: Mapping[Atom, Value], lift: Lift) -> Value:
    """Prove F analytic at these values of the atoms, and return its value there."""
    scope = SeriesScope(model.start.root, lift)
    return scope.series(difference(model, atoms, scope))


def linearised(
    model: ScalarEquation, atoms: Mapping[Atom, Value], lift: Lift
) -> tuple[Value, dict[Atom, Value]]:
    """The same, and each Jₐ. A Jₐ that is a constant of the equation stays a `Number`."""
    scope = SeriesScope(model.start.root, lift)
    seeded = {atom: Dual(x, {l: Surd.of(1)}) for l, (atom, x) in enumerate(atoms.items())}
    F = difference(model, seeded, scope)
    if not isinstance(F, Dual):
        raise InputError(f"the equation does not depend on {model.unknown}")
    return scope.series(F.value), {x: F.partials.get(l, Surd.of(0)) for l, x in enumerate(atoms)}
