"""The text of a scalar equation: its unknown, its atoms, and its equals sign."""

import re
from collections.abc import Collection, Iterable

from flint import fmpq

from stokes_checker import InputError
from stokes_checker.arithmetic.expressions.trees import Tree, names
from stokes_checker.format.scalar.atoms import Atom, atom_named
from stokes_checker.format.scalar.reading import RESERVED

from ..expression import PATTERNS, WORD, Parser, Token, normalised, point_at
from ..language import ADVICE, BUILTINS, Language, Node, atom_name
from ..symbolic import Symbolic, SymbolReader
from ..values import Formula, read_number

PRIMES = {"'": 1, "′": 1, "’": 1, "″": 2, "‴": 3, "⁗": 4}
TICKS = f"[{''.join(PRIMES)}]*"
SUBSCRIPT = r"_(?P<bare>[st]+)(?!\w)|_\{(?P<braced>[st]+)\}"
ARGUMENT = r"\s*\((?P<argument>(?:[^()]|\([^()]*\))*)\)"
SEQUENCE = re.compile(  # u[n+1], u_{n+1}, u_(n+1), u(n+1), and u_n beside them
    r"(?P<u>[^\W\d_]\w*?)(?:\[|_\{|_\(|\((?=\s*[nkjm]\s*[-+−]\s*1\s*\)))"
    r"\s*[a-z]\s*(?P<shift>[-+−]\s*\d+)\s*[\]})]"
)
SCALAR_ADVICE = {"e": ADVICE["e"], "abs": ADVICE["abs"], "I": "the imaginary unit is i"}


class EquationParser(Parser):
    """The parser, with atoms and an equals sign. An atom gets the name that it has beside t."""

    def __init__(self, key: str, text: str, language: Language, unknown: str) -> None:
        self.unknown = unknown
        marks = rf"(?:{SUBSCRIPT}|(?!\w))(?P<before>{TICKS})"
        self.atoms = re.compile(rf"\\?{re.escape(unknown)}{marks}(?:{ARGUMENT}(?P<after>{TICKS}))?")
        super().__init__(key, text, language)

    def special(self, position: int) -> tuple[Token, int] | None:
        if equals := re.compile("==?").match(self.text, position):
            return Token("equals", "=", position), equals.end()
        match = self.atoms.match(self.text, position)
        if not match:
            return None
        subscript = match["bare"] or match["braced"] or ""
        primes = sum(PRIMES[tick] for tick in match["before"] + (match["after"] or ""))
        h = fmpq(0) if match["argument"] is None else self.shift(match)
        atom = Atom(primes + subscript.count("s"), subscript.count("t"), h)
        return Token("name", atom_name(atom, self.unknown), position), match.end()

    def shift(self, match: re.Match[str]) -> fmpq:
        """The h of an argument s + h, which may be followed by t."""
        argument, u = re.sub(r",\s*t\s*$", "", match["argument"]).strip(), self.unknown
        parts = re.fullmatch(r"s\s*(?P<h>[-+−][^s]*)?|(?P<first>[^s]+)\+\s*s", argument)
        if not parts:
            advice = f"write {u}(s+1) for a shift, and {u}*(…) for a product"
            self.fail(match.start("argument"), f"the argument of {u} must be s or s + h; {advice}")
        try:
            return read_number("h", parts["h"] or parts["first"] or "0")
        except InputError:
            self.fail(match.start("argument"), "a shift must be a fraction, as in s+1/2")

    def parse(self) -> Node:
        """An expression, or two with the operator = between them."""
        left = self.sum()
        if self.next.kind != "equals":
            self.index = 0
            return super().parse()
        self.take()
        return Node("=", left.position, (left, super().parse()))


def words_in(formula: Formula) -> list[str]:
    """The words of a text, or the symbols of a SymPy expression, in their order."""
    if isinstance(formula, Symbolic):
        found = (re.split(r"[('#]", name)[0] for name in sorted(names(formula.root.tree())))
        return [word for word in found if word]
    text, words, position = re.sub(r"_\{([st]+)\}", r"_\1", normalised(formula)), [], 0
    while position < len(text):
        other = (pattern.match(text, position) for pattern in PATTERNS.values())
        match = next(filter(None, other), None)
        if not match and (match := WORD.match(text, position)):
            words.append(match[0].removeprefix("\\"))
        position = match.end() if match else position + 1
    return words


def refuse_sequences(key: str, formula: Formula) -> None:
    """Show how a recurrence is typed, if the text has one in another notation."""
    if isinstance(formula, str) and (match := SEQUENCE.search(formula[:10_000])):
        u, shift = match["u"], re.sub(r"\s", "", match["shift"]).replace("−", "-")
        advice = f"the variable is s: write {u}(s{shift}) for {match[0]}, and {u} for the term at s"
        point_at(key, formula, match.start(), advice)


def unknown_of(formulas: Iterable[Formula], defined: Collection[str]) -> str:
    """The one name that the model does not define."""
    known = {*defined, *RESERVED, *BUILTINS, "π"}
    words = [word for formula in formulas for word in words_in(formula) if word not in known]
    stems = list(dict.fromkeys(re.sub(r"_[st]*$", "", word) for word in words))
    if len(stems) == 1 and stems[0] not in known:
        return stems[0]
    if len(stems) < 2:
        raise InputError(
            "the equation has no unknown: it needs one name with no value, other than s, w, t and i"
        )
    advice = "give each parameter its value under [parameters], or with --set NAME=VALUE"
    if other := next((x for x in stems if re.fullmatch(r"\w+_[a-z]+", x)), None):
        advice = f"{other[:32]} is no derivative, since the variables are s and t"
    elif other := next((x for x in stems if x in SCALAR_ADVICE), None):
        advice = f"for {other}, note that {SCALAR_ADVICE[other]}"
    listed = ", ".join(x[:32] for x in stems[:8])
    raise InputError(f"only the unknown may have no value, but {listed} have none; {advice}")


def parsed(
    key: str, formula: Formula, unknown: str, known: Iterable[str], lets: Iterable[str]
) -> Tree:
    """The tree of a formula in the atoms and these names."""
    spellings = {x: x for x in known}
    if isinstance(formula, Symbolic):
        spellings |= {x: x for x in names(formula.root.tree()) if atom_named(x, unknown)}
    language = Language(
        spellings, advice=SCALAR_ADVICE, is_complex=True, definitions=frozenset(lets)
    )
    if isinstance(formula, Symbolic):
        return SymbolReader(key, formula, language).parse().tree()
    return EquationParser(key, formula, language, unknown).parse().tree()
