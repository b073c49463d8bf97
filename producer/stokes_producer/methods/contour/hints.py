"""What both kinds of hint give."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import arb

from stokes_checker.arithmetic.expressions.linear import plus_diagonal
from stokes_checker.arithmetic.functions import Function
from stokes_checker.arithmetic.numbers import EXACT_I
from stokes_checker.format.certificate import Polynomial
from stokes_checker.problems.systems.problem import Place, Problem

from ...series.sizes import LN2
from .forecast import Plan

ROUNDING_SHARE = 6  # bits: rounding a hint adds 2^−this of its residual


class Hints(NamedTuple):
    """The polynomials, with the terms that their products need, and what was measured on them."""

    tail: list[Polynomial]
    eta: list[Polynomial]
    epsilon: arb
    log_Q: float  # of the part of Q/α that does not come from the radius r
    residual_terms: int
    jacobian_terms: int


def matrix_G(problem: Problem, y: Sequence[Function], place: Place) -> list[list[Function]]:
    """G = J + iα − νw along y."""
    shift = EXACT_I * problem.alpha - place.w * problem.nu
    return plus_diagonal(problem.jacobian(y, place), [shift] * problem.n)


def rounding_unit(log_residual: float, plan: Plan, stiffness: float) -> int:
    """log₂ of a unit to which a hint can be rounded, if its residual over α has this size."""
    norm = plan.terms * (stiffness + 2 * plan.terms / plan.depth)
    return math.floor((log_residual - math.log(norm)) / LN2) - ROUNDING_SHARE
