"""The picture of a `borel` proof."""

import math
from contextlib import suppress
from typing import TYPE_CHECKING, cast

from flint import ctx

from stokes_checker import NotProvedError, Verdict
from stokes_checker.format.scalar.equation import ScalarEquation
from stokes_checker.proofs.borel.record import BorelProof
from stokes_checker.report.terminal.progress import silent

from ...methods.borel.hints import hints_for
from ...methods.borel.survey import SymbolSurvey, survey_of
from ...methods.borel.trials import at_height, first_plan, measured
from ...methods.request import width
from ...series.sizes import LN10, largest_terms, ln
from .panels import COLOURS, SAMPLES, draw_theta

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

ESTIMATES = 7
LONGEST_ESTIMATE = 1.5  # seconds


def draw_borel(figure: "Figure", verdict: Verdict, proof: BorelProof) -> None:
    """Four panels: the Borel plane, the estimates of Θ, the hints' terms, and Θ."""
    (plane, estimates), (terms, theta) = figure.subplots(2, 2)
    survey = survey_of(cast(ScalarEquation, verdict.model))
    draw_borel_plane(plane, survey)
    draw_estimates(estimates, verdict, proof, survey)
    draw_tails(terms, proof, survey.problem.root)
    draw_theta(theta, verdict)


def draw_borel_plane(axes: "Axes", survey: SymbolSurvey) -> None:
    """The zeros of the symbol, in units of α. Those inside a circle slow the proof."""
    problem, turn = survey.problem, [2 * math.pi * n / SAMPLES for n in range(SAMPLES + 1)]
    for centre in 0, 1:
        circle = [centre + math.cos(x) for x in turn], [*map(math.sin, turn)]
        axes.plot(*circle, color="0.85", linewidth=0.8)
    label = f"segment, α = {survey.frequency.near.str(6, radius=False)}"
    axes.plot([0, 1], [0, 0], color=COLOURS["lower"], linewidth=3, label=label)
    ends = [0, 1] if problem.slow.singular else [1]
    axes.plot(ends, [0] * len(ends), "ko", label="zeros at its ends")
    if places := [zero.place for zero in survey.zeros]:
        x, y = [z.real for z in places], [z.imag for z in places]
        axes.plot(x, y, "x", color=COLOURS["plus"], label="other zeros")
    axes.set(xlim=(-1.5, 2.5), ylim=(-1.3, 1.3), aspect="equal")
    axes.set(title="Zeros of the symbol", xlabel="Re κ / α", ylabel="Im κ / α")


def draw_estimates(axes: "Axes", verdict: Verdict, proof: BorelProof, survey: SymbolSurvey) -> None:
    """How Θ̂ settles, from new trials with shorter series, up to the certificate's own."""
    root, orders, errors, bounds = survey.problem.root, [], [], []
    with ctx.workprec(64), suppress(NotProvedError):
        plan = first_plan(survey)
        lowest, highest = plan.height, 0.85 * plan._replace(rho=proof.rho).height
        while at_height(plan, highest).seconds > LONGEST_ESTIMATE and highest > 1.5 * lowest:
            highest *= 0.9
        for n in range(ESTIMATES if highest > lowest else 1):
            trial = at_height(plan, lowest + (highest - lowest) * n / (ESTIMATES - 1))
            with suppress(NotProvedError):
                found = measured(trial, hints_for(trial, proof.R, silent))
                with ctx.workprec(proof.precision):
                    errors.append(ln(found.theta - verdict.theta) / LN10)
                orders.append(trial.N)
                bounds.append(found.error / LN10)
    axes.plot(orders, errors, "o-", color=COLOURS["minus"], label="distance of Θ̂ from Θ")
    axes.plot(orders, bounds, "s--", color=COLOURS["upper"], label="bound on it")
    order = proof.M + max((tail.terms.length for tail in proof.solution), default=0) / root
    radius = ln(width(verdict) / 2) / LN10
    axes.plot(order, radius, "s", color=COLOURS["lower"], label="this certificate")
    axes.set(title="Estimates of Θ", xlabel="order of the series", ylabel="log₁₀")


def draw_tails(axes: "Axes", proof: BorelProof, root: int) -> None:
    """How the terms of the two series fall."""
    for name, tails, colour in ("û", proof.solution, "upper"), ("λ", proof.adjoint, "lower"):
        sizes = largest_terms([tail.terms for tail in tails])
        label = f"tail of {name}" + ("" if sizes else ", which is 0")
        orders = [proof.M + k / root for k in sizes]
        axes.plot(
            orders,
            [x / LN10 for x in sizes.values()],
            ".",
            ms=3,
            color=COLOURS[colour],
            label=label,
        )
    axes.set(title="Terms of the hints", xlabel="power of v = ρ/s", ylabel="log₁₀")
