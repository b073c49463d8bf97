"""The bounds Cₐ on x^pₙ(1 − x)^p'ₙ|Pₐ/Lₙ| for 0 < x < 1, where κ = αx.

That they are finite proves that α is the least positive zero of the symbol.
"""

from collections.abc import Iterator

from flint import acb, arb, ctx, fmpq

from ...arithmetic.discs import UNIT_INTERVAL
from ...format.scalar.atoms import Atom
from ...limits import METER
from ...refusal import NotProvedError
from .frequency import far_harmonics, near_harmonics
from .problem import ScalarProblem
from .symbols import SymbolFunction

SEGMENT_BITS = 128
MOST_PIECES = 20_000  # for one harmonic
SHARP = fmpq(7, 8)  # A piece is halved until its lower bound is this part of a true value.
STEPS_PER_PIECE = 64


def multiplier_bounds(problem: ScalarProblem) -> dict[Atom, arb]:
    """Each Cₐ. On the segment, |Pₐ| = κʲ|n|ᵏ."""
    start = problem.start
    C = dict.fromkeys(start.c, arb(0))
    with ctx.workprec(SEGMENT_BITS):
        alpha = +problem.alpha.ball().real
        for n in near_harmonics(start, alpha):
            p, p_fast = problem.slow.p_of(n), problem.fast.p_of(n)
            bounds = list(pieces(start.symbol(n), alpha, p, p_fast))
            for j in {atom.j for atom in C}:
                most = greatest([bound * (alpha * hi) ** j for hi, bound in bounds])
                C |= {a: x.max(most * abs(n) ** a.k) for a, x in C.items() if a.j == j}
        if start.has_angle:
            n0, gamma = far_harmonics(start, alpha)
            C = {a: x.max(alpha**a.j / (gamma * n0 ** (start.degree - a.k))) for a, x in C.items()}
        return {atom: x.upper() for atom, x in C.items()}


def greatest(bounds: list[arb]) -> arb:
    """A bound on all of these."""
    most = arb(0)
    for bound in bounds:
        most = most.max(bound)
    return most


def pieces(L: SymbolFunction, alpha: arb, p: int, p_fast: int) -> Iterator[tuple[fmpq, arb]]:
    """For pieces that cover [0, 1]: the upper end, and a bound on xᵖ(1 − x)^p'/|L| there."""
    todo = [(fmpq(0), fmpq(1, 2)), (fmpq(1, 2), fmpq(1))]
    for _ in range(MOST_PIECES):
        METER.spend(STEPS_PER_PIECE * (1 + len(L.terms)))
        lo, hi = todo.pop()
        if lo == 0 and p:
            weight, least = fmpq(1), least_at_an_end(L, alpha, lo, hi, p)
        elif hi == 1 and p_fast:
            weight, least = fmpq(1), least_at_an_end(L, alpha, lo, hi, p_fast)
        else:
            weight, least = hi**p * (1 - lo) ** p_fast, least_modulus(L, alpha, lo, hi)
        if least > 0:
            yield hi, weight / least
        elif hi.q.bit_length() < SEGMENT_BITS:
            todo += [(lo, (lo + hi) / 2), ((lo + hi) / 2, hi)]
        else:
            break
        if not todo:
            return
    near = (alpha * lo).str(8, radius=False)
    raise NotProvedError(f"α as the least positive zero of the symbol fails near κ = {near}")


def points(alpha: arb, lo: fmpq, hi: fmpq) -> acb:
    """A ball that holds αx for lo ≤ x ≤ hi."""
    return acb(alpha * ((lo + hi) / 2 + UNIT_INTERVAL * ((hi - lo) / 2)))


def least_at_an_end(L: SymbolFunction, alpha: arb, lo: fmpq, hi: fmpq, p: int) -> arb:
    """A lower bound on |L| over the p-th power of x, or of 1 − x, beside a zero of the order p.

    That quotient is αᵖ times a mean of L⁽ᵖ⁾/p!, and p! = p. A poor bound is given as 0.
    """
    mean = L.derived(p)(points(alpha, lo, hi))
    is_sharp = mean.abs_lower() > SHARP * abs(mean.mid())
    return alpha**p * mean.abs_lower() / p if is_sharp else arb(0)


def least_modulus(L: SymbolFunction, alpha: arb, lo: fmpq, hi: fmpq) -> arb:
    """A lower bound on |L| on a piece, by Taylor's formula. A poor bound is given as 0."""
    middle, reach = acb(alpha * ((lo + hi) / 2)), alpha * ((hi - lo) / 2)
    curvature = L.derived(2)(points(alpha, lo, hi)).abs_upper()
    value = abs(L(middle))
    least = value - reach * abs(L.derived(1)(middle)) - reach * reach * curvature / 2
    return least if least > SHARP * value else arb(0)
