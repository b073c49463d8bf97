"""Θ from the growth of the formal series: no ODE, no rigour, and none of the product's arithmetic.

The late terms are yₖ ≈ Θ Γ(k + ν) / (−2πi (iα)^(k + ν)), with corrections in 1/k. A real field
adds the same for −iα. The unknown factors are fitted to the last terms. Any other rate must be
larger than α in modulus, so that its own late terms fade.
"""

import math
from functools import reduce
from operator import add, mul

import mpmath as mp
from flint import acb, acb_mat, acb_series, arb, ctx, fmpq

from support import ball, number

I = acb(0, 1)
STEP = arb(2) ** -150  # of finite differences


def value(tree, names):
    if isinstance(tree, str):
        return names[tree]
    if isinstance(tree, fmpq):
        return acb_series([tree])
    operator, parts = tree[0], [value(branch, names) for branch in tree[1:]]
    x, y = parts[0], parts[-1]
    if operator in "+*":
        return reduce(add if operator == "+" else mul, parts)
    if operator == "^" and len(y) <= 1 and (n := y[0].unique_fmpz()) is not None and y[0] == n:
        return reduce(mul, [x if n > 0 else 1 / x] * abs(int(n)), acb_series([1]))
    rules = {
        "-": lambda: -x,
        "/": lambda: x / y,
        "^": lambda: (x.log() * y).exp(),
        "sinh": lambda: (x.exp() - (-x).exp()) / 2,
        "cosh": lambda: (x.exp() + (-x).exp()) / 2,
        "tanh": lambda: 1 - 2 / (1 + (2 * x).exp()),
    }
    return rules.get(operator, lambda: getattr(x, operator)())()


def right_sides(system, enclosed, variables):
    names = {"pi": acb_series([arb.pi()]), "i": acb_series([I])}
    for name, tree in system.parameters.items():
        names[name] = acb_series([enclosed[name]]) if tree is None else value(tree, names)
    point = [acb(enclosed[x]) if t is None else value(t, names)[0] for x, t in system.point.items()]
    if variables is None:
        return point
    names |= variables
    for name, tree in system.let.items():
        names[name] = value(tree, names)
    return [value(tree, names) for tree in system.equations.values()]


def exact(series):
    return acb_series([x.mid() for x in series.coeffs()])


def combine(matrix, vector):
    return [sum((x * y for x, y in zip(row, vector, strict=True)), 0) for row in matrix.tolist()]


def field_rates(system, enclosed):
    """Ṽ(y, w) of a vector field, with eigenvectors from mpmath."""
    x0 = right_sides(system, enclosed, None)

    def F(offset):
        x = [acb_series([a]) + b for a, b in zip(x0, offset, strict=True)]
        return right_sides(system, enclosed, dict(zip(system.equations, x, strict=True)))

    def second(u):
        return [f[2] for f in F([acb_series([0, x]) for x in u])]

    n = len(x0)
    DF = [[f[1] for f in F([acb_series([0, int(j == l)]) for j in range(n)])] for l in range(n)]
    rates, vectors = mp.eig(mp.matrix([[number(x) for x in column] for column in DF]).T)
    neutral = [k for k in range(n) if abs(rates[k].real) < 1e-20]
    low, zero, _ = sorted(neutral, key=lambda k: rates[k].imag)
    assert max(abs(number(f[0])) for f in F([0] * n)) < 1e-20 and abs(rates[zero]) < 1e-20
    others = [list(map(ball, vectors[:, k])) for k in range(n) if k not in neutral]
    pivot = vectors[list(system.equations).index(system.along), low]
    q, v = [ball(vectors[j, low] / 2 / pivot) for j in range(n)], list(map(ball, vectors[:, zero]))

    def axes():
        return acb_mat([q, [x.conjugate() for x in q], *others, v]).transpose().mid()

    scale = combine(axes().inv(), second(v))[-1]
    v = [x / scale for x in v]
    P, inverse = axes(), axes().inv().mid()

    def rates_of(y, w):
        N = combine(inverse, F(combine(P, [*(w * x for x in y), -w])))
        D = acb_series(N[-1].coeffs()[2:])
        return [w * y[j] + acb_series(N[j].coeffs()[1:]) / D for j in range(n - 1)]

    return rates_of


def theta_by_growth(system, enclosed=(), orders=80, fitted=9):
    """Θ for a vector field, or for an inner equation with one fast unknown."""
    cap, ctx.cap = ctx.cap, 6
    try:
        with ctx.workprec(500):
            return estimate(system, {x: enclosed[x].mid() for x in enclosed}, orders, fitted)
    finally:
        ctx.cap = cap


def estimate(system, enclosed, orders, fitted):
    def inner_rates(y, w):
        return right_sides(system, {}, dict(zip(system.equations, y, strict=True)) | {"w": w})

    V = field_rates(system, enclosed) if system.point else inner_rates
    slow = [x in system.slow for x in system.equations]
    slow = slow[1:] if system.point else slow
    n, c = len(slow), [[acb(0)] for _ in slow]

    def at(shift=None):
        y = [acb_series(terms) + (STEP * shift[j] if shift else 0) for j, terms in enumerate(c)]
        return [exact(acb_series([0]) + x) for x in V(y, acb_series([0, 1]))]

    def slope(direction):
        ahead, behind = at(direction), at([-x for x in direction])
        return [(a - b) / (2 * STEP) for a, b in zip(ahead, behind, strict=True)]

    units = [[int(j == l) for j in range(n)] for l in range(n)]
    J = acb_mat([[x[0] for x in slope(unit)] for unit in units]).transpose().mid()
    Pi = acb_mat([[x * slow[l] for x in unit] for l, unit in enumerate(units)])
    for k in range(1, orders):
        ctx.cap = k + 4
        residual = [[-x[k] - (k - 1) * c[j][-1] * (not slow[j])] for j, x in enumerate(at())]
        for terms, term in zip(c, (J + Pi * k).solve(acb_mat(residual)).entries(), strict=True):
            terms.append(term.mid())
    column, rate = slope(units[0]), -J[0, 0]  # iα
    nu = column[0][1] + sum(J[0, l] / J[0, 0] * column[l][0] for l in range(n) if slow[l])
    families = [(rate, nu)] + [(-rate, nu.conjugate())] * bool(system.point)
    last = range(orders - fitted * len(families), orders)
    rows = [
        [
            (k + b - j).gamma() / a ** (k + b) / math.factorial(k)
            for a, b in families
            for j in range(fitted)
        ]
        for k in last
    ]
    known = acb_mat([[c[0][k] / math.factorial(k)] for k in last])
    return (acb_mat(rows).mid().solve(known)[0, 0] * -2 * arb.pi() * I).mid()
