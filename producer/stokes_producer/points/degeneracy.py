"""Whether a point that meets the Hopf-zero conditions is degenerate. Exact data decide it."""

from functools import partial

from stokes_checker import StokesError, System
from stokes_checker.arithmetic.expressions.duals import mixed
from stokes_checker.arithmetic.expressions.linear import dot, multiply, transpose
from stokes_checker.arithmetic.numbers import Number, require_nonzero
from stokes_checker.format.certificate import Interval
from stokes_checker.format.systems.hints import Hyperbolic
from stokes_checker.problems.systems.field.point import as_ball, field, jacobian
from stokes_checker.problems.systems.field.problem import alpha_squared, positive_root
from stokes_checker.problems.systems.spectra import at_matrix, best_column, characteristic, divided
from stokes_checker.problems.systems.values import bind

OTHER_BIFURCATION = (
    "a degenerate point is another bifurcation, for which Θ is not defined; it mostly comes from a"
    " symmetry or an invariant plane, and a parameter that breaks the symmetry may give a proper"
    " point"
)


def degeneracy(system: System, box: list[Interval], hints: Hyperbolic | None) -> StokesError | None:
    """The refusal of a solution in this box, unless α² and the Z² term are proved not to be 0."""
    values = bind(system, [as_ball(x) for x in box[: len(system.unknowns)]])
    omega = alpha_squared(jacobian(system, values), box, hints)
    try:
        positive_root(omega)
        term = kernel_term(system, values, omega)
        require_nonzero(term, "a degenerate Hopf-zero point", "the Z² term along the kernel")
    except StokesError as error:
        return type(error)(f"{error}; {OTHER_BIFURCATION}")
    return None


def kernel_term(system: System, values: list[Number], omega: Number) -> Number:
    """A multiple of the Z² term: p·D²F(v, v), where DF·v = 0 and p·DF = 0. It needs α² but not α,
    so it is exact on exact data."""
    A, one, zero = jacobian(system, values), Number(1), Number(0)
    chi_H, _ = divided(characteristic(A), [one, zero, omega, zero])
    projector = multiply(at_matrix([one, zero, omega], A), at_matrix(chi_H, A))
    v = [zero] * len(system.parameters) + best_column(projector)
    second = mixed(partial(field, system), values, v, v)
    return Number.of(dot(best_column(transpose(projector)), second))
