"""Asks the executors what they have for running JavaScript."""

from __future__ import annotations

import platform
import sys
from functools import partial
from typing import Any, Sequence

from pyspark.sql.pandas.utils import require_minimum_pyarrow_version

from ..jvm.context import Context
from . import node_binary

_MOST_TASKS = 16


def probe(context: Context, shipped: Sequence[str]) -> list[dict[str, Any]]:
    """What each of a few tasks finds. The job runs once in a session."""
    known = context.store(__name__)
    key = tuple(shipped)
    if key not in known:
        spark_context = context.spark.sparkContext
        tasks = min(spark_context.defaultParallelism, _MOST_TASKS)
        look = partial(_look, shipped, _pyarrow_version() is not None)
        known[key] = spark_context.parallelize(range(tasks), tasks).map(look).collect()
    return list(known[key])


def _look(shipped: Sequence[str], driver_has_pyarrow: bool, _task: int) -> dict[str, Any]:
    try:
        found = node_binary.find(shipped) if shipped else node_binary.installed()
        node = {"source": found.source, "version": found.version}
    except node_binary.Unusable as problem:
        node = {"source": "none", "reason": str(problem), "install": node_binary.INSTALL}
    return {
        "platform": sys.platform,
        "machine": platform.machine(),
        "python": platform.python_version(),
        "pyarrow": _pyarrow_version() if driver_has_pyarrow else None,
        "node": node,
    }


def _pyarrow_version() -> str | None:
    """None unless PySpark itself can use it."""
    try:
        require_minimum_pyarrow_version()
    except (ImportError, RuntimeError):
        return None
    return str(sys.modules["pyarrow"].__version__)
