"""Finding the Hopf-zero point of a vector field, and a box around it for Krawczyk's test."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple, SupportsFloat

from flint import arb, ctx, fmpq

from stokes_checker import InputError, NotProvedError, StokesError, System
from stokes_checker.arithmetic.discs import UNIT_INTERVAL
from stokes_checker.arithmetic.expressions import Scope
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.format.certificate import Interval
from stokes_checker.problems.field import FieldProblem, alpha_squared, positive_root
from stokes_checker.problems.point import conditions, field, jacobian, verify_point
from stokes_checker.problems.values import bind, constants

from .newton import NEGLIGIBLE, Program, refined
from .spectrum import eigenvalues
from .starts import solutions

SEARCH_PRECISION = 384
REFINING_STEPS = 250  # enough for a triple root to show 40 digits
DENOMINATOR, RECOGNISED = 10**12, 1e-32  # A value this near such a fraction is tried as it.
ROUGHLY_ZERO = 1e-15


class Located(NamedTuple):
    """A system with every value that could be made exact, and numbers for the others."""

    system: System
    x: list[arb]
    in_doubt: bool = False  # whether the rotation moves a variable before `along`

    def box(self) -> list[Interval]:
        """A box that passes Krawczyk's test, about as narrow as the precision allows."""
        if not self.x:
            return []
        x, _, _ = refined(Program(self.system), self.x, 20)
        for lost in 32, 64, 128, ctx.prec // 2:
            box = [Interval(y, arb((1, lost - ctx.prec)) * (1 + abs(y)).ceil().upper()) for y in x]
            with suppress(NotProvedError):
                verify_point(self.system, box)
                break
        return box


def locate(system: System, note: Callable[[str], None]) -> Located:
    """The system at its Hopf-zero point nearest to the guesses, with `along` chosen."""
    if system.kind == "inner equation":
        return Located(system, [])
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
                return proved(Located(fixed(system, dict.fromkeys(system.unknowns, fmpq(0))), []))
        program, found, failures = Program(system), [], []
        for x in solutions(program, [guesses.get(name) for name in system.unknowns]):
            try:
                found.append((examine(system, program, x), x))
            except StokesError as error:
                failures.append(error)
        if not found:
            degenerate = [error for error in failures if isinstance(error, InputError)]
            raise next(iter(degenerate + failures), None) or nothing_found(system)
        for located, x in found[1:]:
            settings = " ".join(f"--set {a}" for a in assignments(system, located.system, x))
            note(f"another Hopf-zero point: {settings}")
        return found[0][0]


def given_point(system: System) -> Located:
    """The system at its exact point, or a refusal that shows what the point is instead."""
    values = bind(system, [])
    conditions(system, [])  # If the field is not analytic there, that is all there is to say.
    try:
        verify_point(system, [])
        positive_root(alpha_squared(jacobian(system, values), [], None))
    except StokesError as error:
        residual = ", ".join(str(x) for x in field(system, values))
        raise type(error)(
            f"{error}; the field there is ({residual}), with the eigenvalues"
            f" {eigenvalues(jacobian(system, values))}; --solve NAME,NAME frees parameters"
            " and looks for a Hopf-zero point"
        ) from None
    return proved(Located(system, []))


def proved(located: Located) -> Located:
    """The same point with its `along`, if it is a proper Hopf-zero point."""
    problem = FieldProblem(located.system, located.box(), [arb(1)])
    system = located.system._replace(along=problem.along, guesses={})
    return Located(system, located.x, problem.first_moving is None)


def guessed(system: System) -> dict[str, float]:
    """The guesses that can be evaluated. One may use a parameter that is itself a guess."""
    scope = Scope(constants())
    for name, tree in system.values.items():
        with suppress(KeyError, StokesError):
            scope.values[name] = scope(system.guesses[name] if tree is None else tree)
    known = [name for name in system.unknowns if name in system.guesses and name in scope.values]
    return {name: float(arb(scope.values[name].re)) for name in known}


def fixed(system: System, values: dict[str, fmpq]) -> System:
    """The system with exact values for some of its unknowns."""
    parameters, point = (
        {name: values.get(name, tree) for name, tree in table.items()}
        for table in (system.parameters, system.point)
    )
    return system._replace(parameters=parameters, point=point)


def examine(system: System, program: Program, start: list[float]) -> Located:
    """The proof of a rough solution, or a refusal that shows it and says what it is."""
    x, error, rank = refined(program, start, REFINING_STEPS)
    fractions = {name: fraction(y) for name, y in zip(system.unknowns, x, strict=True)}
    exact = {name: value for name, value in fractions.items() if value is not None}
    where = ", ".join(assignments(system, fixed(system, exact), x)).replace("=", " = ")
    if not error < NEGLIGIBLE:
        raise nothing_found(system)
    omega = program(x).alpha_squared
    if omega < -NEGLIGIBLE:
        real = (-omega).sqrt().str(6, radius=False)
        raise NotProvedError(
            f"no Hopf-zero point was found, only a neutral saddle, with the eigenvalues 0 and"
            f" ±{real}, at {where}"
        )
    for count in range(len(exact), -1, -1):
        for chosen in combinations(exact, count):
            candidate = fixed(system, {name: exact[name] for name in chosen})
            rest = [y for name, y in zip(system.unknowns, x, strict=True) if name not in chosen]
            if is_proved(Located(candidate, rest)):
                try:
                    proved(Located(candidate._replace(along=None), rest))
                except StokesError as refusal:
                    problem = f"only a degenerate point was found, at {where}: {refusal}"
                    raise type(refusal)(problem) from None
                return proved(Located(candidate, rest))
    needed = open_conditions(system, x)
    if needed > len(x) or rank == len(x):
        advice = f"free {parameters(max(1, needed - len(x)), 'more ')} with --solve"
    else:
        advice = f"they have rank {rank} there; fix {parameters(len(x) - rank)}, or give the point"
    raise NotProvedError(
        f"the point near {where} cannot be proved from {needed} conditions on {len(x)} unknowns:"
        f" {advice}"
    )


def parameters(count: int, more: str = "") -> str:
    """So many parameters, in words."""
    return f"1 {more}parameter" if count == 1 else f"{count} {more}parameters"


def is_proved(located: Located) -> bool:
    """Whether the checker finds the five conditions to hold."""
    try:
        if open_conditions(located.system, located.x) != len(located.x):
            return False
        verify_point(located.system, located.box())
    except NotProvedError:
        return False
    return True


def open_conditions(system: System, x: list[arb]) -> int:
    """How many of the five conditions do not vanish identically near x."""
    near = [Number(y + UNIT_INTERVAL * (1 + abs(y)) * RECOGNISED) for y in x]
    return sum(not G.is_zero() for G in conditions(system, near))


def nothing_found(system: System) -> NotProvedError:
    """The refusal for a search without result, with what the counts suggest."""
    n, needed = len(system.unknowns), 5
    with suppress(StokesError):
        needed = open_conditions(system, [arb(k + 2).sqrt() for k in range(n)])
    advice = "give a closer guess with --set, or free other parameters"
    if needed > n:
        advice = f"free {parameters(needed - n, 'more ')} with --solve"
    return NotProvedError(
        f"no Hopf-zero point was found, for {needed} conditions on {n} unknowns"
        f" ({', '.join(system.unknowns)}): {advice}"
    )


def fraction(x: arb) -> fmpq | None:
    """The short fraction that x seems to be, if there is one."""
    exact = x.mid().fmpq() if abs(x) > RECOGNISED else fmpq(0)
    near = Fraction(int(exact.p), int(exact.q)).limit_denominator(DENOMINATOR)
    value = fmpq(near.numerator, near.denominator)
    return value if abs(x - value) < RECOGNISED else None


def assignments(system: System, exact: System, x: Sequence[SupportsFloat]) -> list[str]:
    """NAME=VALUE for each unknown: the exact value if there is one, or else six digits."""
    rounded = (f"{float(y):.6g}" if abs(float(y)) > ROUGHLY_ZERO else 0 for y in x)
    values = ((exact.values[name], y) for name, y in zip(system.unknowns, rounded, strict=True))
    chosen = [y if value is None else value for value, y in values]
    return [f"{name}={y}" for name, y in zip(system.unknowns, chosen, strict=True)]
