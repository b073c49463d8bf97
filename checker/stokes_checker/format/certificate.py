"""The records that all methods share, and their readers, as in docs/format.md.

Everything but the model is a hint. Each `arb` and `acb` in a record is an exact dyadic number.
"""

from typing import Any, NamedTuple

from flint import acb, arb, fmpz_poly

from .. import limits
from ..arithmetic.discs import Disc
from ..arithmetic.functions import Function
from ..refusal import InputError
from .kinds import AnyModel
from .wire import dyadic, exponent, fields, integer, integers, record, size

FORMAT = "stokes-cert"
FORMAT_VERSION = 4  # the newest that this checker reads

precision = integer(53, limits.PRECISION)


class Polynomial(NamedTuple):
    """2^exponent · Σ (re[k] + i im[k]) tᵏ, with its integers still in the bytes of the file."""

    exponent: int
    re: list[bytes]
    im: list[bytes]

    @property
    def length(self) -> int:
        """The number of terms, zeros included."""
        return len(self.re)

    def function(self) -> Function:
        """The polynomial, as a function ball of radius 0."""
        re, im = ([int.from_bytes(x, signed=True) for x in part] for part in (self.re, self.im))
        return Function(fmpz_poly(re), fmpz_poly(im), self.exponent, arb(0))


class Interval(NamedTuple):
    """The real numbers within `radius` of `centre`."""

    centre: arb
    radius: arb


class Certificate(NamedTuple):
    """A model, and one method's record of hints. That record knows its `method` and `version`."""

    model: AnyModel
    proof: Any


def polynomial(value: Any) -> Polynomial:
    """A polynomial with as many imaginary parts as real ones."""
    result = Polynomial(**fields(value, exponent=exponent, re=integers, im=integers))
    if len(result.re) != len(result.im):
        raise InputError("re and im differ in length")
    return result


def complex_dyadic(value: Any) -> acb:
    """An exact complex number."""
    parts = fields(value, re=dyadic, im=dyadic)
    return acb(parts["re"], parts["im"])


def real_interval(value: Any) -> Interval:
    """An interval with a positive radius."""
    return record(Interval, centre=dyadic, radius=size)(value)


def disc(value: Any) -> Disc:
    """A disc with a positive radius."""
    parts = fields(value, re=dyadic, im=dyadic, radius=size)
    return Disc(acb(parts["re"], parts["im"]), parts["radius"])
