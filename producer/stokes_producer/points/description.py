"""What the checker's front end proves about a located point, and its other eigenvalues."""

from typing import NamedTuple

from flint import arb, ctx

from stokes_checker import System
from stokes_checker.problems.systems.constants import Signature, SystemConstants
from stokes_checker.problems.systems.kinds import problem_of

from .located import Located
from .spectrum import rates


class Description(NamedTuple):
    """A system at its point. All is proved but the `hyperbolic` rates, of which the signature
    counts those on each side of the imaginary axis."""

    system: System
    constants: SystemConstants
    signature: Signature
    hyperbolic: list[complex]


def describe(located: Located) -> Description:
    """The description, or the checker's refusal of an inner equation."""
    system, scales = located.system, [arb(1)] * (located.system.dimension - 1)
    with ctx.workprec(located.precision):
        problem = problem_of(system, located.box(), scales, located.hyperbolic)
        H = problem.hyperbolic_block()
        hyperbolic = [complex(z) for z in rates(H)] if H else []
        return Description(system, problem.constants(), problem.signature(), hyperbolic)
