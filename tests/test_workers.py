"""Work on several processes gives the results of a plain loop, or an error."""

import os
from functools import partial

import pytest
from flint import acb, arb, fmpq

from stokes_checker.refusal import require
from stokes_checker.workers import run_all
from support import fails


@pytest.mark.parametrize("jobs", [1, 2, 3, 9])
def test_results_come_in_order_and_exactly(jobs):
    values = [arb((3**900, -2000)), acb(1, -0.5), fmpq(-1, 3), None, [1, b"2"]]
    assert run_all([partial(lambda x: x, value) for value in values], jobs) == values
    assert len(set(run_all([os.getpid] * 5, jobs))) == min(jobs, 5)


@pytest.mark.parametrize("jobs", [1, 2, 3])
def test_the_earliest_failure_is_raised(jobs):
    with fails("task 1 fails"):
        run_all([partial(require, f"task {n}", n, "<", 1) for n in range(4)], jobs)
    with pytest.raises(ChildProcessError):
        os.wait()


@pytest.mark.parametrize("task", [partial(os._exit, 0), lambda: arb(1) / 3])
def test_a_worker_that_dies_or_sends_a_wide_ball_is_an_error(task):
    with pytest.raises(RuntimeError, match="without its result"):
        run_all([int, task], 2)
