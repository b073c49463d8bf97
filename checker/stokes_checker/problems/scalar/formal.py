"""The true formal terms of u and of λ below the order M. Orders count in units of ϰ."""

from collections.abc import Callable
from functools import cache, partial
from typing import Protocol

from flint import acb, fmpq

from ...arithmetic.algebra import Value
from ...arithmetic.expressions.linear import Matrix, invert, transpose
from ...arithmetic.numbers import Number
from ...arithmetic.series.expansions import BallExpansion, Expansion
from ...format.scalar.atoms import Atom
from .ends import End
from .evaluation import linearised
from .jets import Jets
from .problem import ScalarProblem
from .spaces import Carrier, transposed

Harmonics = dict[int, acb]


class LinearEquation(Protocol):
    """An operator applied to a series x, plus a given series. x starts as 0."""

    def residual(self, k: int) -> Harmonics:
        """The term of the order k, for the present x."""

    def add(self, k: int, terms: Harmonics) -> None:
        """Add a term of the order k to x."""


class Recurrence:
    """How the terms of a series follow from one end. The harmonic n of λ belongs to L₋ₙ."""

    def __init__(self, end: End, sign: int, matrix: Callable[[fmpq], Matrix]) -> None:
        """`matrix` gives that of the singular harmonics, for each order."""
        self.end, self.sign, self.matrix = end, sign, matrix
        self.lead = end.start.root if end.p == 2 else 0  # how far the other harmonics run ahead
        self.symbol_here = cache(lambda n: end.start.symbol(n)(end.kappa.ball()))

    def solve(self, equation: LinearEquation, first: int, last: int) -> None:
        """Find the terms of x of the orders from `first` and below `last`, if it has no earlier.

        The singular harmonics of the order k come from the equation at k + p, once the others are
        known up to the order k + p − 1. If p = 2, they change those of the order k + 1 in turn.
        """
        p, lead = self.end.p, self.lead
        for k in range(first - lead, last):
            self.solve_regular(equation, k + lead)
            if k >= first and p:
                self.solve_singular(equation, k)
                if lead:
                    self.solve_regular(equation, k + lead)

    def solve_regular(self, equation: LinearEquation, k: int) -> None:
        """The harmonics that are not singular, by a division."""
        start = self.end.start
        if start.has_angle or not self.end.singular:
            terms = {
                n: -x / self.symbol_here(self.sign * n)
                for n, x in equation.residual(k).items()
                if start.has_harmonic(n) and self.sign * n not in self.end.singular
            }
            equation.add(k, terms)

    def solve_singular(self, equation: LinearEquation, k: int) -> None:
        """The singular harmonics. This proves that the order k is not resonant."""
        order = fmpq(k, self.end.start.root)
        inverse = invert(self.matrix(order), f"a resonance at the order {order}", "its matrix")
        harmonics = [self.sign * n for n in self.end.singular]
        residual = equation.residual(k + self.end.p * self.end.start.root)
        column = [residual.get(n, acb(0)) for n in harmonics]
        solution = [sum(x.ball() * y for x, y in zip(row, column, strict=True)) for row in inverse]
        equation.add(k, {n: -acb(x) for n, x in zip(harmonics, solution, strict=True)})


def recurrence_of_u(problem: ScalarProblem) -> Recurrence:
    """The order k of u needs 𝓘(−k) at 0."""
    return Recurrence(problem.slow, 1, lambda k: problem.slow.indicial(Number(-k)))


def recurrence_of_lambda(problem: ScalarProblem) -> Recurrence:
    """The order k of λ needs the transpose of 𝓘(ν + k) at α."""
    return Recurrence(problem.fast, -1, lambda k: transpose(problem.fast.indicial(problem.nu + k)))


class InJets:
    """A linear equation whose operator acts on jets."""

    def __init__(self, operator: Callable[[Expansion], Expansion], given: Expansion) -> None:
        self.operator, self.total, self.x = operator, given, BallExpansion({})

    def residual(self, k: int) -> Harmonics:
        return self.total.order(k)

    def add(self, k: int, terms: Harmonics) -> None:
        term = BallExpansion({(k, n): x for n, x in terms.items()})
        if term.terms:
            self.x += term
            self.total += self.operator(term)


def formal_solution(problem: ScalarProblem, M: int) -> Expansion:
    """Enclose the terms of the formal solution below the order M, without its logarithm.

    If u is right below the order m, the terms of degree 2 in its error are of the order 2m. So
    one linear equation makes it right below the order 2m − p.
    """
    model, root, p = problem.model, problem.root, problem.slow.p * problem.root
    u, m = BallExpansion.of(problem.start.u), problem.start.k0 + 1
    while m < M * root:
        last = min(2 * m - p, M * root)
        jets = Jets(BallExpansion, root, last + p)
        F, J = linearised(model, jets.atoms_of(model, jets.polynomial(u)), jets.lift)
        equation = InJets(partial(linear_operator, jets, J), F)
        recurrence_of_u(problem).solve(equation, m, last)
        u, m = (u + equation.x).below(last), last
    return u.below(M * root)


def constant_and_varying(J: dict[Atom, Value]) -> tuple[dict[Atom, Number], dict[Atom, Value]]:
    """The Jₐ that are constants, and the others. A varying one is among the first as 0."""
    constant = {a: x if isinstance(x, Number) else Number(0) for a, x in J.items()}
    return constant, {a: x for a, x in J.items() if not isinstance(x, Number)}


def linear_operator(jets: Jets, J: dict[Atom, Value], x: Expansion) -> Expansion:
    """Σ JₐPₐx."""
    constant, varying = constant_and_varying(J)
    terms = (jets.applied({a: Number(1)}, x) * Ja for a, Ja in varying.items())
    total: Expansion = sum(terms, jets.applied(constant, x))
    return total


def adjoint_operator(jets: Jets, J: dict[Atom, Value], carrier: Carrier, x: Expansion) -> Expansion:
    """Σ Pₐᵀ(Jₐ·the carrier·x), over the carrier."""
    constant, varying = constant_and_varying(J)
    terms = (jets.applied(transposed({a: Number(1)}), x * Ja, carrier) for a, Ja in varying.items())
    total: Expansion = sum(terms, jets.applied(transposed(constant), x, carrier))
    return total


def formal_adjoint(
    problem: ScalarProblem, u: Expansion, M: int
) -> tuple[Expansion, dict[Atom, Expansion]]:
    """With Jₐ along u, enclose the terms below the order M of λ, and of Jₐλ where Jₐ varies."""
    model, root = problem.model, problem.root
    jets = Jets(BallExpansion, root, (M + problem.fast.p) * root)
    _, J = linearised(model, jets.atoms_of(model, jets.polynomial(u)), jets.lift)
    operator = partial(adjoint_operator, jets, J, problem.carrier)
    harmonics = zip(problem.fast.singular, problem.left, strict=True)
    first = BallExpansion({(0, -n): x.ball() for n, x in harmonics})
    equation = InJets(operator, operator(first))
    recurrence_of_lambda(problem).solve(equation, 1, M * root)
    series = (first + equation.x).below(M * root)
    return series, {
        a: (series * Ja).below(M * root) for a, Ja in constant_and_varying(J)[1].items()
    }
