"""What the footer of a Parquet or ORC file says of its columns, and of how to read them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

from pyspark.sql.types import ArrayType, DataType, MapType, StructField, StructType

from ...common.data_types import map_parts
from ...common.names import distinct_names

# In a field's metadata: the name in the file, where the field had to be given another.
STORED_NAME = "typespark.storedName"


class Encoded(DataType):
    """A type that Spark's reader lacks. It is read as `raw`, and converted by SQL."""

    def __init__(self, raw: DataType, decoded: DataType) -> None:
        self.raw = raw
        self.decoded = decoded

    def decode(self, value: str) -> str:
        raise NotImplementedError

    def jsonValue(self) -> str | dict[str, Any]:
        return self.decoded.jsonValue()


@dataclass(frozen=True)
class ReaderSetup:
    """What Spark's reader must be told about a file."""

    by_row: bool = False
    """Whether the file has pages that the vectorized reader cannot decode."""
    case_sensitive: bool = False
    gregorian: bool = False
    """Whether dates before 1582 are in today's calendar, which the file does not tell Spark."""


@dataclass(frozen=True, eq=False)
class Layout:
    """One object stands for all the files that are alike."""

    schema: StructType
    setup: ReaderSetup


def map_leaves(kind: DataType, change: Callable[[DataType], DataType]) -> DataType:
    """Changes each type that is not a container, and allows null everywhere."""
    if isinstance(kind, StructType):
        return map_fields(kind, change)
    if isinstance(kind, ArrayType):
        return ArrayType(map_leaves(kind.elementType, change))
    if isinstance(kind, MapType):
        return MapType(map_leaves(kind.keyType, change), map_leaves(kind.valueType, change))
    return change(kind)


def map_fields(schema: StructType, change: Callable[[DataType], DataType]) -> StructType:
    return StructType(
        [StructField(f.name, map_leaves(f.dataType, change), True, f.metadata) for f in schema]
    )


def raw(kind: DataType) -> DataType:
    return kind.raw if isinstance(kind, Encoded) else kind


def decoded(kind: DataType) -> DataType:
    return kind.decoded if isinstance(kind, Encoded) else kind


def has_names_alike(kind: DataType) -> bool:
    """Whether this is a struct with two fields whose names differ only in case."""
    return isinstance(kind, StructType) and len({name.lower() for name in kind.names}) < len(kind)


def stored_name(field: StructField) -> str:
    return str(field.metadata.get(STORED_NAME, field.name))


def with_distinct_names(schema: StructType) -> StructType:
    """Spark's SQL ignores case, so `b` and `B` become `b` and `B_2`, at every depth."""
    fields = []
    for field, name in zip(schema, distinct_names(list(map(stored_name, schema)))):
        metadata = {key: value for key, value in field.metadata.items() if key != STORED_NAME}
        if name != stored_name(field):
            metadata[STORED_NAME] = stored_name(field)
        fields.append(StructField(name, _distinct_inside(field.dataType), field.nullable, metadata))
    return StructType(fields)


def _distinct_inside(kind: DataType) -> DataType:
    if isinstance(kind, StructType):
        return with_distinct_names(kind)
    return map_parts(kind, _distinct_inside)
