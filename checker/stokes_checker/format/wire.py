"""Strict msgpack, and readers for its plain values. A reader returns its value or refuses it."""

import io
from collections.abc import Callable
from typing import Any, TypeVar

import msgpack
from flint import arb, fmpq

from .. import limits
from ..refusal import InputError, at

T = TypeVar("T")
Reader = Callable[[Any], T]

LISTS = {*range(0x90, 0xA0), 0xDC, 0xDD}  # the first bytes of msgpack's arrays
MAPS = {*range(0x80, 0x90), 0xDE, 0xDF}


def unpack(data: bytes) -> Any:
    """The one msgpack value in `data`. Lists and maps are counted before they are built."""
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {limits.FILE_BYTES} bytes")
    stream = msgpack.Unpacker(io.BytesIO(data), max_buffer_size=2**16, max_ext_len=0)
    items = 0

    def counted(n: int) -> range:
        nonlocal items
        items += n + 15
        limits.bound("the number of values in the file", items, limits.ITEMS)
        return range(n)

    def value(depth: int) -> Any:
        first = data[stream.tell()]
        if first not in LISTS and first not in MAPS:
            scalar = stream.unpack()
            if type(scalar) is msgpack.ExtType:
                raise InputError("the file holds a msgpack extension")
            if type(scalar) is str and len(scalar) > 16:
                counted(len(scalar))
            return scalar
        limits.bound("the nesting of lists and maps", depth, limits.DEPTH)
        if first in LISTS:
            return [value(depth + 1) for _ in counted(stream.read_array_header())]
        pairs = [
            (text(value(depth + 1)), value(depth + 1)) for _ in counted(stream.read_map_header())
        ]
        if len(entries := dict(pairs)) != len(pairs):
            raise InputError("a map in the file has a duplicate key")
        return entries

    try:
        result = value(1)
    except (IndexError, msgpack.OutOfData):
        raise InputError("the file is empty or truncated") from None
    except (ValueError, msgpack.UnpackException):
        raise InputError("the file is not msgpack, or holds a value past the limits") from None
    if stream.tell() != len(data):
        raise InputError("this is not a certificate, or it has trailing bytes")
    return result


def typed(value: Any, kind: type[T]) -> T:
    """A value of exactly this type, so that a boolean does not pass for an integer."""
    if type(value) is not kind:
        raise InputError(f"expected {kind.__name__}, found {type(value).__name__}")
    return value


def fields(value: Any, /, **readers: Reader[Any]) -> dict[str, Any]:
    """A map with exactly the given keys, each read by its reader."""
    for key in typed(value, dict):
        if key not in readers:
            raise InputError(f"unknown field {key!r:.40}")
    result = {}
    for key, reader in readers.items():
        if key not in value:
            raise InputError(f"missing field {key!r}")
        with at(key):
            result[key] = reader(value[key])
    return result


def record(kind: Callable[..., T], **readers: Reader[Any]) -> Reader[T]:
    """A reader for a map with the fields of `kind`."""
    return lambda value: kind(**fields(value, **readers))


def optional(reader: Reader[T]) -> Reader[T | None]:
    """A reader that also takes nil."""
    return lambda value: None if value is None else reader(value)


def array(reader: Reader[T], least: int, most: int) -> Reader[list[T]]:
    """A reader for a list of `least` to `most` values."""

    def read(value: Any) -> list[T]:
        if not least <= len(typed(value, list)) <= most:
            wanted = f"{least} to {most}" if least < most else least
            raise InputError(f"expected {wanted} entries, found {len(value)}")
        return [reader(entry) for entry in value]

    return read


def integer(least: int, most: int) -> Reader[int]:
    """A reader for a msgpack integer from `least` to `most`."""

    def read(value: Any) -> int:
        if not least <= typed(value, int) <= most:
            raise InputError(f"{value} is outside the limits, {least} to {most}")
        return int(value)

    return read


exponent = integer(-limits.EXPONENT, limits.EXPONENT)


def unread(value: Any) -> Any:
    """Any value, which the caller goes on to read."""
    return value


def text(value: Any) -> str:
    """A string."""
    return typed(value, str)


def big(value: Any) -> int:
    """An integer of any size, as bytes of big-endian two's complement."""
    return int.from_bytes(integers([value])[0], signed=True)


def integers(value: Any) -> list[bytes]:
    """At least one integer, as for `big`. They stay bytes until every limit has been checked."""
    if set(map(type, typed(value, list))) != {bytes}:
        raise InputError("expected one or more integers, each as a byte string")
    limits.bound("the number of terms", len(value), limits.TERMS)
    limits.bound("an integer's size in bits", 8 * max(map(len, value)), limits.PRECISION)
    return list(value)


def dyadic(value: Any) -> arb:
    """The exact number m · 2ᵉ, written [m, e]."""
    m, e = array(unread, 2, 2)(value)
    return arb((big(m), exponent(e)))


class Decimal(fmpq):
    """A fraction that was typed with a decimal point, and is printed with one."""


def rational(value: Any, bits: int = limits.RATIONAL_BITS) -> fmpq:
    """The exact number p/q, written [p, q]. A decimal has 10 | p, and q a power of 10."""
    p, q = array(big, 2, 2)(value)
    limits.bound("a fraction's size in bits", max(abs(p), q).bit_length(), bits)
    if q <= 0:
        raise InputError("a denominator must be positive")
    return Decimal(p, q) if p % 10 == 0 and str(q).rstrip("0") == "1" else fmpq(p, q)


def positive(reader: Reader[Any]) -> Reader[Any]:
    """A reader for an exact number above zero."""

    def read(value: Any) -> Any:
        number = reader(value)
        if not number > 0:
            raise InputError("expected a positive number")
        return number

    return read


size = positive(dyadic)
height = positive(rational)
