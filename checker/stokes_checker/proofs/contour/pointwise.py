"""Balls of functions on a part of the unit disc, and exact changes of a polynomial's variable."""

from itertools import accumulate, zip_longest
from typing import Self

from flint import acb, arb, fmpz_poly

from ...arithmetic.functions import Function
from ...arithmetic.guard import product


class Pointwise(Function):
    """The functions with |f − p| ≤ `radius` on some set in the disc |ξ| ≤ 1.

    The rules for sums, products, cuts, 1/f, exp f and log f hold at each point of the set, and
    `norm` bounds |f| there. Such an f has no coefficients, and no values off the set: those
    rules hold for the polynomial p alone.
    """

    kind = "pointwise"

    @classmethod
    def of_polynomial(cls, p: Function) -> Self:
        """The same exact polynomial, as a ball of this kind."""
        require_polynomial(p)
        return cls(p.re, p.im, p.exponent, p.radius)

    def coefficient(self, k: int) -> acb:
        require_polynomial(self)
        return super().coefficient(k)

    def shift(self, k: int) -> Self:
        require_polynomial(self)
        return super().shift(k)

    def __call__(self, t: acb | arb | int) -> acb:
        require_polynomial(self)
        return super().__call__(t)

    def over_one_plus_xi(self, bound: arb) -> Self:
        """f/(1 + ξ), given |1/(1 + ξ)| ≤ `bound` on the set.

        With p = (1 + ξ)u + u₀, the new centre is u, and the new radius is bound·(|u₀| + radius).
        """
        (re, re0), (im, im0) = by_one_plus_xi(self.re), by_one_plus_xi(self.im)
        u0 = self.like(re0, im0, self.radius)
        return self.like(re, im, (bound * u0.norm()).upper())


def require_polynomial(f: Function) -> None:
    """Stop if the ball is more than its centre. Only a fault of the checker's leads here."""
    if not f.radius.is_zero():
        raise ArithmeticError("a rule for polynomials is used on a ball")


def by_one_plus_xi(p: fmpz_poly) -> tuple[fmpz_poly, fmpz_poly]:
    """The quotient u of p by 1 + ξ, by Horner's rule at −1, and the remainder p − (1 + ξ)u."""
    highest_first = accumulate(p.coeffs()[:0:-1], lambda above, term: term - above)
    u = fmpz_poly(list(highest_first)[::-1])
    return u, p - u - u.left_shift(1)


def in_v(p: Function) -> Function:
    """An exact polynomial in ξ = −1 − 2iv, as an exact polynomial in v."""
    require_polynomial(p)
    shifted = zip_longest(at_u_minus_1(p.re).coeffs(), at_u_minus_1(p.im).coeffs(), fillvalue=0)
    re, im = [], []
    for k, (x, y) in enumerate(shifted):  # the term in uᵏ, where u = −2iv
        turned = [(x, y), (y, -x), (-x, -y), (-y, x)][k % 4]  # (x + iy)(−i)ᵏ
        re.append(turned[0] << k)
        im.append(turned[1] << k)
    return Function(fmpz_poly(re), fmpz_poly(im), p.exponent, arb(0))


def at_u_minus_1(p: fmpz_poly) -> fmpz_poly:
    """p(u − 1). Neighbouring parts are joined in pairs, with (u − 1) to the length of a part."""
    parts, power = [fmpz_poly([term]) for term in p.coeffs()], fmpz_poly([-1, 1])
    while len(parts) > 1:
        pairs = zip_longest(parts[::2], parts[1::2], fillvalue=fmpz_poly())
        parts = [low + product(high, power) for low, high in pairs]
        if len(parts) > 1:
            power = product(power, power)
    return parts[0] if parts else p
