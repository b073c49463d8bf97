"""The sizes of a proof at one height, and what it should cost."""

import math
from typing import NamedTuple

from flint import fmpq

from stokes_checker import limits
from stokes_checker.arithmetic.expressions.trees import total_cost
from stokes_checker.proofs.borel.record import Size

from ...series.sizes import LN2, SPARE_BITS
from .survey import SymbolSurvey

THETA = 0.75  # The least M is taken that keeps θ below this, which leaves slack.
LEAST_M = 6
SPARE_ORDERS = 8  # of the shortest hints, beyond M
ROUGH_BITS = 64


def least_M(survey: SymbolSurvey, first: float, second: float) -> int:
    """The least M for which θ = β·first + β²·second is small enough."""
    alpha, k0 = float(survey.frequency.near), survey.problem.model.start.order
    needed = alpha * (first + math.sqrt(first**2 + 4 * THETA * second)) / (2 * THETA)
    return max(LEAST_M, int(k0) + 1, 5 + math.ceil(min(needed, 1e6)))


def expected_M(survey: SymbolSurvey) -> int:
    """M from the first terms of each Jₐ alone."""
    start = survey.problem.start

    def size(order: int) -> float:
        return sum(
            float(C * abs(x.ball()))
            for atom, C in survey.C.items()
            for x in start.J[atom].order(order * start.root).values()
        )

    return least_M(survey, size(1), size(2))


class BorelPlan(NamedTuple):
    """A height ρ, and about the M that goes with it. `extra` bits are for a series that is far
    smaller than its singularities suggest. The residual has been seen to do without `saving`.
    `width` is about the highest harmonic of the hints over their order."""

    survey: SymbolSurvey
    rho: fmpq
    M: int
    extra: int = 0
    saving: int = 0
    width: float = 1 / 3

    @property
    def height(self) -> float:
        """αρ."""
        return float(self.survey.frequency.near) * float(self.rho)

    @property
    def N(self) -> int:
        """The order at which û is cut."""
        return max(self.M + SPARE_ORDERS, math.ceil(self.survey.pace.orders * self.height))

    @property
    def adjoint_N(self) -> int:
        """The order at which λ is cut."""
        return max(self.M + 2, math.ceil(self.survey.pace.adjoint_orders * self.height))

    @property
    def spread(self) -> float:
        """N|h|/ρ for the longest shift. A shift loses e to twice this, and spreads a term."""
        return self.N * float(max(abs(atom.h) for atom in self.survey.C) / self.rho)

    @property
    def weight_bits(self) -> int:
        """log₂ of the weight of a radius."""
        return max(0, math.ceil((self.M * math.log(self.height) - math.lgamma(self.M)) / LN2))

    @property
    def crowding(self) -> float:
        """The logarithm of the weight of the order N, beyond its value for an N far above M."""
        return (
            (self.M - 1) * math.log(self.N) + math.lgamma(self.N - self.M + 1) - math.lgamma(self.N)
        )

    def bits(self, residuals: int) -> int:
        """The precision that resolves one residual, or the product of two."""
        decay = self.survey.pace.decay * self.height / LN2 + self.extra / 2
        bits = math.ceil(residuals * decay + 2 * self.spread / LN2) + self.weight_bits + SPARE_BITS
        return max(ROUGH_BITS, bits)

    def sizes(self, harmonics: int) -> tuple[Size, Size, Size]:
        """For the residual, the Jacobian and Φ, if the hints reach this harmonic."""
        root, spread = self.survey.problem.root, math.ceil(4 * self.spread)
        more = math.ceil(self.extra * LN2 / math.log(2 + float(self.rho)))
        reach = [min(limits.HARMONIC, n) for n in (2 * harmonics + 4, harmonics * 3 // 2 + 4)]
        twice, once = reach if self.survey.problem.start.has_angle else (0, 0)
        tail = self.M + 4 + spread + more
        return (
            Size(max(self.bits(1), self.bits(2) - self.saving), root * (2 * self.N + tail), twice),
            Size(self.bits(1), root * (self.N + self.M + 8 + tail), once),
            Size(ROUGH_BITS, root * (self.M + 8 + spread), once),
        )

    @property
    def harmonics(self) -> int:
        """About the highest harmonic of the hints."""
        return int(self.N * self.width) if self.survey.problem.start.has_angle else 0

    @property
    def seconds(self) -> float:
        """About how long the hints and their check take, on the machine of the benchmark."""
        model, residual = self.survey.problem.model, self.sizes(self.harmonics)[0]
        operations = 24 + total_cost(model.trees)
        size = residual.terms * (2 * self.harmonics + 1) * (residual.precision + 1000)
        return 0.1 + 6e-9 * operations * size * (1 + self.N / 2000)
