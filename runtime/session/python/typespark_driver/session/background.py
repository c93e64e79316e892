"""Runs calls in a thread, for a server that cannot stop a statement once it has begun.

The statements then only wait, a few seconds at a time, and one of them can cancel the call's jobs.
"""

from __future__ import annotations

import threading
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Callable
from uuid import uuid4

from ..jvm.context import Context
from ..jvm.jobs import adopt_thread

_WAIT_SECONDS = 3
_STOP_SECONDS = 8
_CANCEL_INTERVAL_SECONDS = 0.1


class Background:
    """One for each session. Calls run one at a time, as statements would."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._thread = ThreadPoolExecutor(1)
        self._groups: dict[Future[str], str] = {}
        self._stopping: list[Future[str]] = []

    def is_blocked(self) -> bool:
        """Whether a call that was stopped goes on, as one does while Spark plans its query."""
        self._stopping = list(wait(self._stopping, _STOP_SECONDS).not_done)
        return bool(self._stopping)

    def start(self, work: Callable[[], str]) -> Future[str]:
        group = f"typespark-{uuid4()}"

        def run() -> str:
            adopt_thread(self._context, group)
            return work()

        call = self._thread.submit(run)
        self._groups[call] = group
        call.add_done_callback(self._groups.pop)
        return call

    def reply_of(self, call: Future[str]) -> str | None:
        """Gives nothing if the call has not ended within a few seconds."""
        return call.result() if wait([call], _WAIT_SECONDS).done else None

    def stop(self, call: Future[str]) -> None:
        group = self._groups.get(call)
        if group and not call.cancel():
            self._stopping.append(call)
            threading.Thread(target=self._cancel_jobs, args=(call, group), daemon=True).start()

    def _cancel_jobs(self, call: Future[str], group: str) -> None:
        """Again and again, because a call may go on to start other jobs."""
        while not call.done():
            self._context.spark.sparkContext.cancelJobGroup(group)
            wait([call], _CANCEL_INTERVAL_SECONDS)
