"""The real-time flow in floats, as Taylor polynomials from far out to just past Re s = 0.

Far out, the orbit follows the formal series, on which s obeys a scalar equation: steps there grow
with |s|. Closer in, the full equation is solved, with steps short enough for its rotation.
"""

import math
from operator import mul
from typing import NamedTuple

from flint import arb

from stokes_checker import NotProvedError, limits
from stokes_checker.problems.normal_form.equation import Equation
from stokes_checker.proofs.sharp.reduced import Reduced

from ...series.online import PolynomialTape, Summand
from ...series.relaxed import Coefficients
from ..sharp import formal

FloatSeries = list[complex]
TAYLOR_DEGREE = 40
FLOAT_ERROR = 2.0**-53


class Arc(NamedTuple):
    """A step: its length, and φ, ϕ and s as polynomials in t ∈ [−1, 1]."""

    length: float
    centre: list[FloatSeries]


def value(p: FloatSeries, t: complex) -> complex:
    """p(t)."""
    total = 0j
    for coefficient in reversed(p):
        total = total * t + coefficient
    return total


class Integrator:
    """Orbits of one model that cross Re s = 0 near the height ρ."""

    def __init__(self, eq: Equation, rho: float) -> None:
        self.eq, self.alpha = eq, float(eq.alpha)
        self.ratio = min(1 / 3, 2 / (eq.cleared()[0] + 2))
        self.terms = math.ceil(self.alpha * rho) + 18  # The series errs by e^(−18) of Δψ at R.
        self.R = max(self.terms / self.alpha, 1.5 * rho)
        chi, D = formal.solution(Reduced(eq), arb(self.R), self.terms, -(10**6))
        size = max(abs(complex(x)) for x in chi) / rho**3 or 1.0
        relative = max(FLOAT_ERROR, min(1e-8, math.exp(-self.alpha * rho) / 15))
        self.tolerance = [size * relative, size * relative, rho * relative / 1000]  # of φ, ϕ, s
        self.D = list(map(complex, D))
        phi = self.jets(list(map(complex, chi)), 3)
        varphi = [[x.conjugate() for x in jet] for jet in phi]
        self.tables = [phi, varphi, self.jets([1 + 0j], -1)]

    def jets(self, series: FloatSeries, power: int) -> list[FloatSeries]:
        """Series Gₖ in Rw such that w^(power+k) Gₖ is Taylor coefficient number k, in time, of
        w^power·series along the scalar equation w' = −w²D."""
        table = [series + [0j] * (self.terms - len(series))]
        for k in range(TAYLOR_DEGREE):
            slope = [-(power + k + n) * x / (k + 1) for n, x in enumerate(table[-1])]
            table.append([sum(map(mul, self.D, slope[n::-1])) for n in range(self.terms)])
        return table

    def has_converged(self, i: int, series: FloatSeries, h: float) -> bool:
        """Whether the last terms of coordinate i are too small to matter over the time h."""
        weight = 1 + self.alpha * abs(h) if i < 2 else 1
        enough = max(self.tolerance[i] / weight, FLOAT_ERROR / 8 * abs(series[0]))
        return len(series) > 3 and max(map(abs, series[-2:])) <= enough

    def far_series(self, i: int, s: complex, h: float) -> FloatSeries:
        """Coordinate i at the time ht after passing s."""
        t, power = self.R / s, 3 if i < 2 else -1
        terms = 24 + int(16 / max(0.1, -math.log(abs(t))))
        series: FloatSeries = []
        for k, jet in enumerate(self.tables[i]):
            series.append(value(jet[:terms], t) * (h / s) ** k * s**-power)
            if self.has_converged(i, series, h):
                break
        return series

    def far_arc(self, s: complex, h: float) -> Arc:
        """The step of the time 2h from s, on the formal series."""
        middle = sum(self.far_series(2, s, h))
        return Arc(2 * abs(h), [self.far_series(i, middle, h) for i in range(3)])

    def near_series(self, point: list[complex], h: float) -> list[FloatSeries]:
        """φ, ϕ and s at the time ht after passing `point`."""
        phi, varphi, s, w = ([x] for x in [*point, 1 / point[2]])
        tape = PolynomialTape(phi, varphi, complex)
        powers = [tape.monomial(0, 0), w]

        def times_w(series: Coefficients, n: int) -> list[Summand]:
            while len(powers) <= n:
                powers.append(tape.product(powers[-1], w))
            return [(1, tape.product(powers[n], series), 0)]

        N1, N2, T = (tape.horner(terms, times_w) for terms in [*self.eq.N, self.eq.T])
        Q, square = tape.product(tape.product(s, s), T), tape.product(w, w)
        for k in range(TAYLOR_DEGREE):
            tape.extend(k)
            rates = N1[k], N2[k], Q[k] if k else 1 + Q[k], -square[k] - T[k]
            for series, rate in zip((phi, varphi, s, w), rates, strict=True):
                series.append(rate * h / (k + 1))
            if all(self.has_converged(i, x, h) for i, x in enumerate((phi, varphi, s))):
                break
        return [phi, varphi, s]

    def near_arc(self, point: list[complex], h: float) -> Arc:
        """The step of the time 2h from `point`."""
        middle = [sum(series) for series in self.near_series(point, h)]
        return Arc(2 * abs(h), self.near_series(middle, h))

    def orbit(self, s: complex, stiffness: float) -> list[Arc]:
        """Steps from s, the last of which crosses Re s = 0. Each is at most |s|²/stiffness long."""
        direction = -math.copysign(1, s.real)
        point = [self.far_series(i, s, 0)[0] for i in range(3)]
        arcs: list[Arc] = []
        while (remaining := -direction * s.real) > 0:
            if len(arcs) == limits.STEPS:
                raise NotProvedError(f"an orbit would need more than {limits.STEPS} steps")
            longest = abs(s) * min(self.ratio / (1 + self.ratio), abs(s) / (8 * stiffness))
            short = min(longest, 6 / self.alpha, abs(s) / 4)
            room = (remaining - math.sqrt(max(0, self.R**2 - s.imag**2))) / 2
            if room > short:
                arcs.append(self.far_arc(s, direction * min(longest, room)))
            else:
                h = remaining * 0.55 + short / 100 if remaining < 1.8 * short else short
                arcs.append(self.near_arc(point, direction * min(h, max(short, remaining * 0.4))))
            point = [sum(series) for series in arcs[-1].centre]
            s = point[2]
        return arcs


def crossing(arc: Arc) -> tuple[float, float]:
    """The t at which Re s = 0 on a last step, by Newton's method, and d(Re s)/dt there."""
    s = arc.centre[2]
    slope, t = [k * x for k, x in enumerate(s)][1:], 0.0
    for _ in range(8):
        t -= value(s, t).real / value(slope, t).real
    return t, value(slope, t).real
