"""The checker's verdict on a point that was given or found."""

from flint import acb, arb, ctx, fmpq

from stokes_checker import InputError, NotProvedError, StokesError, System
from stokes_checker.arithmetic.discs import UNIT_INTERVAL
from stokes_checker.arithmetic.expressions.linear import Matrix
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.format.systems.hints import Hyperbolic
from stokes_checker.problems.systems.field.point import (
    as_ball,
    conditions,
    field,
    jacobian,
    kept_variables,
    verify_point,
)
from stokes_checker.problems.systems.field.problem import FieldProblem, alpha_squared, positive_root
from stokes_checker.problems.systems.values import bind

from .axes import hinted_vectors
from .degeneracy import degeneracy
from .located import Located
from .neutral import Neutral, neutral_rates
from .spectrum import eigenvalues
from .surplus import require_no_more


def given_point(system: System) -> Located:
    """The system at its exact point, or a refusal that shows what the point is instead."""
    values = bind(system, [])
    F, A = field(system, values), jacobian(system, values)  # These refuse what is not analytic.
    neutral = None
    if len(A) > 3 and not any(x.is_nonzero() for x in F):
        neutral = neutral_rates(A)
        require_no_more(system, values, neutral)
    try:
        located = in_three_variables(system, A) if len(A) == 3 else in_more(system, neutral)
    except StokesError as error:
        raise type(error)(
            f"{error}; the field there is ({', '.join(map(str, F))}), with the eigenvalues"
            f" {eigenvalues(A)}; --solve NAME,NAME frees parameters"
            " and looks for a Hopf-zero point"
        ) from None
    try:
        return proved(located)
    except StokesError as error:
        refusal = degeneracy(system, located.box(), located.hyperbolic)
        if isinstance(refusal, InputError):
            raise InputError(f"a degenerate Hopf-zero point: {refusal}") from None
        raise refusal or error from None


def in_three_variables(system: System, A: Matrix) -> Located:
    """The exact point, if the conditions hold there."""
    verify_point(system, [])
    positive_root(alpha_squared(A, [], None))
    return Located(system, [])


def in_more(system: System, neutral: Neutral | None) -> Located:
    """The exact point with its α², if the conditions hold there. Only an equilibrium has
    `neutral` rates."""
    if neutral is None:
        raise InputError("not a Hopf-zero point: it is no equilibrium")
    if not (neutral.zeros and neutral.turns):
        missing = "pair on the imaginary axis" if neutral.zeros else "zero eigenvalue"
        raise InputError(f"not a Hopf-zero point: it has no {missing}")
    t, _, square = neutral.turns[0]
    candidates = [Located(system, [], hyperbolic=unhinted(square))] if square else []
    candidates.append(Located(system, [(t * t).mid()], hyperbolic=unhinted(None)))
    for located in filter(has_square_count, candidates):
        verify_point(system, located.box(), located.frequency)
        return located
    raise NotProvedError("balls cannot decide whether the eigenvalues are exactly 0 and ±iα")


def unhinted(omega: fmpq | None) -> Hyperbolic:
    """Hints that have α², if it is exact, and no vectors yet."""
    return Hyperbolic(omega, None, [])


def open_rows(located: Located) -> list[int]:
    """The conditions that do not vanish identically near the point."""
    near = [Number(y + UNIT_INTERVAL * (1 + abs(y)) * arb((1, -ctx.prec))) for y in located.x]
    G = conditions(located.system, near, located.frequency, kept_variables(located.system, near))
    return [j for j, value in enumerate(G) if not value.is_zero()]


def has_square_count(located: Located) -> bool:
    """Whether as many conditions are open as there are unknowns."""
    return len(open_rows(located)) == len(located.x)


def proved(located: Located) -> Located:
    """The same point with its `along` and its hints, if it is a proper Hopf-zero point."""
    system, box, hints = located.system, located.box(), located.hyperbolic
    if hints:
        A = jacobian(system, bind(system, [as_ball(x) for x in box[: len(system.unknowns)]]))
        alpha = arb(positive_root(alpha_squared(A, box, hints)).re)
        hints = hints._replace(vectors=hinted_vectors(A, [acb(0), acb(0, -alpha), acb(0, alpha)]))
    problem = FieldProblem(system, box, [arb(1)] * (system.dimension - 1), hints)
    problem.signature()
    system = system._replace(along=problem.along, guesses={})
    return located._replace(system=system, in_doubt=problem.first_moving is None, hyperbolic=hints)
