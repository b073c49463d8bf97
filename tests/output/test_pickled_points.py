"""What `find_points` returns can be sent to another process."""

import multiprocessing
import pickle

import pytest
from flint import acb, arb, ctx

from stokes_producer import find_points
from support import FIELD, INNER, posix

RECURRENCE = {"equation": "u(s+1) - 2*u + u(s-1) = 0.5*exp(u)"}


def balls(point):
    found = [*vars(point).values(), *getattr(point, "point", {}).values()]
    return [x for x in found if isinstance(x, arb | acb)]


@pytest.mark.parametrize("model", [FIELD, INNER, RECURRENCE], ids=["field", "inner", "scalar"])
def test_the_balls_still_enclose_at_any_precision(model):
    point, *_ = find_points(model, note=None)
    with ctx.workprec(10):
        copy = pickle.loads(pickle.dumps(point))
    assert str(copy) == str(point) and len(balls(point)) >= 2
    for before, after in zip(balls(point), balls(copy), strict=True):
        assert after.contains(before) and after.mid() == before.mid()
        assert after.rad() <= before.rad() * 1.001


@posix
def test_a_pool_maps_over_models():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        (inner,), (scalar,) = pool.map(find_points, [INNER, RECURRENCE])
    assert inner.alpha == 1 and scalar.alpha.overlaps(2 * arb.pi())
