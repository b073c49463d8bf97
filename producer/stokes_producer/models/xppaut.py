"""XPPAUT's .ode files. Only what the differential equations use is parsed."""

import re
from collections import ChainMap
from collections.abc import Collection
from contextlib import suppress
from functools import partial
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from flint import fmpq

from stokes_checker import InputError, limits
from stokes_checker.arithmetic.expressions.trees import Tree, names

from .expression import Parser
from .language import AS_A_RECURRENCE, BUILTINS, Language, Macro, Node
from .modelfile import require_unicode
from .odelines import Statement, refuse, statements
from .system import Draft, in_order, refuse_variables
from .values import Note

NAME = r"[A-Za-z]\w*"
STATEMENTS = {  # The first pattern that fits a line decides.
    "equation": rf"(?:(?P<name>{NAME})\s*'|d(?P<other>{NAME})\s*/\s*dt)\s*=(?P<text>.*)",
    "initial": rf"(?P<name>{NAME})\s*\(\s*0\s*\)\s*=(?P<text>.*)",
    "map": rf"(?P<name>{NAME})\s*\(\s*t\s*\+\s*1\s*\)\s*=.*",
    "function": rf"(?P<name>{NAME})\s*\((?P<arguments>[\w\s,]*)\)\s*=(?P<text>.*)",
    "derived": rf"!\s*(?P<name>{NAME})\s*=(?P<text>.*)",
    "fixed": rf"(?P<name>{NAME})\s*=(?P<text>.*)",
    "command": r"(?P<name>[A-Za-z][^\s=/'(\[*+^]*)(?:\s+(?P<text>[^\s=].*))?",
    "rule": r"(?P<name>[-=*_~.;]+)",
}
# XPPAUT knows a command by its first letter or two, and passes over any other word.
SKIPPED = ("au", "se", "b", "on")  # aux, set, bdry, only
REFUSED = {"g": "global", "ma": "markov", "v": "volterra", "so": "solve", "ex": "export"}
REFUSED |= {"op": "options"}
SOURCES = {"w": "wiener", "ta": "table", "sp": "special"}  # refused if an equation uses them
NOT_SMOOTH = "heav sign abs min max mod flr ceil if not"
UNSUPPORTED = dict.fromkeys(NOT_SMOOTH.split(), "it is not analytic")
UNSUPPORTED |= dict.fromkeys(("delay", "del_shft", "int"), "it makes this no ordinary equation")
UNSUPPORTED |= dict.fromkeys(("ran", "normal", "poisson"), "noise is not supported")
UNSUPPORTED |= {"t": "the equations must not depend on time"}
OTHERS = "asin acos atan2 erf erfc lgamma besselj bessely besseli shift sum"
UNSUPPORTED |= dict.fromkeys(OTHERS.split(), "this function is not supported")


class Definition(NamedTuple):
    """A definition: its line's number, its name as spelled, its text, and any arguments."""

    number: int
    name: str
    text: str
    arguments: tuple[str, ...] = ()
    padded: tuple[str, ...] = ()  # the arguments with a blank beside them

    @property
    def repeats_an_argument(self) -> bool:
        """Whether this is a function such as f(u,u)."""
        return len(set(self.arguments)) < len(self.arguments)


class OdeFile:
    """The definitions of a file, by kind and by their names in lower case."""

    def __init__(self, text: str, note: Note) -> None:
        kinds = "equation", "parameter", "derived", "fixed", "function", "initial"
        self.lines: dict[str, dict[str, Definition]] = {kind: {} for kind in kinds}
        self.advice, self.nodes = dict(UNSUPPORTED), 0
        self.note, self.done = note, False
        self.calling: list[str] = []
        self.bodies: dict[str, Node] = {}
        for statement in statements(text, note):
            self.read(statement)
            if self.done:
                break
        values = [self.lines[kind] for kind in kinds[:4]]
        self.names = {key: line.name for table in values for key, line in table.items()}
        self.functions = BUILTINS | {"log10": Macro(1, log10)}
        for key, function in self.lines["function"].items():
            self.functions[key] = Macro(len(function.arguments), partial(self.call, key))

    def read(self, statement: Statement) -> None:
        """Sort one line."""
        number, line, comment = statement
        matches = ((k, re.fullmatch(p, line, re.I | re.A)) for k, p in STATEMENTS.items())
        kind, match = next(((kind, match) for kind, match in matches if match), ("", None))
        if kind in ("command", "") and re.match(r"(?i)d$|done\b", line):
            self.done = True
            return
        if match is None:
            require_unicode(line, number)
            refuse(number, why_unreadable(line))
        parts = match.groupdict("")
        name, text = parts["name"] or parts["other"], parts.get("text", "")
        written = parts.get("arguments", "").lower().split(",")
        arguments = tuple(" ".join(written).split())
        if kind == "map":
            problem = f"{name}(t+1) defines a map, not a differential equation"
            refuse(number, f"{problem}; {AS_A_RECURRENCE}")
        if kind == "function" and arguments == ("t",) and re.search(r"(?i)\bint\s*[\[{]", text):
            refuse(number, f"{name}(t) is a Volterra equation, which is not supported")
        if kind == "command":
            self.command(number, name.lower(), text, comment)
        elif kind != "rule":
            if kind in ("equation", "function") and re.match(r"\w+\s", line):
                self.note(f"line {number}: XPPAUT itself misreads the blank after the name here")
            padded = tuple(x.strip() for x in written if x != x.strip())
            self.define(kind, Definition(number, name, text, arguments, padded))

    def command(self, number: int, word: str, text: str, comment: str) -> None:
        """A line that starts with a word such as par or init."""
        if word[0] in "pni":
            text, _, remark = text.partition("%")
            self.listed(number, "initial" if word[0] == "i" else "parameter", text)
            for name in re.findall(rf"\b({NAME})=", f"{remark} {comment}".lower()):
                self.advice.setdefault(name, f"it is set only in the comment of line {number}")
        elif source := next((x for start, x in SOURCES.items() if word.startswith(start)), None):
            found = re.findall(NAME, text.lower())
            for name in found if source == "wiener" else found[:1]:
                self.advice[name] = f"it comes from the {source} of line {number}"
        elif what := next((x for start, x in REFUSED.items() if word.startswith(start)), None):
            if not what.startswith(word):
                refuse(number, f"XPPAUT takes {word[:20]!r} for {what}; a comment starts with #")
            refuse(number, f"{what} is not supported: only a smooth autonomous equation is")
        elif word[0] == "d":
            self.note(f"line {number}: XPPAUT takes {word[:20]!r} for done, so the file ends here")
            self.done = True
        elif not word.startswith(SKIPPED):
            self.note(f"line {number} is skipped, as in XPPAUT: {word[:20]!r} is no command")

    def listed(self, number: int, kind: str, text: str) -> None:
        """Names with values, split by , or ; or blanks. XPPAUT gives 0 to a name without one."""
        value = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
        if kind == "parameter" and re.search(r"\s=|=\s", text):
            self.note(f"line {number}: XPPAUT itself may misread a blank beside = here")
        for item in re.findall(r"[^\s,;]+", "=".join(map(str.strip, text.split("=")))):
            if match := re.fullmatch(rf"({NAME})(?:=({value}))?", item, re.ASCII):
                self.define(kind, Definition(number, match[1], match[2] or "0"))
            elif kind == "parameter":
                require_unicode(item, number)
                advice = "XPPAUT reads only a decimal number here; for an expression write !a=…"
                if "=" not in text:
                    advice = "XPPAUT takes this line for parameters; a comment starts with #"
                refuse(number, f"cannot read {item[:40]!r}: {advice}")

    def define(self, kind: str, line: Definition) -> None:
        """Record a definition, if its name is new."""
        key = line.name.lower()
        others = (table for other, table in self.lines.items() if other != "initial")
        earlier = [table[key] for table in others if key in table]
        if kind != "initial" and (key in ("t", "pi") or earlier):
            where = f", here and in line {earlier[0].number}" if earlier else ""
            refuse(line.number, f"{line.name[:40]} is defined twice{where}")
        self.lines[kind][key] = line

    def parse(self, line: Definition) -> Node:
        """A definition's right side. A function's arguments get names that no model can have."""
        require_unicode(line.text, line.number)
        arguments = {x: f"#{n}" for n, x in enumerate(line.arguments)}
        spellings = ChainMap(arguments, self.names) if arguments else self.names
        language = Language(spellings, self.functions, self.advice, program=True, any_case=True)
        return Parser(f"line {line.number}, {line.name[:40]}", line.text, language).parse()

    def call(self, key: str, position: int, *arguments: Node) -> Node:
        """A user's function, written out for its arguments."""
        line = self.lines["function"][key]
        if key in self.calling or len(self.calling) > 8:
            refuse(line.number, f"{line.name} calls itself, or functions are nested too deeply")
        if line.repeats_an_argument:
            refuse(line.number, f"{line.name[:40]} has two arguments of the same name")
        if key not in self.bodies:
            self.calling.append(key)
            self.bodies[key] = self.parse(line)
            self.calling.pop()
            if ignored := sorted({*line.padded} & {*re.findall(NAME, line.text.lower())}):
                self.note(
                    f"line {line.number}: XPPAUT itself ignores an argument with a blank beside it,"
                    f" and looks for a global {ignored[0][:40]}"
                )
        values = {f"#{n}": argument for n, argument in enumerate(arguments)}
        return self.copied(self.bodies[key], values, 1)

    def copied(self, node: Node, values: dict[str, Node], depth: int) -> Node:
        """A copy with values for some names. Every node that is made is counted."""
        self.nodes += 1
        limits.bound("the size of the functions, written out,", self.nodes, 10 * limits.TREE_NODES)
        limits.bound("the depth of an expression", depth, limits.TREE_DEPTH)
        if isinstance(node.head, str) and node.head in values:
            return self.copied(values[node.head], {}, depth)
        branches = tuple(self.copied(branch, values, depth + 1) for branch in node.branches)
        return node._replace(branches=branches)


def value_of(parameter: Definition) -> Tree:
    """The value of a parameter, which is a plain number."""
    key = f"line {parameter.number}, {parameter.name[:40]}"
    return Parser(key, parameter.text, Language({}, program=True)).parse().tree()


def why_unreadable(line: str) -> str:
    """The reason to refuse a line that is no kind of statement."""
    if "\x1b[" in line:
        return "it holds a terminal's colour code; copy the model as plain text"
    if "[" in line:
        return "an array is not supported"
    if re.match(r"0\s*=", line):
        return "an algebraic equation is not supported"
    return f"cannot read {line[:40]!r}; a comment starts with #, and a continued line ends with \\"


def log10(position: int, x: Node) -> Node:
    """log(x)/log(10)."""
    ten = Node(fmpq(10), position)
    return Node("/", position, (Node("log", position, (x,)), Node("log", position, (ten,))))


def check_order(table: dict[str, Tree], numbers: dict[str, int], note: Note) -> None:
    """XPPAUT evaluates definitions from the top down. Note the first that needs a later one."""
    uses = {x: sorted(names(tree) & table.keys()) for x, tree in table.items()}
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        cycle = error.args[1]
        refuse(numbers[cycle[0]], f"a definition is circular: {' → '.join(cycle[:12])}")
    if early := [(x, y) for x in uses for y in uses[x] if numbers[y] > numbers[x]]:
        x, y = early[0]
        note(
            f"line {numbers[x]}: {y} is used above its line, where XPPAUT has its last value,"
            " not its own"
        )


def read_ode(text: str, note: Note, replaced: Collection[str]) -> Draft:
    """The draft for the text of an .ode file. The user sets or frees the `replaced` names, so
    it does no harm if the file defines one of them badly."""
    file = OdeFile(text, note)
    lines = file.lines
    if len(lines["equation"]) > limits.UNKNOWNS:
        refuse_variables([line.name for line in lines["equation"].values()])
    equations = {line.name: file.parse(line).tree() for line in lines["equation"].values()}
    definitions = lines["derived"] | lines["fixed"]
    trees: dict[str, Tree] = {}
    todo = list(equations.values())
    while todo:
        for x in sorted(names(todo.pop())):
            if x not in trees and x.lower() in definitions:
                trees[x] = file.parse(definitions[x.lower()]).tree()
                todo.append(trees[x])

    def used(kind: str) -> dict[str, Tree]:
        return {line.name: trees[line.name] for line in lines[kind].values() if line.name in trees}

    let, derived = used("fixed"), used("derived")
    varying = {*equations, *let}
    overridden = {x.lower() for x in replaced}
    in_force = {x: tree for x, tree in derived.items() if x.lower() not in overridden}
    for x, tree in in_force.items():
        if found := sorted(names(tree) & varying):
            refuse(
                definitions[x.lower()].number,
                f"!{x} is a parameter, so it cannot use {found[0]}; leave out the !",
            )
    for table in let, in_force:
        check_order(table, {x: definitions[x.lower()].number for x in table}, note)
    for line in lines["function"].values():
        if line.repeats_an_argument:
            note(f"line {line.number}: the unused {line.name[:40]} has two arguments of one name")
    parameters = {line.name: value_of(line) for line in lines["parameter"].values()}
    initial: dict[str, Tree] = {}
    for key, line in lines["initial"].items():
        with suppress(InputError):  # It would only have been a guess.
            if key in lines["equation"] and not names(tree := file.parse(line).tree()) - {"pi"}:
                initial[file.names[key]] = tree
    return Draft(
        equations,
        {**parameters, **derived},
        {x: let[x] for x in in_order(let)},
        initial=initial,
        any_case=True,
        origin_by_default=False,
        declared="in a par line",
    )
