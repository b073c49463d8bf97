"""A linear equation in ξ, solved modulo ξᴺ by a polynomial of N terms."""

from flint import acb, acb_mat, arb


class BandedSolver:
    """−(i/2ρ)(1 + ξ)² du/dξ − Cu = f, where C has only a few terms in ξ.

    Equation k holds uₖ₊₁ and the terms before it. Starting from u_N = 0, each uₖ is expressed by
    earlier terms. That direction is stable, where a forward recurrence would lose many bits.
    """

    def __init__(self, C: list[list[list[acb]]], rho: arb, N: int) -> None:
        """`C[j][l]` has the terms of an entry, at least two."""
        self.n, self.band, self.kappa = len(C), len(C[0][0]) - 1, acb(0, -1 / (2 * rho)).mid()
        n = self.n
        blocks = [[-C[j][l][k] for k in range(self.band + 1) for l in range(n)] for j in range(n)]
        self.pivots: list[acb_mat] = []  # the inverse of the factor of uₖ in equation k
        self.memories: list[acb_mat] = []  # uₖ = this times (uₖ₋₁, uₖ₋₂, …), plus a part from f
        later = [[acb(0)] * (n * self.band) for _ in range(n)]
        for k in reversed(range(N)):
            rows = []
            for j, (row, above) in enumerate(zip(blocks, later, strict=True)):
                rows.append([x + y for x, y in zip(row, above, strict=False)] + row[-n:])
                rows[j][j] += self.kappa * (2 * k)
                rows[j][n + j] += self.kappa * (k - 1)
            pivot = acb_mat([row[:n] for row in rows]).mid().inv().mid()
            memory = (-pivot * acb_mat([row[n:] for row in rows])).mid()
            later = (memory * (self.kappa * k)).tolist()
            self.pivots.append(pivot)
            self.memories.append(memory)
        self.pivots.reverse()
        self.memories.reverse()

    def solve(self, f: list[list[acb]]) -> list[list[acb]]:
        """The terms of each component of u, from the first N of each component of f."""
        n, forced = self.n, [acb_mat(self.n, 1)]
        for k in reversed(range(len(self.pivots))):
            known = acb_mat(n, 1, [terms[k] for terms in f]) - forced[-1] * (self.kappa * (k + 1))
            forced.append((self.pivots[k] * known).mid())
        earlier, u = [acb(0)] * (n * self.band), []
        for memory, part in zip(self.memories, reversed(forced), strict=False):
            u.append((memory * acb_mat(len(earlier), 1, earlier) + part).mid().entries())
            earlier = u[-1] + earlier[:-n]
        return [list(terms) for terms in zip(*u, strict=True)]
