"""Newton's method for 1/p, exp p and log p in two variables. No bound rests on this file."""

from collections.abc import Iterator

from flint import arb, ctx, fmpz_poly

from ..algebra import Value
from ..functions import ROUNDING_GUARD, UNCUT

FLINT_IS_QUICKER = 2**17  # up to so many terms × bits, for a function of ξ alone


def near(operation: str, p: Value) -> Value:
    """A polynomial near 1/p, exp p or log p."""
    if set(p.rows) == {0} and p.cut.terms * ctx.prec <= FLINT_IS_QUICKER:
        row = p.rows[0].keeping(p.cut.terms).guess(operation)
        return p.of({0: row.keeping(UNCUT)}, arb(0), p.cut)
    return {"inv": inv, "exp": exp, "log": log}[operation](p)


def inv(p: Value) -> Value:
    """A polynomial near 1/p."""
    q = p.lift(1 / p.constant())
    for known, wanted in doublings(p):
        q = better_inverse(q, p, known, wanted)
    return q


def exp(p: Value) -> Value:
    """A polynomial near exp p. It solves q' = p'q, and r follows 1/q a round behind."""
    q, r = p.lift(p.constant().exp()), p.lift((-p.constant()).exp())
    slope, inverted = p.euler_derivative(), 1
    for known, wanted in doublings(p):
        r, inverted = better_inverse(r, q, inverted, known), known
        defect = part(part(slope, 0, wanted) * q, known, wanted)
        relative = integral(correction(defect, r, known, wanted, top(q)))
        q = (q + correction(relative, q, known, wanted, 0)).centre()
    return q


def log(p: Value) -> Value:
    """A polynomial near log p."""
    return integral(p.euler_derivative() * inv(p)) + p.constant().log()


def doublings(p: Value) -> Iterator[tuple[int, int]]:
    """How many terms are known before each round, and how many after it."""
    lengths = [p.cut.terms if any(row.length > 1 for row in p.rows.values()) else 1]
    while lengths[-1] > 1:
        lengths.append((lengths[-1] + 1) // 2)
    return zip(lengths[:0:-1], lengths[-2::-1], strict=True)


def better_inverse(q: Value, p: Value, known: int, wanted: int) -> Value:
    """One round for q = 1/p."""
    defect = part(part(p, 0, wanted) * q, known, wanted)
    return (q - correction(defect, q, known, wanted, 0)).centre()


def correction(small: Value, factor: Value, known: int, wanted: int, scale: int) -> Value:
    """The new terms of a product, with just the bits that count if `small` is beside 2^scale."""
    with ctx.workprec(max(ROUNDING_GUARD, min(ctx.prec, ctx.prec + top(small) - scale))):
        new = wanted - known
        return part(part(small.shift(-known), 0, new) * part(factor, 0, new), 0, new).shift(known)


def part(f: Value, first: int, end: int) -> Value:
    """The terms of the centre from one order up to another, rounded to the precision."""
    rows = {
        n: row.like(row.re.truncate(end), row.im.truncate(end), arb(0)).shift(-first).shift(first)
        for n, row in f.rows.items()
    }
    return f.of(rows, arb(0), f.cut).centre()


def integral(f: Value) -> Value:
    """The polynomial g with ξ·dg/dξ near f."""
    rows = {}
    for n, row in f.rows.items():
        fine = row.in_units(row.exponent - ROUNDING_GUARD)
        re, im = (
            [x // k if k else 0 for k, x in enumerate(p.coeffs())] for p in (fine.re, fine.im)
        )
        rows[n] = fine.like(fmpz_poly(re), fmpz_poly(im), arb(0))
    return f.of(rows, arb(0), f.cut).centre()


def top(f: Value) -> int:
    """About log₂ of the largest coefficient."""
    return max((int(row.top) for row in f.rows.values()), default=-ctx.prec)
