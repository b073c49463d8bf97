"""What the words of an expression mean, and the nodes that the parser makes of them."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from flint import fmpq

from stokes_checker import InputError, limits
from stokes_checker.arithmetic.algebra import FUNCTIONS
from stokes_checker.arithmetic.expressions.trees import Tree
from stokes_checker.format.scalar.atoms import Atom, atom_named

AS_A_RECURRENCE = (
    'a recurrence is a scalar equation, as in --equation "u(s+1) - 2*u + u(s-1) = exp(u)",'
    " or under the key equation"
)
ADVICE = {
    "e": "write exp(x) for eˣ",
    "i": "a vector field is real, so it has no complex constant",
    "t": "the equations must not depend on time; for a rapid forcing such as sin(t/eps), give its"
    ' inner equation, as in --equation "u_ss + 2*u_st + u_tt = exp(u)*(1 + sin(t))"',
    "abs": "it is not analytic",
}


class Node(NamedTuple):
    """A number, a name or an operator with its branches, and its place in the text."""

    head: fmpq | str
    position: int
    branches: tuple["Node", ...] = ()

    def tree(self, depth: int = 1) -> Tree:
        """The checker's form, without positions."""
        limits.bound("the depth of an expression", depth, limits.TREE_DEPTH)
        if not self.branches:
            return self.head
        return self.head, *(branch.tree(depth + 1) for branch in self.branches)


class Macro(NamedTuple):
    """A function of this many arguments, and what makes its node from its place and theirs."""

    arguments: int
    build: Callable[..., Node]


def builtin(name: str) -> Macro:
    """One of the checker's functions."""
    return Macro(1, lambda position, x: Node(name, position, (x,)))


BUILTINS = {name: builtin(name) for name in FUNCTIONS}
BUILTINS |= {"ln": BUILTINS["log"], "arctan": BUILTINS["atan"]}


class Language(NamedTuple):
    """What the words of a text mean. A name wins over a function, and over pi."""

    names: Mapping[str, str]  # each spelling, with the name that it stands for
    functions: Mapping[str, Macro] = BUILTINS
    advice: Mapping[str, str] = ADVICE  # on words that are not allowed
    joined: bool = False  # XYZ is a product
    program: bool = False  # as XPPAUT and CAPD read: every product has its *, and a^b^c is (a^b)^c
    any_case: bool = False
    is_complex: bool = False  # the name i is the imaginary unit
    definitions: frozenset[str] = frozenset()  # names that a bracket would make look like functions

    @property
    def known_names(self) -> str:
        """What to tell a user who has written an unknown name."""
        names = list(dict.fromkeys(self.names.values()))
        known = f"the names here are {', '.join(names[:12])}" if names else "a number is expected"
        return f"{known} (a parameter needs [parameters] or --vary)" if self.joined else known


def atom_name(atom: Atom, unknown: str) -> str:
    """The name of an atom while an equation is read, if the format has one for it."""
    name = atom.spelled(unknown, has_angle=True)
    if atom_named(name, unknown) is None:
        raise InputError(f"the shift of {name[:40]} may have at most six digits above and below")
    return name
