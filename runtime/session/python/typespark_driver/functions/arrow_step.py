"""A trip to Node through `mapInArrow`. Python only moves whole columns."""

from __future__ import annotations

from functools import partial
from typing import Any, Iterable, Iterator, Sequence

from pyspark.sql import DataFrame
from pyspark.sql.types import StructField, StructType

from ..common.data_types import types_within
from ..common.failure import Failure
from ..jvm.arrow import map_batches
from .node_worker import NodeWorker, Program, unless_empty
from .plain_arrow import is_readable


def map_with_pyarrow(
    rows: DataFrame, program: Program, width: int, kept: Sequence[int], schema: StructType
) -> DataFrame:
    """Sends the first `width` columns to Node, and gives the `kept` ones and then its results."""
    return map_batches(rows, partial(_relay, program, width, kept, schema.names), schema)


def _relay(
    program: Program, width: int, kept: Sequence[int], names: list[str], batches: Iterable[Any]
) -> Iterator[Any]:
    import pyarrow

    def split(batch: Any) -> tuple[list[Any], Any]:
        read = pyarrow.RecordBatch.from_arrays(batch.columns[:width], batch.schema.names[:width])
        return [batch.column(position) for position in kept], read.serialize()

    if present := unless_empty(batch for batch in batches if batch.num_rows):
        with NodeWorker(program) as worker:
            for columns, reply in worker.exchange(map(split, present)):
                results = pyarrow.ipc.open_stream(reply).read_next_batch()
                yield pyarrow.RecordBatch.from_arrays(columns + results.columns, names)


def require_carriable(fields: Iterable[StructField]) -> None:
    """Refuses a kept column that could not come through Python unchanged."""
    for field in fields:
        if not all(map(is_readable, types_within(field.dataType))):
            raise Failure(
                "UNSUPPORTED_TYPE",
                f"A column of type {field.dataType.simpleString()} cannot be carried past a "
                "function that runs in Node. Leave it out with `select`, or cast it in SQL.",
            )
