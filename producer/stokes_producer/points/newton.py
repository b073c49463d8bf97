"""Newton's method, for equations that may be too many or too few. Never rigorous."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from flint import arb, arb_mat, ctx

ROUGH_STEPS = 80  # A multiple root gains only a fraction of a bit a step.
ROUGH_ACCURACY, FLOAT_DAMPING = 1e-7, -36
LONGEST_STEP, LARGEST = 2, 1e12
NEGLIGIBLE = 1e-18


class Values(NamedTuple):
    """The conditions at a point, their gradients, and α²."""

    G: list[Any]
    DG: list[list[Any]]
    alpha_squared: Any


Equations = Callable[[Sequence[Any]], Values]


def newton_step(values: Values, x: Sequence[Any], damping: int) -> tuple[list[arb], arb]:
    """The least-squares step, in which what is below 2^damping does not count; and how far x
    seems to be from a solution. Each is relative to 1 + |x|."""
    sizes = [1 + abs(arb(y)) for y in x]
    rows, right, miss = [], [], arb(0)
    for G, gradient in zip(values.G, values.DG, strict=True):
        row = [size * y for size, y in zip(sizes, gradient, strict=True)]
        norm = sum(map(abs, row), abs(arb(G)) * arb((1, damping))).mid()
        if not norm.is_zero():
            rows.append([(y / norm).mid() for y in row])
            right.append([(G / norm).mid()])
            miss += abs(right[-1][0])
    if not rows:
        return [arb(0)] * len(x), miss
    J = arb_mat(rows)
    normal = J.transpose() * J + arb_mat(len(x), len(x), arb((1, 2 * damping)))
    step = normal.solve(J.transpose() * arb_mat(right), nonstop=True, algorithm="approx")
    return [y.mid() for y in step.entries()], miss.mid()


def moved(x: Sequence[arb], step: Sequence[arb]) -> list[arb]:
    """Where a relative step leads."""
    return [(a - y * (1 + abs(a))).mid() for a, y in zip(x, step, strict=True)]


def rough_solution(equations: Equations, start: Sequence[float]) -> list[float] | None:
    """Where Newton's method in floats leads from a start, if that is a solution."""
    x, last = list(start), list(start)
    with ctx.workprec(128):
        for _ in range(ROUGH_STEPS):
            try:
                step, miss = newton_step(equations(x), x, FLOAT_DAMPING)
            except (ArithmeticError, ValueError):  # outside a function's domain: go back half way
                x = [(a + b) / 2 for a, b in zip(x, last, strict=True)]
                continue
            length = max(abs(float(y)) for y in step)
            if not math.isfinite(length) or max(map(abs, x)) > LARGEST:
                return None
            if length < ROUGH_ACCURACY:
                return x if miss < 100 * ROUGH_ACCURACY else None
            shrink = min(1, LONGEST_STEP / length)
            last, x = (
                x,
                [a - shrink * float(y) * (1 + abs(a)) for a, y in zip(x, step, strict=True)],
            )
    return None


def refined(equations: Equations, start: Sequence[Any], steps: int) -> tuple[list[arb], arb, int]:
    """A better solution at the current precision, its last relative step, and the rank of DG."""
    x, length = [arb(y).mid() for y in start], arb(1)
    for _ in range(steps):
        values = equations(x)
        step, miss = newton_step(values, x, -ctx.prec // 3)
        before, length = length, sum(map(abs, step), miss)
        if not length.is_finite():
            return x, arb(1), 0
        x = moved(x, step)
        stalled = before / 2 < length < arb((1, -3 * ctx.prec // 4))
        if stalled or length < arb((1, 24 - ctx.prec)):
            break
    return x, length, rank(values.DG)


def rank(rows: list[list[arb]]) -> int:
    """The number of pivots that are not negligible."""
    rows, found = [[y.mid() for y in row] for row in rows], 0
    while rows:
        size, j, l = max((abs(y), j, l) for j, row in enumerate(rows) for l, y in enumerate(row))
        if not size > NEGLIGIBLE:
            break
        pivot, found = rows.pop(j), found + 1
        rows = [
            [(y - row[l] / pivot[l] * p).mid() for y, p in zip(row, pivot, strict=True)]
            for row in rows
        ]
    return found
