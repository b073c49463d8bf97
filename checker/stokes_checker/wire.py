"""Strict msgpack, and readers for its plain values. A reader returns its value or refuses it."""

from collections.abc import Callable
from typing import Any, TypeVar

import msgpack
from flint import arb, fmpq

from . import limits
from .refusal import InputError, at

T = TypeVar("T")
Reader = Callable[[Any], T]


def unpack(data: bytes) -> Any:
    """The one msgpack value in `data`, which must be whole and must not repeat a key."""
    limits.bound("the file size in bytes", len(data), limits.FILE_BYTES)
    items = 0

    def counted(values: list[Any]) -> list[Any]:
        nonlocal items
        items += len(values) + 3
        limits.bound("the number of values in the file", items, limits.ITEMS)
        return values

    def mapping(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
        result = dict(counted(pairs))
        if len(result) != len(pairs):
            raise InputError("a map in the file has a duplicate key")
        return result

    try:
        return msgpack.unpackb(
            data,
            list_hook=counted,
            object_pairs_hook=mapping,
            max_array_len=limits.TERMS,
            max_map_len=16,
            max_str_len=4 * limits.NAME_LENGTH,
            max_bin_len=limits.PRECISION // 8,
            max_ext_len=0,
        )
    except msgpack.ExtraData:
        raise InputError("this is not a certificate, or it has trailing bytes") from None
    except (ValueError, msgpack.UnpackException) as error:
        if "incomplete input" in str(error):
            raise InputError("the file is empty or truncated") from None
        raise InputError(f"the file is not msgpack within the limits ({error})") from None


def typed(value: Any, kind: type[T]) -> T:
    """A value of exactly this type, so that a boolean does not pass for an integer."""
    if type(value) is not kind:
        raise InputError(f"expected {kind.__name__}, found {type(value).__name__}")
    return value


def fields(value: Any, **readers: Reader[Any]) -> dict[str, Any]:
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


def text(value: Any) -> str:
    """A string."""
    return typed(value, str)


def big(value: Any) -> int:
    """An integer of any size, as bytes of big-endian two's complement."""
    return int.from_bytes(typed(value, bytes), signed=True)


def integers(value: Any) -> list[bytes]:
    """At least one integer, as for `big`. They stay bytes until every limit has been checked."""
    if set(map(type, typed(value, list))) != {bytes}:
        raise InputError("expected a list of one or more byte strings")
    return list(value)


def dyadic(value: Any) -> arb:
    """The exact number m · 2ᵉ, written [m, e]."""
    m, e = array(lambda entry: entry, 2, 2)(value)
    return arb((big(m), exponent(e)))


def rational(value: Any) -> fmpq:
    """The exact number p/q, written [p, q]."""
    p, q = array(big, 2, 2)(value)
    limits.bound("a fraction's size in bits", max(abs(p), q).bit_length(), limits.RATIONAL_BITS)
    if q <= 0:
        raise InputError("a denominator must be positive")
    return fmpq(p, q)


def positive(reader: Reader[Any]) -> Reader[Any]:
    """A reader for an exact number above zero."""

    def read(value: Any) -> Any:
        number = reader(value)
        if not number > 0:
            raise InputError("expected a positive number")
        return number

    return read
