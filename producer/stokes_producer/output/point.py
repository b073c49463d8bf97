"""A Hopf-zero point as the user meets it: in Python, as text and as JSON."""

import io
import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from flint import acb, arb, ctx, fmpq

from stokes_checker import InputError
from stokes_checker.format.kinds import AnyModel
from stokes_checker.format.wire import Decimal
from stokes_checker.report.decimals import interval
from stokes_checker.report.formulas import formula
from stokes_checker.report.theorem.structure import decimal_of, value_of

from ..methods.request import as_system
from ..methods.table import forecast_method
from ..points.description import Description, describe
from ..points.examination import as_options, assignments
from ..points.search import all_points
from .constants import constants_note, named_constants, rates_text, rough
from .reach import Reach, best_reach

TEXT_DIGITS, JSON_DIGITS = 10, 30
LISTED_TWINS = 3
CONNECTIONS = {
    True: "{d} > 0, so an unfolding can have the connection whose splitting Θ measures",
    False: "{d} ≤ 0, so no unfolding has the connection, though Θ is defined",
    None: "balls cannot tell whether {d} > 0, which an unfolding needs to have the connection",
}


class BallPickler(pickle.Pickler):
    """Pickles a ball as its exact centre and radius. Loading can only round the radius up."""

    def reducer_override(self, x: Any) -> Any:
        if isinstance(x, arb):
            return arb, (x.mid().man_exp(), x.rad().man_exp())
        if isinstance(x, acb):
            return acb, (x.real, x.imag)
        return (Decimal, (fmpq(x),)) if isinstance(x, Decimal) else NotImplemented


class WithBalls:
    """A record that can be pickled, although python-flint's balls cannot."""

    def __getstate__(self) -> bytes:
        BallPickler(stream := io.BytesIO()).dump(vars(self))
        return stream.getvalue()

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(pickle.loads(state))


@dataclass(frozen=True, repr=False, eq=False)
class HopfZeroPoint(WithBalls):
    """A proper Hopf-zero point, or the rotation of an inner equation.

    `eigenvalues`, those off the imaginary axis, and `reach` are estimates. The rest is proved, and
    is named as in a verdict; an inner equation has None for what only a field has.
    With `set=settings`, `produce` takes this point.
    """

    point: dict[str, arb]
    alpha: arb
    nu: acb
    d: arb | None
    sigma: arb | None
    b: arb | None
    along: str | None
    stable: int
    unstable: int
    eigenvalues: list[complex]
    reach: Reach
    settings: dict[str, str]
    description: Description

    @property
    def connection(self) -> bool | None:
        """Whether d > 0. It is None if balls cannot tell, and for an inner equation."""
        if self.d is None or not (self.d > 0 or self.d <= 0):
            return None
        return bool(self.d > 0)

    def __repr__(self) -> str:
        point = ", ".join(f"{name}={rough(x)}" for name, x in self.point.items())
        if self.d is None or self.sigma is None or self.b is None:
            constants = f"nu={complex(self.nu):.6g}"
        else:
            constants = f"d={rough(self.d)}, sigma={rough(self.sigma)}, b={rough(self.b)}"
        return (
            f"HopfZeroPoint({point}{'; ' if point else ''}alpha={rough(self.alpha)}, {constants},"
            f" stable={self.stable}, unstable={self.unstable}; {self.reach})"
        )

    def __str__(self) -> str:
        proved, estimated = (
            "".join(f"\n    {line}" for line in lines)
            for lines in (proved_lines(self), estimated_lines(self))
        )
        return f"Proved:{proved}\nEstimated:{estimated}"


def points_of(model: AnyModel, note: Callable[[str], None]) -> list[HopfZeroPoint]:
    """The points that are found, first the one that `produce` takes."""
    if model.vary:
        raise InputError("a family is no single system: put a number for its parameter")
    system, method = as_system(model), forecast_method(model)
    points: list[HopfZeroPoint] = []
    for located in all_points(system, note):
        description = describe(located)
        twin = next((p for p in points if are_twins(p.description, description)), None)
        with ctx.workprec(64):
            reach = twin.reach if twin else best_reach(located, method)
        points.append(point_of(description, reach, assignments(system, located)))
    return points


def point_of(description: Description, reach: Reach, settings: dict[str, str]) -> HopfZeroPoint:
    """The record for Python."""
    constants, hopf_zero = description.constants, description.constants.hopf_zero
    return HopfZeroPoint(
        point=hopf_zero.point if hopf_zero else {},
        alpha=constants.alpha.ball,
        nu=constants.exponent,
        d=constants.exponent_re.ball if hopf_zero else None,
        sigma=constants.exponent_im.ball if hopf_zero else None,
        b=hopf_zero.b.ball if hopf_zero else None,
        along=hopf_zero.along if hopf_zero else None,
        stable=description.signature.stable,
        unstable=description.signature.unstable,
        eigenvalues=description.hyperbolic,
        reach=reach,
        settings=settings,
        description=description,
    )


def are_twins(first: Description, second: Description) -> bool:
    """Whether two points seem to have the same constants, as copies under a symmetry do."""
    constants = zip(named_constants(first).values(), named_constants(second).values(), strict=True)
    same_rates = rates_text(first.hyperbolic) == rates_text(second.hyperbolic)
    return same_rates and all(x.ball.overlaps(y.ball) for x, y in constants)


def proved_lines(point: HopfZeroPoint) -> list[str]:
    """Where the point is, its constants, and what follows from them."""
    system, lines = point.description.system, []
    for name, x in point.point.items():
        tree = system.values[name]
        lines.append(f"{name} = {decimal_of(x, TEXT_DIGITS) if tree is None else formula(tree)}")
    constants = named_constants(point.description)
    lines += [f"{name} = {value_of(x, TEXT_DIGITS)}" for name, x in constants.items()]
    if point.along:
        lines[-1] += f", for the rotation as {point.along} measures it"
    if point.eigenvalues:
        lines.append(f"other eigenvalues: {point.stable} stable and {point.unstable} unstable")
    if point.along:
        _, d, *_ = constants
        lines.append(CONNECTIONS[point.connection].format(d=d))
    return lines + constants_note(point.description)


def estimated_lines(point: HopfZeroPoint) -> list[str]:
    """The other eigenvalues, and the reach."""
    rates = [f"other eigenvalues: {rates_text(point.eigenvalues)}"] if point.eigenvalues else []
    return [*rates, str(point.reach)]


def points_text(points: Sequence[HopfZeroPoint]) -> str:
    """Each point in full, but for twins of an earlier one, of which a few get a line."""
    groups: list[list[HopfZeroPoint]] = []
    for point in points:
        if group := next((g for g in groups if are_twins(g[0].description, point.description)), []):
            group.append(point)
        else:
            groups.append([point])
    blocks = []
    for point, *twins in groups:
        lines = [heading(point, points), str(point)]
        if twins:
            lines.append("Points with the same constants:")
            lines += [f"    {as_options(twin.settings)}" for twin in twins[:LISTED_TWINS]]
        if len(twins) > LISTED_TWINS:
            lines.append("    and more")
        blocks.append("\n".join(lines))
    return "\n\n".join(blocks)


def heading(point: HopfZeroPoint, points: Sequence[HopfZeroPoint]) -> str:
    """What the point is, and how to make `produce` take it."""
    if point.along is None:
        return "An inner equation, with a rotation at the rate −iα."
    if point is not points[0]:
        return f"Another Hopf-zero point: {as_options(point.settings)}"
    return "A Hopf-zero point." if len(points) == 1 else "The Hopf-zero point that produce takes."


def point_data(point: HopfZeroPoint) -> dict[str, Any]:
    """The JSON object. Intervals are rounded outward, and all but `estimates` is proved."""

    def ends(x: arb) -> list[str]:
        return interval(x, JSON_DIGITS)

    data: dict[str, Any] = {
        "alpha": ends(point.alpha),
        "nu": {"re": ends(point.nu.real), "im": ends(point.nu.imag)},
        "stable": point.stable,
        "unstable": point.unstable,
    }
    estimates = {"eigenvalues": [{"re": z.real, "im": z.imag} for z in point.eigenvalues]}
    if point.b is not None:
        where = {name: ends(x) for name, x in point.point.items()}
        own = {"b": ends(point.b), "along": point.along, "connection": point.connection}
        data = {"point": where} | data | own
    return data | {"estimates": estimates | point.reach._asdict() | {"set": point.settings}}
