"""A scalar equation as it was typed, with the first terms of the series that is meant."""

from typing import Literal, NamedTuple

from flint import fmpq

from ...arithmetic.expressions.trees import Tree, names, total
from .atoms import PLAIN, Atom, atom_named


def power_of_w(k: fmpq) -> Tree:
    """wᵏ."""
    return "w" if k == 1 else ("^", "w", k)


class Logarithm(NamedTuple):
    """The term factor·log 𝔪, where 𝔪 = constant·w^power."""

    factor: Tree
    constant: Tree
    power: fmpq


class Start(NamedTuple):
    """u = the logarithm + `terms` + o(w^order), in powers of w^ϰ with ϰ = 1/root.

    The terms of `completion` beyond that order are a hint. They need not be true ones.
    """

    root: int
    order: fmpq
    logarithm: Logarithm | None
    terms: Tree
    completion: Tree

    @property
    def tree(self) -> Tree:
        """The logarithm and the terms, as one expression."""
        if self.logarithm is None:
            return self.terms
        factor, constant, power = self.logarithm
        monomial = power_of_w(power) if constant == 1 else ("*", constant, power_of_w(power))
        if constant == ("-", fmpq(1)):
            monomial = "-", power_of_w(power)
        logarithm = ("log", monomial) if factor == 1 else ("*", factor, ("log", monomial))
        return total(logarithm, self.terms)


class ScalarEquation(NamedTuple):
    """left = right, for the unknown u(s) or u(s, t). `harmonic` is n*, if that is chosen."""

    name: str
    unknown: str
    parameters: dict[str, Tree]
    let: dict[str, Tree]
    left: Tree
    right: Tree
    start: Start
    harmonic: int | None

    @property
    def kind(self) -> Literal["scalar equation"]:
        """Which kind of model this is."""
        return "scalar equation"

    @property
    def vary(self) -> None:
        """It is never a family."""
        return None

    @property
    def unknowns(self) -> list[str]:
        """The values that are not given exactly. It has none."""
        return []

    @property
    def defined(self) -> list[str]:
        """The names that the model gives a meaning."""
        return [self.unknown, *self.parameters, *self.let]

    @property
    def trees(self) -> list[Tree]:
        """Every expression of the equation."""
        return [*self.parameters.values(), *self.let.values(), self.left, self.right]

    @property
    def used(self) -> set[str]:
        """The names in those expressions."""
        return set().union(*map(names, self.trees))

    @property
    def atoms(self) -> dict[str, Atom]:
        """The atoms, by their names. u itself is always one."""
        found = {name: atom_named(name, self.unknown) for name in sorted(self.used)}
        return {self.unknown: PLAIN} | {name: x for name, x in found.items() if x is not None}

    @property
    def has_angle(self) -> bool:
        """Whether the equation has t, or a derivative in t."""
        return "t" in self.used or any(atom.k for atom in self.atoms.values())

    def differences(self, wanted: "ScalarEquation", usual_harmonic: int | None) -> list[str]:
        """Where this is not the wanted model, apart from its label and from hints."""
        ours, theirs = self.compared(usual_harmonic), wanted.compared(usual_harmonic)
        return [part for part in ours | theirs if ours.get(part) != theirs.get(part)]

    def compared(self, usual_harmonic: int | None) -> dict[str, object]:
        """Each part that Θ depends on, under its description."""
        return {
            "the equation": (self.unknown, self.left, self.right),
            **{f"the definition of {name}": tree for name, tree in self.let.items()},
            **{f"the value of {name}": tree for name, tree in self.parameters.items()},
            "its first terms": self.start._replace(completion=fmpq(0)),
            "its harmonic": usual_harmonic if self.harmonic is None else self.harmonic,
        }
