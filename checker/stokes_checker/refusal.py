"""The ways in which a certificate is refused, and the one function that decides an inequality."""

import operator
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from flint import arb, ctx, fmpq

SHOWN_DIGITS = [8 * 2**n for n in range(10)]
RELATIONS = {"<": operator.lt, "≤": operator.le, "=": operator.eq}


class StokesError(Exception):
    """A refusal whose message is meant for the user."""

    exit_code: int


class NotProvedError(StokesError):
    """A hypothesis of a lemma, or a condition that the user asked for, was not established."""

    exit_code = 1


class InputError(StokesError):
    """Wrong usage, a bad model, or a file that is not a readable certificate."""

    exit_code = 2


def require(
    claim: str, left: arb | fmpq | int, relation: Literal["<", "≤", "="], right: arb | fmpq | int
) -> None:
    """Return only if both sides are finite and every pair of their points is in the relation.

    Arb answers False when balls overlap or hold a NaN, so the good case has to come out True.
    """
    sides = arb(left), arb(right)
    if not (all(side.is_finite() for side in sides) and RELATIONS[relation](left, right)):
        first, second = told_apart(left, right)
        raise NotProvedError(f"{claim} fails: it needs {first} {relation} {second}")


def told_apart(*sides: arb | fmpq | int) -> list[str]:
    """The two sides of an inequality, with as many digits as it takes for them to differ."""
    with ctx.workprec(4 * SHOWN_DIGITS[-1]):
        balls = [arb(side) for side in sides]
        differ = (n for n in SHOWN_DIGITS if len({x.mid().str(n, radius=False) for x in balls}) > 1)
        digits = next(differ, SHOWN_DIGITS[0])
        return [
            str(side) if isinstance(side, int) else x.str(digits, more=True)[: digits + 52]
            for side, x in zip(sides, balls, strict=True)
        ]


@contextmanager
def at(place: str) -> Iterator[None]:
    """Name `place` in any refusal that is raised inside the block."""
    try:
        yield
    except StokesError as error:
        raise type(error)(f"{place}: {error}") from None
