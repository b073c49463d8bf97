"""An inner equation as it was typed: the proof that it is of the kind that the lemmas need."""

from collections.abc import Sequence

from flint import arb

from ..arithmetic.algebra import HALF, Value
from ..arithmetic.duals import derivatives, mixed
from ..arithmetic.linear import Matrix, dot, identity, image, transpose
from ..arithmetic.numbers import EXACT_I, Number, require_nonzero, require_zero
from ..format.system import System
from ..refusal import InputError
from .problem import Place, Problem
from .values import bind, right_sides


class InnerProblem(Problem):
    """The system's equations, for the unknowns y and w."""

    def __init__(self, system: System, scales: Sequence[arb]) -> None:
        self.system, self.values = system, bind(system, [])
        slow = [name in system.slow for name in system.equations]
        n, origin = len(slow), [Number(0)] * (len(slow) + 1)
        *by_y, by_w = transpose(derivatives(self.V, origin, identity(n + 1)))
        for name, value in zip(system.equations, self.V(origin), strict=True):
            require_zero(value, "0 is no solution at w = 0", f"the right side for {name}")
        J, fast = transpose(by_y), [j for j in range(n) if not slow[j]]
        super().__init__(slow, J, frequency([[J[j][l] for l in fast] for j in fast]), scales)

        # ν is the w¹ term of J₁₁ along y = y₁w + …. A slow row of V carries a factor w.
        y1 = [-x for x in image(self.order_inverse(1), by_w)]
        first = transpose(self.P)[0]
        second = mixed(self.V, origin, [*first, Number(0)], [*y1, Number(1)])
        column = [dot(J[j], first) if slow[j] else second[j] for j in range(n)]
        self.nu = dot(self.P_inverse[0], column)

    def V(self, y_and_w: Sequence[Value]) -> list[Value]:
        """Ṽ(y, w)."""
        names = [*self.system.parameters, *self.system.equations, "w"]
        return right_sides(self.system, dict(zip(names, [*self.values, *y_and_w], strict=True)))

    def typed(self, y: Sequence[Value], place: Place) -> list[Value]:
        return self.V([*y, place.w])


def frequency(block: Matrix) -> Number:
    """Prove that the fast block is (−iα), or has trace 0 and determinant α², with α > 0."""
    if len(block) == 1:
        positive = EXACT_I * block[0][0]
    else:
        (a, b), (c, d) = block
        require_zero(a + d, "the fast rates are not ∓iα", "the trace of their block")
        positive = a * d - b * c
    require_nonzero(positive, "no rotation (is an unknown slow?)", "a rate of the fast block")
    if positive.im != 0 or positive.re < 0:
        rate = block[0][0] if len(block) == 1 else square_root(-positive)
        turn = -EXACT_I * rate.conjugate() * square_root(rate * rate.conjugate()).inverse()
        raise InputError(
            f"the fast rate is λ = {rate}, not −iα with α > 0; substitute s = c·s' with"
            f" c = −i|λ|/λ = {turn}: multiply the fast equations by c, and write w/c for w"
        )
    require_zero(Number(positive.im), "not a rotation", "the imaginary part of α")
    return positive if len(block) == 1 else square_root(positive)


def square_root(x: Number) -> Number:
    """The principal square root."""
    return x.power(Number(HALF))
