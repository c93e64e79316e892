"""Walks Spark's types."""

from __future__ import annotations

from typing import Callable, Iterator

from pyspark.sql.types import ArrayType, DataType, MapType, StructField, StructType


def types_within(kind: DataType) -> Iterator[DataType]:
    """A type and each of its parts, however deep."""
    yield kind
    if isinstance(kind, StructType):
        parts = [field.dataType for field in kind]
    elif isinstance(kind, MapType):
        parts = [kind.keyType, kind.valueType]
    else:
        parts = [kind.elementType] if isinstance(kind, ArrayType) else []
    for part in parts:
        yield from types_within(part)


def fields_within(kind: DataType) -> list[StructField]:
    return [field for each in types_within(kind) if isinstance(each, StructType) for field in each]


def holds(kind: DataType, test: Callable[[DataType], bool]) -> bool:
    return any(map(test, types_within(kind)))


def map_parts(kind: DataType, change: Callable[[DataType], DataType]) -> DataType:
    """Changes the types directly inside a container. Any other type stays as it is."""
    if isinstance(kind, ArrayType):
        return ArrayType(change(kind.elementType), kind.containsNull)
    if isinstance(kind, MapType):
        return MapType(change(kind.keyType), change(kind.valueType), kind.valueContainsNull)
    if not isinstance(kind, StructType):
        return kind
    return StructType(
        [StructField(f.name, change(f.dataType), f.nullable, f.metadata) for f in kind]
    )
