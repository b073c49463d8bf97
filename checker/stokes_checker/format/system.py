"""A system: a vector field or an inner equation, with its equations as they were typed."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from .. import limits
from ..arithmetic.trees import Tree, names, nodes
from ..refusal import InputError, at
from .trees import name, tree
from .wire import Reader, array, fields, optional, text


class System(NamedTuple):
    """A vector field with its Hopf-zero point, or an inner equation if there is no `point`.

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

    @property
    def values(self) -> dict[str, Tree | None]:
        """The parameters, and then the coordinates of the point."""
        return self.parameters | self.point

    @property
    def unknowns(self) -> list[str]:
        """The names of the values that are not given exactly."""
        return [key for key, value in self.values.items() if value is None]

    @property
    def trees(self) -> list[Tree]:
        """Every expression."""
        given = [value for value in self.values.values() if value is not None]
        return [*given, *self.let.values(), *self.equations.values()]


def validate_system(system: System) -> System:
    """Return the system if each name has one meaning, given before its use, within the limits."""
    limits.bound("the length of the name", len(system.name), limits.NAME_LENGTH)
    size = sum(1 for root in system.trees for _ in nodes(root))
    limits.bound("the number of nodes in the expressions", size, limits.TREE_NODES)
    defined = [*system.parameters, *system.equations, *system.let]
    reserved = [] if system.point else ["i", "s", "w"]
    if len({*defined, *reserved}) != len(defined) + len(reserved):
        raise InputError("a name is defined twice, or is one of an inner equation's i, s and w")
    known = ({"pi"} if system.point else {"pi", "i"}) - set(defined)

    def define(table: Iterable[tuple[str, Tree | None]], *, remember: bool) -> None:
        for key, value in table:
            if value is not None and (unknown := names(value) - known):
                raise InputError(f"{key} uses {min(unknown)}, which has no value at that place")
            known.update([key] * remember)

    define(system.parameters.items(), remember=True)
    define(system.point.items(), remember=False)
    known.update(system.equations, reserved[2:])
    define(system.let.items(), remember=True)
    define(system.equations.items(), remember=False)
    (validate_field if system.point else validate_inner)(system)
    return system


def validate_field(system: System) -> None:
    """Refuse what does not belong to a vector field in three variables."""
    if len(system.equations) != 3 or list(system.point) != list(system.equations) or system.slow:
        raise InputError("a vector field has three variables, each with a coordinate")
    if system.along not in [None, *system.equations]:
        raise InputError(f"along must be one of the variables {', '.join(system.equations)}")
    if not set(system.solve) <= set(system.parameters):
        raise InputError("solve must name parameters")


def validate_inner(system: System) -> None:
    """Refuse what does not belong to an inner equation."""
    limits.bound("the number of unknowns", len(system.equations), limits.UNKNOWNS)
    fast = [key for key in system.equations if key not in system.slow]
    if len(fast) not in (1, 2) or len(fast) + len(system.slow) != len(system.equations):
        raise InputError(f"an inner equation has one or two fast unknowns, not {len(fast)}")
    if fast[0] != next(iter(system.equations)):
        raise InputError("Θ is measured in the first unknown, so list a fast one first")
    if system.unknowns or system.solve or system.along is not None:
        raise InputError("an inner equation has no point: solve and along do not apply")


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
    """A valid system from a certificate, in which a vector field must name its `along`."""
    parts = fields(
        value,
        name=text,
        **dict.fromkeys(("parameters", "point"), table(optional(tree))),
        **dict.fromkeys(("let", "equations"), table(tree)),
        **dict.fromkeys(("slow", "solve"), array(name, 0, limits.UNKNOWNS)),
        along=optional(name),
    )
    with at("along"):
        if parts["point"] and parts["along"] is None:
            raise InputError("a vector field needs a variable here")
    return validate_system(System(**parts, guesses={}))
