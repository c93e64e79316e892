"""One task's exchange with Node. `runtime/executors/worker/serve.ts` is the other side."""

from __future__ import annotations

import json
import queue
import threading
from itertools import chain
from typing import Any, Iterable, Iterator, NamedTuple, Sequence, TypeVar

from pyspark import Broadcast, SparkFiles

from ..common.failure import Failure
from . import node_binary
from .node_process import NodeProcess
from .python_worker import lasting_store, prepare_for_next_task

Kept = TypeVar("Kept")

_DATA, _END, _FAILURE, _END_AND_READY = range(4)


class Program(NamedTuple):
    """All that a task needs in order to start Node."""

    bundle: str
    shipped_node: Sequence[str]
    environment: dict[str, str]
    task: bytes
    broadcasts: Sequence[Broadcast[bytes]]


class NodeWorker:
    """Leaving its `with` block ends Node, unless Node finished and offered to take another task."""

    def __init__(self, program: Program) -> None:
        self.report = b""
        self._program = program
        self._key = (SparkFiles.get(program.bundle), program.environment)
        self._node = self._waiting_node() or self._new_node()
        self._is_ready = False
        self._upstream_error: BaseException | None = None

    def __enter__(self) -> NodeWorker:
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_ready and "node" not in lasting_store():
            lasting_store()["node"] = (self._key, self._node)
        else:
            self._node.stop()
        prepare_for_next_task()

    def exchange(self, batches: Iterable[tuple[Kept, Any]]) -> Iterator[tuple[Kept, bytes]]:
        """Node's reply to each batch, beside the columns of that batch that stayed in Python.

        Another thread does the sending, so that the JVM, Python and Node all work at once.
        """
        waiting: queue.SimpleQueue[Kept] = queue.SimpleQueue()
        threading.Thread(target=self._feed, args=(batches, waiting), daemon=True).start()
        while True:
            kind, content = self._receive()
            if kind != _DATA:
                self.report, self._is_ready = content, kind == _END_AND_READY
                return
            yield waiting.get(), content

    def _waiting_node(self) -> NodeProcess | None:
        """The Node of an earlier task, with its code loaded and optimised, if the code is ours."""
        node: NodeProcess | None
        key, node = lasting_store().pop("node", (None, None))
        if node is None or (key == self._key and node.is_running):
            return node
        node.stop()
        return None

    def _new_node(self) -> NodeProcess:
        bundle, environment = self._key
        path = node_binary.find(self._program.shipped_node).path
        return NodeProcess(path, bundle, {**node_binary.environment(), **environment})

    def _feed(self, batches: Iterable[tuple[Any, Any]], waiting: queue.SimpleQueue[Any]) -> None:
        try:
            if all(self._node.send(*message) for message in self._messages(batches, waiting)):
                return
        except BaseException as error:
            self._upstream_error = error
        self._node.hang_up()

    def _messages(
        self, batches: Iterable[tuple[Any, Any]], waiting: queue.SimpleQueue[Any]
    ) -> Iterator[tuple[int, Any]]:
        yield _DATA, self._program.task
        for broadcast in self._program.broadcasts:
            yield _DATA, broadcast.value
        for kept, batch in batches:
            waiting.put(kept)
            yield _DATA, batch
        yield _END, b""

    def _receive(self) -> tuple[int, bytes]:
        try:
            kind, content = self._node.receive()
        except EOFError:
            raise self._upstream_error or self._node.crash() from None
        if kind == _FAILURE:
            raise self._upstream_error or Failure(**json.loads(content))
        return kind, content


def unless_empty(items: Iterable[Kept]) -> Iterator[Kept] | None:
    """The same items, or None if there are none and so no reason to start Node."""
    rest = iter(items)
    for first in rest:
        return chain([first], rest)
    return None
