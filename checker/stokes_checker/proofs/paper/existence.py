"""Steps 1 to 5: ψ^± exist below a height, and |ψ^±| ≤ M₀/|s|³ there."""

from contextlib import suppress
from typing import NamedTuple

from flint import arb, fmpq

from ...problems.normal_form.equation import Equation
from ...problems.normal_form.polynomials import Terms, derivative, majorant
from ...refusal import NotProvedError, require


class Constants(NamedTuple):
    """For |s| ≥ ϱ and |ψ| ≤ M₀/|s|³, the derivatives of the nonlinear part S obey
    |∂_φS₁|, |∂_ϕS₂| ≤ Σ M11[n]/|s|ⁿ and |∂_ϕS₁|, |∂_φS₂| ≤ Σ M12[n]/|s|ⁿ.
    The terms of each sum bound the analytic parts of a splitting, monomial by monomial.

    If iαh₀/s is taken out of ∂_φS₁, then M11[1] goes and M11[2] grows by `leftover`.
    """

    varrho: arb
    M0: arb
    M11: dict[int, arb]
    M12: dict[int, arb]
    leftover: arb


def first_iterate(eq: Equation, varrho: arb) -> arb:
    """Step 2: M₀, which is twice a bound on the norm of the first iterate."""

    def on_axis(terms: Terms, order: int) -> arb:
        tail = {(a, b, c): x for (a, b, c), x in terms.items() if a == b == 0 and c >= order}
        return majorant(tail, arb(0), 1 / varrho) * varrho**order

    a3 = abs(eq.F[0].get((0, 0, 3), arb(0)))
    CF0, CH0_bar = on_axis(eq.F[0], 4), on_axis(eq.H, 3)
    require("Step 2, 2 < ϱ,", 2, "<", varrho)
    require("Step 2, C̄_H⁰ < ϱ,", CH0_bar, "<", varrho)
    C0 = (CF0 + a3 * CH0_bar) / (1 - CH0_bar / varrho)
    return 22 * a3 / (3 * eq.alpha) + 2 * B(5) * C0


def constants(eq: Equation, varrho: arb) -> Constants:
    """Steps 1 to 3 at ϱ. The model is real, so F₂ has the majorants of F₁ with φ and ϕ
    exchanged, and H has the same majorant for its derivative in φ as for that in ϕ."""
    M0 = first_iterate(eq, varrho)
    alpha, b, h0 = eq.alpha, abs(eq.b), abs(eq.h0)

    def C(terms: Terms, order: int) -> arb:
        return majorant(terms, M0 / varrho**3, 1 / varrho) * varrho**order

    def split(terms: Terms, n: int) -> arb:
        part = {(a, b, c): x for (a, b, c), x in terms.items() if min(3 * (a + b) + c, 4) == n}
        return C(part, n)

    CF, CH, CH_psi = C(eq.F[0], 3), C(eq.H, 3), C(derivative(eq.H, 0), 2)
    CH0 = C({(a, b, c): x for (a, b, c), x in eq.H.items() if a == b == 0 and c >= 4}, 4)
    CD = CH + b * M0 * M0 / varrho**3  # |D − 1| ≤ C_D/|s|
    require("Step 3, M₀ < ϱ²,", M0, "<", varrho**2)
    require("Step 3, |D − 1| < 1,", CD / varrho, "<", 1)
    den = 1 - CD / varrho

    # ∂_ψS₁ has three parts. The first is ∂_ψF₁/D. Bounds are sorted by their power of |w|, and
    # |w|⁵ counts as |w|⁴/ϱ. The second part is ((iα − w)φ − F₁)∂_ψD/D², with a numerator of at
    # most ((α + |w|)M₀ + C_F)|w|³ · (C_H^ψ + |b|M₀|w|).
    second = {
        2: arb(0),
        3: (alpha * M0 + CF) * CH_psi,
        4: M0 * (b * (CF + alpha * M0) + CH_psi + b * M0 / varrho),
    }
    # The third part, for ψ = φ alone, is (iα − w)(D − 1)/D, with a numerator of at most
    # (α + |w|)(|h₀||w| + C_H⁰|w|² + 2C_H^ψM₀|w|³ + |b|M₀²|w|⁴).
    third = {
        2: h0 + alpha * CH0,
        3: 2 * alpha * CH_psi * M0 + CH0,
        4: M0 * (alpha * b * M0 + 2 * CH_psi + b * M0 / varrho),
    }
    by_phi, by_varphi = derivative(eq.F[0], 0), derivative(eq.F[0], 1)
    M11 = {n: (split(by_phi, n) + second[n] / den + third[n]) / den for n in (2, 3, 4)}
    M12 = {n: (split(by_varphi, n) + second[n] / den) / den for n in (2, 3, 4)}
    return Constants(varrho, M0, {1: alpha * h0 / den, **M11}, M12, alpha * h0 * CD / den)


def B(m: int) -> arb:
    """∫(1 + t²)^(−m/2) dt over t > 0: the norm of the integral operator along horizontal rays."""
    return arb.pi().sqrt() * arb(fmpq(m - 1, 2)).gamma() / (2 * arb(fmpq(m, 2)).gamma())


def lipschitz(eq: Equation, at: Constants) -> tuple[arb, arb]:
    """Step 4: L₁ and L₂, from the integral operator along horizontal and along tilted rays."""

    def C(nu: int) -> arb:
        return (arb(nu + 2) ** (nu + 2) / arb(nu + 1) ** (nu + 1)).sqrt() / eq.alpha

    first = C(4) * at.M11[1] / at.varrho
    M = {n: at.M11[n] + at.M12[n] for n in (2, 3, 4)}
    L1 = first + sum(B(n + 4) * M[n] / at.varrho ** (n - 1) for n in M)
    L2 = first + sum(C(n + 3) * M[n] / at.varrho**n for n in M)
    return L1, L2


def existence(eq: Equation, rho: arb) -> tuple[Constants, arb]:
    """Step 5: prove that ψ^± exist on {±Re s ≥ 0, Im s ≤ −ρ} with |ψ^±| ≤ M₀/|s|³. Return the
    constants and L. A domain that holds tilted rays only has |s| ≥ ϱ = ρ cos β, sin²β = 1/6."""
    if eq.h0.is_zero():
        with suppress(NotProvedError):
            straight = constants(eq, rho)
            L1, _ = lipschitz(eq, straight)
            require("Step 5, L₁ ≤ 1/2,", L1, "≤", fmpq(1, 2))
            return straight, L1
    tilted = constants(eq, rho * arb(fmpq(5, 6)).sqrt())
    L = arb.min(*lipschitz(eq, tilted))
    require("Step 5, L ≤ 1/2,", L, "≤", fmpq(1, 2))
    return tilted, L


def least_height(eq: Equation) -> fmpq:
    """The least multiple of 1/1000 at which `existence` succeeds, as far as bisection can tell.
    Nothing rests on the search: a caller proves existence at the height that it returns."""
    lo, hi = 2_000, 2**40
    while hi - lo > 1:
        trial = min(2 * lo, (lo + hi) // 2)
        try:
            existence(eq, arb(fmpq(trial, 1000)))
            hi = trial
        except NotProvedError:
            lo = trial
    return fmpq(hi, 1000)
