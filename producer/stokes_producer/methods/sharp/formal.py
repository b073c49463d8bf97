"""The divergent formal series in w: of the solution, and of the adjoint row.

Both are computed in t = Rw, where the terms fall until the best place to cut. Precision falls
with them, since a term needs only absolute accuracy.
"""

from flint import acb, arb, ctx

from stokes_checker.problems.normal_form.polynomials import COMPONENTS, Terms, times
from stokes_checker.proofs.sharp.reduced import Reduced, in_uv
from stokes_checker.proofs.sharp.series import SharpApproximation

from ...series.online import PolynomialTape, padded, taper
from ...series.relaxed import Coefficients, Product


def solution(reduced: Reduced, R: arb, length: int, exponent: int) -> tuple[list[acb], list[acb]]:
    """The first terms of χ, where φ = w³χ(Rw), to within about 2^exponent; and those of D.

    The model is real, so the series of ϕ has the conjugate coefficients.
    """
    eq, w, full = reduced.eq, 1 / R, ctx.prec
    u, v = [acb(0)], [acb(0)]
    tape = PolynomialTape(u, v, acb)

    def series_of(terms: Terms) -> Coefficients:
        return tape.linear([(x * w**c, tape.monomial(a, b), c) for (a, b, c), x in terms.items()])

    F = series_of(times(in_uv(eq.F[0]), w=-3))
    D = series_of({(0, 0, 0): acb(1)} | reduced.D_minus_1)
    chi: list[acb] = []
    slope: list[acb] = []  # −w⁻⁴ dφ/ds
    D_slope = Product(D, slope)
    with ctx.workprec(full):
        for k in range(length):
            taper(k, [chi], exponent, full, late=True)
            tape.extend(k)
            earlier = (eq.drift[0] * chi[-1] + D_slope.out[-1]) * w if k else 0
            chi.append((-(F[k] + earlier) / eq.rotation[0]).mid())
            slope.append(chi[k] * (k + 3))
            D_slope.extend(k)
            u.append((chi[k] * w).mid())
            v.append(u[-1].conjugate())
    return chi, D


def kernel(psi_hat: SharpApproximation, length: int) -> list[list[list[acb]]]:
    """The first terms of each entry of 𝒦(ψ̂)."""
    reduced, at_psi_hat = psi_hat.reduced, psi_hat.substitute

    over_D = (1 + at_psi_hat(reduced.D_minus_1)).keeping(length).guess("inv")
    p = at_psi_hat(reduced.p[0]) * psi_hat.w * over_D
    row = [
        (at_psi_hat(reduced.dp[0][l]) - p * at_psi_hat(reduced.dE[l])) * over_D for l in COMPONENTS
    ]
    first = [padded(entry.midpoints(), length) for entry in row]
    return [first, [[x.conjugate() for x in entry] for entry in reversed(first)]]


def adjoint(psi_hat: SharpApproximation, length: int, exponent: int) -> list[list[acb]]:
    """The first terms of η₁ and η₂, where λ = (1 + tη₁, t²η₂) solves the adjoint equation."""
    eq, rho, full = psi_hat.reduced.eq, psi_hat.R, ctx.prec
    K = kernel(psi_hat, length)
    row = [[acb(1)], [acb(0), acb(0)]]
    tape = PolynomialTape(row[0], row[1], acb)
    products = [[tape.product(row[j], K[j][l]) for j in COMPONENTS] for l in COMPONENTS]
    gap = (eq.rotation[1] - eq.rotation[0]) * rho * rho
    twist = eq.nu[1] - eq.nu[0]
    with ctx.workprec(full):
        for k in range(length):
            taper(k, row, exponent, full, late=True)
            tape.extend(k)
            first, second = (a[k] + b[k] for a, b in products)
            row[0].append((first / (rho * (k + 1))).mid())
            row[1].append(((row[1][k + 1] * (k + 1 - twist) * rho - second) / gap).mid())
    return [row[0][1:], row[1][2:]]
