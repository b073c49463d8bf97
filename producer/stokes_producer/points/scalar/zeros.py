"""The zeros of one symbol."""

import cmath
import math
from collections.abc import Callable, Iterator

from flint import acb, arb, ctx

from stokes_checker.arithmetic.numbers import Number
from stokes_checker.problems.scalar.symbols import SymbolFunction

from ..spectrum import rates

TURNS = 64  # of the fastest exponential, over which the real axis is searched
SAMPLES_PER_TURN = 48
GRID = 12  # points for each α, in the search of the plane
REAL = 2**-80  # A zero with less than this part off the axis is on it.


def coefficients_of(L: SymbolFunction) -> list[Number]:
    """Those of a symbol with no shift, from the constant term on."""
    by_power = {j: c for (j, _), c in L.terms.items()}
    return [by_power.get(j, Number(0)) for j in range(max(by_power, default=0) + 1)]


def has_shift(L: SymbolFunction) -> bool:
    """Whether the symbol is more than a polynomial."""
    return any(h for _, h in L.terms)


def polynomial_zeros(L: SymbolFunction) -> list[acb]:
    """All zeros of a symbol with no shift, as the eigenvalues of its companion matrix."""
    *lower, top = coefficients_of(L)
    n, scale = len(lower), top.inverse() if lower else top
    companion = [[Number(1 if l == j - 1 else 0) for l in range(n - 1)] for j in range(n)]
    return rates([[*row, -c * scale] for row, c in zip(companion, lower, strict=True)]) if n else []


def in_floats(L: SymbolFunction) -> Callable[[complex], float]:
    """|L| over the sum of the moduli of its terms."""
    largest = max(abs(c).mid() for _, _, c in L.balls)
    terms = [(j, complex(rate), complex(c / largest)) for j, rate, c in L.balls]

    def relative(kappa: complex) -> float:
        try:
            values = [c * kappa**j * cmath.exp(rate * kappa) for j, rate, c in terms]
            return abs(sum(values)) / sum(map(abs, values))
        except (OverflowError, ZeroDivisionError):
            return math.inf

    return relative


def refined(L: SymbolFunction, kappa: acb, bits: int) -> acb | None:
    """The zero that Newton's method for L/L' finds from κ. It serves for a double zero too."""
    for _ in range(64):
        value, slope, curvature = (L.derived(order)(kappa) for order in range(3))
        if value.contains(0):
            return kappa
        step = (value * slope / (slope * slope - value * curvature)).mid()
        if not step.is_finite() or abs(step) > 4 * abs(kappa) + 4:
            return None
        kappa = (kappa - step).mid()
        if abs(step) < abs(kappa) * arb((1, -bits)):
            return kappa
    return None


def is_positive(kappa: acb) -> bool:
    """Whether a zero seems to lie on the positive axis."""
    return bool(kappa.real > REAL and abs(kappa.imag) < kappa.real * REAL)


def positive_zero(L: SymbolFunction) -> arb | None:
    """The least positive zero."""
    if not has_shift(L):
        return min((z.real for z in polynomial_zeros(L) if is_positive(z)), default=None)
    relative = in_floats(L)
    before = at = (0.0, 0.0)
    for x in axis_samples(L):
        here = x, relative(x)
        if before[1] >= at[1] < here[1] and at[1] < 0.25 and before[0]:
            zero = refined(L, acb(at[0]), ctx.prec // 3)
            if zero is not None and is_positive(zero) and zero.real > before[0] / 2:
                return zero.real
        before, at = at, here
    return None


def axis_samples(L: SymbolFunction) -> Iterator[float]:
    """Rising points of the positive axis: at first by factors, and then in even steps."""
    shifts = [float(h) for _, h in L.terms]
    step = 2 * math.pi / (max(map(abs, shifts)) * SAMPLES_PER_TURN)
    yield from (step * 2 ** (-n / 4) for n in range(48, 0, -1))
    yield from (step * n for n in range(1, TURNS * SAMPLES_PER_TURN))


def zeros_near(L: SymbolFunction, alpha: arb, p: int, p_fast: int) -> list[complex]:
    """The zeros within about α of the segment [0, α], over α, without those at its ends."""
    found = polynomial_zeros(L) if not has_shift(L) else searched(L, float(alpha), p, p_fast)
    zeros: list[complex] = []
    for z in (complex(z / alpha) for z in found):
        is_an_end = (p and abs(z) < 1e-9) or (p_fast and abs(z - 1) < 1e-9)
        if not is_an_end and abs(z - 0.5) < 2 and all(abs(z - other) > 1e-9 for other in zeros):
            zeros.append(z)
    return zeros


def searched(L: SymbolFunction, alpha: float, p: int, p_fast: int) -> list[acb]:
    """Zeros from the least values on a grid, after those at the ends are divided out."""
    relative = in_floats(L)
    sizes = {}
    for a in range(-GRID - 2, 2 * GRID + 3):
        for b in range(-GRID - 2, GRID + 3):
            x = complex(a + 0.37, b + 0.21) / GRID
            ends = min(1, abs(x)) ** p * min(1, abs(x - 1)) ** p_fast
            sizes[a, b] = relative(alpha * x) / ends, x
    found = []
    for (a, b), (size, x) in sizes.items():
        around = (sizes.get((a + j, b + l), (0.0,))[0] for j in (-1, 0, 1) for l in (-1, 0, 1))
        if size <= min(around) and size < 0.9:
            found.append(refined(L, acb(alpha * x), 48))
    return [z for z in found if z is not None]
