"""The linear part G of an inner equation on its fast unknowns: its rotation, and the rest."""

from typing import NamedTuple, cast

from flint import fmpq

from ....arithmetic.algebra import HALF, Value
from ....arithmetic.expressions.linear import Matrix, image, multiply, plus_diagonal
from ....arithmetic.numbers import EXACT_I, Number, require_nonzero, require_zero
from ....format.systems.hints import Hyperbolic
from ....refusal import InputError
from ..spectra import at_matrix, best_column, characteristic, divided, exact_factor


class Split(NamedTuple):
    """α > 0; an eigenvector for −iα with 1 at the first unknown, and one for iα if that is a
    rate; and axes for the other rates. If all are independent, G keeps the span of the last."""

    alpha: Number
    rotating: Matrix
    hyperbolic: Matrix


def rotation_alone(G: Matrix) -> Split:
    """Prove that G has no rate but −iα, or ∓iα."""
    alpha = frequency(G)
    axes = block_eigenvectors(G, -EXACT_I * alpha) if len(G) == 2 else [[Number(1)]]
    return Split(alpha, axes, [])


def with_hyperbolic(G: Matrix, hints: Hyperbolic) -> Split:
    """Prove that the characteristic polynomial is χ = pχ_H, with p = z + iα or p = z² + α².

    By Cayley and Hamilton, χ(z)/(z − a rate) at G has eigenvectors for its columns. The
    hyperbolic axes lie in the range of p(G), whose rank is at most their number.
    """
    one, given = Number(1), Number(cast(fmpq, hints.frequency))
    if hints.partner is None:
        alpha, p = given, [one, EXACT_I * given]
        # Shifting first keeps this exact where the other rates are not.
        remainder = characteristic(plus_diagonal(G, [p[1]] * len(G)))[-1:]
        chi_H, _ = divided(characteristic(G), p)
    else:
        alpha, p = square_root(given), [one, Number(0), given]
        chi_H, remainder = divided(characteristic(G), p)
    require_divisor(G, p, remainder)

    rest = at_matrix(chi_H, G)
    if hints.partner is None:
        first, partners = best_column(rest), []
    else:
        first = best_column(multiply(at_matrix([one, -EXACT_I * alpha], G), rest))
        onto_partner = multiply(at_matrix([one, EXACT_I * alpha], G), rest)
        partners = [image(onto_partner, [Number.exactly(z) for z in hints.partner])]
    require_nonzero(first[0], "list a rotating unknown first", "the rate −iα's part in the first")
    onto_range = at_matrix(p, G)
    axes = [image(onto_range, [Number.exactly(z) for z in vector]) for vector in hints.vectors]
    return Split(alpha, [[x * first[0].inverse() for x in first], *partners], axes)


def require_divisor(G: Matrix, p: list[Number], remainder: list[Value]) -> None:
    """Prove that p divides the characteristic polynomial of G, which leaves this remainder.

    An irrational rate can make that a ball. Then it is enough that p divides an exact factor.
    """
    if all(term.is_zero() for term in remainder):
        return
    _, of_factor = divided(exact_factor(G), p)
    if all(term.is_zero() for term in of_factor):
        return
    for term in remainder:  # Only the whole polynomial can show that the model is at fault.
        require_zero(term, "the fast block lacks its rotation", "the remainder of its polynomial")


def block_eigenvectors(block: Matrix, rate: Number) -> Matrix:
    """Eigenvectors for `rate` = −iα and for iα, of a 2 × 2 block with these eigenvalues."""
    (a, b), (c, _) = block
    if not b.is_zero():
        require_nonzero(b, "degenerate", "the first unknown's linear term in the other fast one")
        return [[Number(1), (x - a) * b.inverse()] for x in (rate, -rate)]
    if not a.im < 0:  # The block is triangular, so a is one of its eigenvalues.
        raise InputError("the first unknown has the rate +iα: list the other fast unknown first")
    return [[Number(1), c * (2 * a).inverse()], [Number(0), Number(1)]]


def frequency(block: Matrix) -> Number:
    """Prove that the fast block is (−iα), or has trace 0 and determinant α², with α > 0."""
    if len(block) == 1:
        positive = EXACT_I * block[0][0]
    else:
        (a, b), (c, d) = block
        require_zero(a + d, "the fast rates are not ∓iα", "the trace of their block")
        positive = a * d - b * c
    require_nonzero(positive, "no rotation (is an unknown slow?)", "a rate of the fast block")
    if positive.im != 0 or positive.re < 0:
        rate = block[0][0] if len(block) == 1 else square_root(-positive)
        turn = -EXACT_I * rate.conjugate() * square_root(rate * rate.conjugate()).inverse()
        raise InputError(
            f"the fast rate is λ = {rate}, not −iα with α > 0; substitute s = c·s' with"
            f" c = −i|λ|/λ = {turn}: multiply the fast equations by c, and write w/c for w"
        )
    require_zero(Number(positive.im), "not a rotation", "the imaginary part of α")
    return positive if len(block) == 1 else square_root(positive)


def square_root(x: Number) -> Number:
    """The principal square root."""
    return x.power(Number(HALF))
