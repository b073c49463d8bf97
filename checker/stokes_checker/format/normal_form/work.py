"""The limit on work for a normal form: a small file cannot ask for a long computation."""

from collections.abc import Iterator
from typing import Any

from ... import limits
from ..certificate import Polynomial
from .model import Model


def bound_work(model: Model, proof: Any, file_bytes: int) -> int:
    """Refuse a file that asks for more work than its length pays for. Return the work."""
    costs = list(bits_of_polynomials(proof, 0))
    limits.bound("terms × precision, for a file this small,", sum(costs), 2**20 + 2**7 * file_bytes)
    work = model_size(model) * (sum(costs) + 2**15 * len(costs))
    limits.bound("the work, for a file this small,", work, 2**27 + 2**14 * file_bytes)
    return work


def bits_of_polynomials(part: Any, bits: int) -> Iterator[int]:
    """Terms × precision for each polynomial in a part of a proof whose precision is `bits`."""
    if isinstance(part, Polynomial):
        yield part.length * bits
    elif isinstance(part, tuple | list):
        bits = max(bits, getattr(part, "precision", 0))
        for entry in part:
            yield from bits_of_polynomials(entry, bits)


def model_size(model: Model) -> int:
    """About how many terms the model has in (φ, ϕ, w), with those of its linear part."""
    shapes = {(i + j, k) for i, j, k, _ in [*model.f, *model.g, *model.h]}
    return 8 + sum(n + 1 for n, _ in shapes) + max((n + k for n, k in shapes), default=0)
