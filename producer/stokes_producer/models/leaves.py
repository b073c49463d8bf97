"""The names that SymPy's symbols and unknown functions get in one model."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from stokes_checker import InputError, limits
from stokes_checker.conditions import plain_name
from stokes_checker.format.scalar.atoms import PLAIN, atom_named

from .calls import AS_AN_ATOM, atom_of, is_call, is_sympy
from .expression import normalised
from .language import ADVICE, AS_A_RECURRENCE, atom_name


class Leaves:
    """Gives each object its name, and sees that no two objects get the same one unnoticed."""

    def __init__(self, note: Callable[[str], None], is_scalar: bool = False) -> None:
        self.note, self.is_scalar = note, is_scalar
        self.time: Any = None  # the variable of a system's derivatives, if it is written with them
        self.is_autonomous = True
        self.objects: dict[str, list[Any]] = {}  # under each name
        self.spellings: dict[str, str] = {}  # what each name was made from
        self.arguments: dict[str, int] = {}  # how many each function of a scalar equation has

    @staticmethod
    def has_name(x: Any) -> bool:
        """Whether this can stand for a name."""
        return is_sympy(x, "Symbol", "Indexed") or is_call(x)

    def name(self, x: Any) -> str:
        """The name of a symbol, of x[1], or of the function in x(t)."""
        if x.is_Dummy:
            raise InputError(
                f"{str(x)!r:.40} cannot be a name, since it is a Dummy: use Symbol({x.name!r:.40})"
            )
        written = normalised(x.name)
        name = plain_name(written)
        if not name.isidentifier():
            raise InputError(
                f"{written!r:.40} cannot be a name: use letters, digits and _, or a form such as"
                " \\mu, x_{1} or x[1]"
            )
        if (other := self.spellings.setdefault(name, written)) != written:
            raise InputError(f"{other:.40} and {written:.40} would both be {name:.40}; rename one")
        objects, own = self.objects.setdefault(name, []), x.func if is_call(x) else x
        if own not in objects:
            objects.append(own)
            if len(objects) == 2:
                self.note(f"SymPy has two different objects named {name}; they are taken as one")
        return name

    def in_formula(self, x: Any) -> str:
        """The name of such an object in a formula; or in a scalar equation, that of an atom."""
        if self.is_scalar and not is_sympy(x, "Symbol", "Indexed"):
            return self.atom(x)
        if is_call(x) and self.time is None:
            raise InputError(
                f"{x.name!r:.40} is an undefined function; a variable is a Symbol, unless the left"
                " sides are derivatives, as in Eq(x(t).diff(t), …)"
            )
        if is_call(x) and x.args != (self.time,):
            advice = "" if self.is_autonomous else f"; {AS_A_RECURRENCE}"
            raise InputError(f"{str(x)!r:.40} must have the one argument {self.time}{advice}")
        if self.is_autonomous and self.time is not None and x.name == self.time.name:
            raise InputError(f"{x.name:.40} is the time; {ADVICE['t']}")
        return self.name(x)

    def atom(self, x: Any) -> str:
        """The name of a derivative of the unknown at a shift."""
        call, atom = atom_of(x, self.note)
        name = self.name(call)
        if re.search("_[st]*$", name):
            raise InputError(f"the function {name:.40} would be read as a derivative; rename it")
        if self.arguments.setdefault(name, len(call.args)) != len(call.args):
            raise InputError(f"{name:.40} has one argument here and two there; {AS_AN_ATOM}")
        limits.bound("the order of a derivative", atom.j + atom.k, limits.DERIVATIVES)
        return atom_name(atom, name)

    def refuse_false_atoms(self, defined: Iterable[str]) -> None:
        """Refuse a symbol or a definition that is named as a derivative of a function is."""
        for name in [*self.objects, *defined]:
            for function in self.arguments:
                if atom_named(name, function) not in (None, PLAIN):
                    raise InputError(
                        f"{name} would be read as a derivative of {function}; rename it, or use"
                        " .diff"
                    )
