"""From numbers to the certificate's records, and from records to msgpack."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

import msgpack
from flint import acb, arb, fmpq

from stokes_checker import Model, System
from stokes_checker.arithmetic.discs import Disc
from stokes_checker.arithmetic.expressions.trees import Tree, nodes
from stokes_checker.format.certificate import FORMAT, Certificate, Interval, Polynomial
from stokes_checker.format.scalar.equation import Logarithm, ScalarEquation, Start
from stokes_checker.format.wire import Decimal

TREE_TABLES = "parameters", "let", "equations", "point"
DECIMAL_BITS = 110  # Beyond this, a power of ten could pass the limit on a fraction


def to_bytes(n: int) -> bytes:
    """Big-endian two's complement; 0 is empty."""
    return n.to_bytes(n.bit_length() // 8 + 1, signed=True) if n else b""


def fixed_point(coefficients: Sequence[acb], exponent: int, keep: int = 1) -> Polynomial:
    """The polynomial with its coefficients rounded to multiples of 2^exponent. If all are 0, it
    has `keep` terms."""

    def rounded(x: arb) -> bytes:
        mantissa, shift = x.mid().man_exp()
        places = int(shift) - exponent + 1
        doubled = int(mantissa << places if places >= 0 else mantissa >> -places)
        return to_bytes((doubled + 1) >> 1)

    re = [rounded(z.real) for z in coefficients]
    im = [rounded(z.imag) for z in coefficients]
    if not any(re) and not any(im):
        return Polynomial(0, [b""] * max(1, keep), [b""] * max(1, keep))
    return Polynomial(exponent, re, im)


def conjugate(p: Polynomial) -> Polynomial:
    """The polynomial with conjugate coefficients."""
    return p._replace(im=[to_bytes(-int.from_bytes(x, signed=True)) for x in p.im])


def plain(value: Any) -> Any:
    """One level of a record as msgpack's own types."""
    if isinstance(value, arb):
        mantissa, exponent = value.man_exp()
        return [to_bytes(int(mantissa)), int(exponent)]
    if isinstance(value, acb):
        return {"re": value.real, "im": value.imag}
    if isinstance(value, Decimal) and value.q != 1 and value.height_bits() < DECIMAL_BITS:
        q = next(10**k for k in count() if (value * 10**k).q == 1) * 10
        return [to_bytes(int(value * q)), to_bytes(q)]  # Not in lowest terms, which marks it.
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
    if isinstance(value, System):
        tables = {key: named(getattr(value, key)) for key in TREE_TABLES}
        return {key: x for key, x in (value._asdict() | tables).items() if key != "guesses"}
    if isinstance(value, ScalarEquation):
        sides = {"left": tokens(value.left), "right": tokens(value.right)}
        return (
            value._asdict() | sides | {key: named(getattr(value, key)) for key in TREE_TABLES[:2]}
        )
    if isinstance(value, Start | Logarithm):
        trees = {"terms", "completion", "factor", "constant"}
        return {key: tokens(x) if key in trees else x for key, x in value._asdict().items()}
    if isinstance(value, Certificate):
        proof = value.proof
        return {
            "format": FORMAT,
            "version": proof.version,
            "method": proof.method,
        } | value._asdict()
    parts = {key: x for key, x in value._asdict().items() if key != "version"}
    if "alpha" in parts and not isinstance(parts["alpha"], Interval):
        parts["alpha"] = tokens(parts["alpha"])
    return parts


def tokens(tree: Tree) -> list[Any]:
    """A tree, with each operator after its branches."""
    return [[x[0], len(x) - 1] if isinstance(x, tuple) else x for x in nodes(tree)]


def named(table: Mapping[str, Tree | None]) -> list[dict[str, Any]]:
    """A table of trees."""
    return [{"name": key, "value": None if x is None else tokens(x)} for key, x in table.items()]


def encode(record: Any) -> bytes:
    """The bytes of a certificate, or of any part of one."""
    return bytes(msgpack.packb(record, default=plain, strict_types=True))
