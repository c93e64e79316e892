"""The columns of files that do not all have the same types."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable, Sequence

from pyspark.sql import types as T

from ...common.sql_text import literal
from .layout import decoded, map_leaves, stored_name

_MOST_DECIMAL_DIGITS = 38
_INTEGER_DIGITS = {"byte": 3, "short": 5, "integer": 10, "long": 19}
_TIMES = ("date", "timestamp_ntz", "timestamp")


@dataclass(frozen=True)
class Candidate:
    """The type that the files of one scan have for a column, or for a part of one."""

    kind: T.DataType
    value: str
    """SQL for it."""
    occurs: Callable[[str], bool]
    """Runs a job that tells whether a condition on `value` ever holds."""

    def field(self, field: T.StructField) -> Candidate:
        return Candidate(field.dataType, f"{self.value}[{literal(field.name)}]", self.occurs)

    def item(self, kind: T.DataType, function: str = "") -> Candidate:
        items = f"{function}({self.value})"
        return Candidate(kind, "v", lambda test: self.occurs(f"exists({items}, v -> {test})"))


def common_fields(
    structs: Sequence[Sequence[tuple[T.StructField, Candidate]]],
) -> T.StructType:
    """Every field of any of the structs. Case is ignored, unless it tells two fields apart."""
    exact = any(_has_names_alike(struct) for struct in structs)
    found: dict[str, tuple[T.StructField, list[Candidate]]] = {}
    for struct in structs:
        for field, candidate in struct:
            name = stored_name(field) if exact else field.name.lower()
            found.setdefault(name, (field, []))[1].append(candidate)
    return T.StructType(
        [
            T.StructField(first.name, _common_type(candidates), True, first.metadata)
            for first, candidates in found.values()
        ]
    )


def limited_to(schema: T.StructType, model: T.StructType) -> T.StructType:
    """Only the fields that the model has too, at every depth, in the model's order."""
    exact = {stored_name(field): field for field in schema}
    alike = {name.lower(): field for name, field in exact.items()}
    return T.StructType(
        [
            T.StructField(field.name, _limited(field.dataType, each.dataType), True, field.metadata)
            for each in model
            if (field := exact.get(each.name) or alike.get(each.name.lower()))
        ]
    )


def _limited(kind: T.DataType, model: T.DataType) -> T.DataType:
    if isinstance(kind, T.StructType) and isinstance(model, T.StructType):
        return limited_to(kind, model)
    if isinstance(kind, T.ArrayType) and isinstance(model, T.ArrayType):
        return T.ArrayType(_limited(kind.elementType, model.elementType))
    if isinstance(kind, T.MapType) and isinstance(model, T.MapType):
        return T.MapType(kind.keyType, _limited(kind.valueType, model.valueType))
    return kind


def _has_names_alike(struct: Sequence[tuple[T.StructField, Candidate]]) -> bool:
    return len({stored_name(field).lower() for field, _ in struct}) < len(struct)


def _common_type(candidates: Sequence[Candidate]) -> T.DataType:
    typed = [each for each in candidates if not isinstance(decoded(each.kind), T.NullType)]
    if len(typed) <= 1:
        return map_leaves((typed or candidates)[0].kind, decoded)
    common = _widest(typed)
    if common is not None:
        return common
    # A writer has to guess the type of a column that has no value, so that type does not count.
    filled = [each for each in typed if each.occurs(f"{each.value} IS NOT NULL")] or typed[:1]
    common = _widest(filled)
    # Where values really differ in kind, only a query that uses the column fails.
    return map_leaves(filled[0].kind, decoded) if common is None else common


def _widest(candidates: Sequence[Candidate]) -> T.DataType | None:
    structs = [(c, c.kind) for c in candidates if isinstance(c.kind, T.StructType)]
    arrays = [(c, c.kind) for c in candidates if isinstance(c.kind, T.ArrayType)]
    maps = [(c, c.kind) for c in candidates if isinstance(c.kind, T.MapType)]
    if len(structs) == len(candidates):
        return common_fields([[(f, c.field(f)) for f in kind] for c, kind in structs])
    if len(arrays) == len(candidates):
        return T.ArrayType(_common_type([c.item(kind.elementType) for c, kind in arrays]))
    if len(maps) == len(candidates):
        keys = _common_type([c.item(kind.keyType, "map_keys") for c, kind in maps])
        values = _common_type([c.item(kind.valueType, "map_values") for c, kind in maps])
        return T.MapType(keys, values)
    first, *others = (map_leaves(each.kind, decoded) for each in candidates)
    widest: T.DataType | None = first
    for other in others:
        widest = None if widest is None else _wider(widest, other)
    return widest


def _wider(a: T.DataType, b: T.DataType) -> T.DataType | None:
    """A value that this type would round, as a DOUBLE may, is an error when it is read."""
    if a == b:
        return a
    for ladder in (list(_INTEGER_DIGITS), _TIMES):
        if a.typeName() in ladder and b.typeName() in ladder:
            return a if ladder.index(a.typeName()) > ladder.index(b.typeName()) else b
    if not (isinstance(a, T.NumericType) and isinstance(b, T.NumericType)):
        return None
    if {a.typeName(), b.typeName()} & {"float", "double"}:
        return T.DoubleType()
    (whole_a, scale_a), (whole_b, scale_b) = _digits(a), _digits(b)
    scale = max(scale_a, scale_b)
    return T.DecimalType(min(max(whole_a, whole_b) + scale, _MOST_DECIMAL_DIGITS), scale)


def _digits(kind: T.DataType) -> tuple[int, int]:
    """How many come before the point, and how many after."""
    if isinstance(kind, T.DecimalType):
        return kind.precision - kind.scale, kind.scale
    return _INTEGER_DIGITS[kind.typeName()], 0
