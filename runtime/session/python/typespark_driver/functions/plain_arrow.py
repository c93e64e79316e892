"""Reads Arrow batches without pyarrow, as the values that Spark keeps inside its rows.

Dates stay days and timestamps microseconds, so no time zone or calendar can alter them.
"""

from __future__ import annotations

import struct
from decimal import Decimal
from typing import Any, Iterable, Iterator

from pyspark.sql.types import ArrayType, DataType, MapType, StructField, StructType

from ..common.arrow_stream import layout
from ..common.data_types import map_parts

_FORMATS = {
    "byte": "b",
    "short": "h",
    "integer": "i",
    "long": "q",
    "float": "f",
    "double": "d",
    "date": "i",
    "timestamp": "q",
    "timestamp_ntz": "q",
    "daytimeinterval": "q",
}
_DECIMAL_BYTES = 16


def without_maps(data_type: DataType) -> DataType:
    """The type as Arrow lays it out, in which a map is an array of entries."""
    if isinstance(data_type, MapType):
        entry = [StructField("key", data_type.keyType), StructField("value", data_type.valueType)]
        return ArrayType(without_maps(StructType(entry)))
    return map_parts(data_type, without_maps)


def is_readable(data_type: DataType) -> bool:
    """Whether this module and PySpark can both carry a type, if they can carry its parts."""
    others = ("void", "boolean", "decimal", "string", "binary", "array", "map", "struct")
    return data_type.typeName() in (*_FORMATS, *others) or hasattr(data_type, "sqlType")


def read_columns(batch: bytes, types: Iterable[DataType]) -> list[list[Any]]:
    """The columns of one record batch message. Their types must be `without_maps`."""
    vectors, buffers = layout(batch)
    return [_column(data_type, vectors, buffers) for data_type in types]


def _column(
    data_type: Any, vectors: Iterator[tuple[int, int]], buffers: Iterator[bytes]
) -> list[Any]:
    if hasattr(data_type, "sqlType"):
        return _column(data_type.sqlType(), vectors, buffers)
    length, null_count = next(vectors)
    if data_type.typeName() == "void":
        return [None] * length
    validity = next(buffers)
    values = _values(data_type, length, vectors, buffers)
    if null_count == 0:
        return values
    return [value if valid else None for value, valid in zip(values, _bits(validity, length))]


def _values(
    data_type: Any, length: int, vectors: Iterator[tuple[int, int]], buffers: Iterator[bytes]
) -> list[Any]:
    name = data_type.typeName()
    if name == "struct":
        members = [_column(field.dataType, vectors, buffers) for field in data_type]
        return list(zip(*members)) if members else [()] * length

    data = next(buffers)
    if name in _FORMATS:
        return list(struct.unpack_from(f"<{length}{_FORMATS[name]}", data))
    if name == "boolean":
        return _bits(data, length)
    if name == "decimal":
        starts = range(0, length * _DECIMAL_BYTES, _DECIMAL_BYTES)
        digits = (
            int.from_bytes(data[at : at + _DECIMAL_BYTES], "little", signed=True) for at in starts
        )
        return [Decimal(f"{each}e-{data_type.scale}") for each in digits]

    offsets = struct.unpack_from(f"<{length + 1}i", data) if length else ()
    whole = _column(data_type.elementType, vectors, buffers) if name == "array" else next(buffers)
    pieces: list[Any] = [whole[start:end] for start, end in zip(offsets, offsets[1:])]
    return [piece.decode(errors="replace") for piece in pieces] if name == "string" else pieces


def _bits(bitmap: bytes, length: int) -> list[bool]:
    return [bool(bitmap[index >> 3] >> (index & 7) & 1) for index in range(length)]
