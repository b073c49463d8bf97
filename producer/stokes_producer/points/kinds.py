"""Whether a system has hyperbolic directions, decided with no search."""

from stokes_checker import System
from stokes_checker.arithmetic.expressions.duals import derivatives
from stokes_checker.arithmetic.expressions.linear import Matrix, identity, trace
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.problems.systems.values import bind, right_sides


def has_hyperbolic(system: System) -> bool:
    """Whether the linear part must have rates off the imaginary axis, for Θ to be defined."""
    if system.kind == "inner equation" and system.fast_dimension == 2:
        return bool(trace(fast_block(system)).re != 0)
    return system.fast_dimension > 2


def fast_block(system: System) -> Matrix:
    """The linear part of an inner equation on its fast unknowns."""
    names = [*system.parameters, *system.equations, "w"]
    parameters, n = bind(system, []), system.dimension
    fast = [j for j, name in enumerate(system.equations) if name not in system.slow]
    J = derivatives(
        lambda y: right_sides(system, dict(zip(names, [*parameters, *y], strict=True))),
        [Number(0)] * (n + 1),
        identity(n + 1),
    )
    return [[J[j][l] for l in fast] for j in fast]
