"""A Node process and its pipes. `runtime/executors/worker/channel.ts` is their other end."""

from __future__ import annotations

import fcntl
import os
import signal
import struct
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any, Mapping

from ..common.arrow_stream import read_exactly
from ..common.failure import Failure

_HEADER = "<BI"

_LOG_TAIL_BYTES = 2_000
_LOG_DRAIN_SECONDS = 5
_PIPE_BYTES = 2**20
_F_SETPIPE_SZ = 1031

# Spark cancels a task with SIGKILL, which leaves Python no time to end a Node that is stuck in a
# loop. This shell does it, when the kernel closes its input.
_GUARD = 'read -r _; kill -s KILL -- "-$0"'


class NodeProcess:
    """It ends, with whatever it has started, on `stop` or when this Python process does."""

    def __init__(self, node: str, script: str, environment: Mapping[str, str]) -> None:
        self._log_tail = b""
        # Rows have pipes of their own, so that nothing a function prints can get among them.
        (theirs_in, requests), (replies, theirs_out) = _pipe(), _pipe()
        self._requests, self._replies = os.fdopen(requests, "wb"), os.fdopen(replies, "rb")
        try:
            self._node = subprocess.Popen(
                [node, script, str(theirs_in), str(theirs_out)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                pass_fds=(theirs_in, theirs_out),
                env=environment,
                start_new_session=True,
            )
        finally:
            os.close(theirs_in)
            os.close(theirs_out)
        self._guard = subprocess.Popen(
            ["/bin/sh", "-c", _GUARD, str(self._node.pid)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self._logger = threading.Thread(target=self._copy_log, daemon=True)
        self._logger.start()

    @property
    def is_running(self) -> bool:
        # Asking the system would reap it. Its output ends when it does.
        return self._logger.is_alive()

    def send(self, kind: int, content: Any) -> bool:
        """False once Node has gone. Its replies tell why."""
        try:
            self._requests.write(struct.pack(_HEADER, kind, len(content)))
            self._requests.write(content)
            self._requests.flush()
        except BrokenPipeError:
            return False
        return True

    def hang_up(self) -> None:
        """Node exits when it next wants a message."""
        with suppress(BrokenPipeError):
            self._requests.close()

    def receive(self) -> tuple[int, bytes]:
        """The kind and content of a message, or EOFError if Node has gone."""
        kind, size = struct.unpack(_HEADER, read_exactly(self._replies, struct.calcsize(_HEADER)))
        return kind, read_exactly(self._replies, size)

    def stop(self) -> int:
        """Gives the exit status."""
        # Node is reaped last, so that its process id cannot be another's when the guard acts.
        if self._guard.returncode is None:
            self._guard.communicate()
        self._logger.join(_LOG_DRAIN_SECONDS)
        self.hang_up()
        self._replies.close()
        return self._node.wait()

    def crash(self) -> Failure:
        """Says how a Node that has gone came to its end."""
        status = self.stop()
        if status >= 0:
            how = f"exited with status {status}"
        else:
            how = f"was ended by signal {-status} ({signal.strsignal(-status)})"
        output = self._log_tail.decode(errors="replace").strip()
        return Failure(
            "FUNCTION_FAILED",
            f"Node {how} on an executor before its task was done. If it ran out of memory, raise "
            "spark.executor.memoryOverhead, or lower spark.sql.execution.arrow.maxRecordsPerBatch."
            + (f" Its last output was:\n{output}" if output else ""),
        )

    def _copy_log(self) -> None:
        assert self._node.stdout is not None
        with self._node.stdout as output:
            while chunk := os.read(output.fileno(), 2**16):
                self._log_tail = (self._log_tail + chunk)[-_LOG_TAIL_BYTES:]
                with suppress(OSError):
                    sys.stderr.buffer.write(chunk)
                    sys.stderr.buffer.flush()


def _pipe() -> tuple[int, int]:
    """A pipe that holds a whole batch, where the system allows it."""
    ends = os.pipe()
    if sys.platform == "linux":
        with suppress(OSError):
            fcntl.fcntl(ends[0], _F_SETPIPE_SZ, _PIPE_BYTES)
    return ends
