"""Exact numbers and series: their expressions, and the roots of small polynomials."""

import math
from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from stokes_checker import NotProvedError
from stokes_checker.arithmetic.algebra import HALF
from stokes_checker.arithmetic.expressions.trees import Tree, total
from stokes_checker.arithmetic.numbers import EXACT_I, Number
from stokes_checker.arithmetic.series.expansions import Expansion
from stokes_checker.arithmetic.series.surds import PI_BASE, Radical, Surd, root_of_unity
from stokes_checker.format.scalar.equation import power_of_w

INEXACT = (
    "the first terms of the series must be exact, and balls cannot show that they solve the"
    " equation: up to that order, its constants may have only fractions, i, pi and roots of these"
)


def is_exact(x: Number) -> bool:
    """Whether a number has no ball in it."""
    return all(c.is_exact() for c in Surd.of(x).terms.values())


def radical_factors(radical: Radical) -> list[Tree]:
    """A radical as one root of a whole number, and a power of π."""
    roots = [(base, e) for base, e in radical if base != PI_BASE]
    factors: list[Tree] = []
    if roots:
        q = math.lcm(*(int(e.q) for _, e in roots))
        radicand = fmpq(math.prod(base ** int(e * q) for base, e in roots))
        factors.append(("sqrt", radicand) if q == 2 else ("^", radicand, fmpq(1, q)))
    return factors + ["pi" if e == 1 else ("^", "pi", e) for base, e in radical if base == PI_BASE]


def product_tree(coefficient: fmpq, factors: list[Tree]) -> Tree:
    """A fraction times factors, as people write it: −3*w^2/4."""
    above = [fmpq(abs(coefficient.p))] * (abs(coefficient.p) != 1 or not factors) + factors
    size: Tree = ("*", *above) if len(above) > 1 else above[0]
    if coefficient.q != 1:
        size = ("/", size, fmpq(coefficient.q)) if factors else abs(coefficient)
    return ("-", size) if coefficient < 0 else size


def surd_tree(x: Number, factors: Sequence[Tree] = ()) -> Tree:
    """An exact number times these factors."""
    summands = []
    for radical, c in sorted(Surd.of(x).terms.items()):
        for part, unit in (c.re, []), (c.im, ["i"]):
            if not isinstance(part, fmpq):
                raise NotProvedError(INEXACT)
            if part:
                summands.append((part, [*radical_factors(radical), *unit]))
    if len(summands) == 1:
        return product_tree(summands[0][0], [*summands[0][1], *factors])
    number = total(*(product_tree(*summand) for summand in summands))
    return ("*", number, *factors) if factors and summands else number


def series_tree(f: Expansion, root: int) -> Tree:
    """An exact polynomial in w^ϰ, with cosines and sines for its harmonics."""
    summands = []
    for k, n in sorted({(k, abs(n)) for k, n in f.terms}):
        power = [power_of_w(fmpq(k, root))] if k else []
        up, down = (f.terms.get((k, m), Surd.of(0)) for m in (n, -n))
        angle = "t" if n == 1 else ("*", fmpq(n), "t")
        if n == 0:
            summands.append(surd_tree(up, power))
        else:
            summands.append(surd_tree(up + down, [*power, ("cos", angle)]))
            summands.append(surd_tree((up - down) * EXACT_I, [*power, ("sin", angle)]))
    return total(*summands)


def pure_roots(x: Number, m: int) -> list[Number]:
    """The exact solutions of cᵐ = x that are a real root times a 24th root of unity."""
    if m == 1 or x.is_zero():
        return [x]
    modulus = (x * x.conjugate()).power(Number(fmpq(1, 2 * m)))
    target = x * Surd.of(x * x.conjugate()).power(Number(HALF)).inverse()
    turn = float(target.ball().arg().mid()) / math.pi * 12
    if not (is_exact(modulus) and (root_of_unity(round(turn)) - target).is_zero()):
        return []
    return [modulus * root_of_unity(j) for j in range(24) if (j * m - round(turn)) % 24 == 0]


def exact_roots(coefficients: Sequence[Number]) -> list[Number]:
    """Those roots other than 0 that are found as surds. The constant term comes first."""
    fractions = [Surd.of(c).fraction() for c in coefficients]
    factors = [list(coefficients)]
    if None not in fractions and any(fractions):
        _, found = fmpq_poly([c or 0 for c in fractions]).factor()
        factors = [[Surd.of(c) for c in factor.coeffs()] for factor, _ in found]
    return [root for factor in factors for root in roots_in_a_power(factor) if is_exact(root)]


def roots_in_a_power(coefficients: list[Number]) -> list[Number]:
    """The roots of a polynomial that is linear or quadratic in one power of its variable."""
    powers = [j for j, c in enumerate(coefficients) if not c.is_zero()]
    if len(powers) < 2 or not all(coefficients[j].is_nonzero() for j in powers):
        return []
    m = math.gcd(*(j - powers[0] for j in powers))
    values = []
    match [Surd.of(c) for c in coefficients[powers[0] : powers[-1] + 1 : m]]:
        case [b, a]:
            values = [-b * a.inverse()]
        case [c, b, a]:
            values = [(x - b) * (2 * a).inverse() for x in pure_roots(b * b - 4 * a * c, 2)]
    return [root for x in values if is_exact(x) for root in pure_roots(x, m)]
