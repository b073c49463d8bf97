"""The real-time flow in floats, as Taylor polynomials from far out to just past Re s = 0.

Far out, the orbit follows the formal series, on which s obeys a scalar equation: steps there grow
with |s|. Closer in, the full equation is solved, with steps short enough for its rotation.
"""

import math
from operator import mul
from typing import NamedTuple

from flint import arb

from stokes_checker import NotProvedError, limits
from stokes_checker.equation import Equation
from stokes_checker.sharp.reduced import Reduced

from . import formal
from .online import Coefficients, Summand, Tape

Polynomial = list[complex]
SERIES_TERMS = 40  # The series is as good as a float from α|s| = 40 on.
DEGREE = 40
NEGLIGIBLE = 2.0**-56


class Arc(NamedTuple):
    """A step: its length, and φ, ϕ and s as polynomials in t ∈ [−1, 1]."""

    length: float
    centre: list[Polynomial]


def value(p: Polynomial, t: complex) -> complex:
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
        self.R = max(SERIES_TERMS / self.alpha, 1.5 * rho)
        chi, D = formal.solution(Reduced(eq), arb(self.R), SERIES_TERMS, -(10**6))
        self.D = list(map(complex, D))
        self.s_jets = self.jets([1 + 0j], -1)
        self.phi_jets = self.jets(list(map(complex, chi)), 3)
        self.varphi_jets = [[x.conjugate() for x in jet] for jet in self.phi_jets]

    def jets(self, series: Polynomial, power: int) -> list[Polynomial]:
        """Series Gₖ in Rw such that w^(power+k) Gₖ is Taylor coefficient number k, in time, of
        w^power·series along the scalar equation w' = −w²D."""
        table = [series + [0j] * (SERIES_TERMS - len(series))]
        for k in range(DEGREE):
            slope = [-(power + k + n) * x / (k + 1) for n, x in enumerate(table[-1])]
            table.append([sum(map(mul, self.D, slope[n::-1])) for n in range(SERIES_TERMS)])
        return table

    def far_series(self, jets: list[Polynomial], power: int, s: complex, h: float) -> Polynomial:
        """One coordinate at the time ht after passing s."""
        t = self.R / s
        terms = min(SERIES_TERMS, 8 + int(30 / max(0.1, -math.log(abs(t)))))
        series: Polynomial = []
        for k, jet in enumerate(jets):
            series.append(value(jet[:terms], t) * (h / s) ** k * s**-power)
            if k > 2 and max(map(abs, series[-2:])) <= NEGLIGIBLE * max(map(abs, series)):
                break
        return series

    def far_arc(self, s: complex, h: float) -> Arc:
        """The step of the time 2h from s, on the formal series."""
        middle = sum(self.far_series(self.s_jets, -1, s, h))
        coordinates = (self.phi_jets, 3), (self.varphi_jets, 3), (self.s_jets, -1)
        return Arc(2 * abs(h), [self.far_series(*each, middle, h) for each in coordinates])

    def near_series(self, point: list[complex], h: float) -> list[Polynomial]:
        """φ, ϕ and s at the time ht after passing `point`."""
        phi, varphi, s, w = ([x] for x in [*point, 1 / point[2]])
        tape = Tape(phi, varphi, complex)
        powers = [tape.monomial(0, 0), w]

        def times_w(series: Coefficients, n: int) -> list[Summand]:
            while len(powers) <= n:
                powers.append(tape.product(powers[-1], w))
            return [(1, tape.product(powers[n], series), 0)]

        N1, N2, T = (tape.horner(terms, times_w) for terms in [*self.eq.N, self.eq.T])
        Q, square = tape.product(tape.product(s, s), T), tape.product(w, w)
        for k in range(DEGREE):
            tape.extend(k)
            rates = N1[k], N2[k], (k == 0) + Q[k], -square[k] - T[k]
            for series, rate in zip((phi, varphi, s, w), rates, strict=True):
                series.append(rate * h / (k + 1))
            if k > 4 and all(
                max(map(abs, x[-2:])) <= NEGLIGIBLE * abs(x[0]) for x in (phi, varphi, w)
            ):
                break
        return [phi, varphi, s]

    def near_arc(self, point: list[complex], h: float) -> Arc:
        """The step of the time 2h from `point`."""
        middle = [sum(series) for series in self.near_series(point, h)]
        return Arc(2 * abs(h), self.near_series(middle, h))

    def orbit(self, s: complex, stiffness: float) -> list[Arc]:
        """Steps from s, the last of which crosses Re s = 0. Each is at most |s|²/stiffness long."""
        direction = -math.copysign(1, s.real)
        point = [self.far_series(jets, 3, s, 0)[0] for jets in (self.phi_jets, self.varphi_jets)]
        point.append(s)
        arcs: list[Arc] = []
        while (remaining := -direction * s.real) > 0:
            if len(arcs) == limits.STEPS:
                raise NotProvedError(f"an orbit would need more than {limits.STEPS} steps")
            longest = abs(s) * min(self.ratio / (1 + self.ratio), abs(s) / (8 * stiffness))
            short = min(longest, 4 / self.alpha, abs(s) / 5)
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
