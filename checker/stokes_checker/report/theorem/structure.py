"""The sentences and formulas that a theorem consists of, before they are rendered.

Whatever comes from a certificate enters as a `Term`. The `str` of a term is its plain text.
"""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from flint import arb

from ...arithmetic.expressions.trees import Tree
from ...problems.constants import Real
from ..decimals import interval, plain
from ..formulas import formula

CONSTANT_DIGITS = 20  # of the system's own constants, and of an enclosed point


class Expression(NamedTuple):
    """An exact number, one of the model's names, or a formula in them."""

    tree: Tree

    def __str__(self) -> str:
        return formula(self.tree)


class Names(NamedTuple):
    """Several of the model's names."""

    names: Sequence[str]

    def __str__(self) -> str:
        return ", ".join(self.names)


class Own(NamedTuple):
    """One of the theorem's own symbols. It is marked if the model has a name like it."""

    letter: str
    marked: bool

    def __str__(self) -> str:
        return f"{self.letter}°" if self.marked else self.letter


class Digits(NamedTuple):
    """A real or complex decimal, with a bound on its error. `unit` stands for the i in its text."""

    text: str
    unit: Own = Own("i", marked=False)

    def __str__(self) -> str:
        return self.text.replace(" i", f" {self.unit}")


class Bounds(NamedTuple):
    """An interval with decimal ends."""

    lo: str
    hi: str

    def __str__(self) -> str:
        return f"[{self.lo}, {self.hi}]"


class Box(NamedTuple):
    """A rectangle in ℂ."""

    re: Bounds
    im: Bounds
    unit: Own


Term = Expression | Names | Own | Digits | Bounds | Box
Symbols = Mapping[str, Term]


class Sentence(NamedTuple):
    """Words, with mathematics between dollar signs, and with {places} for terms."""

    template: str
    terms: Symbols = MappingProxyType({})


class Paragraph(NamedTuple):
    """A sentence that is too long for a line."""

    sentence: Sentence


class Claim(NamedTuple):
    """A sentence of the conclusion that is set off on a line of its own."""

    sentence: Sentence


class Equality(NamedTuple):
    """The left side is a formula with places for terms."""

    left: Sentence
    right: Term


class Display(NamedTuple):
    """Lines of one or more equalities."""

    lines: list[list[Equality]]


class Fixed(NamedTuple):
    """Lines of formulas that are the same in every theorem."""

    lines: Sequence[str]


class Row(NamedTuple):
    """A quantity, which equals its value or lies in it. `key` names it for a renderer."""

    key: str
    label: Sentence
    value: Term

    @property
    def relation(self) -> str:
        """What the quantity is to its value."""
        return "∈" if isinstance(self.value, Bounds | Box) else "="


class Table(NamedTuple):
    """Quantities under a heading."""

    heading: Sentence | Paragraph
    rows: list[Row]


Block = Sentence | Paragraph | Claim | Display | Fixed | Table


class Theorem(NamedTuple):
    """A statement, which begins with a sentence, and the constants of the proof behind it."""

    statement: list[Block]
    of_the_proof: Table | None


def decimal_of(x: arb, digits: int | None) -> Digits:
    """A decimal with its error."""
    return Digits(plain(interval(x), digits=digits or CONSTANT_DIGITS))


def value_of(x: Real, digits: int | None) -> Term:
    """An exact value as it is, or a decimal with its error."""
    return decimal_of(x.ball, digits) if x.exact is None else Expression(x.exact)


def equality(name: str, right: Term) -> Equality:
    """One of the model's names, and its value."""
    return Equality(Sentence("${x}$", {"x": Expression(name)}), right)
