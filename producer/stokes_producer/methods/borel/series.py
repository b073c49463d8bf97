"""The two formal series to a high order: u by Newton's method, and then λ."""

from collections import defaultdict
from collections.abc import Callable, Mapping

from flint import acb, arb, ctx

from stokes_checker.arithmetic.algebra import Value
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.arithmetic.series.expansions import BallExpansion, Expansion
from stokes_checker.arithmetic.series.periodic import Cut, Periodic
from stokes_checker.format.scalar.atoms import Atom
from stokes_checker.problems.scalar.evaluation import linearised, value_of_F
from stokes_checker.problems.scalar.formal import (
    Harmonics,
    formal_solution,
    recurrence_of_lambda,
    recurrence_of_u,
)
from stokes_checker.problems.scalar.spaces import NO_CARRIER, transposed
from stokes_checker.proofs.borel.disc import UnitDisc

from ...series.sizes import log2
from .online import Growing, Multiplier, OnlineEquation, SeriesProduct, by_order, chopped

NOISE_BITS = 24  # of the precision, in which nothing is believed
Jacobian = dict[Atom, Value]
Advance = Callable[[int], None]  # It hears how many orders are done.


def largest(disc: UnitDisc, f: Expansion) -> arb:
    """The largest coefficient in ξ."""
    sizes = (abs(x).mid() * disc.scale(k) for (k, _), x in f.terms.items())
    return max((size.mid() for size in sizes), default=arb(0))


def threshold(disc: UnitDisc, size: arb, bits: int) -> Callable[[int], arb]:
    """For each order, the coefficient of its power of w that is so many bits below this size."""
    least = size * arb((1, -bits))
    return lambda k: (least / disc.scale(k)).mid()


def centre_of(disc: UnitDisc, f: Periodic, first: int, least: Callable[[int], arb]) -> Expansion:
    """The terms of a centre from one order on, in w, without those that are noise."""
    terms = {}
    for n, row in f.rows.items():
        for k, x in enumerate(row.shift(-first).midpoints(), first):
            if not x.is_zero():
                terms[k, n] = chopped(x / disc.scale(k), least(k))
    return BallExpansion(terms)


def atoms_along(disc: UnitDisc, u: Expansion, end: int) -> dict[Atom, Value]:
    """The atoms of u. From here on, the disc keeps the orders below `end`."""
    disc.cut = Cut(end, disc.cut.harmonics)
    return disc.atoms_of(disc.problem.model, disc.polynomial(u))


def residual_along(disc: UnitDisc, u: Expansion, end: int) -> Periodic:
    """F(u), with the orders below `end`."""
    F: Periodic = value_of_F(disc.problem.model, atoms_along(disc, u, end), disc.lift)
    return F


def jacobian_along(disc: UnitDisc, u: Expansion, end: int) -> Jacobian:
    """Each Jₐ along u, with the orders below `end`."""
    return linearised(disc.problem.model, atoms_along(disc, u, end), disc.lift)[1]


def varying_parts(disc: UnitDisc, J: Jacobian) -> dict[Atom, Expansion]:
    """Each Jₐ − cₐ that is not 0."""
    parts: dict[Atom, Expansion] = {}
    start = disc.problem.start
    for atom, Ja in J.items():
        if not isinstance(Ja, Number):
            least = threshold(disc, Ja.size, ctx.prec)
            terms = centre_of(disc, Ja, disc.root, least).terms
            parts[atom] = BallExpansion(
                {(k, n): x for (k, n), x in terms.items() if not (start.odd and n % 2)}
            )
    return parts


def as_balls(c: Mapping[Atom, Number]) -> dict[Atom, acb]:
    """The cₐ that are not 0."""
    return {atom: x.ball() for atom, x in c.items() if not x.is_zero()}


def solution_series(disc: UnitDisc, M: int, orders: int, advance: Advance) -> Expansion:
    """So many orders of the formal solution. Below the order M they come from jets, and then each
    round of Newton's method about doubles them."""
    problem, root = disc.problem, disc.root
    start, p, recurrence = problem.start, problem.slow.p * root, recurrence_of_u(problem)
    first = formal_solution(problem, M)
    least = threshold(disc, largest(disc, first), ctx.prec - NOISE_BITS)
    u = BallExpansion({key: chopped(x, least(key[0])) for key, x in first.terms.items()})
    m, lasts = M * root, [orders]
    while (lasts[-1] + p + 1) // 2 > m:
        lasts.append((lasts[-1] + p + 1) // 2)
    for last in reversed(lasts):
        F = residual_along(disc, u, last + p)
        fallen = max(0, log2(largest(disc, u)) - log2(F.shift(-m).size)) if u.terms else 0
        with ctx.workprec(max(2 * NOISE_BITS, ctx.prec - fallen + NOISE_BITS)):
            J = varying_parts(disc, jacobian_along(disc, u.below(last + p - m), last + p - m))
        negligible = threshold(disc, largest(disc, u), ctx.prec - NOISE_BITS)
        x = Growing(root, last + p, NO_CARRIER, start.has_angle)
        given = by_order(centre_of(disc, F, m, lambda k: arb(0)))
        summands: list[Callable[[int], Harmonics]] = [defaultdict(dict, given).__getitem__]
        summands.append(Multiplier(x, as_balls(start.c), x))
        for atom, Ja in J.items():
            summands.append(SeriesProduct(x, Ja, Multiplier(x, {atom: acb(1)}, x), 1 + start.odd))
        equation = OnlineEquation(x, summands, negligible, recurrence.lead)
        recurrence.solve(equation, m, last)
        u, m = (u + equation.solution(last)).below(last), last
        advance(last)
    return u


def adjoint_series(disc: UnitDisc, J: Jacobian, orders: int) -> Expansion:
    """So many orders of λ."""
    problem, root = disc.problem, disc.root
    start, p, recurrence = problem.start, problem.fast.p, recurrence_of_lambda(problem)
    x = Growing(root, orders + p * root, problem.carrier, start.has_angle)

    summands: list[Callable[[int], Harmonics]] = [Multiplier(x, transposed(as_balls(start.c)), x)]
    for atom, Ja in varying_parts(disc, J).items():
        summands.append(
            Multiplier(x, transposed({atom: acb(1)}), SeriesProduct(x, Ja, x, 1 + start.odd))
        )
    negligible = threshold(disc, arb(1), ctx.prec - NOISE_BITS)
    equation = OnlineEquation(x, summands, negligible, recurrence.lead)
    equation.add(
        0, {-n: y.ball() for n, y in zip(problem.fast.singular, problem.left, strict=True)}
    )
    recurrence.solve(equation, 1, orders)
    return equation.solution(orders)
