"""From numbers to the certificate's records, and from records to msgpack."""

from collections.abc import Sequence
from typing import Any

import msgpack
from flint import acb, arb, ctx, fmpq

from stokes_checker import Model
from stokes_checker.arithmetic.discs import Disc
from stokes_checker.format.certificate import FORMAT, VERSION, Certificate, Polynomial


def to_bytes(n: int) -> bytes:
    """Big-endian two's complement; 0 is empty."""
    return n.to_bytes(n.bit_length() // 8 + 1, signed=True) if n else b""


def log2(x: arb | acb) -> int:
    """The least n with |x| < 2ⁿ, from the upper bound. For 0, a number far below any in use."""
    mantissa, exponent = x.abs_upper().man_exp()
    return int(mantissa.bit_length() + exponent) if mantissa else -(10**9)


def power_of_two(n: int) -> arb:
    """2ⁿ, exactly."""
    return arb((1, n))


def above(x: arb) -> arb:
    """A short exact number about 1% above a positive x: room for the checker's rounding."""
    with ctx.workprec(14):
        return (x.upper() * (129 / 128)).upper()


def fixed_point(coefficients: Sequence[acb], exponent: int) -> Polynomial:
    """The polynomial with its coefficients rounded to multiples of 2^exponent."""

    def rounded(x: arb) -> bytes:
        mantissa, shift = x.mid().man_exp()
        places = int(shift) - exponent + 1
        doubled = int(mantissa << places if places >= 0 else mantissa >> -places)
        return to_bytes((doubled + 1) >> 1)

    re = [rounded(z.real) for z in coefficients]
    im = [rounded(z.imag) for z in coefficients]
    if not any(re) and not any(im):
        return Polynomial(0, [b""], [b""])
    return Polynomial(exponent, re, im)


def conjugate(p: Polynomial) -> Polynomial:
    """The polynomial with conjugate coefficients."""
    return p._replace(im=[to_bytes(-int.from_bytes(x, signed=True)) for x in p.im])


def plain(value: Any) -> Any:
    """One level of a record as msgpack's own types."""
    if isinstance(value, arb):
        mantissa, exponent = value.man_exp()
        return [to_bytes(int(mantissa)), int(exponent)]
    if isinstance(value, fmpq):
        return [to_bytes(int(value.p)), to_bytes(int(value.q))]
    if isinstance(value, Disc):
        return {"re": value.centre.real, "im": value.centre.imag, "radius": value.radius}
    if isinstance(value, Model):
        return value._asdict() | {
            key: [
                {"powers": list(powers), "coefficient": coefficient}
                for powers, coefficient in sorted(getattr(value, key).items())
            ]
            for key in "bfgh"
        }
    if isinstance(value, Certificate):
        return {"format": FORMAT, "version": VERSION, "method": value.method} | value._asdict()
    return value._asdict()


def encode(record: Any) -> bytes:
    """The bytes of a certificate, or of any part of one."""
    return bytes(msgpack.packb(record, default=plain, strict_types=True))
