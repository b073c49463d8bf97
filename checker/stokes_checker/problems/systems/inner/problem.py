"""An inner equation as it was typed: the proof that it is of the kind that the lemmas need."""

from collections.abc import Sequence

from flint import arb

from ....arithmetic.algebra import Value
from ....arithmetic.expressions.duals import derivatives, mixed
from ....arithmetic.expressions.linear import Matrix, dot, identity, image, invert, transpose
from ....arithmetic.numbers import Number, require_zero
from ....format.systems.hints import Hyperbolic
from ....format.systems.system import System
from ..problem import Place, Problem
from ..values import bind, right_sides
from .fast_block import rotation_alone, with_hyperbolic


class InnerProblem(Problem):
    """The system's equations, for the unknowns y and w."""

    def __init__(
        self, system: System, scales: Sequence[arb], hyperbolic: Hyperbolic | None = None
    ) -> None:
        self.system, self.values = system, bind(system, [])
        slow = [name in system.slow for name in system.equations]
        n, origin = len(slow), [Number(0)] * (len(slow) + 1)
        *by_y, by_w = transpose(derivatives(self.V, origin, identity(n + 1)))
        for name, value in zip(system.equations, self.V(origin), strict=True):
            require_zero(value, "0 is no solution at w = 0", f"the right side for {name}")
        J, fast = transpose(by_y), [j for j in range(n) if not slow[j]]
        G = [[J[j][l] for l in fast] for j in fast]
        split = rotation_alone(G) if hyperbolic is None else with_hyperbolic(G, hyperbolic)
        axes = [
            *(embedded(axis, fast, n) for axis in split.rotating),
            *slow_axes(J, G, fast),
            *(embedded(axis, fast, n) for axis in split.hyperbolic),
        ]
        super().__init__(
            slow=slow,
            J=J,
            alpha=split.alpha,
            rotating=len(split.rotating),
            axes=axes,
            scales=scales,
        )

        # ν is the w¹ term of J₁₁ along y = y₁w + …. A slow row of V carries a factor w.
        y1 = [-x for x in image(self.order_inverse(1), by_w)]
        second = mixed(self.V, origin, [*axes[0], Number(0)], [*y1, Number(1)])
        column = [dot(J[j], axes[0]) if slow[j] else second[j] for j in range(n)]
        self.nu = dot(self.P_inverse[0], column)

    def V(self, y_and_w: Sequence[Value]) -> list[Value]:
        """Ṽ(y, w)."""
        names = [*self.system.parameters, *self.system.equations, "w"]
        return right_sides(self.system, dict(zip(names, [*self.values, *y_and_w], strict=True)))

    def typed(self, y: Sequence[Value], place: Place) -> list[Value]:
        return self.V([*y, place.w])


def embedded(part: list[Number], fast: list[int], n: int) -> list[Number]:
    """The vector with these entries at the fast unknowns, and 0 at the slow ones."""
    entries = dict(zip(fast, part, strict=True))
    return [entries.get(j, Number(0)) for j in range(n)]


def slow_axes(J: Matrix, G: Matrix, fast: list[int]) -> Matrix:
    """For each slow unknown, the vector in the kernel of the fast rows of J̃ that has 1 there."""
    n, inverse = len(J), invert(G, "degenerate", "the fast block")
    axes = []
    for l in sorted(set(range(n)) - set(fast)):
        axis = embedded([-x for x in image(inverse, [J[j][l] for j in fast])], fast, n)
        axis[l] = Number(1)
        axes.append(axis)
    return axes
