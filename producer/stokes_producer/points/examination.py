"""From a rough solution to a proved point, or to a refusal that says what it is instead."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from flint import arb, ctx

from stokes_checker import NotProvedError, StokesError, System
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.format.certificate import Interval
from stokes_checker.problems.systems.field.point import field, jacobian, verify_point
from stokes_checker.problems.systems.values import bind
from stokes_checker.refusal import at

from .choices import careful_choice, every_choice, few_choices, with_exact
from .degeneracy import degeneracy
from .equations import HopfZeroEquations
from .located import Located
from .neutral import neutral_rates
from .newton import NEGLIGIBLE, refined
from .proof import has_square_count, open_rows, proved
from .recognition import fraction
from .surplus import require_no_more

REFINING_STEPS = 250  # enough for a triple root to show 40 digits


class Finding(NamedTuple):
    """A rough solution, its proved point, and whether that needed the `careful_choice`."""

    solution: Sequence[Any]
    located: Located
    careful: bool


def examine(system: System, equations: HopfZeroEquations, start: Sequence[Any]) -> Finding:
    """The proof of a rough solution, or a refusal that shows it and says what it is."""
    x, error, found_rank = refined(equations, start, REFINING_STEPS)
    if not error < NEGLIGIBLE:
        raise nothing_found(system)
    radius = 1000 * error + arb((1, 32 - ctx.prec))
    exact = {j: value for j, y in enumerate(x) if (value := fraction(y)) is not None}
    most_exact = with_exact(system, x, exact)
    shown = most_exact._replace(x=[y if abs(y) > radius else arb(0) for y in most_exact.x])
    where = ", ".join(f"{name} = {value}" for name, value in assignments(system, shown).items())
    values = equations(x)
    if values.alpha_squared < -NEGLIGIBLE:
        real = (-values.alpha_squared).sqrt().str(6, radius=False)
        raise NotProvedError(
            f"no Hopf-zero point was found, only a neutral saddle, with the eigenvalues 0 and"
            f" ±{real}, at {where}"
        )
    if most_exact.hyperbolic:
        with at(f"at {where}"):
            require_simple_spectrum(most_exact)
        choices = few_choices(system, x, exact, values.DG)
    else:
        choices = every_choice(exact)
    for chosen in choices:
        if proper := proved_along(with_exact(system, x, chosen), where):
            return Finding(start, proper, careful=False)
    box = [Interval(y, (radius * (1 + abs(y))).upper()) for y in most_exact.x]
    if refusal := degeneracy(most_exact.system, box, most_exact.hyperbolic):
        raise NotProvedError(f"only a degenerate point was found, at {where}: {refusal}")
    last = careful_choice(system, x, exact, values.DG) if most_exact.hyperbolic else None
    if last and (proper := proved_along(with_exact(system, x, last), where)):
        return Finding(start, proper, careful=True)
    raise miscounted(system, x, found_rank, where)


def proved_along(candidate: Located, where: str) -> Located | None:
    """As `proved_if_solution`, but with the model's own `along` if it has one."""
    proper = proved_if_solution(candidate, where)
    if proper is None or candidate.system.along in (None, proper.system.along):
        return proper
    return proved(candidate)


def proved_if_solution(candidate: Located, where: str) -> Located | None:
    """The proved point with the first `along` that will do, or None if the conditions cannot be
    proved from these unknowns. A solution that is no proper Hopf-zero point is refused."""
    try:
        if not has_square_count(candidate):
            return None
        return proved(candidate._replace(system=candidate.system._replace(along=None)))
    except StokesError as error:
        if not is_proved(candidate):
            return None
        if refusal := degeneracy(candidate.system, candidate.box(), candidate.hyperbolic):
            problem = f"only a degenerate point was found, at {where}: {refusal}"
            raise type(refusal)(problem) from None
        raise type(error)(f"the point at {where} cannot be proved: {error}") from None


def require_simple_spectrum(located: Located) -> None:
    """Refuse a point that has further eigenvalues on the imaginary axis."""
    system = located.system
    values = bind(system, [Number(y) for y in located.x[: len(system.unknowns)]])
    neutral = neutral_rates(jacobian(system, values))
    if not all(x.is_zero() for x in field(system, values)) or system.unknowns:
        neutral = neutral._replace(exact=False, proved_zeros=0)
    require_no_more(system, values, neutral)


def is_proved(located: Located) -> bool:
    """Whether the checker finds the conditions to hold."""
    try:
        if not has_square_count(located):
            return False
        verify_point(located.system, located.box(), located.frequency)
    except NotProvedError:
        return False
    return True


def miscounted(system: System, x: list[arb], found_rank: int, where: str) -> NotProvedError:
    """The refusal for a solution that Krawczyk's test cannot take."""
    needed = len(open_rows(with_exact(system, x, {})))
    if needed > len(x) or found_rank == len(x):
        advice = f"free {parameters(max(1, needed - len(x)), 'more ')} with --solve"
    else:
        extra = parameters(len(x) - found_rank)
        advice = f"they have rank {found_rank} there; fix {extra}, or give the point"
    return NotProvedError(
        f"the point near {where} cannot be proved from {needed} conditions on {len(x)} unknowns:"
        f" {advice}"
    )


def nothing_found(system: System) -> NotProvedError:
    """The refusal for a search without result, with what the counts suggest."""
    names = [*system.unknowns, "α²"] if len(system.equations) > 3 else system.unknowns
    n, needed = len(names), len(system.equations) + 2 + len(names) - len(system.unknowns)
    with suppress(StokesError):
        needed = len(open_rows(with_exact(system, [arb(k + 2).sqrt() for k in range(n)], {})))
    advice = "give a closer guess with --set, or free other parameters"
    if needed > n:
        advice = f"free {parameters(needed - n, 'more ')} with --solve"
    return NotProvedError(
        f"no Hopf-zero point was found, for {needed} conditions on {n} unknowns"
        f" ({', '.join(names)}): {advice}"
    )


def parameters(count: int, more: str = "") -> str:
    """So many parameters, in words."""
    return f"1 {more}parameter" if count == 1 else f"{count} {more}parameters"


def assignments(system: System, located: Located) -> dict[str, str]:
    """A text for each unknown: the exact value if there is one, or else a decimal."""
    shown: dict[str, object] = dict(located.system.values)
    for name, y in zip(located.system.unknowns, located.x, strict=False):
        shown[name] = 0 if fraction(y) == 0 else telling_digits(float(y))
    return {name: str(shown[name]) for name in system.unknowns}


def as_options(settings: dict[str, str]) -> str:
    """The options that give these values."""
    return " ".join(f"--set {name}={value}" for name, value in settings.items())


def telling_digits(y: float) -> str:
    """Six digits, or more if those would not tell a large value from one that is 1 away."""
    whole = len(f"{abs(y):.0f}")
    return f"{y:.{min(max(6, whole + 3), 15)}g}"
