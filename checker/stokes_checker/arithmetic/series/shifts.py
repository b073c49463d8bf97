"""A shift s → s + h, as the substitution v → v/(1 + ηv) with η = h/ρ, for |η| < 1."""

from collections.abc import Sequence

from flint import acb, arb, ctx, fmpq

from ...refusal import require
from ..functions import Function

FEW_TERMS = 8  # So few are substituted term by term.


def substituted(p: Sequence[acb], gamma: acb, eta: fmpq, terms: int) -> Function:
    """A ball that holds (1 + ηv)^(−γ) Σ pₖ(v/(1 + ηv))ᵏ, for any pₖ in these balls."""
    powers = [Function.of([1, eta])]  # 1 + ηv to each power of two
    while 2 ** len(powers) < len(p):
        powers.append(powers[-1] * powers[-1])
    length = 2 ** len(powers)
    numerator = homogeneous([acb(0)] * (length - len(p)) + list(p), eta, powers)
    numerator = numerator.shift(len(p) - length)
    product: Function = numerator * binomial_series(-gamma - (len(p) - 1), eta, terms)
    return product


def homogeneous(p: Sequence[acb], eta: fmpq, powers: Sequence[Function]) -> Function:
    """A ball that holds Σ pₖvᵏ(1 + ηv)^(n−1−k), where there are n = 2^len(powers) terms."""
    if len(p) <= FEW_TERMS:
        total: list[acb] = []
        for term in p:  # Horner's rule
            total = [x + y * eta for x, y in zip([*total, term], [acb(0), *total], strict=True)]
        return Function.of(total)
    half = len(p) // 2
    low, high = (homogeneous(part, eta, powers[:-1]) for part in (p[:half], p[half:]))
    joined: Function = low * powers[-1] + high.shift(half)
    return joined


def binomial_series(z: acb, eta: fmpq, terms: int) -> Function:
    """A ball that holds (1 + ηv)ᶻ. From the term j on, each is at most `ratio` times the last."""
    series, negligible = [acb(1)], arb((1, -ctx.prec))
    while len(series) <= terms and not abs(series[-1]) < negligible:
        j = len(series) - 1
        series.append(series[-1] * (z - j) * (eta / (j + 1)))
    j = len(series) - 1
    ratio = ((abs(z) + j) / (j + 1)).max(arb(1)) * abs(eta)
    require("a shift that is short beside ρ", ratio, "<", 1)
    return Function.of(series[:j]).widened(abs(series[j]) / (1 - ratio))


def logarithmic_series(eta: fmpq, terms: int) -> Function:
    """A ball that holds log(1 + ηv)."""
    series, power, negligible = [arb(0)], arb(eta), arb((1, -ctx.prec))
    while len(series) < terms and not abs(power) < negligible:
        series.append(power / len(series))
        power *= -eta
    return Function.of(series).widened(abs(power) / (1 - abs(eta)))


def inflated(f: Function, root: int) -> Function:
    """A function of v, as a function of ξ, where v = ξ^root."""
    return f.like(f.re.inflate(root), f.im.inflate(root), f.radius)
