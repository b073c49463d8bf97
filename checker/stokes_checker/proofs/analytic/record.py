"""The hints of an `analytic` proof, and the limits on the work that they ask for."""

from typing import Any, NamedTuple

from flint import arb, fmpq

from ... import limits
from ...format.certificate import Interval, Polynomial, polynomial, precision, real_interval
from ...format.systems.reading import read_system
from ...format.systems.system import System
from ...format.wire import array, height, integer, record, size
from ...refusal import InputError
from ..tubes.record import Tube, tube

SPARE_TERMS = 8  # A product keeps this many terms more than its hints have.
BITS_PER_ROUGH_TERM = 4


class Series(NamedTuple):
    """ŷ = the formal terms below order M, plus t^M·tail(t); and the radius r of Lemma S*."""

    precision: int
    tail: list[Polynomial]
    r: arb


class AnalyticProof(NamedTuple):
    """A box for the unknown values, scales for the basis, series for |s| ≥ R and |s| ≥ ρ, the row
    λ = (1, 0, …) + tη(t), and two tubes. `rough` is the number of terms in a rough Jacobian."""

    precision: int
    formal_precision: int
    rough: int
    box: list[Interval]
    scales: list[arb]
    M: int
    rho: fmpq
    R: fmpq
    far: Series
    near: Series
    eta: list[Polynomial]
    plus: Tube
    minus: Tube

    method, version = "analytic", 2  # type: ignore[misc]


def read_model(value: Any) -> System:
    """A valid system with no room for a hyperbolic direction."""
    system = read_system(value)
    if system.fast_dimension > 2:
        raise InputError("this method needs three variables, or one or two fast unknowns")
    return system


def read_proof(value: Any, system: System, version: int) -> AnalyticProof:
    """The record, if it has the shape that the system asks for."""
    n, unknowns = system.dimension, len(system.unknowns)
    vector = array(polynomial, n, n)
    series = record(Series, precision=precision, tail=vector, r=size)
    return record(
        AnalyticProof,
        **dict.fromkeys(("precision", "formal_precision"), precision),
        rough=integer(limits.LEAST_ROUGH_TERMS, limits.ROUGH_TERMS),
        box=array(real_interval, unknowns, unknowns),
        scales=array(size, n - 1, n - 1),
        M=integer(3, limits.FORMAL_TERMS),
        **dict.fromkeys(("rho", "R"), height),
        **dict.fromkeys(("far", "near"), series),
        eta=vector,
        **dict.fromkeys(("plus", "minus"), tube(n)),
    )(value)


def bound_work(system: System, proof: AnalyticProof, file_bytes: int) -> int:
    """Refuse a file that asks for too much memory, or for more work than its length pays for."""
    duals = 2 * system.dimension + 1

    def terms(polynomials: list[Polynomial], first: int = 0) -> int:
        return first + max(p.length for p in polynomials) + SPARE_TERMS

    steps = proof.plus.steps + proof.minus.steps
    rough_jacobian = proof.rough**2 * BITS_PER_ROUGH_TERM * duals
    evaluations = [  # the bits in the operands of each
        terms(proof.far.tail, proof.M) * proof.far.precision,
        terms(proof.near.tail + proof.eta, proof.M) * proof.near.precision * duals,
        *(terms(step.centre) * proof.precision for step in steps),
        *(rough_jacobian for _ in [proof.far, *steps]),
        *((proof.M + 2) * proof.formal_precision for _ in range(proof.M)),
        64 * proof.formal_precision,  # the point and the constants
    ]
    count = system.operations
    limits.bound("operations × terms × precision", count * max(evaluations), 2**33)
    work = count * (sum(evaluations) + 2**12 * len(evaluations))
    work += 2**14 * proof.M * system.dimension**3  # for an exact inverse at each order
    limits.bound("the work, for a file this small,", work, 2**30 + 2**18 * file_bytes)
    return work
