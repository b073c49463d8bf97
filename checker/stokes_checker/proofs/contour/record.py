"""The hints of a `contour` proof, and the limits on the work that they ask for."""

from typing import Any, NamedTuple

from flint import acb, arb, fmpq

from ... import limits
from ...arithmetic.expressions.trees import Tree, cost, nodes
from ...format.certificate import (
    Interval,
    Polynomial,
    complex_dyadic,
    polynomial,
    precision,
    real_interval,
)
from ...format.systems.hints import Hyperbolic
from ...format.systems.system import System
from ...format.wire import array, dyadic, fields, height, integer, optional, record, size, unread
from ...refusal import InputError, at


class Effort(NamedTuple):
    """The bits, and the terms of a product, that are enough for an evaluation."""

    precision: int
    terms: int


class ContourProof(NamedTuple):
    """A box for the unknown values, and hints for the basis; the numbers of the theorem; and the
    polynomials of ŷ = the formal terms + v^M·tail and of λ = (1, 0, …) + vη.

    `tail` and `eta` are in v if R = ρ, and in ξ if R > ρ. `rates` has Λⱼ for each hyperbolic j.
    `precision` is for the point, the basis, the formal terms and the integral.
    """

    precision: int
    box: list[Interval]
    scales: list[arb]
    hyperbolic: Hyperbolic | None
    rates: list[acb]
    rho: fmpq
    R: fmpq
    M: int
    sigma: arb
    r: arb
    tail: list[Polynomial]
    eta: list[Polynomial]
    residual: Effort
    jacobian: Effort
    outer_terms: int

    method, version = "contour", 3  # type: ignore[misc]


def read_proof(value: Any, system: System, version: int) -> ContourProof:
    """The record, if it has the shape that the system asks for."""
    keys = fields(value, **dict.fromkeys(ContourProof._fields, unread))
    with at("hyperbolic"):
        hyperbolic = read_hyperbolic(keys["hyperbolic"], system)
    n, others = system.dimension, len(hyperbolic.vectors) if hyperbolic else 0
    unknowns = len(system.unknowns)
    if hyperbolic and hyperbolic.frequency is None:
        unknowns += 1
    terms = integer(2, limits.TERMS)
    return record(
        ContourProof,
        precision=precision,
        box=array(real_interval, unknowns, unknowns),
        scales=array(size, n - 1, n - 1),
        hyperbolic=lambda _: hyperbolic,
        rates=array(complex_dyadic, others, others),
        rho=height,
        R=height,
        M=integer(3, limits.FORMAL_TERMS),
        sigma=dyadic,
        r=size,
        tail=array(polynomial, n, n),
        eta=array(polynomial, n, n),
        residual=record(Effort, precision=precision, terms=terms),
        jacobian=record(Effort, precision=precision, terms=terms),
        outer_terms=terms,
    )(value)


def read_hyperbolic(value: Any, system: System) -> Hyperbolic | None:
    """Hints with one vector for each fast unknown that does not rotate, if there is any."""
    vector = array(axis_entry, system.linear_dimension, system.linear_dimension)
    hints = optional(
        record(
            Hyperbolic,
            frequency=optional(height),
            partner=optional(vector),
            vectors=array(vector, 1, limits.UNKNOWNS),
        )
    )(value)
    if hints is None:
        if system.fast_dimension > 2:
            raise InputError("a system with this many fast unknowns needs hyperbolic axes")
        return None
    if rotating(system, hints) + len(hints.vectors) != system.fast_dimension:
        raise InputError("the axes must be as many as the fast unknowns")
    return hints


def rotating(system: System, hints: Hyperbolic) -> int:
    """How many unknowns rotate by these hints, if they suit this kind of system."""
    if system.kind == "vector field":
        if hints.partner is not None:
            raise InputError("a vector field has no partner: its second axis is a conjugate")
        return 2
    if hints.frequency is None:
        raise InputError("an inner equation needs its frequency as a fraction")
    return 1 if hints.partner is None else 2


def axis_entry(value: Any) -> acb:
    """An entry of a hinted vector. It takes part in exact arithmetic, so it must be short."""
    z = complex_dyadic(value)
    longest = max(z.real.fmpq().height_bits(), z.imag.fmpq().height_bits())
    limits.bound("the size in bits of an entry of an axis", longest, limits.TREE_BITS)
    return z


def bound_work(system: System, proof: ContourProof, file_bytes: int) -> int:
    """Refuse a file that asks for too much memory or too much work. Return the work."""
    return bound_counted_work(system, operations(system), proof, file_bytes)


def bound_counted_work(system: System, count: int, proof: ContourProof, file_bytes: int) -> int:
    """The same, given the `count` of the system's operations."""
    n, M = system.dimension, proof.M
    longest = max(p.length for p in proof.tail + proof.eta)
    widest = 8 * max(len(x) for p in proof.tail + proof.eta for x in p.re + p.im)

    def bits(effort: Effort, terms: int) -> int:
        """The size of an operand. It has the hints' size until its first product."""
        return max(terms, longest + M) * (max(effort.precision, widest) + limits.TERM_BITS)

    region_terms = [(proof.residual.terms, proof.jacobian.terms)]
    if proof.rho != proof.R:
        region_terms.append((proof.outer_terms, proof.outer_terms))
    # Krawczyk's test differentiates twice. Most formal terms come in blocks, from one evaluation.
    evaluations = [max(64, (len(proof.box) + 1) * (n + 2)) * proof.precision]
    evaluations += [(M + 2) * proof.precision for _ in range(min(M, 8 * (n + 2)))]
    for for_residual, for_jacobian in region_terms:
        evaluations.append(bits(proof.residual, for_residual))
        evaluations.append(bits(proof.jacobian, for_jacobian) * (n + 1))
    memory = count * max(evaluations)  # An evaluation keeps the result of each operation.
    limits.bound("operations × terms × precision", memory, min(2**34, 2**30 + 2**15 * file_bytes))
    work = count * sum(evaluations) + overhead(system, count, proof)
    work += (n * M) ** 2 * (proof.precision + limits.TERM_BITS)  # for the formal terms of a block
    work += 8 * proof.residual.terms * proof.precision  # for the integral
    if proof.rho != proof.R:  # for the changes of variable, and for M divisions by w
        length = max(longest, proof.residual.terms, proof.jacobian.terms)
        limits.bound("the number of terms in ξ", length, limits.XI_TERMS)
        most = max(proof.residual.precision, proof.jacobian.precision, widest)
        work += n * (M + 64) * length * (length + most)
    limits.bound("the work, for a file this small,", work, 2**33 + 2**19 * file_bytes)
    return work


def operations(system: System) -> int:
    """The system's count, less what a long polynomial saves."""
    total = system.operations
    powers: set[Tree] = set()
    for node in (node for root in system.trees for node in nodes(root)):
        match node:
            case ("/", _, fmpq()):  # one product by a number
                total -= cost(node) - 1
            case ("^", str(), fmpq()):  # computed once, and then looked up
                if node in powers:
                    total -= cost(node) - 1
                powers.add(node)
    return total


def overhead(system: System, count: int, proof: ContourProof) -> int:
    """The work that short operands do not save. Each direction of a derivative counts as a pass."""
    n, M = system.dimension, proof.M
    typed = count - 4 * n**2  # without the changes of basis
    passes = M + 4 * (n + 2) + 16  # for the formal terms, the regions' bounds, and the constants
    for_krawczyk = (n + 2) * len(proof.box)  # passes on numbers, which are quicker
    matrices = n + (4 * M if system.slow else M)  # A slow unknown needs an inverse at each order.
    return 2**14 * (typed * (2 * passes + for_krawczyk) + matrices * n**3)
