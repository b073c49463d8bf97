"""The ways in which a certificate is refused, and the one function that decides an inequality."""

import operator
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from flint import arb, fmpq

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
        shown = [f"{side.str(8, more=True):.60}" for side in sides]
        raise NotProvedError(f"{claim} fails: it needs {shown[0]} {relation} {shown[1]}")


@contextmanager
def at(place: str) -> Iterator[None]:
    """Name `place` in any refusal that is raised inside the block."""
    try:
        yield
    except StokesError as error:
        raise type(error)(f"{place}: {error}") from None
