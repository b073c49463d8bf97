"""The two tubes of the `sharp` method: Taylor series in multiprecision along Im s = −ρ."""

import math
from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx

from stokes_checker import NotProvedError
from stokes_checker.arithmetic.discs import Disc, I
from stokes_checker.arithmetic.polynomials import COMPONENTS, Terms, add
from stokes_checker.format import limits
from stokes_checker.format.certificate import Tube
from stokes_checker.proofs.sharp.ray import Ray
from stokes_checker.proofs.sharp.series import Approximation
from stokes_checker.refusal import at
from stokes_checker.workers import run_all

from ...encoding import conjugate, fixed_point, log2, power_of_two
from ...progress import Progress
from ...series.fitting import Centre, crossing_box, fit_tube
from ...series.online import BLOCK, Coefficients, Product, Summand, Tape
from .formal import taper

ROUNDING_BITS = 12  # Rounding errors add up over the terms; a truncation error is made once.


class Route(NamedTuple):
    """The lengths of the steps, outermost first, and log₂ of the least Taylor term to keep."""

    lengths: list[arb]
    exponent: int


def step_lengths(rho: float, X: float, ratio: float, stiffness: float) -> list[arb]:
    """Steps that span at least X. Half a step is at most `ratio` times |s| at its middle, for the
    Taylor series, and a step is at most |s|²/stiffness, for Lemma T."""
    lengths: list[float] = []
    while (x := sum(lengths)) < X:
        if len(lengths) == limits.STEPS:
            raise NotProvedError(f"a tube would need more than {limits.STEPS} steps")
        half = 0.0
        for _ in range(8):
            half = ratio * math.hypot(x + half, rho)
        lengths.append(min(2 * half, (x * x + rho * rho) / max(stiffness, 1e-300)))
    with ctx.workprec(12):
        return [(arb(length) * (X / x * 1.001)).upper() for length in reversed(lengths)]


class System(NamedTuple):
    """sᵐN₁, sᵐN₂ and sᵐD, in (X, Y, s) if `cartesian` and otherwise in (φ, ϕ, s)."""

    cleared: list[Terms]
    cartesian: bool


def products(system: System) -> int:
    """About how many products of series a step takes."""
    return 2 + len({key[:2] for terms in system.cleared for key in terms if sum(key[:2]) > 1})


def sparser(cleared: list[Terms]) -> System:
    """The equation in whichever coordinates give fewer products of series."""
    converted = []
    for terms in cleared:
        parts = []
        for (a, b, c), x in terms.items():  # φ = X + iY and ϕ = X − iY
            binomials = acb_poly([1, I]) ** a * acb_poly([1, -I]) ** b
            parts.append({(a + b - j, j, c): x * y for j, y in enumerate(binomials.coeffs())})
        converted.append({key: x for key, x in add(*parts).items() if not x.contains(0)})
    return min(System(cleared, False), System(converted, True), key=products)


def taylor(system: System, s: acb, h: arb, value: list[acb], exponent: int) -> list[list[acb]]:
    """The solution through `value` at s, as series in t at s + ht, down to terms of 2^exponent."""
    psi = [[value[0].mid()], [value[1].mid()]]
    tape, full = Tape(psi[0], psi[1], acb), ctx.prec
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
    products = [Product(slope, D_rest, BLOCK) for slope in slopes]
    with ctx.workprec(full):
        for k in range(1, min(limits.TERMS, 4 * full)):
            for j in COMPONENTS:
                psi[j].append((slopes[j][-1] * h / k).mid())
            if k % 2 == 0 and max(log2(x) for terms in psi for x in terms[-2:]) < exponent:
                return psi
            taper(k, psi, exponent - ROUNDING_BITS, full)
            tape.extend(k)
            D_rest.append(D[k])
            for j in COMPONENTS:
                products[j].extend(k - 1)
                slopes[j].append(((N[j][k] - products[j].out[-1]) * over_D).mid())
    raise NotProvedError("the Taylor series of a step does not converge")


def march(ray: Ray, value: list[acb], route: Route, progress: Progress) -> Iterator[Centre]:
    """The centres of the steps. Each takes two series: one to reach its middle, and its own."""
    s, system = acb(ray.side * ray.X, -ray.rho).mid(), sparser(ray.cleared)
    for number, length in enumerate(route.lengths):
        h = -ray.side * length / 2
        for half in 0, 1:
            progress("tubes", 2 * number + half, 2 * len(route.lengths))
            series = taylor(system, s, h, value, route.exponent)
            s, value = s + h, [sum(terms, acb(0)) for terms in series]
        yield length, [fixed_point(terms, route.exponent - ROUNDING_BITS) for terms in series]


def one_tube(
    far: Approximation, r: arb, rho: arb, route: Route, progress: Progress, side: int
) -> Tube:
    """The tube of ψ⁺ (`side` = +1) or ψ⁻ (`side` = −1)."""
    ray = Ray(far.reduced, side, route.lengths, rho)
    start = ray.start(far, r)
    with at(f"tube {'plus' if side > 0 else 'minus'}"):
        centres = march(ray, [disc.centre for disc in start], route, progress)
        steps, end = fit_tube(ray, start, centres, power_of_two(route.exponent - ROUNDING_BITS))
    return Tube(steps, crossing_box(end))


def mirror(tube: Tube) -> Tube:
    """The tube of ψ⁺ for a reversible model, where ψ⁺(s) is the conjugate of ψ⁻(−s̄)."""
    steps = [step._replace(centre=list(map(conjugate, step.centre))) for step in tube.steps]
    return Tube(steps, [Disc(disc.centre.conjugate().mid(), disc.radius) for disc in tube.box])


def both_tubes(
    far: Approximation,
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
