"""The producer of `analytic` proofs."""

import math

from stokes_checker import InputError, Verdict
from stokes_checker.format.kinds import AnyModel

from ...points.kinds import has_hyperbolic
from ..planning.adapting import prove_model
from ..request import USUAL_DIGITS, Request, as_system
from .cost import seconds_of
from .planner import AnalyticPlanner

PATIENCE = 10  # seconds, beyond which the user is told of a faster method


def produce(model: AnyModel, request: Request) -> Verdict:
    """The verdict on an `analytic` proof."""
    if has_hyperbolic(as_system(model)):
        raise InputError(
            "the analytic method needs three variables, or an inner equation whose fast unknowns"
            " all rotate: its tubes blow up beside a hyperbolic direction; omit --method"
        )
    located = request.point()
    planner = AnalyticPlanner(located.system, located.box, request.jobs, request.progress)
    if PATIENCE < seconds_of(planner, request.digits or USUAL_DIGITS) < math.inf:
        request.note(
            "the analytic method will take long here; --method contour is faster, and a model file"
            " can name it under the key method"
        )
    return prove_model(planner, located.system, request)
