"""Keeps statements on one JVM thread, so that cancelling a statement finds its jobs.

A job group belongs to a JVM thread, and each py4j connection has a thread of its own. Livy's
gateway lends any connection to any Python thread, so a statement can lose the one on which Livy set
its group: to a thread pool, to a finalizer that runs in another thread, or to an upload, which Livy
adds from a thread of its own.
"""

from __future__ import annotations

import threading
from collections import deque
from typing import Any

from py4j.java_gateway import GatewayClient
from pyspark.sql import SparkSession


def pin_current_thread(spark: SparkSession) -> None:
    """Reserves the connection in use for this Python thread, for the rest of the session."""
    gateway: Any = spark.sparkContext._gateway
    client = gateway._gateway_client
    # PySpark's own gateway pins every thread, and another helper may have been here already.
    if type(client) is GatewayClient and isinstance(client.deque, deque):
        client.deque = _IdleConnections(client.deque)


class _IdleConnections:
    """Stands in for py4j's stack of idle connections, with a separate stack for one thread.

    That thread needs more than one connection when a finalizer interrupts a call. The inner call
    ends first, so the reserved connection is always back on top.
    """

    def __init__(self, shared: deque[Any]) -> None:
        self._owner = threading.get_ident()
        self._reserved = deque([shared.pop()] if shared else [])
        self._shared = shared

    def pop(self) -> Any:
        return self._stack().pop()

    def append(self, connection: Any) -> None:
        self._stack().append(connection)

    def __len__(self) -> int:
        return len(self._stack())

    def _stack(self) -> deque[Any]:
        return self._reserved if threading.get_ident() == self._owner else self._shared
