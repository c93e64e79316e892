"""A trip to Node on a cluster without pyarrow.

The JVM still writes Arrow for Node, which runs as it always does. But the JVM has no way to take
Arrow back from an RDD, so the rows return through Python, one by one.
"""

from __future__ import annotations

from functools import partial
from io import BytesIO
from tempfile import TemporaryFile
from typing import Any, Iterable, Iterator, Sequence

from pyspark import SparkFiles
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import ArrayType, DataType, MapType, StructType

from ..common.arrow_stream import frame, is_batch, messages, unframe
from ..jvm.arrow import batch_rdd
from ..jvm.context import Context
from ..jvm.dataframes import from_internal_values
from ..jvm.input_paths import hide_inputs
from .node_worker import NodeWorker, Program, unless_empty
from .plain_arrow import read_columns, without_maps


def map_without_pyarrow(
    context: Context, rows: DataFrame, program: Program, kept: Sequence[int], schema: StructType
) -> DataFrame:
    """Gives the `kept` columns and then Node's results."""
    inputs = [without_maps(field.dataType) for field in rows.schema]
    results = [without_maps(field.dataType) for field in schema.fields[len(kept) :]]
    hide_inputs(context, rows)
    mapped = batch_rdd(context, rows).mapPartitions(partial(_relay, program, inputs, kept, results))
    plain = from_internal_values(context, mapped, without_maps(schema))
    return plain.select(*(_with_maps(plain[at], field.dataType) for at, field in enumerate(schema)))


def _relay(
    program: Program,
    inputs: Sequence[DataType],
    kept: Sequence[int],
    results: Sequence[DataType],
    batches: Iterable[bytes],
) -> Iterator[tuple[Any, ...]]:
    if present := unless_empty(_spooled(batches)):
        with NodeWorker(program) as worker:
            for batch, reply in worker.exchange((batch, batch) for batch in present):
                columns = read_columns(batch, inputs) if kept else []
                [answer] = filter(is_batch, messages(BytesIO(reply)))
                yield from zip(*(columns[at] for at in kept), *read_columns(answer, results))


def _spooled(batches: Iterable[bytes]) -> Iterator[bytes]:
    """Takes all the input first: a `take` that interrupted the JVM in mid-batch would fail."""
    with TemporaryFile(dir=SparkFiles.getRootDirectory()) as spool:
        spool.writelines(map(frame, batches))
        spool.seek(0)
        yield from unframe(spool)


def _with_maps(column: Column, data_type: DataType) -> Column:
    """Maps travel as arrays of entries, because a `dict` loses its order on the way to the JVM."""
    if without_maps(data_type) == data_type:
        return column
    if isinstance(data_type, ArrayType):
        return sql.transform(column, lambda element: _with_maps(element, data_type.elementType))
    if isinstance(data_type, MapType):
        keys = _with_maps(column["key"], ArrayType(data_type.keyType))
        return sql.map_from_arrays(
            keys, _with_maps(column["value"], ArrayType(data_type.valueType))
        )
    assert isinstance(data_type, StructType)
    members = (_with_maps(column[each.name], each.dataType).alias(each.name) for each in data_type)
    return sql.when(column.isNotNull(), sql.struct(*members))
