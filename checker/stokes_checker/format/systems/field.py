"""A vector field with its Hopf-zero point."""

from ... import limits
from ...refusal import InputError
from .hints import Hyperbolic
from .system import System


class VectorField(System):
    """x' = F(x), with parameters, and a point whose coordinates are exact or unknown."""

    __slots__ = ()
    kind = "vector field"
    constants = ("pi",)
    reserved = ()
    time = ()

    @property
    def dimension(self) -> int:
        """One less than there are variables, since the one along the kernel becomes the time."""
        return len(self.equations) - 1

    @property
    def linear_dimension(self) -> int:
        return len(self.equations)

    def rotating(self, hints: Hyperbolic) -> int:
        if hints.partner is not None:
            raise InputError("a vector field has no partner: its second axis is a conjugate")
        return 2

    def validate_kind(self) -> None:
        limits.bound("the number of variables", len(self.equations), limits.UNKNOWNS)
        if len(self.equations) < 3 or list(self.point) != list(self.equations) or self.slow:
            raise InputError("a vector field has at least three variables, each with a coordinate")
        if self.along not in [None, *self.equations]:
            raise InputError(f"along must be one of the variables {', '.join(self.equations)}")
        if not set(self.solve) <= set(self.parameters):
            raise InputError("solve must name parameters")

    def validate_certified(self) -> None:
        if self.along is None:
            raise InputError("along: a vector field needs a variable here")
