"""The linearised equation and its adjoint, on a series that grows an order at a time."""

from collections.abc import Callable, Mapping
from typing import Any

from flint import acb, acb_poly, arb, fmpq

from stokes_checker.arithmetic.series.expansions import BallExpansion, Expansion
from stokes_checker.format.scalar.atoms import Atom
from stokes_checker.problems.scalar.formal import Harmonics
from stokes_checker.problems.scalar.spaces import Carrier

TermSource = Callable[[int], Any]  # the term of each order, for the present x; None for 0


class Growing:
    """The series x. Its terms below the order `settled` will not change."""

    def __init__(self, root: int, end: int, carrier: Carrier, has_angle: bool) -> None:
        self.root, self.end, self.carrier, self.has_angle = root, end, carrier, has_angle
        self.terms: dict[int, Harmonics] = {}
        self.settled = 0
        self.gammas: list[acb] = []  # Γ(μ + kϰ), which has a pole only for μ = k = 0
        mu = carrier.mu.ball()
        for k in range(end):
            z = mu + fmpq(k, root)
            self.gammas.append(((z - 1) * self.gammas[k - root] if k > root else z.gamma()).mid())

    def __call__(self, k: int) -> Harmonics:
        return self.terms.get(k, {})


class Convolution:
    """Σ kernel[k − j]·source(j). What the settled terms give to an order is found only once."""

    def __init__(self, x: Growing, kernel: Mapping[int, Any], source: TermSource) -> None:
        self.x, self.kernel, self.source = x, kernel, source
        self.known: list[tuple[int, Any]] = []  # the settled terms of the source that are not 0
        self.read = 0
        self.partial: dict[int, tuple[int, Any]] = {}  # for an order: terms used, and their sum

    def __call__(self, k: int) -> Any:
        kernel = self.kernel
        for j in range(self.read, min(self.x.settled, k + 1)):
            if (term := self.source(j)) is not None:
                self.known.append((j, term))
            self.read = j + 1
        used, total = self.partial.get(k, (0, 0))
        total = sum(
            [kernel[k - j] * term for j, term in self.known[used:] if k - j in kernel], total
        )
        self.partial[k] = len(self.known), total
        for j in range(self.read, k + 1):
            if k - j in kernel and (term := self.source(j)) is not None:
                total = total + kernel[k - j] * term
        return None if type(total) is int else total


class Multiplier:
    """Σ cₐPₐ on the carrier times a series. In the Borel plane it is a product of power series."""

    def __init__(self, x: Growing, c: Mapping[Atom, acb], source: Callable[[int], Harmonics]):
        self.x, self.c, self.source = x, c, source
        self.kernels: dict[int, dict[int, acb]] = {}
        self.shifts = None
        if any(atom.h for atom in c):
            later = {k: a for k, a in self.kernel(0).items() if k}
            self.shifts = Convolution(x, later, lambda j: self.in_borel_plane(j, 0))

    def kernel(self, n: int) -> dict[int, acb]:
        """For each m, the coefficient of (−∂ₛ)ᵐ, which adds m to the order."""
        if n not in self.kernels:
            rate, total = self.x.carrier.rate, acb_poly([])
            for (j, k, h), c in self.c.items():
                shift = [c * acb(0, n) ** k * ((rate * h).exp().ball() if h else 1)]
                for m in range(1, self.x.end // self.x.root + 1 if h else 0):
                    shift.append(shift[-1] * (-h / m))
                total += acb_poly(shift) * acb_poly([rate.ball(), -1]) ** j
            terms = enumerate(a.mid() for a in total.coeffs())
            self.kernels[n] = {m * self.x.root: a for m, a in terms if not a.is_zero()}
        return self.kernels[n]

    def in_borel_plane(self, k: int, n: int) -> acb | None:
        """A term of the source over Γ(μ + k)."""
        term = self.source(k).get(n)
        return (
            term / self.x.gammas[k] if term is not None and self.x.gammas[k].is_finite() else None
        )

    def __call__(self, k: int) -> Harmonics:
        total = {n: self.kernel(n).get(0, 0) * x for n, x in self.source(k).items()}
        if self.shifts:
            later = self.shifts(k)
            return total if later is None else {0: total.get(0, 0) + later * self.x.gammas[k]}
        for m in range(1, min(k // self.x.root, max(atom.j for atom in self.c)) + 1):
            j = k - m * self.x.root
            if self.x.gammas[j].is_finite():
                rising = self.x.gammas[k] / self.x.gammas[j]
                for n, x in self.source(j).items():
                    if (a := self.kernel(n).get(k - j)) is not None:
                        total[n] = total.get(n, 0) + a * x * rising
        return total


class SeriesProduct:
    """A known series times a growing one. With an angle, a term is a polynomial in e^(it)."""

    def __init__(self, x: Growing, J: Expansion, source: Callable[[int], Harmonics], step: int):
        self.x, self.has_angle, self.step = x, x.has_angle, step
        self.finished: dict[int, Harmonics] = {}
        kernel = {k: self.packed(terms) for k, terms in by_order(J).items()}
        self.convolution = Convolution(x, kernel, lambda j: self.packed(source(j)))

    def packed(self, terms: Harmonics) -> Any:
        """A term as a number, or as a `Laurent` polynomial."""
        if not terms or not self.has_angle:
            return terms.get(0)
        least = min(terms)
        harmonics = range(least, max(terms) + 1, self.step)
        return Laurent(acb_poly([terms.get(n, 0) for n in harmonics]), least, self.step)

    def __call__(self, k: int) -> Harmonics:
        if k in self.finished:
            return self.finished[k]
        total = self.convolution(k)
        terms: Harmonics = {} if total is None else total.terms() if self.has_angle else {0: total}
        if k < self.x.settled:
            self.finished[k] = terms
        return terms


class Laurent:
    """Σ p[j]·e^(i(least + j·step)t)."""

    def __init__(self, p: acb_poly, least: int, step: int) -> None:
        self.p, self.least, self.step = p, least, step

    def __mul__(self, other: "Laurent") -> "Laurent":
        return Laurent(self.p * other.p, self.least + other.least, self.step)

    def __add__(self, other: "Laurent") -> "Laurent":
        low, high = (self, other) if self.least <= other.least else (other, self)
        gap = (high.least - low.least) // self.step
        return Laurent(low.p + high.p.left_shift(gap), low.least, self.step)

    def __radd__(self, zero: int) -> "Laurent":
        return self

    def terms(self) -> Harmonics:
        """The harmonics that are not 0."""
        pairs = enumerate(x.mid() for x in self.p.coeffs())
        return {self.least + j * self.step: x for j, x in pairs if not x.is_zero()}


def by_order(f: Expansion) -> dict[int, Harmonics]:
    """The harmonics of each order."""
    orders: dict[int, Harmonics] = {}
    for (k, n), x in f.terms.items():
        orders.setdefault(k, {})[n] = x
    return orders


class OnlineEquation:
    """The sum of some operators on x, as the checker's recurrence solves it. The terms of x are
    rounded, and a part that is below `negligible` is dropped, so that x stays sparse."""

    def __init__(
        self,
        x: Growing,
        summands: list[Callable[[int], Harmonics]],
        negligible: Callable[[int], arb],
        lead: int,
    ) -> None:
        self.x, self.summands, self.negligible, self.lead = x, summands, negligible, lead

    def residual(self, k: int) -> Harmonics:
        """The term of the order k, for the present x."""
        total: Harmonics = {}
        for summand in self.summands:
            for n, x in summand(k).items():
                total[n] = total[n] + x if n in total else x
        return total

    def add(self, k: int, terms: Harmonics) -> None:
        """Add a term of the order k to x. No later one has an order below k − lead."""
        present, least = self.x(k), self.negligible(k)
        sums = present | {n: present.get(n, 0) + x for n, x in terms.items()}
        self.x.terms[k] = {n: y for n, x in sums.items() if not (y := chopped(x, least)).is_zero()}
        self.x.settled = max(self.x.settled, k - self.lead)

    def solution(self, last: int) -> Expansion:
        """x below this order."""
        terms = {(k, n): x for k, row in self.x.terms.items() for n, x in row.items() if k < last}
        return BallExpansion(terms)


def chopped(z: acb, least: arb) -> acb:
    """The midpoint, with 0 for a part that is below `least`."""
    re, im = z.real.mid(), z.imag.mid()
    return acb(re if abs(re) > least else 0, im if abs(im) > least else 0)
