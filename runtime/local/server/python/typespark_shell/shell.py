"""Owns a Spark session, and answers the server's requests: one JSON line each way."""

from __future__ import annotations

import json
import os
import queue
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Callable

from pyspark.sql import SparkSession

from .interpreter import Interpreter
from .jobs import Jobs
from .staging import Staging

CHANNEL_DESCRIPTOR = 3
WAREHOUSE = "spark-warehouse"


class Channel:
    def __init__(self, handlers: dict[str, Callable[..., object]]) -> None:
        self._socket = socket.socket(fileno=CHANNEL_DESCRIPTOR)
        self._socket.setblocking(True)
        self._socket.set_inheritable(False)
        self._handlers = handlers
        self._sending = threading.Lock()

    def serve(self) -> None:
        """Runs statements on this thread, and the rest beside them, as Livy does."""
        statements: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()
        others = ThreadPoolExecutor(max_workers=4)

        def receive() -> None:
            for line in self._socket.makefile("rb"):
                request = json.loads(line)
                if request["method"] == "execute":
                    statements.put(request)
                else:
                    others.submit(self._answer, request)

        threading.Thread(target=receive, daemon=True).start()
        while True:
            self._answer(statements.get())

    def _answer(self, request: dict[str, Any]) -> None:
        try:
            result = self._handlers[request["method"]](**request["args"])
            reply = json.dumps({"id": request["id"], "result": result}, allow_nan=False)
        except Exception as error:
            reply = json.dumps({"id": request["id"], "error": str(error)})
        with self._sending:
            self._socket.sendall(reply.encode() + b"\n")


def exit_with_jvm(spark: SparkSession) -> None:
    gateway: Any = spark.sparkContext._gateway

    def watch() -> None:
        print(f"The Spark driver exited with status {gateway.proc.wait()}.", flush=True)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def open_catalog_without_litter(spark: SparkSession) -> None:
    """Spark makes the warehouse folder on first opening its catalog, table or no table."""
    if spark.sparkContext.getConf().get("spark.sql.catalogImplementation") == "hive":
        return
    existed = os.path.exists(WAREHOUSE)
    spark._jsparkSession.sharedState().externalCatalog()
    if not existed:
        with suppress(OSError):
            os.rmdir(WAREHOUSE)


def main(local_staging: str) -> None:
    spark = SparkSession.builder.getOrCreate()
    exit_with_jvm(spark)
    open_catalog_without_litter(spark)

    jobs = Jobs(spark.sparkContext)
    Channel(
        {
            "ready": lambda: None,
            "execute": Interpreter(spark, jobs).execute,
            "cancel": jobs.cancel,
            "progress": jobs.progress,
            "upload": Staging(spark.sparkContext, local_staging).add,
        }
    ).serve()
