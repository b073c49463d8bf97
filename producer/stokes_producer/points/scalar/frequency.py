"""α: where it is, and the hint by which the checker proves it."""

from collections.abc import Iterator
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq, fmpq_poly

from stokes_checker import InputError, NotProvedError
from stokes_checker.arithmetic.expressions.trees import Tree
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.arithmetic.series.surds import Surd, surd_pi
from stokes_checker.format.certificate import Interval
from stokes_checker.format.scalar.equation import ScalarEquation
from stokes_checker.problems.scalar.frequency import is_mirrored, near_harmonics
from stokes_checker.problems.scalar.problem import ScalarProblem
from stokes_checker.problems.scalar.start import AlongTheStart, start_of
from stokes_checker.problems.scalar.symbols import SymbolFunction

from ...models.scalar.exact import exact_roots, surd_tree
from ..recognition import short_fraction
from .zeros import coefficients_of, has_shift, positive_zero, refined

ZERO_PRECISION = 384
FARTHEST_HARMONIC = 24  # where no nearer one has a zero


class Frequency(NamedTuple):
    """α roughly, and exactly if that is possible."""

    model: ScalarEquation
    near: arb
    exact: Tree | None

    def hint(self) -> Tree | Interval:
        """The hint for a checker that works at the present precision."""
        if self.exact is not None:
            return self.exact
        bits = ctx.prec
        with ctx.workprec(bits + 32):
            L = AlongTheStart(self.model, start_of(self.model)).symbol(0)
            centre = (refined(L, acb(self.near), bits) or acb(self.near)).real
        centre = (+centre).mid()
        terms = sum(
            (abs(c) * centre**j * (1 + abs(rate) * centre) for j, rate, c in L.balls), arb(0)
        )
        radius = (terms / abs(L.derivative(acb(centre))) + centre) * arb((1, 8 - bits))
        with ctx.workprec(16):
            return Interval(centre, (+radius).upper())

    def problem(self) -> ScalarProblem:
        """The checker's problem, at the present precision."""
        return ScalarProblem(self.model, self.hint())


def frequency_of(model: ScalarEquation) -> Frequency:
    """Find the least positive zero of the symbol."""
    with ctx.workprec(ZERO_PRECISION):
        start = AlongTheStart(model, start_of(model))
        alpha, n = least_zero(start)
        L = start.symbol(n)
        for candidate in candidates(L, alpha):
            is_near = abs(candidate.ball() - alpha) < alpha * 1e-20 and candidate.im == 0
            if is_near and L.exactly(candidate).is_zero():
                return Frequency(model, alpha, surd_tree(candidate))
        require_simple_and_real(start, L, alpha)
    return Frequency(model, alpha, None)


def least_zero(start: AlongTheStart) -> tuple[arb, int]:
    """α roughly, and a harmonic whose symbol vanishes there."""
    zeros: dict[int, arb | None] = {}

    def search(harmonics: list[int]) -> list[tuple[arb, int]]:
        zeros.update({n: positive_zero(start.symbol(n)) for n in harmonics if n not in zeros})
        return sorted((x.mid(), n) for n, x in zeros.items() if x is not None)

    wide = range(-FARTHEST_HARMONIC, FARTHEST_HARMONIC + 1)
    for reach in 4, FARTHEST_HARMONIC:
        if found := search([n for n in wide if abs(n) <= reach and start.has_harmonic(n)]):
            return search(near_harmonics(start, found[0][0]))[0]
    raise InputError(
        "the symbol of the linearised equation has no positive zero: no solution oscillates like"
        " exp(−iαs) with α > 0, so there is no Θ on this line; if one does along another direction,"
        " turn s by a complex factor"
    )


def candidates(L: SymbolFunction, alpha: arb) -> Iterator[Number]:
    """Exact numbers that α may be."""
    if multiple := short_fraction(alpha / arb.pi()):
        yield surd_pi().times(multiple)
    if not has_shift(L):
        coefficients = coefficients_of(L)
        if all(c.is_exact() for c in coefficients):  # A real zero is one of both parts.
            re, im = (fmpq_poly([getattr(c, x) for c in coefficients]) for x in ("re", "im"))
            coefficients = [Surd.of(c) for c in re.gcd(im).coeffs()]
        yield from exact_roots(coefficients)
    for m in 1, 2, 3, 4:
        if power := short_fraction(alpha**m):
            yield Surd.of(power).power(Number(fmpq(1, m)))


def require_simple_and_real(start: AlongTheStart, L: SymbolFunction, alpha: arb) -> None:
    """Refuse an α that is not exact, unless an interval can prove it."""
    obstacle = None
    if start.has_angle:
        obstacle = "the equation has an angle"
    elif not (is_mirrored(start, 1) or is_mirrored(start, -1)):
        obstacle = "the symbol is neither real nor imaginary on the real line"
    elif abs(L.derivative(acb(alpha))) < abs(L.derived(2)(acb(alpha))) * alpha * 1e-20:
        obstacle = "the zero is not simple"
    if obstacle:
        raise NotProvedError(
            f"the symbol seems to vanish at α = {alpha.str(10, radius=False)}, but {obstacle}, so α"
            " must be exact: a sum of roots of fractions, or a fraction times π"
        )
