"""The inner equation dψ/ds = N/D of a model, as polynomials in (φ, ϕ, w) with w = 1/s."""

from functools import cache, reduce

from flint import acb, arb, fmpz, fmpz_poly

from ...arithmetic.discs import I
from ...arithmetic.guard import product
from ...format.normal_form.model import Model, Monomials
from ..constants import stokes_factor
from .polynomials import COMPONENTS, Terms, add, degree_in_w, times


class Equation:
    """Nⱼ = (∓iα + (d ± ic)w)ψⱼ + Fⱼ and D = 1 + s²T, where T = bφϕ + H.

    For a family, the coefficients hold those of every member whose parameter is in `parameter`.
    """

    def __init__(self, model: Model, parameter: acb | int = 0) -> None:
        b, f, g, self.H = (inner(p, acb(parameter)) for p in (model.b, model.f, model.g, model.h))
        self.alpha, self.d = arb(model.alpha), arb(model.d)
        self.h0, self.sigma = arb(model.h0), arb(model.sigma)
        self.b = b.get((0, 0, 0), acb(0))
        self.F = [add(f, times(g, I)), add(f, times(g, -I))]
        self.T = add(self.H, {(1, 1, 0): self.b})
        self.rotation = [acb(0, -model.alpha), acb(0, model.alpha)]
        self.nu = [acb(model.d, model.sigma), acb(model.d, -model.sigma)]
        self.drift = [acb(model.d, model.c), acb(model.d, -model.c)]
        linear = [{(0, 0, 0): self.rotation[j], (0, 0, 1): self.drift[j]} for j in COMPONENTS]
        self.N = [add(times(linear[j], psi=j), self.F[j]) for j in COMPONENTS]

    def cleared(self) -> tuple[int, list[Terms]]:
        """A power m, and sᵐN₁, sᵐN₂, sᵐD as polynomials in (φ, ϕ, s)."""
        m = max(*map(degree_in_w, self.N), degree_in_w(self.T) - 2)

        def in_s(terms: Terms, power: int) -> Terms:
            return {(a, b, power - c): x for (a, b, c), x in terms.items()}

        D = add({(0, 0, m): acb(1)}, in_s(self.T, m + 2))
        return m, [in_s(self.N[0], m), in_s(self.N[1], m), D]

    def stokes_factor(self, rho: arb) -> acb:
        """s^(−ν₁) e^(iαs) at s = −iρ, with the principal logarithm, for ρ > 0."""
        return stokes_factor(self.alpha, self.nu[0], rho)


def inner(monomials: Monomials, parameter: acb) -> Terms:
    """The polynomial at X = (φ + ϕ)/2, Y = (φ − ϕ)/(2i), Z = −w and the given parameter."""
    terms = []
    for (i, j, k, n), coefficient in monomials.items():
        factor = acb(coefficient * (-1) ** k / 2 ** (i + j)) * (-I) ** j * parameter**n
        terms.append({(i + j - b, b, k): factor * x for b, x in enumerate(binomials(i, j))})
    return add(*terms)


@cache
def binomials(i: int, j: int) -> list[fmpz]:
    """The coefficients of (1 + t)ⁱ(1 − t)ʲ."""
    factors = [fmpz_poly([1, 1])] * i + [fmpz_poly([1, -1])] * j
    return reduce(product, factors, fmpz_poly([1])).coeffs()
