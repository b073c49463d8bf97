"""The bounds of the contour method on each kind of region, against their definitions in mpmath."""

import random
from functools import cache

import mpmath as mp
import pytest
from flint import acb, arb, fmpq

from contour_support import axes, parts_of, plain_proof, system_of
from stokes_checker.arithmetic.functions import Function
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.proofs.contour import residual
from stokes_checker.proofs.contour.curves import adjoint_row, y_hat
from stokes_checker.proofs.contour.jacobian import JacobianBounds, bound_jacobian, bounds_on
from stokes_checker.proofs.contour.pointwise import Pointwise
from stokes_checker.proofs.contour.record import Effort
from stokes_checker.proofs.contour.regions import Inner, Outer, regions
from stokes_checker.proofs.contour.residual import bound_residual, on_region
from support import close, fails, hint, jacobian, number, unit

# Two unknowns rotate, one is slow and two are hyperbolic. Each block of J has terms in w.
RICH = {
    "y": "-2*i*y + u + w + 3*w*y + 2*y*y + 5*w*x + w*v + w*p/2",
    "x": "2*i*x + 7*w*y + w*x + 4*w*u + x*p + w",
    "s*v": "v/2 + y + 3*u + y*v + w",
    "u": "-3*u + p + 2*w*y + w*v + u*u + w",
    "p": "5*p + i*p + 6*w*x + w*p + y*u + w*w",
}
ONE_ROTATION = {"y": "-i*y + w + w*u + 2*w*y + y*y", "u": "-2*u + 3*w*y + w*u + w"}
WILD = {"y": "-i*y + w*exp(u) + w*sin(y)", "u": "w/(1 + y) - 2*u*sqrt(1 + w)"}
FIELD = {"x": "y + u*z", "y": "z + x*u", "z": "-y - x*x/2 + u", "u": "-2*u + x*x/2 + x*y"}
MODELS = {
    "rich": (
        {"inner": RICH},
        axes(4, [0, 0, 0.125, 0], [0, 0, 0, 0.0625], partner=[0, 0.0625, 0, 0]),
    ),
    "one rotation": ({"inner": ONE_ROTATION}, axes(1, [0, 1])),
    "wild": ({"inner": WILD}, axes(1, [0, 1])),
    "field": ({"equations": FIELD}, axes(1, [0, 0, 0, 0.125])),
}
RHO, M = 12, 4
FUNCTIONS = {"exp": mp.exp, "sin": mp.sin, "sqrt": mp.sqrt, "i": 1j}


def near(value, expected):
    return close(value, expected, 1e-6)


def matrix(rows):
    return [[number(x.ball()) for x in row] for row in rows]


def times(A, y):
    return [mp.fdot(row, y) for row in A]


def value_of(terms, t):
    return mp.fsum(x * t**k for k, x in enumerate(terms))


def terms_of(polynomial):
    return [number(x) for x in polynomial.function().midpoints()]


class Definitions:
    """ŷ, λ, the residual, and the entries that the bounds are about, as functions of v."""

    def __init__(self, name, spread, **changes):
        tables, hyperbolic = MODELS[name]
        (texts,), system, rng = tables.values(), system_of(**tables), random.Random(name)

        def polynomials():
            parts = [rng.randint(-8, 8) / 2**13 for _ in range(4 * system.dimension)]
            return [
                hint(acb(*parts[j : j + 2]), 0, acb(*parts[j + 2 : j + 4]))
                for j in range(0, len(parts), 4)
            ]

        numbers = {"M": M, "sigma": arb(0.75), "tail": polynomials(), "eta": polynomials()}
        proof = plain_proof(system, hyperbolic, rho=RHO, spread=spread, **numbers | changes)
        self.proof = proof._replace(rates=[x + acb(0.125, 0.25) for x in proof.rates])
        self.parts = self.problem, formal, _ = parts_of(system, self.proof)
        self.formal = [[number(x) for x in terms] for terms in zip(*formal, strict=True)]
        self.tail, self.eta = ([terms_of(p) for p in x] for x in (proof.tail, proof.eta))
        self.P, self.P_inverse = matrix(self.problem.P), matrix(self.problem.P_inverse)
        self.codes = {x: compile(text, x, "eval") for x, text in texts.items()}
        if name == "field":
            self.axes = matrix(self.problem.axes), matrix(self.problem.axes_inverse)

    def typed(self, values, w):
        names = dict(zip((x.removeprefix("s*") for x in self.codes), values, strict=True))
        sides = {x: eval(code, FUNCTIONS | names | {"w": w}) for x, code in self.codes.items()}
        return [w * side if x.startswith("s*") else side for x, side in sides.items()]

    def V(self, y, w):
        y = times(self.P, y)
        if not hasattr(self, "axes"):
            return times(self.P_inverse, self.typed(y, w))
        *N, N_Z = times(self.axes[1], self.typed(times(self.axes[0], [w * x for x in y] + [-w]), w))
        return times(self.P_inverse, [w * (x + Nj / N_Z) for x, Nj in zip(y, N, strict=True)])

    def hints(self, polynomials, v):
        return [value_of(p, v if self.proof.R == RHO else -1 - 2j * v) for p in polynomials]

    def y(self, v):
        low = (value_of(terms, v / RHO) for terms in self.formal)
        return [x + v**M * u for x, u in zip(low, self.hints(self.tail, v), strict=True)]

    def row(self, v):
        return [(j == 0) + v * u for j, u in enumerate(self.hints(self.eta, v))]

    def by_s(self, curve, v):
        return [x for (x,) in jacobian(lambda s: curve(RHO / s), [RHO / v])]

    def scaled_residual(self, v):
        pairs = zip(self.V(self.y(v), v / RHO), self.by_s(self.y, v), strict=True)
        return [(V - by_s) / v**M for V, by_s in pairs]

    def residuals(self, v):
        """Each resⱼ/v^M, and then λ·res/v^M."""
        res = self.scaled_residual(v)
        return [*res, mp.fdot(self.row(v), res)]

    def entries(self, v, offset=None):
        """The functions whose moduli the bounds on J add up, by name."""
        problem, w, n = self.problem, v / RHO, self.problem.n
        y = [x + v ** (M - 1) * u for x, u in zip(self.y(v), offset or [0] * n, strict=True)]
        J = jacobian(lambda *y: self.V(y, w), y)
        rates = [number(x.ball()) for x in problem.Lambda] + list(map(number, self.proof.rates))
        twists = [0.75j, -0.75j][: problem.rotating] + [0] * n
        shift = -rates[0] - number(problem.nu.ball()) * w
        row, slope, found = self.row(v), self.by_s(self.row, v), {"G": (J[0][0] + shift) / v**2}
        for l in range(n):
            q = slope[l] + mp.fdot(row, [J[j][l] for j in range(n)]) + row[l] * shift
            found["q", l] = q / v ** (2 if l == 0 else 1)
            for j in range(n):
                found["B", j, l] = J[j][l] - (j == l) * (rates[j] + twists[j] * w)
                found["sB", j, l] = found["B", j, l] / w
        return found

    def bounds(self, size):
        """The table of bounds, from a size for each of `entries`."""
        every = range(self.problem.n)
        neutral, hyperbolic = every[: len(self.problem.Lambda)], every[len(self.problem.Lambda) :]
        return JacobianBounds(
            K=max(sum(size["sB", j, l] for l in every) for j in neutral),
            K_plus=max(sum(size["sB", j, l] for l in hyperbolic) for j in neutral),
            K_minus=max(sum(size["sB", j, l] for l in neutral) for j in hyperbolic),
            b=[sum(size["B", j, l] for l in every) for j in hyperbolic],
            A=RHO * size["G"] + sum(size["sB", 0, l] for l in neutral[1:]),
            Q=sum(size["q", l] for l in every),
        )


definitions = cache(Definitions)


def flat(bounds):
    return [*bounds[:3], *bounds.b, *bounds[4:]]


# Each kind of region: the ratio R/ρ, its place in the cover, and v in the variable of its balls.
REGIONS = {
    "the whole half-plane": (1, 0, lambda t: t),
    "inner": (3, 0, lambda xi: 0.5j * (1 + xi)),
    "outer": (3, 1, lambda t: t / 3),
}
POINTS = 17  # on the unit circle. They miss ξ = −1, and fix a polynomial of a lower degree.


def region_and_circle(name, kind):
    spread, place, v = REGIONS[kind]
    model = definitions(name, spread)
    region = regions(fmpq(RHO), model.proof.R, 40, 40)[place]
    return model, region, [v(z) for z in mp.unitroots(POINTS)]


def norm(values):
    """Σ|fₖ|, from the values of a polynomial on the circle."""
    values, roots = [complex(x) for x in values], [complex(z) for z in mp.unitroots(POINTS)]
    return sum(
        abs(sum(x * roots[-j * k % POINTS] for j, x in enumerate(values))) / POINTS
        for k in range(POINTS)
    )


@pytest.mark.parametrize("kind", REGIONS)
def test_the_curves_and_their_derivatives(kind):
    model, region, circle = region_and_circle("one rotation", kind)
    _, formal, proof = model.parts
    t, v = acb(fmpq(4, POINTS)).exp_pi_i(), circle[2]
    assert close(region.w.centre()(t), v / RHO)
    curves = y_hat(region, formal, proof.tail), adjoint_row(region, proof.eta)
    for curve, truth in zip(curves, (model.y, model.row), strict=True):
        for ours, theirs in zip(curve, (truth(v), model.by_s(truth, v)), strict=True):
            assert all(close(f.centre()(t), x) for f, x in zip(ours, theirs, strict=True))


@pytest.mark.parametrize("kind", REGIONS)
@pytest.mark.parametrize("name", ["one rotation", "rich"])
def test_the_bounds_on_j_are_the_norms_of_their_functions(name, kind):
    model, region, circle = region_and_circle(name, kind)
    found, samples = bounds_on(region, *model.parts), [model.entries(v) for v in circle]
    expected = model.bounds({key: norm(x[key] for x in samples) for key in samples[0]})
    assert all(map(near, flat(found), flat(expected)))
    assert len({round(x, 4) for x in flat(expected)}) == len(flat(expected))


@pytest.mark.parametrize("kind", REGIONS)
@pytest.mark.parametrize("name", ["one rotation", "rich"])
def test_the_residual_is_the_norm_of_its_function(name, kind):
    model, region, circle = region_and_circle(name, kind)
    epsilon, weighted = on_region(region, *model.parts)
    *components, with_row = zip(*map(model.residuals, circle), strict=True)
    assert near(epsilon, max(map(norm, components))) and weighted.radius < 1e-60
    assert close(weighted.centre()(1), with_row[0]) and near(weighted.norm(), norm(with_row))


def half_plane(rng):
    """Values of v: along the line, on both sides of |s| = R, deep inside, and far away."""
    line = [mp.mpc(x, -1) for x in (0, 0.3, -0.6, 1, -1.5, 2.8, -2.9, 9, -400)]
    return [
        1 / s for s in [*line, mp.mpc(0, -2.99), *(mp.mpc(0, -3) + 2 * unit(rng) for _ in "ab")]
    ]


@pytest.mark.parametrize("spread", [1, 3])
@pytest.mark.parametrize(("name", "terms"), [("wild", 7), ("wild", 40), ("field", 40)])
def test_the_bounds_hold_on_the_half_plane_and_its_neighbourhood(name, terms, spread, monkeypatch):
    model, rng = Definitions(name, spread, terms=terms, r=arb(2) ** -10), random.Random(spread)
    found, points = bound_jacobian(*model.parts), half_plane(rng)
    samples = [model.entries(v, [unit(rng) / 2**10 for _ in model.eta]) for v in points]
    seen = model.bounds({key: max(abs(x[key]) for x in samples) for key in samples[0]})
    assert all(x < number(bound) < 30 * x for x, bound in zip(flat(seen), flat(found), strict=True))

    kept = []
    monkeypatch.setattr(residual, "hankel", lambda p, *_: kept.append(p) or acb(0))
    epsilon, delta, _ = bound_residual(*model.parts)
    p, samples = [number(x) for x in kept[0].midpoints()], list(map(model.residuals, points))
    largest = max(abs(x) for *components, _ in samples for x in components)
    distance = max(abs(x[-1] - value_of(p, v)) for x, v in zip(samples, points, strict=True))
    assert largest < number(epsilon) < (3 if terms == 40 else 10**4) * largest
    assert distance < number(delta) + 1e-25 and (terms == 7 or delta < 1e-6 * epsilon)


SQUARE = {"y": "-i*y + y^2", "u": "-2u"}  # ŷ = 0, and J₁₁ + i = 2y.


@pytest.mark.parametrize(("spread", "place", "K"), [(1, 0, 16), (4, 0, 16 * 4), (4, 1, 16 / 16)])
def test_the_neighbourhood_has_its_radius_on_each_region(spread, place, K):
    """|sy| ≤ rρ|v|^(M−2). The inner ball has the whole radius r, and |s| ≤ R there."""
    system = system_of(inner=SQUARE)
    proof = plain_proof(system, axes(1, [0, 1]), rho=8, spread=spread, M=4, r=arb(1))
    region = regions(proof.rho, proof.R, 9, 9)[place]
    found = bounds_on(region, *parts_of(system, proof))
    assert near(found.K, K) and near(found.A, K * spread) and near(found.Q, K * spread / 8)


@pytest.mark.parametrize(
    ("inner", "K"),
    [
        ({"y": "-i*y + 5i*w*y", "x": "i*x - 5i*w*x"}, 0),
        ({"y": "-i*y + 5i*w*y", "x": "i*x + 5i*w*x"}, 10),
        ({"y": "-i*y + 5i*w*y", "s*v": "2v"}, 2),
        ({"y": "-i*y - 5i*w*y"}, 10),
    ],
)
def test_sigma_turns_the_two_rotations_opposite_ways_and_nothing_else(inner, K):
    system = system_of(inner=inner)
    assert abs(bound_jacobian(*parts_of(system, plain_proof(system, sigma=arb(5)))).K - K) < 1e-6


def test_nothing_is_left_to_bound_without_a_hyperbolic_unknown():
    system = system_of(inner={"y": "-i*y + 3w*x", "x": "i*x + 5w*y"})
    found = bound_jacobian(*parts_of(system, plain_proof(system)))
    assert near(found.K, 5) and near(found.A, 3) and found[1:4] == (0, 0, [])


def test_joined_bounds_are_the_larger_of_each():
    low, high = (
        JacobianBounds(
            *map(arb, (k, 2 * k, 3 * k)), [arb(4 * k), arb(9 - k)], arb(5 * k), arb(6 * k)
        )
        for k in (1, 2)
    )
    assert flat(low.joined(high)) == flat(high.joined(low)) == [2, 4, 6, 8, 8, 10, 12]


@pytest.mark.parametrize("terms", [(3, 40), (40, 2)])
def test_the_bounds_on_j_cover_both_regions(terms):
    model = Definitions("one rotation", 3, jacobian=Effort(300, terms[0]), outer_terms=terms[1])
    cover = regions(fmpq(RHO), model.proof.R, *terms)
    poor, good = (bounds_on(x, *model.parts).Q for x in (cover if terms[0] == 3 else cover[::-1]))
    assert near(bound_jacobian(*model.parts).Q, poor) and poor > 1.01 * good


@pytest.mark.parametrize("larger", [Inner, Outer])
def test_one_polynomial_serves_both_regions(larger, monkeypatch):
    def prescribed(region, *_):  # The centres are 5v and 5v + v²/4, with the radii 7 or 1.
        size = arb(7 if isinstance(region, larger) else 1)
        extra = 0.25 * isinstance(region, Outer)
        return 2 * size, region.series([acb(0), acb(5), acb(extra)]).widened(size)

    monkeypatch.setattr(residual, "on_region", prescribed)
    system = system_of(inner={"y": "-2i*y"})
    epsilon, delta, theta_hat = bound_residual(*parts_of(system, plain_proof(system, spread=2)))
    assert near(epsilon, 14) and near(delta, 7 if larger is Inner else 7 + 0.25 / 4)
    assert close(theta_hat.centre, -2 * mp.pi * 5 * 8**4 * 2**3 / 6) and theta_hat.radius < 1e-80


def test_each_effort_is_used_where_it_is_meant():
    def bounds(**changes):
        parts = Definitions("wild", 3, **changes).parts
        return bound_residual(*parts).delta, bound_jacobian(*parts).Q

    delta, Q = bounds()
    for changes in {"residual": Effort(300, 8)}, {"residual": Effort(53, 40)}, {"outer_terms": 8}:
        assert bounds(**changes)[0] > 1000 * delta
    poor = bounds(jacobian=Effort(300, 3))
    assert poor[0] == delta and poor[1] > 1.01 * Q


def test_the_regions_cover_the_half_plane():
    assert [type(x) for x in regions(fmpq(5), fmpq(5), 7, 9)] == [Outer]
    cover = regions(fmpq(5), 5 + fmpq(1, 2**500), 7, 9)
    assert [(type(x), x.w.terms) for x in cover] == [(Inner, 7), (Outer, 9)]
    assert regions(fmpq(5), fmpq(5), 7, 9)[0].w.terms == 7
    with fails("the regions, ρ ≤ R"):
        regions(fmpq(5), 5 - fmpq(1, 2**500), 7, 9)


def test_the_inner_region_divides_any_function():
    region = Inner(fmpq(5), fmpq(15), 9)
    quotient = region.over_v(region.series([acb(1), acb(0), acb(7)]).widened(arb(2)), 2)
    assert quotient.midpoints() == [7] and near(quotient.radius, 3 * 3**2)
    assert near(region.over_w(Number(2)).norm(), 2 * 15)
    with pytest.raises(ArithmeticError, match="two kinds"):
        region.over_v(Function.of([0, 1]), 1)
    with pytest.raises(ArithmeticError, match="two kinds"):
        Outer(fmpq(5), fmpq(15), 9).over_w(Pointwise.of([0, 1]))


@pytest.mark.parametrize("order", [0, 1, 2])
def test_the_outer_region_divides_only_what_may_vanish(order):
    region, f = (
        Outer(fmpq(5), fmpq(15), 9),
        Function.of([0] * order + [1] + [0] * (2 - order) + [7]),
    )
    assert near(region.over_v(f.widened(arb(1)), 3).norm(), 8 * 3**3)
    with fails("the guard on a term that must vanish at infinity"):
        region.over_v(f.widened(arb(0.999)), 3)


@pytest.mark.parametrize("spread", [1, 3])
@pytest.mark.parametrize("fault", ["nu", "basis", "formal term"])
def test_the_guard_sees_a_wrong_front_end(fault, spread):
    problem, formal, proof = Definitions("one rotation", spread).parts
    error = Number(fmpq(1, 2**60))
    if fault == "nu":
        problem.nu += error
    elif fault == "basis":
        problem.P[0][1] += error
    else:
        formal[-1][1] += error.ball()
    with fails("the outer region: the guard on a term that must vanish"):
        (bound_residual if fault == "formal term" else bound_jacobian)(problem, formal, proof)
