"""ω of a recurrence Δ²u = f(u), by iterating it from far out. It uses mpmath alone."""

import mpmath as mp

TERMS, FAR = 70, 60


def power_map(degree, sign, first):
    """The formal solution of Δ²u = sign·u^degree that starts with first·s^(−a), as a function.

    It is s^(−a) Σ cⱼs^(−2j), with a = 2/(degree − 1).
    """
    a, c, powers = mp.mpf(2) / (degree - 1), [first], [first**degree]
    for j in range(1, TERMS):
        # Miller's recurrence gives the term j of the power, without its part in cⱼ.
        known = mp.fsum((k * degree - j + k) * c[k] * powers[j - k] for k in range(1, j)) / (
            j * first
        )
        shifts = mp.fsum(2 * mp.binomial(-a - 2 * k, 2 * (j - k) + 2) * c[k] for k in range(j))
        slope = degree * first ** (degree - 1)
        c.append((sign * known - shifts) / ((a + 2 * j) * (a + 2 * j + 1) - sign * slope))
        powers.append(known + slope * c[j])
    return lambda s: mp.polyval(c[::-1], s**-2) * s**-a


def wronskian(f, series, tau):
    """e^(2πis)(u'(s)Δ(s+1) − u'(s+1)Δ(s)) at s = −iτ. It is ω, up to a relative e^(−2πτ)."""
    s = mp.mpc(0, -tau)

    def walk(side, at=s):
        """The solution at `at` and one step to the right, from the series far out on one side."""
        outer, inner = series(at + side * (FAR + 1)), series(at + side * FAR)
        for _ in range(FAR if side == 1 else FAR + 1):
            outer, inner = inner, 2 * inner - outer + f(inner)
        return (inner, outer) if side == 1 else (outer, inner)

    step = mp.mpf(10) ** -(mp.mp.dps // 3)
    ahead, behind = walk(1, s + step), walk(1, s - step)
    slope = [(x - y) / (2 * step) for x, y in zip(ahead, behind, strict=True)]
    gap = [x - y for x, y in zip(walk(1), walk(-1), strict=True)]
    return mp.expj(2 * mp.pi * s) * (slope[0] * gap[1] - slope[1] * gap[0])
