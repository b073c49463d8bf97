"""Work on several processes gives the results of a plain loop, or an error."""

import itertools
import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from functools import partial
from pathlib import Path

import pytest
from flint import acb, arb, ctx, fmpq

from stokes_checker import InputError, check, workers
from stokes_checker.refusal import require
from stokes_checker.workers import run_all
from stokes_producer import produce
from support import SHIPPED, fails

linux = pytest.mark.skipif(sys.platform != "linux", reason="workers run on Linux")
forever = partial(time.sleep, 1000)
large = partial(bytes, 3 * workers.PIPE_BYTES)


def holdings():
    """This process's children, dead ones too, its open files and its blocked signals."""
    if sys.platform != "linux":
        return None
    children = Path(f"/proc/self/task/{os.getpid()}/children").read_text(encoding="ascii")
    return children, os.listdir("/proc/self/fd"), signal.pthread_sigmask(signal.SIG_BLOCK, [])


@pytest.fixture(autouse=True)
def nothing_is_left_behind():
    before = holdings()
    yield
    assert holdings() == before


@pytest.mark.parametrize("jobs", [1, 2, 3, 9])
def test_results_come_in_order_and_exactly(jobs):
    values = [arb((3**900, -2000)), acb(1, -0.5), fmpq(-1, 3), None, [1, b"2"]]
    assert run_all([partial(lambda x: x, value) for value in values], jobs) == values
    assert (len(set(run_all([os.getpid] * 5, jobs))) > 1) == (jobs > 1 and sys.platform == "linux")


@pytest.mark.parametrize("jobs", [1, 2, 3])
def test_the_earliest_failure_is_raised(jobs):
    with fails("task 1 fails"):
        run_all([partial(require, f"task {n}", n, "<", 1) for n in range(4)], jobs)


@pytest.mark.parametrize("jobs", [2, 3])
def test_results_larger_than_a_pipe_are_not_mixed_up(jobs):
    values = [bytes([n]) * (n % 4 * workers.PIPE_BYTES // 2 + 1) for n in range(12)]
    assert run_all([partial(bytes, value) for value in values], jobs) == values


@linux
def test_a_failure_waits_for_no_later_task_and_no_half_sent_result():
    with fails("task 1 fails"):
        run_all([large, partial(require, "task 1", 1, "<", 1), large, forever], 4)


def killed():
    os.kill(os.getpid(), signal.SIGKILL)


def unsendable():
    raise ValueError(lambda: None)


@linux
@pytest.mark.parametrize("task", [partial(os._exit, 0), sys.exit, killed, unsendable])
def test_a_worker_that_dies_is_an_internal_error(task):
    with pytest.raises(RuntimeError, match="a worker process died"):
        run_all([int, task, forever], 3)


@linux
@pytest.mark.parametrize("length", [1, 2, 11, 5000, -2, -1])
def test_a_result_that_is_cut_short_is_an_internal_error(length, monkeypatch):
    dumps = workers.pickle.dumps
    monkeypatch.setattr(workers.pickle, "dumps", lambda x: dumps(x)[:length])
    with pytest.raises(RuntimeError, match="a worker process died"):
        run_all([int, large], 2)


@linux
@pytest.mark.parametrize("ball", [arb(1) / 3, acb(1, arb(1) / 3), arb("nan"), arb("inf")])
def test_only_an_exact_ball_is_sent(ball):
    with pytest.raises(ValueError):
        run_all([int, lambda: [ball]], 2)


@pytest.fixture(params=[signal.SIGINT, signal.SIGTERM])
def interrupt(request):
    previous = signal.signal(request.param, signal.default_int_handler)
    yield partial(signal.raise_signal, request.param)
    signal.signal(request.param, previous)


def interrupted_at(line, interrupt):
    """Run workers, and signal before this line of this process. Tell if a signal was sent."""
    lines, parent, sent = itertools.count(), os.getpid(), []

    def trace(frame, event, _):
        if frame.f_globals is vars(threading):  # Its lock would stay held, and hang later threads.
            return None
        if os.getpid() == parent and next(lines) == line:
            sent.append(event)
            interrupt()
        return trace

    previous = sys.gettrace()
    try:
        sys.settrace(trace)
        results = run_all([int, str, list], 3)
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(previous)
    assert results == [0, "", []] and not sent
    return False


@linux
def test_an_interrupt_at_any_line_is_raised_and_leaves_nothing(interrupt):
    run_all([int, int], 2)  # so that no import is traced
    before, line = holdings(), 0
    while interrupted_at(line, interrupt):
        assert holdings() == before, line
        line += 1
    assert line > 50


@linux
def test_a_second_interrupt_does_not_stop_the_clean_up(interrupt, monkeypatch):
    kill = os.kill
    monkeypatch.setattr(os, "kill", lambda *words: (interrupt(), kill(*words)))
    with pytest.raises(KeyboardInterrupt):
        run_all([interrupt, forever, large], 3)


@linux
def test_a_worker_leaves_interrupts_to_its_parent_from_its_first_instant(interrupt, monkeypatch):
    fork = os.fork
    monkeypatch.setattr(os, "fork", lambda: fork() or interrupt() or 0)
    assert run_all([int, interrupt], 2) == [0, None]


@linux
def test_workers_end_when_their_parent_is_killed():
    code = """if True:
        import os, time
        from stokes_checker.workers import run_all
        print("once")
        talk = lambda: print("working", flush=True) or time.sleep(1000)
        run_all([lambda: time.sleep(1000), lambda: bytes(10**7), talk], 3)"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as parent:
        lines = [parent.stdout.readline(), parent.stdout.readline()]
        parent.kill()
        rest, _ = parent.communicate(timeout=60)  # The pipe closes when the last worker ends.
    assert lines == [b"once\n", b"working\n"] and rest == b""


@linux
def test_a_caller_may_ignore_its_children():
    previous = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert run_all([int, str, list], 3) == [0, "", []]
    finally:
        signal.signal(signal.SIGCHLD, previous)


def test_flint_s_threads_keep_the_work_in_this_process():
    ctx.threads = 2
    try:
        assert run_all([os.getpid] * 2, 2) == [os.getpid()] * 2
        with pytest.warns(UserWarning, match="jobs=2 gets only one process"):
            assert check(SHIPPED / "general.cert", jobs=2).nonzero
    finally:
        ctx.threads = 1


def test_a_failed_fork_changes_no_verdict(monkeypatch):
    def refuse():
        raise BlockingIOError(11, "Resource temporarily unavailable")

    monkeypatch.setattr(os, "fork", refuse, raising=False)
    assert check(SHIPPED / "general.cert", jobs=2).nonzero


@linux
@pytest.mark.parametrize("call", ["fork", "pipe"])
def test_the_share_of_a_worker_that_cannot_start_is_done_here(call, monkeypatch):
    calls = [getattr(os, call), partial(os.close, -1)]
    monkeypatch.setattr(os, call, lambda: calls.pop(0)())
    here = [pid == os.getpid() for pid in run_all([os.getpid] * 8, 4)]
    assert here == [True, False, True, True] * 2


@linux
def test_beside_another_thread_the_user_is_told_once():
    done, notes = threading.Event(), []
    thread = threading.Thread(target=done.wait)
    thread.start()
    try:
        with warnings.catch_warnings(action="error"):
            produce(f="Z^3", digits=2, note=notes.append)
            verdict = produce(f="Z^3", digits=2, jobs=2, note=notes.append)
        with pytest.warns(UserWarning, match="other threads are running, as in Jupyter"):
            check(verdict.certificate, jobs=2)
    finally:
        done.set()
        thread.join()
    assert len(notes) == 1 and notes[0].startswith("jobs=2 gets only one process, since other")


@pytest.mark.parametrize("jobs", [None, "2", 2.0, True, 0, -1])
def test_jobs_is_a_whole_number(jobs):
    for call in partial(produce, f="Z^3"), partial(check, SHIPPED / "euler.cert"):
        with fails(f"jobs must be a whole number of at least 1, not {jobs!r}", InputError):
            call(jobs=jobs)
