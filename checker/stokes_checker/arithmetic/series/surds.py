"""Exact sums of roots and of powers of π, in which √8 − 2√2 is 0 and not a ball around it."""

from functools import lru_cache

from flint import acb, arb, ctx, fmpq, fmpz

from ...limits import METER
from ..algebra import HALF, Value
from ..numbers import EXACT_I, ROOTS, Number, Part

Radical = tuple[tuple[int, fmpq], ...]
"""A product of powers, by rising base. A base is π, or a whole number with a power in (0, 1)."""

PI_BASE = 0
PRIME_BITS = 16  # A factor with no prime below this size is a base by itself.
MOST_RADICALS = 16  # A longer sum becomes a ball.
STEPS_PER_TERM = 32


class Surd(Number):
    """A number that also knows itself as Σ coefficient·radical. A coefficient may be a ball."""

    rank = 1

    def __init__(self, terms: dict[Radical, Number]) -> None:
        self.terms = {radical: x for radical, x in terms.items() if not x.is_zero()}
        values = [x * radical_value(r, ctx.prec) if r else x for r, x in self.terms.items()]
        total = sum(values[1:], values[0]) if values else Number(0)
        if len(self.terms) > MOST_RADICALS:
            self.terms = {(): total}
        self.re, self.im = total.re, total.im

    @classmethod
    def of(cls, x: Number | acb | Part | int) -> "Surd":
        return x if isinstance(x, Surd) else cls({(): Number.of(x)})

    def fraction(self) -> fmpq | None:
        """The number, if it is proved to be a real fraction."""
        return self.re if isinstance(self.re, fmpq) and self.im == 0 else None

    def conjugate(self) -> "Surd":
        return Surd({radical: x.conjugate() for radical, x in self.terms.items()})

    def plus(self, other: Value) -> "Surd":
        terms = dict(self.terms)
        for radical, x in Surd.of(other).terms.items():
            terms[radical] = terms[radical] + x if radical in terms else x
        METER.spend(STEPS_PER_TERM * len(terms))
        return Surd(terms)

    def times(self, other: Value) -> "Surd":
        factors = other.terms if isinstance(other, Surd) else {(): Number.of(other)}
        METER.spend(STEPS_PER_TERM * (1 + len(self.terms) * len(factors)))
        terms: dict[Radical, Number] = {}
        for first, x in self.terms.items():
            for second, y in factors.items():
                radical, z = reduced([*first, *second], x.times(y))
                terms[radical] = terms[radical] + z if radical in terms else z
        return Surd(terms)

    def inverse(self) -> "Surd":
        """It is exact for one term, and for a sum of square roots: (a + b√p)(a − b√p) has no √p."""
        ball = super().inverse()  # This proves that the number is not 0.
        if len(self.terms) == 1:
            ((radical, x),) = self.terms.items()
            return Surd(dict([reduced([(base, -e) for base, e in radical], x.inverse())]))
        powers = {power for radical in self.terms for power in radical}
        if not all(base != PI_BASE and e == HALF for base, e in powers):
            return Surd.of(ball)
        root = max(powers)
        partner = Surd({radical: -x if root in radical else x for radical, x in self.terms.items()})
        rationalised = self.times(partner)
        if any(root in radical for radical in rationalised.terms) or not rationalised.is_nonzero():
            return Surd.of(ball)
        return partner.times(rationalised.inverse())

    def power(self, r: Value) -> "Surd":
        """The principal power. It is exact for one positive term and a short fraction r."""
        e = Surd.of(r).fraction()
        if len(self.terms) == 1 and e is not None and max(abs(e.p), e.q) <= ROOTS:
            ((radical, x),) = self.terms.items()
            if isinstance(x.re, fmpq) and x.im == 0 and x.re > 0:
                powers = [*radical, *factored(x.re.p, 1), *factored(x.re.q, -1)]
                return Surd(dict([reduced([(base, f * e) for base, f in powers], Number(1))]))
        return Surd.of(super().power(r))

    def exp(self) -> "Surd":
        """It is exact at a whole multiple of iπ/12."""
        twelfths = None
        if set(self.terms) <= {((PI_BASE, fmpq(1)),)}:
            twelfths = (self * -EXACT_I * 12 * surd_pi().inverse()).fraction()
        if twelfths is None or twelfths.q != 1:
            return Surd.of(super().exp())
        return root_of_unity(int(twelfths.p))

    def log(self) -> "Surd":
        return Surd.of(super().log())

    def apply(self, name: str) -> "Surd":
        return self.exp() if name == "exp" else Surd.of(super().apply(name))


def surd_pi() -> Surd:
    """π."""
    return Surd({((PI_BASE, fmpq(1)),): Number(1)})


def root_of_unity(twelfths: int) -> Surd:
    """exp(iπ·twelfths/12), from quarter turns and from exp(iπ/12) = ((1 + i)√6 + (1 − i)√2)/4."""
    quarters, rest = divmod(twelfths % 24, 6)
    factors: list[Number] = [EXACT_I] * quarters
    if rest:
        root_6, root_2 = (Surd.of(x).power(HALF) for x in (6, 2))
        factors += [(root_6 * Number(1, 1) + root_2 * Number(1, -1)) * fmpq(1, 4)] * rest
    result = Surd.of(1)
    for factor in factors:
        result = result.times(factor)
    return result


def factored(n: fmpz, sign: int) -> list[tuple[int, fmpq]]:
    """Powers whose product is n^sign, for n ≥ 1."""
    METER.spend(2**10 + n.bit_length() ** 2 // 2**6)
    return [(int(base), fmpq(sign * e)) for base, e in n.factor_smooth(PRIME_BITS)]


def reduced(powers: list[tuple[int, fmpq]], coefficient: Number) -> tuple[Radical, Number]:
    """A coefficient times powers, with their whole part moved into the coefficient."""
    exponents: dict[int, fmpq] = {}
    for base, e in powers:
        exponents[base] = exponents.get(base, 0) + e
    for base, e in exponents.items():
        if base != PI_BASE and e.floor() != 0:
            coefficient *= fmpq(base) ** int(e.floor())
            exponents[base] = e - e.floor()
    return tuple(sorted(power for power in exponents.items() if power[1] != 0)), coefficient


@lru_cache(maxsize=256)
def radical_value(radical: Radical, bits: int) -> arb:
    """A ball that holds a radical, when the precision is so many bits."""
    METER.spend(len(radical) * (2**4 + bits * bits // 2**15))
    value = arb(1)
    for base, e in radical:
        value *= (arb.pi() if base == PI_BASE else arb(base)) ** e
    return value


def square_root(x: Number) -> Number:
    """One of the two square roots, also on the negative axis."""
    root: Number = EXACT_I * (-x).power(Number(HALF)) if x.re < 0 else x.power(Number(HALF))
    return root
