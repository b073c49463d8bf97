"""Function balls in ξ = v^ϰ and e^(it), where v = ρw; and the weighted norm ⌈·⌉."""

from flint import acb, arb, ctx, fmpq, fmpz, fmpz_poly

from ...arithmetic.functions import Function
from ...arithmetic.numbers import Number
from ...arithmetic.series.expansions import BallExpansion, Expansion, SparseTerms
from ...arithmetic.series.periodic import Cut, Periodic
from ...arithmetic.series.rows import Rows
from ...arithmetic.series.shifts import logarithmic_series, substituted
from ...problems.scalar.problem import ScalarProblem
from ...problems.scalar.spaces import Space
from ...refusal import InputError, require
from .record import Size, Tail

WEIGHT_BITS = 53


class UnitDisc(Space):
    """The disc |ξ| ≤ 1, for the numbers ρ and M of a proof. It needs ρ > |h| for every shift."""

    polynomials = BallExpansion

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

    def in_w(self, rows: Rows) -> Expansion:
        """v^M times these exact rows, as a polynomial in w^ϰ."""
        terms: SparseTerms = {}
        for n, row in rows.items():
            for k, x in enumerate(row.midpoints(), self.low):
                terms[k, n] = x / self.scale(k)
        return BallExpansion(terms)

    def tail(self, tails: list[Tail]) -> Expansion:
        """The terms of a hint, if it has only harmonics that the series run over."""
        if not all(self.problem.start.has_harmonic(row.harmonic) for row in tails):
            raise InputError("a hint has a harmonic that the series of this equation lack")
        return self.in_w({row.harmonic: row.terms.function() for row in tails})

    def lift(self, f: Expansion) -> Periodic:
        rows = {n: Function.of(row) for n, row in self.in_xi(f).items()}
        return Periodic.of(rows, arb(0), self.cut)

    def shifted(self, f: Expansion, h: fmpq, mu: Number) -> Periodic:
        """Each harmonic of f is a sum of powers ξʳ, for r < 1/ϰ, times polynomials in v."""
        total, terms = self.lift(BallExpansion({})), self.cut.terms // self.root + 1
        for n, row in self.in_xi(f).items():
            for r in range(self.root):
                if not all(x.is_zero() for x in row[r :: self.root]):
                    gamma = mu.ball() + fmpq(r, self.root)
                    part = substituted(row[r :: self.root], gamma, h / self.rho, terms)
                    total += Periodic.of({n: self.inflated(part).shift(r)}, arb(0), self.cut)
        return total

    def log_of_shift(self, h: fmpq) -> Periodic:
        series = logarithmic_series(h / self.rho, self.cut.terms // self.root + 1)
        return Periodic.of({0: self.inflated(series)}, arb(0), self.cut)

    def inflated(self, f: Function) -> Function:
        """A function of v, as a function of ξ."""
        return f.like(f.re.inflate(self.root), f.im.inflate(self.root), f.radius)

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
