"""Polynomials in three variables with ball coefficients: algebra, majorants and substitution."""

from flint import acb, arb

from ...arithmetic.functions import Function

Terms = dict[tuple[int, int, int], acb]
"""The coefficient of each monomial φᵃϕᵇwᶜ (or uᵃvᵇwᶜ), under the key (a, b, c)."""

COMPONENTS = (0, 1)
VARIABLES = (1, 0, 0), (0, 1, 0), (0, 0, 1)  # the key of each


def add(*summands: Terms) -> Terms:
    """The sum of polynomials."""
    total: Terms = {}
    for summand in summands:
        for key, coefficient in summand.items():
            total[key] = total.get(key, 0) + coefficient
    return {key: coefficient for key, coefficient in total.items() if not coefficient.is_zero()}


def times(
    terms: Terms, factor: acb | arb | int = 1, *, psi: int | None = None, w: int = 0
) -> Terms:
    """The product with `factor`, with component number `psi` if one is given, and with a power
    of w. The power may be negative if the result is a polynomial."""
    if any(c + w < 0 for _, _, c in terms):
        raise ArithmeticError("the division by a power of w is not exact")
    da, db, _ = (0, 0, 0) if psi is None else VARIABLES[psi]
    return {(a + da, b + db, c + w): x * factor for (a, b, c), x in terms.items()}


def derivative(terms: Terms, variable: int) -> Terms:
    """The partial derivative with respect to variable number 0, 1 or 2."""
    da, db, dc = VARIABLES[variable]
    return {
        (a - da, b - db, c - dc): coefficient * power
        for (a, b, c), coefficient in terms.items()
        if (power := (a, b, c)[variable])
    }


def majorant(terms: Terms, psi: arb, w: arb) -> arb:
    """Σ|coefficient| psiᵃ⁺ᵇ wᶜ, which bounds the polynomial where its first two variables are at
    most `psi` in modulus and the third is at most `w`."""
    return sum((abs(x) * psi ** (a + b) * w**c for (a, b, c), x in terms.items()), arb(0))


class Substitution:
    """Puts three function balls for the three variables, and shares products between calls.

    `length` only sets where products are cut, and so the accuracy of a result.
    """

    def __init__(self, x: Function, y: Function, z: Function, length: int) -> None:
        self.monomials = {(0, 0): Function.of([1]), (1, 0): x, (0, 1): y}
        self.z = z
        self.length = length

    def monomial(self, a: int, b: int) -> Function:
        """xᵃyᵇ."""
        if (a, b) not in self.monomials:
            left, right = factors(a, b)
            self.monomials[a, b] = (self.monomial(*left) * self.monomial(*right)).cut(self.length)
        return self.monomials[a, b]

    def __call__(self, terms: Terms) -> Function:
        """The polynomial `terms` at (x, y, z), by Horner's rule in z."""
        total = Function.of([])
        for row in rows(terms):
            total = (total * self.z).cut(2 * self.length)
            for (a, b), coefficient in row.items():
                total += self.monomial(a, b) * coefficient
        return total


def factors(a: int, b: int) -> tuple[tuple[int, int], tuple[int, int]]:
    """Two monomials of lower degree whose product is xᵃyᵇ."""
    if a and b:
        return (a, 0), (0, b)
    return (a // 2, b // 2), (a - a // 2, b - b // 2)


def rows(terms: Terms) -> list[dict[tuple[int, int], acb]]:
    """The coefficient of each power of the third variable, from the highest down to the zeroth."""
    table: list[dict[tuple[int, int], acb]] = [{} for _ in range(degree_in_w(terms) + 1)]
    for (a, b, c), coefficient in terms.items():
        table[c][a, b] = coefficient
    return table[::-1]


def degree_in_w(terms: Terms) -> int:
    """The highest power of the third variable."""
    return max((c for _, _, c in terms), default=0)
