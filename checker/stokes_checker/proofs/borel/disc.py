"""Function balls in ξ = v^ϰ and e^(it), where v = ρw; and the weighted norm ⌈·⌉."""

from collections.abc import Mapping
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq, fmpz, fmpz_poly

from ...arithmetic.functions import Function
from ...arithmetic.numbers import Number
from ...arithmetic.series.expansions import BallExpansion, Expansion
from ...arithmetic.series.periodic import Cut, Periodic
from ...arithmetic.series.polynomials import PolynomialBall
from ...arithmetic.series.rows import Rows
from ...arithmetic.series.shifts import inflated, logarithmic_series
from ...problems.scalar.problem import ScalarProblem
from ...problems.scalar.spaces import Carrier, Space
from ...refusal import require
from .record import Size

WEIGHT_BITS = 53


class TwoParts(NamedTuple):
    """A polynomial: true terms below the order M, and for each harmonic the terms from there on."""

    low: Expansion
    tail: Rows


class UnitDisc(Space):
    """The disc |ξ| ≤ 1, for the numbers ρ and M of a proof. It needs ρ > |h| for every shift."""

    def __init__(self, problem: ScalarProblem, rho: fmpq, M: int, size: Size) -> None:
        self.problem, self.root, self.rho, self.M = problem, problem.root, rho, M
        self.low = M * problem.root  # the orders below M
        self.cut = Cut(size.terms, size.harmonics)
        self.scales = [arb(1), arb(1 / self.rho).root(self.root)]
        for atom in problem.start.c:
            require("a height above every shift, |h| < ρ,", abs(atom.h), "<", self.rho)

    def scale(self, k: int) -> arb:
        """ρ^(−kϰ), so that w^(kϰ) is this times ξᵏ."""
        while len(self.scales) <= k:
            self.scales.append(self.scales[-1] * self.scales[1])
        return self.scales[k]

    def in_xi(self, f: Expansion) -> dict[int, list[acb]]:
        """For each harmonic of a polynomial in w^ϰ, its coefficients in ξ."""
        rows: dict[int, list[acb]] = {}
        for (k, n), x in sorted(BallExpansion.of(f).terms.items()):
            row = rows.setdefault(n, [])
            row += [acb(0)] * (k - len(row)) + [x * self.scale(k)]
        return rows

    def polynomial(self, f: Expansion) -> PolynomialBall:
        rows = {n: Function.of(row) for n, row in self.in_xi(f.below(self.cut.terms)).items()}
        beyond = ((k, x) for (k, _), x in BallExpansion.of(f).terms.items() if k >= self.cut.terms)
        radius = sum((abs(x) * self.scales[1] ** k for k, x in beyond), arb(0))
        orders = max((k + 1 for k, _ in f.terms), default=0)
        harmonics = max((abs(n) for _, n in f.terms), default=0)
        return PolynomialBall(Periodic.of(rows, radius, self.cut), orders, harmonics)

    def joined(self, f: TwoParts) -> PolynomialBall:
        """The true terms below the order M, plus v^M times the exact rows."""
        rows = {n: row.shift(self.low) for n, row in f.tail.items()}
        orders = max((row.length for row in rows.values()), default=0)
        ball = Periodic.of(rows, arb(0), self.cut)
        return self.polynomial(f.low) + PolynomialBall(ball, orders, max(map(abs, rows), default=0))

    def in_w(self, f: TwoParts, end: int) -> Expansion:
        """The same modulo ξ^end, as a jet in w^ϰ."""
        terms = dict(f.low.terms)
        for n, row in f.tail.items():
            for k in range(self.low, end):
                terms[k, n] = row.coefficient(k - self.low) / self.scale(k)
        return BallExpansion(terms, end)

    def weighted(self, f: PolynomialBall, c: Mapping[int, Number]) -> PolynomialBall:
        return f.weighted(c)

    def differentiated(self, f: PolynomialBall, carrier: Carrier) -> PolynomialBall:
        """∂ₛ is −(v/ρ)·ϰξ∂/∂ξ, and the carrier adds its rate and −μv/ρ."""
        of_powers = f.euler_derivative() + f.ball * (carrier.mu * self.root)
        ball = (of_powers * (-1 / (self.rho * self.root))).shift(self.root) + f.ball * carrier.rate
        return PolynomialBall(ball, f.orders + self.root, f.harmonics)

    def shifted(self, f: PolynomialBall, h: fmpq, mu: Number) -> Periodic:
        return f.shifted(self.root, mu.ball(), h / self.rho) if h else f.ball

    def log_of_shift(self, h: fmpq) -> Periodic:
        series = logarithmic_series(h / self.rho, self.cut.terms // self.root + 1)
        return Periodic.of({0: inflated(series, self.root)}, arb(0), self.cut)

    def from_order_M(self, g: Periodic) -> Periodic:
        """A ball that holds every function of g that is O(v^M), and whose centre is O(v^M).

        No inequality of the theorem would notice a wrong formal term. So, as a guard, the lower
        terms of the centre must be within the radius of 0.
        """
        lower = (row.centre().coefficient(k) for row in g.rows.values() for k in range(self.low))
        distance = sum(map(acb.abs_lower, lower), arb(0)).lower()
        require("a residual of the order M", distance, "≤", g.radius)
        return g.shift(-self.low).shift(self.low)

    def weighted_norm(self, rows: Rows, radius: arb) -> arb:
        """An exact bound on ⌈g⌉, for each g that is O(v^M) and within `radius` of these rows.

        The weight (αρ)^M Γ(k − M + 1)/Γ(k) of the order k is greatest at k = M.
        """
        unit = min((row.exponent for row in rows.values()), default=0)
        moduli = fmpz_poly()
        for row in (row.shift(-self.low).in_units(unit) for row in rows.values()):
            for part in row.re, row.im:
                moduli += fmpz_poly(list(map(fmpz.__abs__, part.coeffs())))
        with ctx.workprec(WEIGHT_BITS):
            total = radius / arb(self.M).gamma()
            for j, modulus in enumerate(moduli.coeffs()):  # the order k = M + jϰ
                if modulus:
                    total += arb((modulus, unit)) / arb(fmpq(j, self.root) + 1).rising(self.M - 1)
            return (total * (self.problem.alpha.ball().real * self.rho) ** self.M).upper()
