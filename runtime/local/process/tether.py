"""Runs a command, and ends it with all that it started once standard input closes.

The kernel closes that pipe however the parent dies, so this holds after `kill -9` too.
"""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import IO, Callable

# Time for the JVM's shutdown hooks, which release a cluster's executors and delete staged files.
GRACE_SECONDS = 5


def in_background(work: Callable[[], object], then: threading.Event) -> None:
    def run() -> None:
        try:
            work()
        finally:
            then.set()

    threading.Thread(target=run, daemon=True).start()


def relay(output: IO[bytes]) -> None:
    """Copies until every process that shares the pipe has gone, even with nobody listening."""
    while chunk := os.read(output.fileno(), 65536):
        with suppress(OSError):
            sys.stdout.buffer.write(chunk)
            sys.stdout.buffer.flush()


def signal_group(leader: int, number: int) -> None:
    # macOS reports a group that holds only zombies as forbidden.
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, number)


def run(command: list[str]) -> int:
    stopping, all_gone = threading.Event(), threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(number, lambda *_: stopping.set())

    child = subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        close_fds=False,
        start_new_session=True,
    )
    output = child.stdout
    assert output is not None
    in_background(lambda: relay(output), then=all_gone)
    in_background(lambda: os.read(sys.stdin.fileno(), 1), then=stopping)
    in_background(child.wait, then=stopping)

    stopping.wait()
    signal_group(child.pid, signal.SIGTERM)
    all_gone.wait(GRACE_SECONDS)
    signal_group(child.pid, signal.SIGKILL)
    status = child.wait()
    return status if status >= 0 else 128 - status


if __name__ == "__main__":
    # A normal exit would wait to flush an output that the relay may still hold.
    os._exit(run(sys.argv[1:]))
