"""The one parser of expressions, for every kind of model. Nothing is evaluated as code."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple, NoReturn

from flint import fmpq, fmpz

from stokes_checker import InputError, limits
from stokes_checker.format.wire import Decimal
from stokes_checker.report.theorem.letters import GREEK_LETTERS

from .language import Language, Node

MAX_LENGTH, MAX_BRACKETS = 400_000, 50
LONGEST_NUMBER = limits.TREE_BITS * 3 // 10

SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
DIGIT_RUN = "[0-9]+(?:_[0-9]+)*"
LETTER = r"[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹]"
TOKENS = {
    "space": r"[\s$\u200b]+|\\[,;! ]|\\left(?=[(\[])|\\right(?=[)\]])",
    "number": rf"(?:{DIGIT_RUN}\.?(?:{DIGIT_RUN})?|\.{DIGIT_RUN})(?:[eE][-+−]?{DIGIT_RUN})?",
    "superscript": r"[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+",
    "^": r"\^|\*\*",
    "*": r"[*·⋅×∗]|\\cdot|\\times",
    "/": r"[/÷∕⁄]",
    "+": r"\+",
    "-": r"[-−–‐‑]",
    "open": r"[(\[{]",
    "close": r"[)\]}]",
    "frac": r"\\[dt]?frac",
    "comma": ",",
}
PATTERNS = {kind: re.compile(pattern) for kind, pattern in TOKENS.items()}
WORD = re.compile(rf"\\?{LETTER}(?:{LETTER}|[0-9_])*")
BRACKETS = {"(": ")", "[": "]", "{": "}"}


class Token(NamedTuple):
    """A piece of the text, and where it starts."""

    kind: str
    text: str
    position: int


def point_at(key: str, text: str, position: int, problem: str) -> NoReturn:
    """Raise an error that shows the text on a line of its own, with a caret under the spot."""
    start = max(0, position - 40)
    shown = "".join(c if c.isprintable() else " " for c in text[start : position + 30])
    caret = " " * (position - start) + "^"
    raise InputError(f"{key}, column {position + 1}: {problem}\n    {shown}\n    {caret}")


def normalised(text: str) -> str:
    """Text in which each letter has one code, and the micro sign is μ."""
    return unicodedata.normalize("NFC", text).replace("µ", "μ")


class Parser:
    """Recursive descent over sum → product → signed → power → atom."""

    def __init__(self, key: str, text: str, language: Language) -> None:
        limits.bound(f"the length of {key}", len(text), MAX_LENGTH)
        if re.fullmatch(r"\s*0(x[0-9a-fA-F]+|o[0-7]+|b[01]+)(_[0-9a-fA-F]+)*\s*", text):
            text = whole_number(key, text)  # as TOML reads it without quotes
        self.key, self.text, self.language = key, normalised(text), language
        self.depth = self.index = 0
        self.word = WORD
        if language.joined:
            words = sorted([*language.names, *language.functions, "pi", "π"], key=len, reverse=True)
            self.word = re.compile(r"\\?(?:{})".format("|".join(map(re.escape, words))))
        self.tokens = self.tokenise()

    def fail(self, position: int, problem: str) -> NoReturn:
        """Refuse the text at a position."""
        point_at(self.key, self.text, position, problem)

    def tokenise(self) -> list[Token]:
        """The tokens, with one of the kind `end` after them."""
        tokens, position = [], 0
        while position < len(self.text):
            if special := self.special(position):
                token, position = special
                tokens.append(token)
                continue
            for kind, pattern in (*PATTERNS.items(), ("word", self.word)):
                if match := pattern.match(self.text, position):
                    token = Token(kind, match[0], position)
                    if kind != "space":
                        tokens.append(self.meaning(token) if kind == "word" else token)
                    position = match.end()
                    break
            else:
                words = (word for word in WORD.finditer(self.text) if position < word.end())
                if (word := next(words, None)) and word.start() <= position:
                    self.refuse_word(word[0], word.start())
                self.fail(position, f"unexpected character {self.text[position]!r}")
        return [*tokens, Token("end", "", position)]

    def special(self, position: int) -> tuple[Token, int] | None:
        """A token that only one kind of model has, and where it ends."""
        return None

    def meaning(self, token: Token) -> Token:
        """A word, as a name or a function."""
        names, word = self.language.names, token.text.removeprefix("\\")
        word = word.lower() if self.language.any_case else word
        if word not in names and token.text.startswith("\\") and GREEK_LETTERS.get(word) in names:
            word = GREEK_LETTERS[word]
        if word in names:
            return Token("name", names[word], token.position)
        if word in self.language.functions:
            return Token("function", word, token.position)
        if word not in ("pi", "π") or "pi" in names:
            self.refuse_word(token.text, token.position)
        return Token("name", "pi", token.position)

    def refuse_word(self, word: str, position: int) -> NoReturn:
        """Say why a word has no meaning."""
        advice = self.language.advice.get(word.lower() if self.language.any_case else word)
        if advice is None and len(word) > 1 and all(c in self.language.names for c in word):
            advice = f"for a product write {'*'.join(word[:30])}"
        self.fail(position, f"unknown symbol {word[:30]!r}; {advice or self.language.known_names}")

    @property
    def next(self) -> Token:
        """The token that comes next."""
        return self.tokens[self.index]

    def take(self) -> Token:
        """The next token, used up."""
        self.index += 1
        return self.tokens[self.index - 1]

    def parse(self) -> Node:
        """The whole text."""
        result = self.sum()
        self.refuse_comma()
        if self.next.kind != "end":
            self.fail(self.next.position, f"unexpected {self.next.text!r}")
        return result

    def refuse_comma(self) -> None:
        """Refuse a comma that separates no arguments."""
        if self.next.kind == "comma":
            problem = "a comma is ambiguous; write decimals with a point, as in 0.5"
            self.fail(self.next.position, problem)

    def sum(self) -> Node:
        """Products, each with its own sign."""
        terms = [self.signed(self.product)]
        while self.next.kind in ("+", "-"):
            terms.append(self.signed(self.product))
        return terms[0] if len(terms) == 1 else Node("+", terms[0].position, tuple(terms))

    def signed(self, operand: Callable[[], Node]) -> Node:
        """An operand with any signs before it."""
        negative = False
        while self.next.kind in ("+", "-"):
            negative ^= self.take().kind == "-"
        node = operand()
        return Node("-", node.position, (node,)) if negative else node

    def product(self) -> Node:
        """Factors joined by *, / or nothing."""
        start, factors, divided = self.next.position, [self.power()], False

        def so_far() -> Node:
            return factors[0] if len(factors) == 1 else Node("*", start, tuple(factors))

        while True:
            token = self.next
            if token.kind in ("*", "/"):
                self.take()
                factor, divided = self.signed(self.power), token.kind == "/"
                if divided:
                    factors = [quotient(so_far(), factor._replace(position=token.position))]
                else:
                    factors.append(factor)
            elif token.kind == "number":
                self.fail(token.position, "a number here is ambiguous; put * or ^ before it")
            elif token.kind in ("name", "function", "open", "frac"):
                self.refuse_ambiguous_product(divided)
                factors.append(self.power())
            else:
                return so_far()

    def refuse_ambiguous_product(self, divided: bool) -> None:
        """Refuse a factor with no * before it, if it could be read as something else."""
        before, token = self.tokens[self.index - 1], self.next
        inside = [t for t in self.tokens[self.index + 1 : self.index + 4] if t.kind not in "+-"]
        lone = inside[0] if len(inside) > 1 and inside[1].kind == "close" else token
        problem = None
        if self.language.program:
            problem = "an operator is missing here"
        elif divided:
            problem = "this is ambiguous after /; write (1/2)*X or X/2"
        elif token.kind == "frac" and before.kind == "number":
            problem = "this may be a mixed number; put * or + before it"
        elif token.kind == "open" and before.kind == "number" and lone.kind == "number":
            problem = "this may be a repeating decimal or an uncertainty; put * before it"
        elif token.kind == "open" and before.kind == "name":
            if lone.kind == "number" or (token.text == "[" and not self.language.joined):
                problem = "this may be an index; for a product, put * before it"
            elif before.text in self.language.definitions or (
                lone.kind == "name" and not self.language.joined
            ):
                problem = f"{before.text} is no function; for a product, put * before this"
        if problem:
            self.fail(token.position, problem)

    def power(self) -> Node:
        """An atom, with or without an exponent."""
        base, count = self.atom(), 0
        while self.next.kind in ("^", "superscript"):
            if count and not self.language.program:
                self.fail(self.next.position, "a power of a power is ambiguous; use brackets")
            token, count = self.take(), count + 1
            if token.kind == "superscript":
                digits = token.text.translate(SUPERSCRIPTS)
                exponent = self.number(token._replace(text=digits.lstrip("+-")))
                exponent = Node("-", token.position, (exponent,)) if "-" in digits else exponent
            else:
                position = self.next.position
                exponent = self.signed(self.atom)._replace(position=position)
            base = Node("^", base.position, (base, exponent))
        return base

    def atom(self) -> Node:
        """A number, a name, a function's value, a bracket or a LaTeX fraction."""
        token = self.next
        if token.kind == "open":
            return self.bracket(1)[0]
        self.take()
        if token.kind == "number":
            return self.number(token)
        if token.kind == "name":
            return Node(token.text, token.position)
        if token.kind == "function":
            if self.next.kind != "open" or self.next.text == "[":
                self.fail(token.position, f"write {token.text}(…), with its argument in brackets")
            macro = self.language.functions[token.text]
            return macro.build(token.position, *self.bracket(macro.arguments))
        if token.kind != "frac":
            self.fail(token.position, "expected a number, a symbol or a bracket")
        (above,), (below,) = self.bracket(1), self.bracket(1)
        return quotient(above, below._replace(position=token.position))

    def bracket(self, count: int) -> list[Node]:
        """This many sums between matching brackets."""
        opening = self.take()
        if opening.kind != "open":
            self.fail(opening.position, "expected {, as in \\frac{1}{2}")
        if self.language.program and opening.text != "(":
            self.fail(opening.position, "an array is not supported; only ( ) may group terms")
        self.depth += 1
        if self.depth > MAX_BRACKETS:
            self.fail(opening.position, "brackets are nested too deeply")
        inside = [self.sum()]
        while len(inside) < count:
            if self.take().kind != "comma":
                self.fail(opening.position, f"this function takes {count} arguments")
            inside.append(self.sum())
        self.refuse_comma()
        self.depth -= 1
        if self.take().text != BRACKETS[opening.text]:
            self.fail(opening.position, "this bracket is not closed")
        return [node._replace(position=opening.position) for node in inside]

    def number(self, token: Token) -> Node:
        """A decimal number, exactly."""
        both = re.fullmatch(r"(?!1[eE])([0-9]+)([eE])[-+−][0-9]+", token.text)
        alone = self.language.program or token.text == self.text.strip().lstrip("-+−")
        if both and both[2] in self.language.names and not alone:
            advice = f"write {both[1]}.0{token.text[both.end(1) :]} or put * before {both[2]}"
            self.fail(token.position, f"this is ambiguous, as {both[2]} is a name; {advice}")
        text = token.text.lower().replace("−", "-").replace("_", "")
        mantissa, _, exponent = text.partition("e")
        whole, _, fraction = mantissa.partition(".")
        if len(exponent) > 6 or len(mantissa) + abs(int(exponent or 0)) > LONGEST_NUMBER:
            self.fail(token.position, "this number is too long or too large")
        value = fmpz(whole + fraction) * fmpq(10) ** (int(exponent or 0) - len(fraction))
        return Node(value if value.q == 1 else Decimal(value), token.position)


def quotient(above: Node, below: Node) -> Node:
    """A division. That of two whole numbers is a fraction."""
    p, q = above.head, below.head
    if isinstance(p, fmpq) and isinstance(q, fmpq) and p.q == q.q == 1 and q != 0:
        return Node(p / q, above.position)
    return Node("/", above.position, (above, below))


def whole_number(key: str, text: str) -> str:
    """A number in base 2, 8 or 16, in base 10."""
    try:
        return str(fmpz(int(text, 0)))
    except ValueError:
        point_at(key, text, 0, "this is no number")
