"""Finding the Hopf-zero point of a vector field, or the rotation of an inner equation."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from flint import arb, ctx, fmpq

from stokes_checker import InputError, StokesError, System
from stokes_checker.arithmetic.expressions.evaluation import Scope
from stokes_checker.problems.systems.values import constants

from .equations import equations_of
from .examination import Finding, as_options, assignments, examine, nothing_found
from .inner import inner_hints, require_opposite_rates
from .kinds import has_hyperbolic
from .located import SEARCH_PRECISION, WIDE_PRECISION, Located, fixed
from .newton import LARGEST
from .proof import given_point
from .screening import quality, screened
from .starts import CLOSE, Solution, Solver

__all__ = ["Located", "all_points", "locate"]

EXAMINED = 16  # of the solutions that were met, nearest first; the others are screened first
MENTIONED = 3  # of the other points, in notes
AT_THE_ORIGIN = 1e-8  # the distance of a rough solution that is there
ORDINARY_SCALE = 1e6  # Floats suit a model whose numbers are within this factor of 1.


def locate(system: System, note: Callable[[str], None]) -> Located:
    """The system at its Hopf-zero point nearest to the guesses, with `along` chosen."""
    located = without_search(system)
    if located is None:
        search, located = first_found(system, note)
        others = list(islice(search.other_points(), MENTIONED))
        for other in others:
            note(f"another Hopf-zero point: {as_options(assignments(system, other))}")
        if search.reserve or search.waiting or search.unscreened:
            note("there may be more Hopf-zero points, farther from the guesses")
    if located.in_doubt and system.along is None:
        along = located.system.along
        note(f"Θ is measured in {along}; an earlier variable is in doubt, so --model needs --along")
    return located


def all_points(system: System, note: Callable[[str], None]) -> list[Located]:
    """The proper Hopf-zero points that are found and proved, first the one that `locate` takes."""
    first = without_search(system)
    if first is None:
        search, first = first_found(system, note)
        search.run_all_starts()
        return [first, *islice(search.other_points(), EXAMINED)]
    others = []
    if system.unknowns:  # The first is the origin.
        with suppress(StokesError):
            search = Search(system, wide=False)
            search.seen.append(assignments(system, first))
            search.run_all_starts()
            others = list(islice(search.other_points(), EXAMINED))
    return [first, *others]


def without_search(system: System) -> Located | None:
    """An inner equation, or the given point, or the origin if nothing speaks against it."""
    with ctx.workprec(SEARCH_PRECISION):
        if system.kind == "inner equation":
            if has_hyperbolic(system):
                return Located(system, [], hyperbolic=inner_hints(system))
            require_opposite_rates(system)
            return Located(system, [])
        if not system.unknowns:
            return given_point(system)
        if not system.solve and not guessed(system):
            with suppress(StokesError):
                return given_point(fixed(system, dict.fromkeys(system.unknowns, fmpq(0))))
    return None


def first_found(system: System, note: Callable[[str], None]) -> tuple["Search", Located]:
    """A search that succeeds, and its first point; or else a refusal.

    A model must keep its point from one release to the next. So every search has its first round
    before any has its second.
    """
    failed = []
    for search in searches(system):
        if found := search.first_round():
            return search, search.taken(found, note)
        failed.append(search)
    for search in failed:
        if found := search.second_round():
            return search, search.taken(found, note)
    raise failed[-1].refusal()


def searches(system: System) -> Iterator["Search"]:
    """The searches that suit a model. In three variables floats have the first word, whatever the
    scales."""
    ordinary = Search(system, wide=False)
    extreme = ordinary.has_extreme_numbers()
    if not extreme or len(system.equations) == 3:
        yield ordinary
    if extreme:
        yield Search(system, wide=True)


class Search:
    """The points that Newton's method finds. Each is proved only when it is asked for."""

    def __init__(self, system: System, wide: bool) -> None:
        self.system, self.precision = system, WIDE_PRECISION if wide else SEARCH_PRECISION
        with ctx.workprec(self.precision):
            self.equations, self.guesses = equations_of(system), guessed(system)
            guess = [self.guesses.get(name) for name in system.unknowns]
            self.solver = Solver(self.equations, guess, wide)
        self.close: Solution | None = None  # to the guess, so that no other start is needed
        self.met: list[Solution] | None = None  # by all the starts, once they have run
        self.waiting: list[Solution] = []
        self.unscreened: list[Solution] = []  # those after the first EXAMINED
        self.reserve: list[Finding] = []  # the points that the first round passed over
        self.seen: list[dict[str, str]] = []  # the points that were given out
        self.failures: list[StokesError] = []

    def has_extreme_numbers(self) -> bool:
        """Whether a constant or a guess is very large, or very small and not 0."""
        sizes = map(abs, [*self.equations.program.constants, *self.guesses.values()])
        return any(x > ORDINARY_SCALE or 0 < x < 1 / ORDINARY_SCALE for x in sizes)

    def first_round(self) -> Finding | None:
        """The nearest proper point among the first solutions that needs no careful choice."""
        with ctx.workprec(self.precision):
            self.close = self.solver.close_solution()
        if self.close:
            self.waiting = [self.close]
        else:
            self.run_all_starts()
        while (found := self.next_waiting()) and found.careful:
            self.reserve.append(found)
        return found

    def second_round(self) -> Finding | None:
        """The nearest proper point that the first round does not reach. A false solution at
        the guess does not end the search."""
        with ctx.workprec(self.precision):
            if self.close and not self.reserve and quality(self.equations, self.close) == "false":
                self.run_all_starts()
        return self.next_point()

    def taken(self, found: Finding, note: Callable[[str], None]) -> Located:
        """The point, after a note if it is not the one at the guess."""
        with ctx.workprec(self.precision):
            self.explain_leaving(found.solution, note)
        return found.located

    def run_all_starts(self) -> None:
        """Let the solutions from all starts wait, if they have not run yet."""
        if self.met is None:
            with ctx.workprec(self.precision):
                self.met = self.solver.solutions()
            others = [x for x in self.met if x is not self.close]
            self.waiting, self.unscreened = others[:EXAMINED], others[EXAMINED:]

    def other_points(self) -> Iterator[Located]:
        """The proper points that are left, nearest first."""
        while found := self.next_point():
            yield found.located

    def next_point(self) -> Finding | None:
        """The next proper point, from any of the solutions that were met."""
        if found := self.reserve.pop(0) if self.reserve else self.next_waiting():
            return found
        with ctx.workprec(self.precision):
            rotating = list(filter(self.solver.rotates, self.unscreened))
            self.waiting, self.unscreened = screened(self.equations, rotating, EXAMINED), []
        return self.next_waiting()

    def next_waiting(self) -> Finding | None:
        """The next waiting solution that is a proper point and a new one, and its proof."""
        with ctx.workprec(self.precision):
            while self.waiting:
                try:
                    found = examine(self.system, self.equations, self.waiting.pop(0))
                except StokesError as error:
                    self.failures.append(error)
                    continue
                if (shown := assignments(self.system, found.located)) not in self.seen:
                    self.seen.append(shown)
                    return found
        return None

    def refusal(self) -> StokesError:
        """What best explains that there is no point."""
        if decided := [error for error in self.failures if isinstance(error, InputError)]:
            return decided[0]
        if len(self.system.equations) > 3:
            from .conservation import conservation_refusal

            if conserved := conservation_refusal(self.system, self.solver.guess):
                return conserved
        return self.failures[0] if self.failures else nothing_found(self.system)

    def explain_leaving(self, taken: Solution, note: Callable[[str], None]) -> None:
        """Note what is wrong at the guess, if a point farther away was taken."""
        distance, guess = self.solver.distance, self.solver.guess
        if not self.solver.wide and any(abs(x or 0) > LARGEST for x in guess):
            note(f"a point far from the guess is taken; rescale a value above {LARGEST:.0e}")
        start, reach = "the guess", CLOSE
        if all(x is None for x in guess):
            start, reach = "the origin", AT_THE_ORIGIN
        nearest = min(self.met or [taken], key=distance)
        if distance(nearest) < min(reach, distance(taken)):
            try:
                examine(self.system, self.equations, nearest)
            except StokesError as error:
                note(f"{start} is left for a point farther away; near it, {error}")


def guessed(system: System) -> dict[str, arb]:
    """The guesses that can be evaluated. One may use a parameter that is itself a guess."""
    scope = Scope(constants())
    for name, tree in system.values.items():
        with suppress(KeyError, StokesError):
            scope.values[name] = scope(system.guesses[name] if tree is None else tree)
    known = [name for name in system.unknowns if name in system.guesses and name in scope.values]
    return {name: arb(scope.values[name].re).mid() for name in known}
