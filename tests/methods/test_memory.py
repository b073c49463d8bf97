"""A command seldom searches for garbage, so the producer's long series must be freed without."""

import gc

import pytest

from stokes_producer import produce
from stokes_producer.series.online import Tape


@pytest.mark.parametrize("method", ["sharp", "analytic", "contour"])
def test_no_tape_outlives_its_proof(method):
    def tapes():
        return sum(isinstance(x, Tape) for x in gc.get_objects())

    gc.collect()
    gc.disable()
    try:
        before = tapes()
        produce(f="Z^3", method=method, digits=3)
        assert tapes() == before
    finally:
        gc.enable()
