"""Independent tasks on several processes. With one job this is a plain loop."""

import copyreg
import os
import pickle
import signal
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import IO, Any, NoReturn, TypeVar

from flint import acb, arb, fmpq

T = TypeVar("T")

# Only exact numbers cross between processes: `man_exp` raises on any other ball.
EXACT: dict[type, Any] = {
    arb: lambda x: (arb, (tuple(map(int, x.man_exp())),)),
    acb: lambda z: (acb, (z.real, z.imag)),
    fmpq: lambda x: (fmpq, (int(x.p), int(x.q))),
}


def cores() -> int:
    """The number of processors that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_all(tasks: Sequence[Callable[[], T]], jobs: int) -> list[T]:
    """The result of every task, in order, or the exception of the earliest one that raises.

    Process number n takes every task whose index is n modulo `jobs`; this process is number 0.
    A forked process inherits the tasks and Arb's precision. None outlives the call.
    """
    jobs = max(1, min(jobs, len(tasks))) if hasattr(os, "fork") else 1
    workers: list[tuple[int, IO[bytes]]] = []
    try:
        for n in range(1, jobs):
            source, sink = os.pipe()
            if (pid := os.fork()) == 0:
                os.close(source)
                serve(tasks[n::jobs], sink)
            os.close(sink)
            workers.append((pid, os.fdopen(source, "rb")))
        return [
            receive(workers[index % jobs - 1][1]) if index % jobs else task()
            for index, task in enumerate(tasks)
        ]
    finally:
        for pid, pipe in workers:
            with suppress(ChildProcessError, ProcessLookupError):  # if SIGCHLD is ignored
                os.kill(pid, signal.SIGKILL)
                os.waitpid(pid, 0)
            pipe.close()


def serve(tasks: Sequence[Callable[[], Any]], sink: int) -> NoReturn:
    """Send the result or the exception of each task down a pipe, then end this process."""
    try:
        pipe = os.fdopen(sink, "wb")
        for task in tasks:
            try:
                outcome = True, task()
            except Exception as error:
                outcome = False, error
            pickler = pickle.Pickler(pipe)
            pickler.dispatch_table = copyreg.dispatch_table | EXACT
            pickler.dump(outcome)
            pipe.flush()
    finally:
        os._exit(0)


def receive(pipe: IO[bytes]) -> Any:
    """The next result of a worker. A worker that has died gives an error, never a result."""
    try:
        succeeded, value = pickle.load(pipe)
    except (EOFError, pickle.UnpicklingError):
        raise RuntimeError("a worker process ended without its result") from None
    if not succeeded:
        raise value
    return value
