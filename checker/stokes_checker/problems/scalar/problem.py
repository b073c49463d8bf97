"""A scalar equation, with the proof that it is of the kind that the `borel` lemmas are about."""

from ...arithmetic.expressions.trees import Tree
from ...arithmetic.numbers import EXACT_I, Number
from ...arithmetic.series.surds import Surd
from ...format.certificate import Interval
from ...format.scalar.equation import ScalarEquation
from ...refusal import InputError, NotProvedError
from .ends import End, end_at
from .exponent import exponent_at
from .frequency import enclosed_alpha, exact_alpha, near_harmonics
from .spaces import Carrier
from .start import AlongTheStart, start_of


class ScalarProblem:
    """The start, the ends 0 and α of the segment, the harmonic n*, and the exponents ν and μ.

    The constructor proves every hypothesis but two. `multiplier_bounds` proves that the symbol
    has no zero between the ends, and `formal_solution` that no order is resonant.
    """

    def __init__(self, model: ScalarEquation, alpha: Tree | Interval) -> None:
        self.model, self.root = model, model.start.root
        self.start = start = AlongTheStart(model, start_of(model))
        if isinstance(alpha, Interval):
            self.alpha = enclosed_alpha(start, alpha)
            self.slow = end_at(start, Surd.of(0), [0], "0")
            self.fast = End(start, self.alpha, [0], "α")
        else:
            self.alpha = exact_alpha(alpha)
            harmonics = near_harmonics(start, self.alpha.ball().real)
            self.slow = end_at(start, Surd.of(0), harmonics, "0")
            self.fast = end_at(start, self.alpha, harmonics, "α")
        if not self.fast.singular:
            raise NotProvedError(f"α as a zero of the symbol fails: {self.alpha} is none")
        start.require_solved(self.slow.p)

        fast = self.fast.singular
        self.usual_harmonic = min((n for n in fast if n >= 0), default=max(fast))
        self.harmonic = self.usual_harmonic if model.harmonic is None else model.harmonic
        if self.harmonic not in fast:
            raise InputError(
                f"the harmonic {self.harmonic} does not vanish at α = {self.alpha};"
                f" choose {' or '.join(map(str, fast))}"
            )
        self.nu, self.left, self.W0 = exponent_at(self.fast, self.harmonic)
        self.mu = self.nu + 1 - self.fast.p
        self.require_integrable(self.mu)
        self.carrier = Carrier(EXACT_I * self.alpha, self.mu)  # of the adjoint solution

    def require_integrable(self, mu: Number) -> None:
        """Prove that Re μ > 0, or that μ is exactly 0."""
        if not (mu.re > 0 or mu.is_zero()):
            u, steps = self.model.unknown, 1 + int((-mu.ball().real).upper().floor().fmpz())
            raise (InputError if mu.re <= 0 and mu.is_nonzero() else NotProvedError)(
                f"the exponent ν = {self.nu} is too low: Re ν must exceed {self.fast.p - 1}, unless"
                f" ν is exactly that; put {u} = y/s{f'^{steps}' if steps > 1 else ''}, which adds"
                f" {steps} to ν, or write an ordinary equation as a system under [inner]"
            )
