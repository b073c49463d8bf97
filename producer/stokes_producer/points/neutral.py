"""The eigenvalues on the imaginary axis, and a refusal that shows them."""

from typing import Any, NamedTuple

from flint import arb, fmpq, fmpq_poly

from stokes_checker import InputError, NotProvedError, StokesError
from stokes_checker.arithmetic.expressions.linear import Matrix
from stokes_checker.arithmetic.numbers import EXACT_I, Number
from stokes_checker.problems.systems.spectra import characteristic

from .recognition import fraction
from .spectrum import eigenvalues, rates


class Turn(NamedTuple):
    """An eigenvalue −it. The speed t and its square are also given as fractions, if they are."""

    t: arb
    speed: fmpq | None
    square: fmpq | None


class Neutral(NamedTuple):
    """The eigenvalues of A on the imaginary axis: how many are 0, and the others.

    If they are not `exact`, they are those that seem to be there.
    """

    A: Matrix
    zeros: int
    turns: list[Turn]
    exact: bool
    proved_zeros: int

    def refusal(self, fault: str, advice: str, decided: bool = False) -> StokesError:
        """The error for a fault of the spectrum. It is the model's only if it is decided."""
        rest = f"the eigenvalues are {eigenvalues(self.A)}; {advice}"
        if self.exact or decided:
            return InputError(f"{fault}: {rest}")
        return NotProvedError(f"as far as balls can tell, {fault}: {rest}")


def neutral_rates(A: Matrix) -> Neutral:
    """The eigenvalues on the imaginary axis, exactly if the characteristic polynomial is exact."""
    chi = characteristic(A)[::-1]
    proved_zeros = next(k for k, c in enumerate(chi) if not c.is_zero())
    if all(c.is_exact() for c in chi):
        return Neutral(A, proved_zeros, exact_turns(chi[proved_zeros:]), True, proved_zeros)
    speeds = [-z.imag for z in rates(A) if z.real.is_zero()]
    turns = [Turn(t, fraction(t), fraction(t * t)) for t in speeds if not t.is_zero()]
    return Neutral(A, max(proved_zeros, len(speeds) - len(turns)), turns, False, proved_zeros)


def exact_turns(rising: list[Number]) -> list[Turn]:
    """The real roots t of χ(−it), which are those that its real and imaginary parts share."""
    terms, power = [], Number(1)
    for c in rising:
        terms.append(c * power)
        power *= -EXACT_I
    shared = fmpq_poly([c.re for c in terms]).gcd(fmpq_poly([c.im for c in terms]))
    turns = []
    for factor, multiplicity in shared.factor()[1]:
        speed = -factor[0] / factor[1] if factor.degree() == 1 else None
        square = None if speed is None else speed * speed
        if factor.degree() == 2 and factor[1] == 0:
            square = -factor[0] / factor[2]
        roots: list[Any] = factor.complex_roots()
        real = [root.real for root, _ in roots if root.imag.is_zero()]
        turns += [Turn(t, speed, square) for t in real] * multiplicity
    return turns
