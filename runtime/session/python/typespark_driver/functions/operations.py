"""Runs users' JavaScript over a DataFrame.

`program` comes from `runtime/executors/executors.ts`. The columns that Node reads are always
put first in a batch, so that it can ignore the rest.
"""

from __future__ import annotations

import base64
import json
from functools import partial
from typing import Any, Iterable, Iterator, Mapping, Sequence

from pyspark import RDD
from pyspark.sql import DataFrame
from pyspark.sql.types import StructType

from ..common.failure import Failure
from ..jvm.arrow import batch_rdd
from ..jvm.context import Context
from ..jvm.dataframes import on_driver, renamed, select
from ..jvm.hadoop import hadoop_path
from ..jvm.jobs import settings_on_executors
from . import broadcasts
from .arrow_step import map_with_pyarrow, require_carriable
from .node_worker import NodeWorker, Program, unless_empty
from .plain_step import map_without_pyarrow

_SAMPLE_GROWTH = 4


def step(
    context: Context,
    rows: DataFrame,
    program: Mapping[str, Any],
    keep: int,
    outputs: dict[str, Any],
    pyarrow: bool,
) -> DataFrame:
    """The first `keep` columns of `rows`, followed by the functions' results."""
    results = StructType.fromJson(outputs)
    require_carriable(rows.schema.fields[:keep])
    columns = _columns(context, rows, program["columns"], keep)
    positions = {name: position for position, name in enumerate(columns.schema.names)}
    kept = [positions[f"_{position}"] for position in range(keep)]
    schema = StructType([columns.schema[position] for position in kept] + results.fields)
    ready = _program(context, program, columns)

    if pyarrow:
        mapped = map_with_pyarrow(columns, ready, _width(program), kept, schema)
    else:
        mapped = map_without_pyarrow(context, columns, ready, kept, schema)
    return renamed(context, mapped, [*rows.columns[:keep], *results.names])


def for_each(context: Context, job: Mapping[str, Any], program: Mapping[str, Any]) -> list[str]:
    """The report of each partition that has rows.

    They are the tasks' results, of which Spark keeps one for each partition however often it runs.
    """
    reports = _all_reports(context, job, program)
    return [base64.b64encode(report).decode("ascii") for report in reports]


def sample(
    context: Context, job: Mapping[str, Any], program: Mapping[str, Any], least_rows: int
) -> list[dict[str, Any]]:
    """Samples the first rows, then more and more partitions while a result's type is unknown."""
    columns = _columns(context, context.dataframe(job), program["columns"])
    ready = _program(context, program, columns)
    first = _reports(context, ready, on_driver(context, columns, least_rows).coalesce(1)).collect()
    samples = [json.loads(report) for report in first]
    if sum(each["rows"] for each in samples) < least_rows or _all_known(samples):
        return samples

    reports = _reports(context, ready, columns).map(json.loads)
    left, count = range(reports.getNumPartitions()), _SAMPLE_GROWTH
    while left and not _all_known(samples):
        with settings_on_executors(context):
            samples += context.spark.sparkContext.runJob(reports, list, list(left[:count]))
        left, count = left[count:], count * _SAMPLE_GROWTH
    return samples


def sample_all(
    context: Context, job: Mapping[str, Any], program: Mapping[str, Any]
) -> list[dict[str, Any]]:
    """A sample of each partition that has rows."""
    return [json.loads(report) for report in _all_reports(context, job, program)]


def _all_reports(
    context: Context, job: Mapping[str, Any], program: Mapping[str, Any]
) -> list[bytes]:
    columns = _columns(context, context.dataframe(job), program["columns"])
    ready = _program(context, program, columns)
    with settings_on_executors(context):
        return _reports(context, ready, columns).collect()


def _all_known(samples: Sequence[Mapping[str, Any]]) -> bool:
    return all(map(any, zip(*(each["known"] for each in samples))))


def _reports(context: Context, program: Program, columns: DataFrame) -> RDD[bytes]:
    return batch_rdd(context, columns).mapPartitions(partial(_report, program))


def _report(program: Program, batches: Iterable[bytes]) -> Iterator[bytes]:
    if present := unless_empty(batches):
        with NodeWorker(program) as worker:
            for _ in worker.exchange((None, batch) for batch in present):
                pass
        yield worker.report


def _columns(context: Context, rows: DataFrame, read: Sequence[int], keep: int = 0) -> DataFrame:
    """The columns that Node reads, then the other kept ones, each named after its position."""
    count = len(rows.columns)
    numbered = renamed(context, rows, [f"_{position}" for position in range(count)])
    rest = sorted(set(range(keep)).difference(read))
    if read and [*read, *rest] == list(range(count)):
        return numbered
    # Arrow loses the number of rows in a batch without columns.
    first = [f"_{position}" for position in read] or ["TRUE AS _"]
    return select(context, numbered, [*first, *(f"_{position}" for position in rest)])


def _width(program: Mapping[str, Any]) -> int:
    return max(1, len(program["columns"]))


def _program(context: Context, program: Mapping[str, Any], columns: DataFrame) -> Program:
    if "bundleUri" in program:
        _register(context, program["bundle"], program["bundleUri"])
    layout = StructType(columns.schema.fields[: _width(program)]).jsonValue()
    return Program(
        bundle=program["bundle"],
        shipped_node=program["shippedNode"],
        environment=program["environment"],
        task=json.dumps({**program["task"], "layout": layout}).encode("ascii"),
        broadcasts=[broadcasts.find(context, **each) for each in program["broadcasts"]],
    )


def _register(context: Context, name: str, uri: str) -> None:
    """Has Spark distribute a bundle that the user put in place."""
    if name in context.uploads():
        return
    file_system, path = hadoop_path(context, uri)
    if not file_system.exists(path):
        raise Failure(
            "BUNDLE_NOT_FOUND",
            f"`autoDistribute` is off, and the code that this query needs is not at {uri}. Run the "
            "program with `saveBundlesTo` set, and copy the files that it saves to `bundlePath`. "
            "A bundle's name changes whenever its code does.",
        )
    context.spark.sparkContext.addFile(path.toUri().toString())
