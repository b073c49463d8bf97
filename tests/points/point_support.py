"""Systems whose Hopf-zero point is known, and the checker's problem at a located one."""

import json
from pathlib import Path

from flint import arb

from stokes_checker.problems.systems.kinds import problem_of
from stokes_producer import read_model
from stokes_producer.points.search import locate

# Points and constants that were computed without rigour, by a program of its own.
PUBLISHED = json.loads(Path(__file__).with_name("published.json").read_text(encoding="utf-8"))
HINDMARSH_ROSE = {
    "solve": ["s", "I"],
    "equations": {"x": "y - x^3 + 3*x^2 - z + I", "y": "1 - 5*x^2 - y", "z": "r*(s*(x + 1.6) - z)"},
    "parameters": {"r": "0.001", "s": 4, "I": 2},
}


def driven(others, last="-y - x^2/2 + u0*x", **keys):
    """A third-order equation with α = 1 at the origin, beside the variables u0, u1, …"""
    further = {f"u{j}": side for j, side in enumerate(others)}
    return {"equations": {"x": "y", "y": "z", "z": last} | further, **keys}


def located_of(model, **keys):
    return locate(read_model(model, **keys).as_system(), lambda _: None)


def problem_at(located):
    scales = [arb(1)] * (located.system.dimension - 1)
    return problem_of(located.system, located.box(), scales, located.hyperbolic)


def values_and_notes(*source, **keys):
    """The parameters and the coordinates at the point that is found, and the search's notes."""
    notes = []
    located = locate(read_model(*source, **keys), notes.append)
    found = dict(zip(located.system.unknowns, located.x, strict=False))
    return located.system.values | found, notes
