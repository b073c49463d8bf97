"""Work on several processes gives the results of a plain loop, or an error."""

import multiprocessing
import os
import sys
from functools import partial

import pytest
from flint import acb, arb, ctx, fmpq

from stokes_checker import check
from stokes_checker.refusal import require
from stokes_checker.workers import run_all
from support import SHIPPED, fails


@pytest.mark.parametrize("jobs", [1, 2, 3, 9])
def test_results_come_in_order_and_exactly(jobs):
    values = [arb((3**900, -2000)), acb(1, -0.5), fmpq(-1, 3), None, [1, b"2"]]
    assert run_all([partial(lambda x: x, value) for value in values], jobs) == values
    assert (len(set(run_all([os.getpid] * 5, jobs))) > 1) == (jobs > 1 and sys.platform == "linux")


@pytest.mark.parametrize("jobs", [1, 2, 3])
def test_the_earliest_failure_is_raised(jobs):
    with fails("task 1 fails"):
        run_all([partial(require, f"task {n}", n, "<", 1) for n in range(4)], jobs)
    assert not multiprocessing.active_children()


@pytest.mark.skipif(sys.platform != "linux", reason="workers run on Linux")
@pytest.mark.parametrize(
    ("task", "error"), [(partial(os._exit, 0), RuntimeError), (lambda: arb(1) / 3, ValueError)]
)
def test_a_worker_that_dies_or_sends_a_wide_ball_is_an_error(task, error):
    with pytest.raises(error):
        run_all([int, task], 2)


def test_flint_s_threads_keep_the_work_in_this_process():
    ctx.threads = 2
    try:
        assert run_all([os.getpid] * 2, 2) == [os.getpid()] * 2
        assert check(SHIPPED / "general.cert", jobs=2).nonzero
    finally:
        ctx.threads = 1


def test_a_failed_fork_changes_no_verdict(monkeypatch):
    def refuse():
        raise BlockingIOError(11, "Resource temporarily unavailable")

    monkeypatch.setattr(os, "fork", refuse, raising=False)
    assert check(SHIPPED / "general.cert", jobs=2).nonzero
