"""A system, with its equations as they were typed: a vector field, or an inner equation."""

from typing import Literal, NamedTuple, Self

from ... import limits
from ...arithmetic.expressions.trees import Tree, total_cost


class Vocabulary(NamedTuple):
    """The names that a kind of system brings with it."""

    constants: tuple[str, ...]  # They have a value, unless they are defined.
    reserved: tuple[str, ...]  # They cannot be defined.
    time: tuple[str, ...]  # Only the right sides may use them.


VOCABULARIES = {
    "vector field": Vocabulary(constants=("pi",), reserved=(), time=()),
    "inner equation": Vocabulary(constants=("pi", "i"), reserved=("i", "s", "w"), time=("w",)),
}


class System(NamedTuple):
    """A vector field x' = F(x) with its point; or an inner equation, which has no point, with
    dy/ds = Ṽ(y, w) for each fast unknown and s dy/ds = Ṽ(y, w) for each slow one.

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
    def kind(self) -> Literal["vector field", "inner equation"]:
        """Which kind of model this is."""
        return "vector field" if self.point else "inner equation"

    @property
    def vocabulary(self) -> Vocabulary:
        """The names that come with its kind."""
        return VOCABULARIES[self.kind]

    @property
    def vary(self) -> None:
        """A system is never a family."""
        return None

    @property
    def dimension(self) -> int:
        """The number of unknowns of the inner equation that the lemmas are about. In a vector
        field, the variable along the kernel becomes the time."""
        return len(self.equations) - 1 if self.kind == "vector field" else len(self.equations)

    @property
    def fast_dimension(self) -> int:
        """How many of those unknowns are fast: they rotate, or are hyperbolic."""
        return self.dimension - len(self.slow)

    @property
    def linear_dimension(self) -> int:
        """The size of the matrix whose eigenvectors are the fast axes."""
        return len(self.equations) - len(self.slow)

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
        return 32 + 4 * self.dimension**2 + total_cost(self.trees)

    def as_system(self) -> Self:
        """The system itself. A normal form has to be converted."""
        return self

    def differences(self, other: "System", first_moving: str | None) -> list[str]:
        """Where this system is not the other, apart from labels and from guesses.

        A model that leaves `along` open asks for the first variable that the rotation moves.
        """
        ours = self.compared()
        theirs = other._replace(along=other.along or first_moving).compared()
        guessed = {f"the value of {name}" for name in other.unknowns} & set(ours)
        differing = [part for part in ours | theirs if ours.get(part) != theirs.get(part)]
        return [part for part in differing if part not in guessed]

    def solve_advice(self, other: "System", first_moving: str | None) -> str:
        """The --solve that this system was made with, if the other lacks it and can take it."""
        freed = [x for x, tree in self.parameters.items() if x in self.solve or tree is None]
        if not 0 < len(freed) <= limits.UNKNOWNS or other.kind != "vector field":
            return ""
        if set(freed) == set(other.solve) or not set(freed) <= set(other.parameters):
            return ""
        given = {x: other.guesses.get(x) if y is None else y for x, y in other.parameters.items()}
        solved = other._replace(
            parameters=given | dict.fromkeys(freed), point=dict.fromkeys(other.point)
        )
        option = f"--solve {','.join(freed)}"
        lacks_a_value = any(tree is None and x not in freed for x, tree in given.items())
        if lacks_a_value or self.differences(solved, first_moving):
            return f"it was made with {option}, but that alone would not make it match"
        return f"it would match with {option}, which leaves the solved values uncompared"

    def compared(self) -> dict[str, object]:
        """Each part that Θ depends on, under its description."""
        variables = [(self.kind, name, name in self.slow) for name in self.equations]
        parts: dict[str, object] = {"its variables or their order": variables, "along": self.along}
        parts |= {f"the equation for {name}": tree for name, tree in self.equations.items()}
        parts |= {f"the definition of {name}": tree for name, tree in self.let.items()}
        # The list tells a value that is None from one that is missing.
        return parts | {f"the value of {name}": [tree] for name, tree in self.values.items()}
