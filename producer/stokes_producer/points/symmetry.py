"""Whether a field seems to keep its form when some variables change sign. Never rigorous."""

import random
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product

from flint import fmpq

from stokes_checker import StokesError, System
from stokes_checker.arithmetic.expressions.linear import Matrix
from stokes_checker.arithmetic.numbers import Number
from stokes_checker.problems.systems.field.point import field, jacobian
from stokes_checker.problems.systems.spectra import diagonal_blocks

MIRRORS = 64  # the most that are tried


def has_mirror(system: System, values: list[Number], kernel: list[Number]) -> bool:
    """Whether F(x₀ + Sh) = S·F(x₀ + h) at a seeded h, for signs S that reverse the kernel."""
    rng, count = random.Random(0), len(system.parameters)
    h = [fmpq(rng.randint(1000, 9999), 10**6) for _ in kernel]

    def mirrored(signs: list[int]) -> list[Number]:
        moved = [x + sign * y for x, sign, y in zip(values[count:], signs, h, strict=True)]
        F = field(system, [*values[:count], *moved])
        return [sign * y for sign, y in zip(signs, F, strict=True)]

    with suppress(StokesError):  # h may lead out of a function's domain.
        plain = mirrored([1] * len(h))
        for signs in islice(mirrors(jacobian(system, values), kernel), MIRRORS):
            if not any((x - y).is_nonzero() for x, y in zip(plain, mirrored(signs), strict=True)):
                return True
    return False


def mirrors(A: Matrix, kernel: list[Number]) -> Iterator[list[int]]:
    """The signs that commute with A and reverse the kernel. Variables that A couples share one."""
    indices = range(len(A))
    coupled = [
        [Number(int(A[j][l].is_nonzero() or A[l][j].is_nonzero())) for l in indices]
        for j in indices
    ]
    free = [x for x in diagonal_blocks(coupled) if not any(kernel[j].is_nonzero() for j in x)]
    for choice in product((-1, 1), repeat=len(free)):
        signs = {j: sign for block, sign in zip(free, choice, strict=True) for j in block}
        yield [signs.get(j, -1) for j in indices]
