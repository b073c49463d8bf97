"""Whether the formal series converges or ends, so that Θ is probably 0. Never rigorous.

The late terms of the series give an estimate of |Θ|. For a Θ that is merely tiny, the estimate
settles. Otherwise it is only rounding, or a convergent part, and falls with more bits and terms.
"""

import math
from contextlib import suppress
from itertools import count

from flint import arb, ctx, fmpq

from stokes_checker import StokesError, System
from stokes_checker.arithmetic.expressions.evaluation import Scope
from stokes_checker.arithmetic.expressions.trees import Tree, nodes
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.problems.systems.values import constants

from ..methods.planning.problems import Problems
from ..methods.planning.solution import log_theta, solution
from ..points.located import Located
from ..series.sizes import LN2, NOTHING, log2

PROBABLY_ZERO = (
    "Θ is probably 0, since the formal series of the rotation seems to converge or to end, as on an"
    " invariant axis; more digits will not help"
)
BITS_BELOW = 128  # how far below the box, and below the model's own numbers, Θ is looked for
MOST_TERMS = 600  # A model that needs more gets no opinion.
PERIOD = 4  # of the zeros that a symmetry may put in a divergent series


def seems_convergent(located: Located, width: arb) -> bool:
    """Whether the series shows no Θ, far below a box of this width that holds 0."""
    system = located.system
    scope = constant_scope(system)
    box_bits = max(0, -log2(width)) if width > 0 else 0
    bits = BITS_BELOW + max(box_bits, 2 * finest_bits(system, scope))
    if bits * LN2 > math.lgamma(MOST_TERMS):
        return False
    terms = next(k for k in count(1) if math.lgamma(k) > bits * LN2) + degree(system, scope)
    if terms > MOST_TERMS:
        return False
    first, second = (late_estimate(located, k * terms, k * bits) for k in (1, 2))
    if first < NOTHING / 2 < second:  # The first had no rounding error, by chance.
        first, second = second, late_estimate(located, 2 * terms, 3 * bits)
    return second < NOTHING / 2 or second < first - bits * LN2 / 2


def late_estimate(located: Located, terms: int, bits: int) -> float:
    """log |Θ| by the last of so many terms, found with so many bits."""
    system, scales = located.system, [arb(1)] * (located.system.dimension - 1)
    precision = max(located.precision, 2 * bits)
    problem = Problems(system, located.box, scales, precision, located.hyperbolic).latest.problem
    with ctx.workprec(bits + BITS_BELOW):
        R = (terms / arb(problem.alpha.re)).mid()
        series = solution(problem, R, terms, NOTHING)[0]
        if not all(x.is_finite() for x in series):
            return math.inf
        return max(log_theta(problem, series[: terms - k], R) for k in range(PERIOD))


def constant_scope(system: System) -> Scope:
    """The names whose values are given."""
    scope = Scope(constants())
    for name, tree in (system.values | system.let).items():
        with suppress(KeyError, StokesError):
            scope.values[name] = scope(name if tree is None else tree)
    return scope


def finest_bits(system: System, scope: Scope) -> int:
    """The most bits that it takes to write one of the model's constants, or its size."""
    most = 0
    for node in (node for root in system.trees for node in nodes(root)):
        with suppress(KeyError, StokesError):
            value = Number.of(scope(node))
            for x in value.re, value.im:
                if isinstance(x, fmpq):
                    most = max(most, x.height_bits())
                elif x != 0:
                    most = max(most, abs(log2(x)))
    return most


def degree(system: System, scope: Scope) -> int:
    """About the highest order at which a term of the equations first enters the series."""
    degrees = dict.fromkeys([*system.equations, *system.vocabulary.time], 1)

    def of(tree: Tree) -> int:
        if not isinstance(tree, tuple):
            return degrees.get(tree, 0) if isinstance(tree, str) else 0
        operator, *branches = tree
        if operator == "^":
            with suppress(KeyError, StokesError):
                exponent = min(MOST_TERMS, float(Number.of(scope(branches[1])).re))
                return of(branches[0]) * math.ceil(max(1, exponent))
        return sum(map(of, branches)) if operator in ("*", "/") else max(map(of, branches))

    for name, tree in system.let.items():
        degrees[name] = of(tree)
    return max(map(of, system.equations.values()))
