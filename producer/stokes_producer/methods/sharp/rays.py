"""The two tubes of the `sharp` method: Taylor series in multiprecision along Im s = −ρ."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from flint import acb, acb_poly, arb

from stokes_checker.arithmetic.discs import Disc, I
from stokes_checker.problems.normal_form.polynomials import COMPONENTS, Terms, add
from stokes_checker.proofs.sharp.ray import SharpRay
from stokes_checker.proofs.sharp.series import SharpApproximation
from stokes_checker.proofs.tubes.record import Tube
from stokes_checker.report.terminal.progress import Progress
from stokes_checker.workers import run_all

from ...encoding import conjugate
from ...series.online import PolynomialTape, Summand
from ...series.relaxed import Coefficients, Product
from ..planning.marching import Route, make_tube


class Cleared(NamedTuple):
    """sᵐN₁, sᵐN₂ and sᵐD, in (X, Y, s) if `cartesian` and otherwise in (φ, ϕ, s)."""

    cleared: list[Terms]
    cartesian: bool


def products(system: Cleared) -> int:
    """About how many products of series a step takes."""
    return 2 + len({key[:2] for terms in system.cleared for key in terms if sum(key[:2]) > 1})


def sparser(cleared: list[Terms]) -> Cleared:
    """The equation in whichever coordinates give fewer products of series."""
    converted = []
    for terms in cleared:
        parts = []
        for (a, b, c), x in terms.items():  # φ = X + iY and ϕ = X − iY
            binomials = acb_poly([1, I]) ** a * acb_poly([1, -I]) ** b
            parts.append({(a + b - j, j, c): x * y for j, y in enumerate(binomials.coeffs())})
        converted.append({key: x for key, x in add(*parts).items() if not x.contains(0)})
    return min(Cleared(cleared, False), Cleared(converted, True), key=products)


def rates(system: Cleared, s: acb, h: arb, psi: list[Coefficients]) -> Callable[[int], list[acb]]:
    """The terms of N/D along series ψ at s + ht."""
    tape = PolynomialTape(psi[0], psi[1], acb)
    if system.cartesian:
        X = tape.linear([(acb(0.5), psi[0], 0), (acb(0.5), psi[1], 0)])
        Y = tape.linear([(acb(0, -0.5), psi[0], 0), (acb(0, 0.5), psi[1], 0)])
        tape.monomials |= {(1, 0): X, (0, 1): Y}
    power = cache(lambda n: (acb_poly([s, h]) ** n).coeffs())

    def times_s(series: Coefficients, n: int) -> list[Summand]:
        return [(factor, series, shift) for shift, factor in enumerate(power(n))]

    *N, D = (tape.horner(terms, times_s) for terms in system.cleared)
    tape.extend(0)
    over_D = (1 / D[0]).mid()
    D_rest: Coefficients = []  # D = D[0] + t·D_rest
    slopes = [[(N[j][0] * over_D).mid()] for j in COMPONENTS]
    products = [Product(slope, D_rest) for slope in slopes]

    def term(k: int) -> list[acb]:
        if k:
            tape.extend(k)
            D_rest.append(D[k])
            for j in COMPONENTS:
                products[j].extend(k - 1)
                slopes[j].append(((N[j][k] - products[j].out[-1]) * over_D).mid())
        return [slope[k] for slope in slopes]

    return term


def one_tube(
    far: SharpApproximation, r: arb, rho: arb, route: Route, progress: Progress, side: int
) -> Tube:
    """The tube of ψ⁺ (`side` = +1) or ψ⁻ (`side` = −1)."""
    ray = SharpRay(far.reduced, side, route.lengths, rho)
    return make_tube(ray, partial(rates, sparser(ray.cleared)), ray.start(far, r), route, progress)


def mirror(tube: Tube) -> Tube:
    """The tube of ψ⁺ for a reversible model, where ψ⁺(s) is the conjugate of ψ⁻(−s̄)."""
    steps = [step._replace(centre=list(map(conjugate, step.centre))) for step in tube.steps]
    return Tube(steps, [Disc(disc.centre.conjugate().mid(), disc.radius) for disc in tube.box])


def both_tubes(
    far: SharpApproximation,
    r: arb,
    rho: arb,
    route: Route,
    reversible: bool,
    jobs: int,
    progress: Progress,
) -> list[Tube]:
    """The tubes of ψ⁺ and ψ⁻."""
    tube = partial(one_tube, far, r, rho, route, progress)
    if reversible:
        minus = tube(-1)
        return [mirror(minus), minus]
    return run_all([partial(tube, +1), partial(tube, -1)], jobs)
