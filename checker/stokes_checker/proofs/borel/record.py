"""The hints of a `borel` proof, and the limits on the work that they ask for."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq

from ... import limits
from ...arithmetic.expressions.trees import Tree, names, total_cost
from ...format.certificate import Interval, Polynomial, polynomial, precision, real_interval
from ...format.expressions.tables import validate_names
from ...format.expressions.trees import tree
from ...format.scalar.equation import ScalarEquation
from ...format.scalar.reading import harmonic
from ...format.wire import array, height, integer, record
from ...refusal import InputError

TERMS_OF_A_ROW = 2**4  # However short a row is, it costs as much as so many more terms.


class Size(NamedTuple):
    """The bits, orders and harmonics that are enough for an evaluation in function balls."""

    precision: int
    terms: int
    harmonics: int


class Tail(NamedTuple):
    """The terms of one harmonic from the order M on: v^M·terms(ξ)·e^(i·harmonic·t)."""

    harmonic: int
    terms: Polynomial


class BorelProof(NamedTuple):
    """α, exactly or in an interval; the numbers of the theorem; and the tails of û and of λ.

    `residual` is for ε and δ, and has the precision of α and of the formal terms too. `jacobian`
    is for K and Q, and `nonlinear` for Φ.
    """

    alpha: Tree | Interval
    rho: fmpq
    R: fmpq
    M: int
    solution: list[Tail]
    adjoint: list[Tail]
    residual: Size
    jacobian: Size
    nonlinear: Size

    method, version = "borel", 4  # type: ignore[misc]

    @property
    def precision(self) -> int:
        """The bits that the checker works with, unless a part asks for others."""
        return self.residual.precision


def read_proof(value: Any, model: ScalarEquation, version: int) -> BorelProof:
    """The record, if it has the shape that the model asks for."""
    size = record(
        Size,
        precision=precision,
        terms=integer(1, limits.TERMS),
        harmonics=integer(0, limits.HARMONIC if model.has_angle else 0),
    )
    return record(
        BorelProof,
        alpha=alpha_hint,
        rho=height,
        R=height,
        M=integer(6, limits.LOW_ORDERS // model.start.root),
        solution=tails,
        adjoint=tails,
        residual=size,
        jacobian=size,
        nonlinear=size,
    )(value)


def alpha_hint(value: Any) -> Tree | Interval:
    """An interval, or an expression in constants."""
    if type(value) is dict:
        return real_interval(value)
    expression = tree(value)
    validate_names("α", expression, {"i", "pi"})
    return expression


def tails(value: Any) -> list[Tail]:
    """At most one tail for each harmonic."""
    rows = array(record(Tail, harmonic=harmonic, terms=polynomial), 0, 2 * limits.HARMONIC)(value)
    if len({row.harmonic for row in rows}) != len(rows):
        raise InputError("a harmonic is repeated")
    return rows


def bound_work(model: ScalarEquation, proof: BorelProof, file_bytes: int) -> int:
    """Refuse a file that asks for too much memory or too much work. Return the work."""
    hints = proof.solution + proof.adjoint
    longest = proof.M * model.start.root + max((row.terms.length for row in hints), default=0)
    widest = max((abs(row.harmonic) for row in hints), default=0)
    sizes = proof.residual, proof.jacobian, proof.nonlinear
    return bound_sizes(model, sizes, Size(0, longest, widest), file_bytes)


def bound_sizes(model: ScalarEquation, sizes: Sequence[Size], hints: Size, file_bytes: int) -> int:
    """The same, given only how many orders and harmonics the hints have."""
    atoms = model.atoms.values()
    count = 16 + total_cost(model.trees)
    count += 4 * sum(1 + atom.j for atom in atoms) + 32 * len([x for x in atoms if x.h])

    def bits(size: Size) -> int:
        terms, harmonics = max(size.terms, hints.terms), max(size.harmonics, hints.harmonics)
        return (terms + TERMS_OF_A_ROW) * (2 * harmonics + 1) * (size.precision + limits.TERM_BITS)

    residual, jacobian, nonlinear = map(bits, sizes)
    evaluations = residual, jacobian * (1 + len(nonlinear_atoms(model))), nonlinear
    memory = count * max(evaluations)  # An evaluation keeps the result of each operation.
    limits.bound("operations × orders × harmonics × precision", memory, 2**34)
    work = count * sum(evaluations)
    limits.bound("the work, for a file this small,", work, 2**32 + 2**17 * file_bytes)
    return work


def nonlinear_atoms(model: ScalarEquation) -> set[str]:
    """The atoms whose Jₐ may be a series: all but those that are only added, in the two sides,
    with fractions for factors and divisors."""

    def inside(tree: Tree) -> set[str]:
        match tree:
            case ("+" | "-", *branches):
                return set().union(*map(inside, branches))
            case ("/", branch, fmpq()) | ("*", fmpq(), branch):
                return inside(branch)
        return names(tree) if isinstance(tree, tuple) else set()

    found = inside(model.left).union(inside(model.right), *map(names, model.let.values()))
    return found & set(model.atoms)
