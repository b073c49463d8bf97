"""The product of two polynomials in ξ and e^(it), each given by its row for every harmonic."""

from flint import arb, fmpz, fmpz_poly

from ..functions import Function
from ..guard import lowest_power

Rows = dict[int, Function]
FEW_ROWS = 3  # With so few in one factor, the rows are multiplied one by one.


def row_products(f: Rows, g: Rows) -> tuple[Rows, arb]:
    """Balls for the rows of the product of exact rows, and a further radius for them all.

    Kronecker's substitution puts ξ^stride for e^(i·step·t). No row of the product is longer than
    the stride, so no two of them overlap.
    """
    if min(len(f), len(g)) <= FEW_ROWS:
        rows: Rows = {}
        for m, x in f.items():
            for n, y in g.items():
                rows[m + n] = rows[m + n] + x * y if m + n in rows else x * y
        return rows, arb(0)
    step = 2 if len({n % 2 for n in f}) == len({n % 2 for n in g}) == 1 else 1
    stride = max(row.length for row in f.values()) + max(row.length for row in g.values()) + 1
    stride += (stride + parity_change(f, step)) % 2
    product = packed(f, step, stride) * packed(g, step, stride)
    re, im = product.re.coeffs(), product.im.coeffs()
    rows = {}
    for start in range(0, product.length, stride):
        parts = fmpz_poly(re[start : start + stride]), fmpz_poly(im[start : start + stride])
        rows[min(f) + min(g) + step * (start // stride)] = product.like(*parts, arb(0))
    return rows, product.radius


def parity_change(rows: Rows, step: int) -> int:
    """Where every other real coefficient is 0: whether their places alternate from row to row.
    A stride of this parity keeps those gaps, and the guard is then quicker."""
    middle = sorted(rows)[len(rows) // 2]
    pair = [rows[n] for n in (middle, middle + step) if n in rows]
    return sum(lowest_power(row.re) if row.re else lowest_power(row.im) + 1 for row in pair) % 2


def packed(rows: Rows, step: int, stride: int) -> Function:
    """The rows as one exact polynomial, with the least harmonic first."""
    unit, least = min(row.exponent for row in rows.values()), min(rows)
    re = [fmpz(0)] * (stride * ((max(rows) - least) // step + 1))
    im = list(re)
    for n, row in rows.items():
        row, start = row.in_units(unit), stride * ((n - least) // step)
        re[start : start + len(row.re)] = row.re.coeffs()
        im[start : start + len(row.im)] = row.im.coeffs()
    return Function(fmpz_poly(re), fmpz_poly(im), unit, arb(0))
