"""Interrupt a proof of a family at random times, and look for hangs, orphans and partial files.

Linux only. Usage: python tools/interrupt.py [RUNS [SEED]]
"""

import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import msgpack

COMMAND = [sys.executable, "-m", "stokes_producer", "produce", "--f", "Z^3+a*Z^5"]
COMMAND += ["--vary", "a=0:40", "--digits", "60"]
PATIENCE = 60  # seconds, after which a run has hung


def group_lives(pid: int) -> bool:
    """Whether any process is left in this group."""
    try:
        os.killpg(pid, 0)
    except ProcessLookupError:
        return False
    return True


def is_whole(path: Path) -> bool:
    """Whether a file is a finished node or certificate."""
    try:
        msgpack.unpackb(path.read_bytes(), strict_map_key=False)
    except ValueError:
        return False
    return path.suffix in (".node", ".cert")


def trial(rng: random.Random, folder: Path) -> str:
    """Start the command, interrupt it once or twice, and say how it ended."""
    process = subprocess.Popen(
        [*COMMAND, "--jobs", str(rng.choice([2, 2, 4]))],
        cwd=folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        time.sleep(rng.uniform(0, 3 if rng.random() < 0.95 else 15))
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_bytes()
        send, number = rng.choice([os.kill, os.killpg]), rng.choice([signal.SIGINT, signal.SIGTERM])
        send(process.pid, number)
        if rng.random() < 0.25:
            time.sleep(rng.uniform(0, 0.005))
            send(process.pid, number)
        try:
            code = process.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            return "FAULT: a hang"
        if group_lives(process.pid):
            return "FAULT: an orphan"
        if not all(is_whole(path) for path in folder.rglob("*") if path.is_file()):
            return "FAULT: a partial file"
        traceback = ", with a traceback" if b"Traceback" in process.communicate()[1] else ""
        return f"{'with' if children else 'without'} workers: exit {code}{traceback}"
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def main(runs: int = 500, seed: int = 0) -> int:
    """Print how each run ended, and the totals."""
    rng, endings = random.Random(seed), Counter[str]()
    for run in range(runs):
        with tempfile.TemporaryDirectory() as folder:
            ending = trial(rng, Path(folder))
        endings[ending] += 1
        print(f"run {run}: {ending}", flush=True)
    for ending, count in endings.most_common():
        print(f"{count:5} {ending}")
    return 1 if any(ending.startswith("FAULT") for ending in endings) else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
