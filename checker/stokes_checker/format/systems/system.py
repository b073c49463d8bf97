"""A system, with its equations as they were typed: what fields and inner equations share."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, ClassVar, Literal, NamedTuple, Self

from ... import limits
from ...arithmetic.expressions.trees import Tree, cost, names, nodes
from ...refusal import InputError
from ..certificate import Hyperbolic
from ..expressions.trees import name, tree
from ..kinds import AnyModel
from ..wire import Reader, array, fields, optional, text


class Tables(NamedTuple):
    """What a system consists of.

    A value of None is not given exactly: a certificate encloses it, and a user's model may have
    one of its `guesses` for it. `solve` names the parameters that were searched for.
    """

    name: str
    parameters: dict[str, Tree | None]
    let: dict[str, Tree]
    equations: dict[str, Tree]
    slow: list[str]
    point: dict[str, Tree | None]
    along: str | None
    solve: list[str]
    guesses: dict[str, Tree]


class System(Tables):
    """A `VectorField` if it is made with a point, and otherwise an `InnerEquation`."""

    __slots__ = ()
    kind: ClassVar[Literal["vector field", "inner equation"]]
    constants: ClassVar[tuple[str, ...]]  # the names that have a value, unless they are defined
    reserved: ClassVar[tuple[str, ...]]  # the names that cannot be defined
    time: ClassVar[tuple[str, ...]]  # the names that only the right sides may use
    vary: ClassVar[None] = None  # A system is never a family.

    def __new__(cls, *parts: Any, **named_parts: Any) -> "System":
        tables = Tables(*parts, **named_parts)
        if tables.point:
            from .field import VectorField

            return VectorField._make(tables)
        from .inner import InnerEquation

        return InnerEquation._make(tables)

    @property
    def dimension(self) -> int:
        """The number of unknowns of the inner equation that the lemmas are about."""
        raise NotImplementedError

    @property
    def fast_dimension(self) -> int:
        """How many of those unknowns are fast: they rotate, or are hyperbolic."""
        return self.dimension - len(self.slow)

    @property
    def linear_dimension(self) -> int:
        """The size of the matrix whose eigenvectors are the fast axes."""
        raise NotImplementedError

    def rotating(self, hints: Hyperbolic) -> int:
        """How many unknowns rotate by these hints, if they suit this kind of system."""
        raise NotImplementedError

    def validate_kind(self) -> None:
        """Refuse what does not belong to this kind of system."""
        raise NotImplementedError

    def validate_certified(self) -> None:
        """Refuse what a user's model may leave open, but a certificate may not."""

    @property
    def values(self) -> dict[str, Tree | None]:
        """The parameters, and then the coordinates of the point."""
        return self.parameters | self.point

    @property
    def unknowns(self) -> list[str]:
        """The names of the values that are not given exactly."""
        return [key for key, value in self.values.items() if value is None]

    @property
    def defined(self) -> list[str]:
        """The names that the model gives a meaning."""
        return [*self.parameters, *self.let, *self.equations]

    @property
    def trees(self) -> list[Tree]:
        """Every expression."""
        given = [value for value in self.values.values() if value is not None]
        return [*given, *self.let.values(), *self.equations.values()]

    @property
    def operations(self) -> int:
        """About how many operations on function balls one evaluation takes."""
        typed = sum(cost(node) for root in self.trees for node in nodes(root))
        return 32 + 4 * self.dimension**2 + typed

    def as_system(self) -> Self:
        """The system itself. A normal form has to be converted."""
        return self

    def differences(self, wanted: AnyModel, first_moving: str | None) -> list[str]:
        """Where this system is not the wanted model, apart from labels and from guesses.

        A model that leaves `along` open asks for the first variable that the rotation moves.
        """
        if wanted.vary is not None:
            return ["its kind"]
        other = wanted.as_system()
        ours = self.compared()
        theirs = other._replace(along=other.along or first_moving).compared()
        guessed = {f"the value of {name}" for name in other.unknowns} & set(ours)
        differing = [part for part in ours | theirs if ours.get(part) != theirs.get(part)]
        return [part for part in differing if part not in guessed]

    def compared(self) -> dict[str, object]:
        """Each part that Θ depends on, under its description."""
        variables = [(self.kind, name, name in self.slow) for name in self.equations]
        parts: dict[str, object] = {"its variables or their order": variables, "along": self.along}
        parts |= {f"the equation for {name}": tree for name, tree in self.equations.items()}
        parts |= {f"the definition of {name}": tree for name, tree in self.let.items()}
        # The list tells a value that is None from one that is missing.
        return parts | {f"the value of {name}": [tree] for name, tree in self.values.items()}


def validate_system(system: System) -> System:
    """Return the system if each name has one meaning, given before its use, within the limits."""
    limits.bound("the length of the name", len(system.name), limits.NAME_LENGTH)
    size = sum(1 for root in system.trees for _ in nodes(root))
    limits.bound("the number of nodes in the expressions", size, limits.TREE_NODES)
    taken = [*system.defined, *system.reserved]
    if len(set(taken)) != len(taken):
        raise InputError("a name is defined twice, or is one of an inner equation's i, s and w")

    constants = set(system.constants) - set(system.defined)
    for_the_point = validate_definitions(system.parameters, constants)
    for key, coordinate in system.point.items():
        validate_names(key, coordinate, for_the_point)
    everything = validate_definitions(system.let, for_the_point | {*system.equations, *system.time})
    for key, right_side in system.equations.items():
        validate_names(key, right_side, everything)
    system.validate_kind()
    return system


def validate_definitions(table: Mapping[str, Tree | None], known: set[str]) -> set[str]:
    """Let each definition use the known names and the earlier ones. Return all of these names."""
    known = set(known)
    for key, value in table.items():
        validate_names(key, value, known)
        known.add(key)
    return known


def validate_names(key: str, value: Tree | None, known: set[str]) -> None:
    """Refuse an expression with a name that is not known."""
    if value is not None and (unknown := names(value) - known):
        raise InputError(f"{key} uses {min(unknown)}, which has no value at that place")


def table(value: Reader[Any]) -> Callable[[Any], dict[str, Any]]:
    """A reader for a list of named values, in which the order counts."""

    def read(entries: Any) -> dict[str, Any]:
        rows = array(partial(fields, name=name, value=value), 0, limits.TREE_NODES)(entries)
        result = {row["name"]: row["value"] for row in rows}
        if len(result) != len(rows):
            raise InputError("a name is repeated")
        return result

    return read


def read_system(value: Any) -> System:
    """A valid system from a certificate."""
    name_list = array(name, 0, limits.UNKNOWNS)
    parts = fields(
        value,
        name=text,
        parameters=table(optional(tree)),
        point=table(optional(tree)),
        let=table(tree),
        equations=table(tree),
        slow=name_list,
        solve=name_list,
        along=optional(name),
    )
    system = System(**parts, guesses={})
    system.validate_certified()
    return validate_system(system)
