"""Independent tasks on forked processes, with one pipe from each, or in a plain loop."""

import copyreg
import operator
import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, BinaryIO, NamedTuple, TypeVar

from flint import acb, arb, ctx

from .keywords import KEEPS_OPTIONS
from .refusal import InputError

T = TypeVar("T")
INTERRUPTS = signal.SIGINT, signal.SIGTERM
PIPE_BYTES = 2**20  # of results that a worker may be ahead by


class Worker(NamedTuple):
    """A process, and the pipe on which it alone sends the outcomes of its tasks, in order."""

    pid: int
    pipe: BinaryIO

    def receive(self) -> Any:
        """The result of its next task, or that task's exception."""
        try:
            result, error = pickle.load(self.pipe)
        except (EOFError, pickle.UnpicklingError):
            raise RuntimeError("a worker process died before it had sent its result") from None
        if error is not None:
            raise error
        return result

    def stop(self) -> None:
        """End it, whatever it is doing."""
        with suppress(ProcessLookupError, ChildProcessError):  # if the caller ignores SIGCHLD
            os.kill(self.pid, signal.SIGKILL)
            os.waitpid(self.pid, 0)
        self.pipe.close()


def cores() -> int:
    """The number of processors that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def against_forking() -> str | None:
    """Why no worker can be started, if none can. A fork would copy the locks of other threads."""
    if sys.platform != "linux":
        return "only Linux can use more"
    if ctx.threads > 1:
        return "flint.ctx.threads is above 1"
    if threading.active_count() > 1:
        return "other threads are running, as in Jupyter; a script or the stokes command uses more"
    return None


def usable_jobs(jobs: Any, note: Callable[[str], None] | None = warnings.warn) -> int:
    """A caller's number of processes. One who has asked in Python for too many is told so."""
    if isinstance(jobs, bool) or not hasattr(jobs, "__index__") or not jobs >= 1:
        raise InputError(f"jobs must be a whole number of at least 1, not {jobs!r:.40}")
    if jobs > 1 and note and not KEEPS_OPTIONS.get() and (reason := against_forking()):
        note(f"jobs={jobs} gets only one process, since {reason}")
    return operator.index(jobs)


def run_all(tasks: Sequence[Callable[[], T]], jobs: int) -> list[T]:
    """The result of every task, in order, or the exception of the earliest one that raises.

    Task n goes to worker n mod `jobs`. This process stands in for worker 0, and for any that cannot
    be started. It forks only on Linux and with no other thread. No worker outlives the call:
    interrupts are held back while workers are started and while they are stopped.
    """
    jobs = min(jobs, len(tasks))
    if jobs < 2 or against_forking():
        return [task() for task in tasks]
    workers: dict[int, Worker] = {}
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        try:
            signal.pthread_sigmask(signal.SIG_BLOCK, INTERRUPTS)
            with suppress(OSError):
                for k in range(1, jobs):
                    workers[k] = start_worker(tasks[k::jobs])
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            return [
                workers[n % jobs].receive() if n % jobs in workers else task()
                for n, task in enumerate(tasks)
            ]
        finally:  # An interrupt that strikes just here still leads to the block below.
            signal.pthread_sigmask(signal.SIG_BLOCK, INTERRUPTS)
    finally:
        for worker in workers.values():
            worker.stop()
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def start_worker(tasks: Sequence[Callable[[], Any]]) -> Worker:
    """Fork a worker for these tasks. Interrupts stay blocked in it, and it never returns here."""
    import fcntl

    for stream in sys.stdout, sys.stderr:  # or the worker might print their buffers again
        with suppress(AttributeError, ValueError):
            stream.flush()
    parent = os.getpid()
    reading, writing = os.pipe()
    with open(writing, "wb") as pipe:
        with suppress(OSError):
            fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
        try:
            pid = os.fork()
        except OSError:
            os.close(reading)
            raise
        if pid == 0:
            try:
                end_with(parent)
                send_outcomes(tasks, pipe)
            finally:
                os._exit(0)
    return Worker(pid, open(reading, "rb"))


def end_with(parent: int) -> None:
    """Look every second whether the parent has been killed, and if so, exit."""

    def look(*_: object) -> None:
        if os.getppid() != parent:
            raise SystemExit

    signal.signal(signal.SIGALRM, look)
    signal.setitimer(signal.ITIMER_REAL, 1, 1)


def send_outcomes(tasks: Sequence[Callable[[], Any]], pipe: BinaryIO) -> None:
    """Send (result, None) or (None, exception) for each task. A ball must be exact."""
    copyreg.pickle(arb, lambda x: (arb, (x.man_exp(),)))  # It raises on any other ball.
    copyreg.pickle(acb, lambda z: (acb, (z.real, z.imag)))
    for task in tasks:
        try:
            outcome = pickle.dumps((task(), None))
        except Exception as error:
            outcome = pickle.dumps((None, error))
        pipe.write(outcome)
        pipe.flush()
