"""The files and folders that a query reads."""

from __future__ import annotations

from typing import Any, Iterable, Iterator
from urllib.parse import unquote

from pyspark.sql import DataFrame

from .context import Context
from .hadoop import hadoop_path


def input_paths(context: Context, rows: DataFrame) -> set[str]:
    """Those in its plan, and those that the current call has put behind an RDD."""
    return {*paths_in_plan(context, rows), *hidden_inputs(context)}


def hide_inputs(context: Context, rows: DataFrame) -> None:
    """Notes the paths of rows that are about to become an RDD, whose plan does not show them."""
    add_hidden_inputs(context, paths_in_plan(context, rows))


def add_hidden_inputs(context: Context, paths: Iterable[str]) -> None:
    hidden_inputs(context).update(paths)


def hidden_inputs(context: Context) -> set[str]:
    paths: set[str] = context.scratch.setdefault("hidden_inputs", set())
    return paths


def paths_in_plan(context: Context, rows: DataFrame) -> Iterator[str]:
    """Spark's own `inputFiles` misses those behind a cache or in a subquery."""
    plan = rows._jdf.queryExecution().analyzed()
    for part in [plan, *_items(plan.subqueriesAll())]:
        for leaf in _items(part.collectLeaves()):
            kind = leaf.nodeName()
            if kind == "HiveTableRelation":
                location = unquote(leaf.tableMeta().location().toString())
                yield str(hadoop_path(context, location)[1].toString())
            elif kind == "LogicalRelation":
                relation = leaf.relation()
                if relation.getClass().getSimpleName() == "HadoopFsRelation":
                    yield from relation.location().rootPaths().mkString("\n").splitlines()


def _items(sequence: Any) -> list[Any]:
    return [sequence.apply(index) for index in range(sequence.size())]
