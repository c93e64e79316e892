"""Spark types for a Parquet schema. Spark's own conversion refuses a file for one odd column."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Iterator, Mapping, Sequence, cast

from pyspark.sql import types as T

from .parquet_types import (
    Float16,
    Interval,
    NanosecondTimestamp,
    Nulls,
    TimeOfDay,
    Uuid,
    WideDecimal,
)

# A `SchemaElement` of Parquet's footer, as JSON. A union is its `setField_` and its `value_`.
Element = Mapping[str, Any]

_MOST_DECIMAL_DIGITS = 38
_FRACTION_DIGITS = {"MILLIS": 3, "MICROS": 6, "NANOS": 9}
_PHYSICAL: Mapping[str, T.DataType] = {
    "BOOLEAN": T.BooleanType(),
    "INT32": T.IntegerType(),
    "INT64": T.LongType(),
    "INT96": T.TimestampType(),
    "FLOAT": T.FloatType(),
    "DOUBLE": T.DoubleType(),
    "BYTE_ARRAY": T.BinaryType(),
    "FIXED_LEN_BYTE_ARRAY": T.BinaryType(),
}
_ANNOTATED: Mapping[str, T.DataType] = {
    "STRING": T.StringType(),
    "UTF8": T.StringType(),
    "ENUM": T.StringType(),
    "JSON": T.StringType(),
    "DATE": T.DateType(),
    "INT_8": T.ByteType(),
    "INT_16": T.ShortType(),
    "UINT_8": T.ShortType(),
    "UINT_16": T.IntegerType(),
    "UINT_32": T.LongType(),
    "UINT_64": T.DecimalType(20, 0),
    "TIMESTAMP_MILLIS": T.TimestampType(),
    "TIMESTAMP_MICROS": T.TimestampType(),
    "TIME_MILLIS": TimeOfDay(3),
    "TIME_MICROS": TimeOfDay(6),
    "UUID": Uuid(),
    "INTERVAL": Interval(),
    "FLOAT16": Float16(),
}


@dataclass(frozen=True)
class TypeSettings:
    """The settings of Spark's that choose a column's type."""

    binary_as_string: bool
    infer_timestamp_ntz: bool
    nanos_as_long: bool


@dataclass(frozen=True)
class Node:
    element: Element
    children: Sequence[Node]

    @property
    def name(self) -> str:
        return str(self.element["name"])

    @property
    def repetition(self) -> str:
        return str(self.element["repetition_type"])

    @property
    def annotation(self) -> str | None:
        """The logical type, or the converted type that older writers give in its place."""
        logical = self.element["logicalType"] or {}
        name: str | None = logical.get("setField_") or self.element["converted_type"]
        return name

    @property
    def has_unknown_type(self) -> bool:
        """Whether it, or a part of it, has a type that is newer than Spark's Parquet library."""
        logical = self.element["logicalType"]
        is_unknown = logical is not None and logical["setField_"] is None
        return is_unknown or any(child.has_unknown_type for child in self.children)


def tree_of(elements: Iterator[Element]) -> Node:
    """A footer lists the elements depth first."""
    element = next(elements)
    return Node(element, [tree_of(elements) for _ in range(element["num_children"])])


def struct_type(group: Node, settings: TypeSettings) -> T.StructType:
    return T.StructType([_field(child, settings) for child in group.children])


def _field(node: Node, settings: TypeSettings) -> T.StructField:
    kind = _type(node, settings)
    if node.repetition == "REPEATED":
        kind = T.ArrayType(kind, False)
    return T.StructField(node.name, kind, node.repetition == "OPTIONAL")


def _type(node: Node, settings: TypeSettings) -> T.DataType:
    if not node.children and node.element["type"]:
        return _primitive(node, settings)
    if node.annotation == "VARIANT" and hasattr(T, "VariantType"):
        return cast(T.DataType, T.VariantType())
    if node.annotation == "LIST":
        return _list(node, settings)
    if node.annotation in ("MAP", "MAP_KEY_VALUE") and len(node.children[0].children) == 2:
        key, value = struct_type(node.children[0], settings)
        return T.MapType(key.dataType, value.dataType, value.nullable)
    return struct_type(node, settings)


def _list(node: Node, settings: TypeSettings) -> T.ArrayType:
    """Older writers make the repeated node the element, where today it is the element's parent."""
    [repeated] = node.children
    if len(repeated.children) != 1 or repeated.name in ("array", f"{node.name}_tuple"):
        return T.ArrayType(_type(repeated, settings), False)
    element = _field(repeated.children[0], settings)
    return T.ArrayType(element.dataType, element.nullable)


def _primitive(node: Node, settings: TypeSettings) -> T.DataType:
    annotation, physical = node.annotation, node.element["type"]
    details = (node.element["logicalType"] or {}).get("value_") or node.element
    if annotation == "UNKNOWN":
        return Nulls(_PHYSICAL[physical])
    if annotation == "DECIMAL":
        return _decimal(details["precision"], details["scale"])
    if annotation == "TIME":
        return TimeOfDay(_FRACTION_DIGITS[details["unit"]["setField_"]])
    if annotation == "TIMESTAMP":
        return _timestamp(details, settings)
    if annotation == "INTEGER":
        annotation = f"{'INT' if details['isSigned'] else 'UINT'}_{details['bitWidth']}"
    if annotation is None and physical == "BYTE_ARRAY" and settings.binary_as_string:
        return T.StringType()
    return _ANNOTATED.get(annotation or "", _PHYSICAL[physical])


def _decimal(precision: int, scale: int) -> T.DataType:
    if precision <= _MOST_DECIMAL_DIGITS:
        return T.DecimalType(precision, scale)
    return WideDecimal(scale) if precision <= WideDecimal.MOST_DIGITS else T.BinaryType()


def _timestamp(details: Mapping[str, Any], settings: TypeSettings) -> T.DataType:
    has_zone = details["isAdjustedToUTC"] or not settings.infer_timestamp_ntz
    kind = T.TimestampType() if has_zone else T.TimestampNTZType()
    if details["unit"]["setField_"] != "NANOS":
        return kind
    return T.LongType() if settings.nanos_as_long else NanosecondTimestamp(kind)
