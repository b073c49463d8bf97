"""Finding the Hopf-zero point of a vector field, or the rotation of an inner equation."""

from collections.abc import Callable
from contextlib import suppress

from flint import arb, ctx, fmpq

from stokes_checker import InputError, StokesError, System
from stokes_checker.arithmetic.expressions import Scope
from stokes_checker.problems.values import constants

from .equations import equations_of
from .examination import assignments, examine, nothing_found
from .inner import inner_hints
from .kinds import has_hyperbolic
from .located import SEARCH_PRECISION, Located, fixed
from .proof import given_point
from .starts import solutions

__all__ = ["Located", "locate"]


def locate(system: System, note: Callable[[str], None]) -> Located:
    """The system at its Hopf-zero point nearest to the guesses, with `along` chosen."""
    if system.kind == "inner equation":
        with ctx.workprec(SEARCH_PRECISION):
            hints = inner_hints(system) if has_hyperbolic(system) else None
        return Located(system, [], hyperbolic=hints)
    located = search(system, note)
    if located.in_doubt and system.along is None:
        along = located.system.along
        note(f"Θ is measured in {along}; an earlier variable is in doubt, so --model needs --along")
    return located


def search(system: System, note: Callable[[str], None]) -> Located:
    """The given point, or else the origin, or else the nearest that Newton's method finds."""
    with ctx.workprec(SEARCH_PRECISION):
        if not system.unknowns:
            return given_point(system)
        guesses = guessed(system)
        if not system.solve and not guesses:
            with suppress(StokesError):
                return given_point(fixed(system, dict.fromkeys(system.unknowns, fmpq(0))))
        equations, found, failures = equations_of(system), [], []
        for x in solutions(equations, [guesses.get(name) for name in system.unknowns]):
            try:
                found.append((examine(system, equations, x), x))
            except StokesError as error:
                failures.append(error)
        if not found:
            degenerate = [error for error in failures if isinstance(error, InputError)]
            raise next(iter(degenerate + failures), None) or nothing_found(system)
        for located, x in found[1:]:
            settings = " ".join(f"--set {a}" for a in assignments(system, located.system, x))
            note(f"another Hopf-zero point: {settings}")
        return found[0][0]


def guessed(system: System) -> dict[str, float]:
    """The guesses that can be evaluated. One may use a parameter that is itself a guess."""
    scope = Scope(constants())
    for name, tree in system.values.items():
        with suppress(KeyError, StokesError):
            scope.values[name] = scope(system.guesses[name] if tree is None else tree)
    known = [name for name in system.unknowns if name in system.guesses and name in scope.values]
    return {name: float(arb(scope.values[name].re)) for name in known}
