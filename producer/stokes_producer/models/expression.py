"""Polynomials as people type them, parsed to exact rational terms. Nothing is evaluated as code."""

import re
from typing import NamedTuple, NoReturn

from flint import fmpq, fmpz

from stokes_checker import InputError
from stokes_checker.format import limits

Powers = tuple[int, ...]
Expansion = dict[Powers, fmpq]
"""The non-zero coefficient of each product of powers of X, Y, Z, the parameter and mu."""

ONE: Powers = (0, 0, 0, 0, 0)
PARAMETER, MU = 3, 4
MAX_LENGTH, MAX_DEPTH, MAX_PRODUCTS = 400_000, 50, 400_000

SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
TOKENS = {
    "space": r"[\s$\u200b]+|\\[,;! ]|\\left(?=[(\[])|\\right(?=[)\]])",
    "number": r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?",
    "superscript": r"[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+",
    "^": r"\^|\*\*",
    "*": r"[*·⋅×∗]|\\cdot|\\times",
    "/": r"[/÷∕⁄]",
    "+": r"\+",
    "-": r"[-−–‐‑]",
    "open": r"[(\[{]",
    "close": r"[)\]}]",
    "frac": r"\\[dt]?frac",
}
PATTERNS = {kind: re.compile(pattern) for kind, pattern in TOKENS.items()}
SYMBOLS = {"X": 0, "x": 0, "Y": 1, "y": 1, "Z": 2, "z": 2}
SYMBOLS |= dict.fromkeys(("mu", "Mu", "MU", "\\mu", "μ", "µ"), MU)
BRACKETS = {"(": ")", "[": "]", "{": "}"}


class Token(NamedTuple):
    """A piece of the text, and where it starts."""

    kind: str
    text: str
    position: int


class PointedError(InputError):
    """An error whose message shows the text on a line of its own, with a caret under the spot."""


def point_at(key: str, text: str, position: int, problem: str) -> NoReturn:
    """Raise an error that shows the spot."""
    start = max(0, position - 40)
    shown = "".join(c if c.isprintable() else " " for c in text[start : position + 30])
    caret = " " * (position - start) + "^"
    raise PointedError(f"{key}, column {position + 1}: {problem}\n    {shown}\n    {caret}")


class Parser:
    """Recursive descent over sum → product → signed → power → atom."""

    def __init__(self, key: str, text: str, parameter: str | None = None) -> None:
        self.key, self.text = key, text
        self.symbols = SYMBOLS | ({parameter: PARAMETER} if parameter else {})
        self.depth = self.products = self.index = 0
        self.origin: dict[Powers, int] = {}  # where each term of the outermost sum first appears
        limits.bound(f"the length of {key}", len(text), MAX_LENGTH)
        self.tokens = self.tokenise()

    def fail(self, position: int, problem: str) -> NoReturn:
        """Refuse the text at a position."""
        point_at(self.key, self.text, position, problem)

    def tokenise(self) -> list[Token]:
        """The tokens, with one of the kind `end` after them."""
        names = sorted(self.symbols, key=len, reverse=True)
        patterns = PATTERNS | {"symbol": re.compile("|".join(map(re.escape, names)))}
        tokens, position = [], 0
        while position < len(self.text):
            for kind, pattern in patterns.items():
                if match := pattern.match(self.text, position):
                    tokens += [Token(kind, match[0], position)] if kind != "space" else []
                    position = match.end()
                    break
            else:
                self.refuse_character(position)
        return [*tokens, Token("end", "", position)]

    def refuse_character(self, position: int) -> NoReturn:
        """Say what is wrong with text that is no token."""
        if self.text[position] == ",":
            self.fail(position, "a comma is ambiguous; write decimals with a point, as in 0.5")
        for word in re.finditer(r"\\?[^\W\d⁰¹²³⁴⁵⁶⁷⁸⁹]+", self.text):
            if word.start() <= position < word.end():
                self.fail(
                    word.start(),
                    f"unknown symbol {word[0][:30]!r}; a model is a polynomial in X, Y, Z"
                    " (a parameter needs --vary)",
                )
        self.fail(position, f"unexpected character {self.text[position]!r}")

    @property
    def next(self) -> Token:
        """The token that comes next."""
        return self.tokens[self.index]

    def take(self) -> Token:
        """The next token, used up."""
        self.index += 1
        return self.tokens[self.index - 1]

    def parse(self) -> Expansion:
        """The whole text, multiplied out."""
        result = self.sum()
        if self.next.kind != "end":
            self.fail(self.next.position, f"unexpected {self.next.text!r}")
        return result

    def sum(self) -> Expansion:
        """Products, added up. Each one reads its own sign."""
        total: Expansion = {}
        while True:
            position = self.tokens[self.index + (self.next.kind in ("+", "-"))].position
            for powers, coefficient in self.product().items():
                self.accumulate(total, powers, coefficient, position)
                if self.depth == 0:
                    self.origin.setdefault(powers, position)
            if self.next.kind not in ("+", "-"):
                return total

    def product(self) -> Expansion:
        """Factors joined by *, / or nothing."""
        result, divided = self.signed(), False
        while True:
            token = self.next
            if token.kind in ("*", "/"):
                self.take()
                factor, divided = self.signed(), token.kind == "/"
                if divided:
                    factor = self.reciprocal(factor, token.position)
            elif token.kind == "number":
                self.fail(token.position, "a number here is ambiguous; put * or ^ before it")
            elif token.kind in ("symbol", "open", "frac"):
                if divided:
                    self.fail(token.position, "this is ambiguous after /; write (1/2)*X or X/2")
                if token.kind == "frac" and self.tokens[self.index - 1].kind == "number":
                    self.fail(token.position, "this may be a mixed number; put * or + before it")
                factor = self.power()
            else:
                return result
            result = self.multiply(result, factor, token.position)

    def sign(self) -> int:
        """The product of any signs that come next."""
        sign = 1
        while self.next.kind in ("+", "-"):
            sign *= -1 if self.take().kind == "-" else 1
        return sign

    def signed(self) -> Expansion:
        """A power with signs before it."""
        sign = self.sign()
        return {powers: sign * coefficient for powers, coefficient in self.power().items()}

    def power(self) -> Expansion:
        """An atom, with or without a whole exponent."""
        base = self.atom()
        if self.next.kind not in ("^", "superscript"):
            return base
        token = self.take()
        if token.kind == "superscript":
            position = token.position
            exponent = fmpq(int(token.text.translate(SUPERSCRIPTS)[:8]))
        else:
            position, sign = self.next.position, self.sign()
            exponent = sign * self.constant(self.atom(), position, "an exponent must be a number")
        if self.next.kind in ("^", "superscript"):
            self.fail(self.next.position, "a power of a power is ambiguous; use brackets")
        if exponent.q != 1:
            self.fail(position, "not a polynomial: an exponent must be a whole number")
        if abs(exponent) > limits.RATIONAL_BITS:
            self.fail(position, f"the exponent is too large; the degree limit is {limits.DEGREE}")
        if exponent < 0:
            base = self.reciprocal(base, position)
        result = {ONE: fmpq(1)}
        for _ in range(abs(int(exponent.p))):
            result = self.multiply(result, base, position)
        return result

    def atom(self) -> Expansion:
        """A number, a symbol, a bracket or a LaTeX fraction."""
        token = self.next
        if token.kind == "open":
            return self.bracket()
        self.take()
        if token.kind == "number":
            return self.number(token)
        if token.kind == "symbol":
            return {tuple(int(n == self.symbols[token.text]) for n in range(len(ONE))): fmpq(1)}
        if token.kind != "frac":
            self.fail(token.position, "expected a number, a symbol or a bracket")
        above, below = self.bracket(), self.bracket()
        return self.multiply(above, self.reciprocal(below, token.position), token.position)

    def bracket(self) -> Expansion:
        """A sum between matching brackets."""
        opening = self.take()
        if opening.kind != "open":
            self.fail(opening.position, "expected {, as in \\frac{1}{2}")
        self.depth += 1
        if self.depth > MAX_DEPTH:
            self.fail(opening.position, "brackets are nested too deeply")
        inside = self.sum()
        self.depth -= 1
        if self.take().text != BRACKETS[opening.text]:
            self.fail(opening.position, "this bracket is not closed")
        return inside

    def number(self, token: Token) -> Expansion:
        """A decimal number, exactly."""
        mantissa, _, exponent = token.text.lower().replace("−", "-").partition("e")
        whole, _, fraction = mantissa.partition(".")
        if len(mantissa) > limits.RATIONAL_BITS or len(exponent) > 5:
            self.fail(token.position, "this number is too long or too large")
        value = fmpz(int(whole + fraction)) * fmpq(10) ** (int(exponent or 0) - len(fraction))
        result: Expansion = {}
        self.accumulate(result, ONE, value, token.position)
        return result

    def constant(self, value: Expansion, position: int, problem: str) -> fmpq:
        """The value of an expansion that has no symbol."""
        if any(powers != ONE for powers in value):
            self.fail(position, f"not a polynomial: {problem}")
        return value.get(ONE, fmpq(0))

    def reciprocal(self, value: Expansion, position: int) -> Expansion:
        """One over a number."""
        divisor = self.constant(value, position, "only a number can divide")
        if divisor == 0:
            self.fail(position, "division by zero")
        return {ONE: 1 / divisor}

    def multiply(self, left: Expansion, right: Expansion, position: int) -> Expansion:
        """The product, if it is within the limits."""
        self.products += max(1, len(left) * len(right))
        if self.products > MAX_PRODUCTS:
            self.fail(position, "the expression is too large to multiply out")
        result: Expansion = {}
        for first, x in left.items():
            for second, y in right.items():
                powers = tuple(map(int.__add__, first, second))
                if max(sum(powers[:PARAMETER]), *powers) > limits.DEGREE:
                    self.fail(position, f"the degree is past the limit of {limits.DEGREE}")
                self.accumulate(result, powers, x * y, position)
        return result

    def accumulate(self, total: Expansion, powers: Powers, term: fmpq, position: int) -> None:
        """Add one term to an expansion."""
        value = total.pop(powers, 0) + term
        if value.height_bits() > limits.RATIONAL_BITS:
            self.fail(position, f"a coefficient needs more than {limits.RATIONAL_BITS} bits")
        if value != 0:
            total[powers] = value
