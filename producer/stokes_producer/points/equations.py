"""The Hopf-zero conditions of a vector field, with their gradients, for Newton's method."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from flint import acb_mat, arb, arb_mat, ctx, fmpq

from stokes_checker import System
from stokes_checker.arithmetic.algebra import Value
from stokes_checker.arithmetic.expressions.duals import derivatives
from stokes_checker.arithmetic.expressions.linear import dot, identity, transpose
from stokes_checker.problems.systems.field.point import conditions, field, jacobian
from stokes_checker.problems.systems.values import bind

from .characteristic import spectral_conditions
from .newton import Values
from .program import Program, is_constant


def rows_of(flat: Sequence[Any], count: int, width: int) -> list[list[Any]]:
    """The first entries, as so many rows of this width."""
    return [list(flat[j * width : (j + 1) * width]) for j in range(count)]


class ThreeVariables:
    """The five conditions, recorded whole."""

    def __init__(self, system: System) -> None:
        def record(x: list[Value]) -> list[Value]:
            A = jacobian(system, bind(system, x))
            trace = sum(dot(row, column) for row, column in zip(A, transpose(A), strict=True))
            gradients = derivatives(lambda y: conditions(system, y), x, identity(len(x)))
            return [*conditions(system, x), *(y for row in gradients for y in row), trace]

        self.program = Program(len(system.unknowns), record)
        self.cost = len(self.program.operations) + 1

    def __call__(self, x: Sequence[Any]) -> Values:
        *flat, trace = self.program(x)
        return Values(flat[:5], rows_of(flat[5:], 5, len(x)), -trace / 2)

    def completed(self, start: list[Any], number: int) -> list[Any]:
        """The start itself: α² is no unknown here."""
        return start


class ManyVariables:
    """The n + 3 conditions. Only F, DF and their gradients are recorded. Unless ω = α² is given,
    it is one more unknown, the last."""

    def __init__(self, system: System, omega: fmpq | None = None) -> None:
        self.n, self.omega = len(system.equations), omega
        self.places: list[tuple[int, int]] = []  # of the entries of DF that are not constant

        def entries(x: list[Value]) -> list[Value]:
            values = bind(system, x)
            return [*field(system, values), *(y for row in jacobian(system, values) for y in row)]

        def record(x: list[Value]) -> list[Value]:
            gradients = derivatives(entries, x, identity(len(x)))
            kept = gradients[: self.n]
            for k, gradient in enumerate(gradients[self.n :]):
                if not all(is_constant(y, 0) for y in gradient):
                    self.places.append(divmod(k, self.n))
                    kept.append(gradient)
            return [*entries(x), *(y for gradient in kept for y in gradient)]

        self.program = Program(len(system.unknowns), record)
        self.cost = len(self.program.operations) + 40 * self.n**2

    def __call__(self, x: Sequence[Any]) -> Values:
        n, flat = self.n, self.program(x)
        F, *A = rows_of(flat, n + 1, n)
        gradients = rows_of(flat[n * (n + 1) :], n + len(self.places), self.program.n)
        omega = x[-1] if self.omega is None else arb(self.omega)
        spectral = spectral_conditions(arb_mat(A), arb(omega), self.places, gradients[n:])
        DG: list[list[Any]] = [[*gradient, 0] for gradient in gradients[:n]]
        if self.places:
            DG += [row[1:] for row in spectral]
        else:
            DG += [[*[0] * self.program.n, row[-1]] for row in spectral]
        G = [*F, *(row[0] for row in spectral)]
        return Values(G, [[arb(y) for y in row[: len(x)]] for row in DG], omega)

    def completed(self, start: list[Any], number: int) -> list[Any]:
        """The start with a value for α², from the eigenvalues there. The start numbered 0 gets
        the pair that is nearest to the imaginary axis, and later ones get each pair in turn."""
        squares, precision = [arb(1)], ctx.prec if isinstance(start[0], arb) else 64
        with suppress(ArithmeticError, ValueError), ctx.workprec(precision):
            A = acb_mat(rows_of(self.program(start)[self.n :], self.n, self.n)).mid()
            if all(z.is_finite() for z in A.entries()):
                found = [z for z in A.eig(algorithm="approx") if abs(z) > 0]
                pairs = [z for z in found if z.imag > abs(z) * 1e-6] or found
                pairs.sort(key=lambda z: float(abs(z.real) / abs(z)))
                squares = [abs(z) ** 2 for z in pairs] or squares
        return [*start, float(squares[number % len(squares)])]


HopfZeroEquations = ThreeVariables | ManyVariables


def equations_of(system: System, omega: fmpq | None = None) -> HopfZeroEquations:
    """The conditions of a vector field, in the checker's order."""
    return ThreeVariables(system) if len(system.equations) == 3 else ManyVariables(system, omega)
