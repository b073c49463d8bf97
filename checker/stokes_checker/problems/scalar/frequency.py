"""α, and the harmonics that can have a zero of the symbol on the segment [0, α]."""

from flint import acb, arb

from ...arithmetic.discs import UNIT_INTERVAL
from ...arithmetic.expressions.trees import Tree
from ...arithmetic.numbers import Number, require_zero
from ...arithmetic.series.surds import Surd
from ...format.certificate import Interval
from ...limits import HARMONIC
from ...refusal import InputError, NotProvedError, require
from .evaluation import ConstantScope
from .start import AlongTheStart


def exact_alpha(tree: Tree) -> Surd:
    """Prove that a constant is positive."""
    alpha = Surd.of(ConstantScope()(tree))
    require_zero(Number(alpha.im), "α must be real", "its imaginary part")
    require("a positive α", 0, "<", alpha.re)
    return alpha


def enclosed_alpha(start: AlongTheStart, interval: Interval) -> Surd:
    """Prove that the symbol has a zero in the interval, and return a ball that holds that zero.

    The symbol must be real, or imaginary, on the real line, and change its sign.
    """
    if start.has_angle:
        raise InputError("with an angle, α must be given exactly")
    L, (centre, radius) = start.symbol(0), interval
    below, above = L(acb(centre - radius)), L(acb(centre + radius))
    if is_mirrored(start, 1):
        product = below.real * above.real
    elif is_mirrored(start, -1):
        product = below.imag * above.imag
    else:
        raise NotProvedError("α in an interval needs a symbol that is real, or is imaginary")
    require("a change of the symbol's sign at α", product, "<", 0)
    require("a positive α", radius, "<", centre)
    return Surd.of(centre + UNIT_INTERVAL * radius)


def is_mirrored(start: AlongTheStart, sign: int) -> bool:
    """True only if the conjugate of the symbol is `sign` times the symbol, for real κ."""
    terms = start.symbol(0).terms
    return all(
        (c.conjugate() - sign * terms.get((j, -h), Number(0))).is_zero()
        for (j, h), c in terms.items()
    )


def far_harmonics(start: AlongTheStart, alpha: arb) -> tuple[int, arb]:
    """n₀ and a positive γ such that |Lₙ| ≥ γ|n|ᴰ on [0, α], for |n| ≥ n₀. It needs an angle."""
    D = start.degree
    sizes = {atom: abs(c.ball()) for atom, c in start.c.items()}
    leading = sum(size for atom, size in sizes.items() if atom.k == D)
    for n0 in range(1, HARMONIC):
        others = (x * alpha**a.j / n0 ** (D - a.k) for a, x in sizes.items() if a.k < D)
        gamma = leading - sum(others, arb(0))
        if 2 * gamma > leading:
            return n0, gamma
    raise NotProvedError(f"the symbol's term in ∂ₜ does not rule it below the harmonic {HARMONIC}")


def near_harmonics(start: AlongTheStart, alpha: arb) -> list[int]:
    """The harmonics that are not far."""
    n0 = far_harmonics(start, alpha)[0] if start.has_angle else 1
    return [n for n in range(1 - n0, n0) if start.has_harmonic(n)]
