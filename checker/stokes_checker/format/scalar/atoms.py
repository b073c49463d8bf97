"""The atoms ∂ₛʲ∂ₜᵏu(s + h) of a scalar equation, and the one name of each."""

import re
from typing import NamedTuple

from flint import fmpq

from ... import limits
from ...refusal import InputError

AFTER_THE_UNKNOWN = (
    r"(?P<marks>'*|_s*t*)(?:\(s(?P<sign>[-+])(?P<p>\d{1,6})(?:/(?P<q>[1-9]\d{0,5}))?\))?"
)


class Atom(NamedTuple):
    """∂ₛʲ∂ₜᵏu(s + h)."""

    j: int
    k: int
    h: fmpq

    def spelled(self, unknown: str, has_angle: bool) -> str:
        """Its name: u''(s+1/2) if there is no angle, and u_sst if there is one."""
        marks = "'" * self.j
        if has_angle and self.j + self.k:
            marks = "_" + "s" * self.j + "t" * self.k
        shift = f"(s{'+' if self.h > 0 else '-'}{abs(self.h)})" if self.h else ""
        return unknown + marks + shift


PLAIN = Atom(0, 0, fmpq(0))  # u itself


def atom_named(name: str, unknown: str) -> Atom | None:
    """The atom that a name stands for, in either style, if it stands for one."""
    match = re.fullmatch(re.escape(unknown) + AFTER_THE_UNKNOWN, name, re.ASCII)
    if not match or match["marks"] == "_":
        return None
    marks, size = match["marks"], fmpq(int(match["p"] or 0), int(match["q"] or 1))
    j, k = marks.count("'") + marks.count("s"), marks.count("t")
    limits.bound("the order of a derivative", j + k, limits.DERIVATIVES)
    return Atom(j, k, -size if match["sign"] == "-" else size)


def validate_spelling(name: str, atom: Atom, unknown: str, has_angle: bool) -> None:
    """Refuse any name but the one, so that no atom has two."""
    if name != atom.spelled(unknown, has_angle):
        raise InputError(f"the atom {name} must be spelled {atom.spelled(unknown, has_angle)}")
