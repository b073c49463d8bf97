"""An inner equation, in w = 1/s."""

from ... import limits
from ...refusal import InputError
from .hints import Hyperbolic
from .system import System


class InnerEquation(System):
    """dy/ds = Ṽ(y, w) for each fast unknown, and s dy/ds = Ṽ(y, w) for each slow one."""

    __slots__ = ()
    kind = "inner equation"
    constants = ("pi", "i")
    reserved = ("i", "s", "w")
    time = ("w",)

    @property
    def dimension(self) -> int:
        return len(self.equations)

    @property
    def linear_dimension(self) -> int:
        return self.fast_dimension

    def rotating(self, hints: Hyperbolic) -> int:
        if hints.frequency is None:
            raise InputError("an inner equation needs its frequency as a fraction")
        return 1 if hints.partner is None else 2

    def validate_kind(self) -> None:
        limits.bound("the number of unknowns", len(self.equations), limits.UNKNOWNS)
        if len(set(self.slow) & set(self.equations)) != len(self.slow):
            raise InputError("slow must name unknowns of the equation, each at most once")
        if not self.fast_dimension:
            raise InputError("an inner equation needs a fast unknown")
        if next(iter(self.equations)) in self.slow:
            raise InputError("Θ is measured in the first unknown, so list a fast one first")
        if self.unknowns or self.solve or self.along is not None:
            raise InputError("an inner equation has no point: solve and along do not apply")
