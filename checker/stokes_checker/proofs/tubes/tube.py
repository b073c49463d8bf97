"""Lemma T: solutions stay close to polynomials that nearly solve the equation. For all methods."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from flint import arb

from ...arithmetic.discs import Disc
from ...arithmetic.functions import Function
from ...refusal import at, require
from .record import Step


class Span(NamedTuple):
    """The polynomials p of a step that lasts from `start` to `start + length`, in t ∈ [−1, 1]."""

    start: arb
    length: arb
    p: list[Function]
    terms: int

    @classmethod
    def of(cls, step: Step, start: arb) -> "Span":
        """The span of a step that begins at the time `start`."""
        terms = max(polynomial.length for polynomial in step.centre)
        return cls(start, step.length, [polynomial.function() for polynomial in step.centre], terms)

    def velocity(self, i: int) -> Function:
        """The derivative of pᵢ with respect to time."""
        velocity: Function = self.p[i].derivative() * (2 / self.length)
        return velocity


class Field(Protocol):
    """An equation y' = V(y, time), through the bounds that Lemma T asks for."""

    def slopes(self, span: Span, radii: Sequence[arb], /) -> list[list[arb]]:
        """Prove V analytic on the tube |yᵢ − pᵢ| ≤ Radᵢ, and bound Re ∂ᵢVᵢ and |∂ⱼVᵢ| there."""

    def defects(self, span: Span) -> list[arb]:
        """Bound |pᵢ' − Vᵢ(p)| on the step."""


def verify_tube(field: Field, start: Sequence[Disc], steps: Sequence[Step]) -> list[Disc]:
    """Prove that every solution from the discs `start` exists on all the steps and stays within
    each step's radii of its centre. Return discs that hold these solutions at the end."""
    discs, time = list(start), arb(0)
    for number, step in enumerate(steps, 1):
        with at(f"step {number}"):
            discs = verify_step(field, discs, Span.of(step, time), step)
        time += step.length
    return discs


def verify_step(field: Field, start: Sequence[Disc], span: Span, step: Step) -> list[Disc]:
    """Lemma T on one step: δ bounds the defect, and e(0) < Rad and e(ℓ) < Rad in each component."""
    radii, delta = step.radius, step.remainder
    slopes = field.slopes(span, radii)
    r = [disc.reach_from(p(-1)) for disc, p in zip(start, span.p, strict=True)]
    e = error_at_end(slopes, r, radii, delta, step.length)
    for i, defect in enumerate(field.defects(span)):
        with at(f"component {i + 1}"):
            require("Lemma T, defect ≤ δ,", defect, "≤", delta[i])
            require("Lemma T, e(0) < Rad,", r[i], "<", radii[i])
            require("Lemma T, e(ℓ) < Rad,", e[i], "<", radii[i])
    return [Disc(p(1), radius) for p, radius in zip(span.p, e, strict=True)]


def error_at_end(
    slopes: list[list[arb]],
    r: Sequence[arb],
    radii: Sequence[arb],
    delta: Sequence[arb],
    length: arb,
) -> list[arb]:
    """eᵢ(ℓ) = rᵢ e^(μᵢℓ) + (δᵢ + Σ_{j≠i} mᵢⱼRadⱼ)(e^(μᵢℓ) − 1)/μᵢ, where μᵢ is exact."""
    e = []
    for i, m in enumerate(slopes):
        mu = m[i].upper()
        forcing = delta[i] + sum(m[j] * radii[j] for j in range(len(radii)) if j != i)
        duration = length if mu.is_zero() else (mu * length).expm1() / mu
        e.append(r[i] * (mu * length).exp() + forcing * duration)
    return e


def verify_box(box: Sequence[Disc], discs: Sequence[Disc]) -> None:
    """Prove that each disc of a crossing box holds the matching disc that the tube gives."""
    for claimed, derived in zip(box, discs, strict=True):
        reach = derived.reach_from(claimed.centre)
        require("the crossing box holds the tube", reach, "≤", claimed.radius)
