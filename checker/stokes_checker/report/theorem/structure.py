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
SHORT_LINE = 60  # letters, of equalities that stand side by side
FEW_VALUES, SHORT_VALUE = 8, 24  # equalities within a sentence, and letters of each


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
    """One of the theorem's own symbols. Its letter is the usual one, unless the model has that."""

    letter: str
    usual: str

    def __str__(self) -> str:
        return self.letter


class Digits(NamedTuple):
    """A real or complex decimal, with a bound on its error. `unit` stands for the i in its text."""

    text: str
    unit: Own = Own("i", "i")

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

    def __str__(self) -> str:
        return f"{self.re} + {self.im} {self.unit}"


Term = Expression | Names | Own | Digits | Bounds | Box
Symbols = Mapping[str, Term]


class Sentence(NamedTuple):
    """Words, with mathematics between dollar signs, and with {places} for terms."""

    template: str
    terms: Symbols = MappingProxyType({})

    def __str__(self) -> str:
        return " ".join(self.template.split()).replace("$", "").format(**self.terms)


class Claim(NamedTuple):
    """A sentence of the conclusion that is set off on a line of its own."""

    sentence: Sentence


class Equality(NamedTuple):
    """A quantity, which equals its value or lies in it. The left side has places for terms."""

    left: Sentence
    right: Term

    @property
    def relation(self) -> str:
        """What the quantity is to its value."""
        return "∈" if isinstance(self.right, Bounds | Box) else "="

    def __str__(self) -> str:
        return f"{self.left} {self.relation} {self.right}"


class Display(NamedTuple):
    """Lines of one or more equalities. In print, `ending` is the punctuation after the last."""

    lines: list[list[Equality]]
    ending: str = "."


class Fixed(NamedTuple):
    """Lines of formulas that are the same in every theorem."""

    lines: Sequence[str]


Block = Sentence | Claim | Display | Fixed


class Setting(NamedTuple):
    """What a theorem says about its model, and in one line what Θ means for that."""

    equations: list[Block]
    symbols: list[Block]  # It introduces all that the definition uses.
    definition: list[Block]  # of Θ
    in_short: list[Block]  # what stands for these two in a short theorem
    constants: list[Block]
    meaning: Sentence
    consequences: Sequence[Block] = ()  # what follows from the value of Θ


class Theorem(NamedTuple):
    """The parts of a theorem. Each begins with a sentence, but `result` may go on from "Then"."""

    setting: Setting
    result: list[Block]
    details: list[Block]  # what only a second checker needs


def decimal_of(x: arb, digits: int | None) -> Digits:
    """A decimal with its error."""
    return Digits(plain(interval(x), digits=digits or CONSTANT_DIGITS))


def value_of(x: Real, digits: int | None) -> Term:
    """An exact value as it is, or a decimal with its error."""
    return decimal_of(x.ball, digits) if x.exact is None else Expression(x.exact)


def equality(left: Term, right: Term) -> Equality:
    """A name or a symbol, and its value."""
    return Equality(Sentence("${x}$", {"x": left}), right)


def given(table: Mapping[str, Tree | None]) -> list[Equality]:
    """The values that are given exactly."""
    return [equality(Expression(x), Expression(y)) for x, y in table.items() if y is not None]


def displayed(equalities: list[Equality], ending: str = ".") -> Display:
    """Equalities side by side if they are short, and otherwise one below the other."""
    fit = len(", ".join(map(str, equalities))) <= SHORT_LINE
    return Display([equalities] if fit else [[x] for x in equalities], ending)


def listed(parts: Sequence[str]) -> str:
    """a, b and c."""
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else parts[0]


def stated(opening: str, table: Mapping[str, Tree | None]) -> list[Block]:
    """The end of a sentence, which gives these exact values. Long ones are displayed."""
    equalities = given(table)
    if len(equalities) > FEW_VALUES or any(len(str(x)) > SHORT_VALUE for x in equalities):
        return [Sentence(opening), displayed(equalities)]
    terms: dict[str, Term] = {}
    formulas = []
    for n, (left, right) in enumerate(equalities):
        terms |= {f"name{n}": left.terms["x"], f"value{n}": right}
        formulas.append(f"${{name{n}}} = {{value{n}}}$")
    return [Sentence(f"{opening} {listed(formulas)}.", terms)]


def with_definitions(equations: list[Equality], table: Mapping[str, Tree | None]) -> list[Block]:
    """Equations, one to a line, and what their other names stand for."""
    lines = [[equation] for equation in equations]
    if not given(table):
        return [Display(lines)]
    return [Display(lines, ","), *stated("where, exactly,", table)]
