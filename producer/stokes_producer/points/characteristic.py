"""The conditions on DF in more than three variables, with their gradients. Never rigorous."""

from collections.abc import Sequence
from typing import Any

from flint import arb, arb_mat, ctx

GUARD_PER_VARIABLE = 16  # bits: powers of a stiff matrix cancel


def spectral_conditions(
    A: arb_mat, omega: arb, places: Sequence[tuple[int, int]], slopes: Sequence[Sequence[Any]]
) -> list[list[arb]]:
    """For χ(0), and the two terms of (χ − χ(0))/z modulo z² + ω: the value, and then its gradient,
    with ω last. `slopes` has the gradient of the entry of A at each of the `places`.

    By Faddeev and LeVerrier, χ = Σ cₖzⁿ⁻ᵏ has cₖ = −tr(ABₖ)/k and dcₖ = −tr(Bₖ dA), where B₁ = 1
    and Bₖ₊₁ = ABₖ + cₖ. Horner's rule reduces c, B and the derivative by ω side by side.
    """
    n = A.nrows()
    with ctx.workprec(ctx.prec + GUARD_PER_VARIABLE * n):
        B, c = arb_mat(n, n), arb(1)
        product = by_linear = by_constant = B
        linear = constant = linear_slope = constant_slope = arb(0)
        for k in range(1, n + 1):
            linear_slope, constant_slope = constant_slope, -linear - omega * linear_slope
            linear, constant = constant, c - omega * linear
            by_linear, by_constant = by_constant, B - by_linear * omega
            B = product + arb_mat(n, n, c)
            product = A * B
            c = -product.trace() / k
        gradients: list[list[arb]] = [[], [], []]
        if places:
            weights = [[-M[l, j] for j, l in places] for M in (B, by_linear, by_constant)]
            gradients = (arb_mat(weights) * arb_mat(slopes)).tolist()
    ends = [(c, arb(0)), (linear, linear_slope), (constant, constant_slope)]
    return [
        [arb(0) if y.contains(0) and y.is_finite() else y for y in [value, *gradient, by_omega]]
        for (value, by_omega), gradient in zip(ends, gradients, strict=True)
    ]
