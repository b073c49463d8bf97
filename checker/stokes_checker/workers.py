"""Independent tasks on several processes, from the standard library's pool, or in a plain loop."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from flint import acb, arb, ctx

T = TypeVar("T")
inherited: list[Sequence[Callable[[], Any]]] = []  # by a worker, when it is forked


def cores() -> int:
    """The number of processors that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_all(tasks: Sequence[Callable[[], T]], jobs: int) -> list[T]:
    """The result of every task, in order, or the exception of the earliest one that raises.

    This process takes every task whose index is a multiple of `jobs`. It takes them all unless
    it can fork safely, which is on Linux and with no other thread. No worker outlives the call.
    """
    jobs = min(jobs, len(tasks))
    if jobs < 2 or sys.platform != "linux" or ctx.threads > 1 or threading.active_count() > 1:
        return [task() for task in tasks]
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    fork, futures = multiprocessing.get_context("fork"), {}
    try:
        try:
            pool = ProcessPoolExecutor(jobs - 1, fork, start_worker, (tasks,))
            futures = {n: pool.submit(run_task, n) for n in range(len(tasks)) if n % jobs}
        except (OSError, AssertionError, NotImplementedError):
            return [task() for task in tasks]  # No process is to be had.
        return [futures[n].result() if n % jobs else task() for n, task in enumerate(tasks)]
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
            worker.join()
        if futures:
            pool.shutdown()


def start_worker(tasks: Sequence[Callable[[], Any]]) -> None:
    """Keep the tasks, leave Ctrl-C to the parent, and let exact numbers be sent back."""
    from multiprocessing.reduction import ForkingPickler

    inherited.append(tasks)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    ForkingPickler.register(arb, lambda x: (arb, (x.man_exp(),)))  # It raises on any other ball.
    ForkingPickler.register(acb, lambda z: (acb, (z.real, z.imag)))


def run_task(n: int) -> Any:
    """Task number n, in a worker."""
    return inherited[-1][n]()
