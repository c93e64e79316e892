"""Gives typed columns the names and types that a schema states, or refuses."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any, Callable, Collection, Sequence

from pyspark.sql import DataFrame
from pyspark.sql import types as T

from ...common.failure import Failure
from ...common.names import find_columns, no_column, spellings_of
from ...common.sql_text import concat, fail, first_of, let, literal, type_name
from ...jvm.context import Context
from ...jvm.dataframes import renamed, select
from ..shared.partitions import partition_value
from .layout import Encoded, decoded, map_leaves, stored_name

# Each field repeats the path to it, so a struct this deep is given a name and paths start again.
# Spark then reads the whole of that struct, where it would prune the fields that are not used.
_LONGEST_PATH = 6

# The types that hold every value of each type. Spark can push a filter through these casts.
_WIDER = {
    "byte": ("short", "integer", "long", "float", "double"),
    "short": ("integer", "long", "float", "double"),
    "integer": ("long", "double"),
    "float": ("double",),
    "date": ("timestamp_ntz",),
}
_INTEGER_LIMITS = {"integer": 2**31, "long": 2**63}


def conform(context: Context, rows: DataFrame, schema: T.StructType, owner: str) -> DataFrame:
    """The schema's columns of `rows`. One that already fits is only renamed."""
    conformer = Conformer(schema, is_stated=True)
    values = conformer.values(rows.schema, owner)
    conformer.require_fit()
    numbered = renamed(context, rows, [f"c{position}" for position in range(len(rows.schema))])
    return renamed(context, select(context, numbered, values), schema.names)


@dataclass(frozen=True)
class _Place:
    """A column, or a part of one."""

    owner: str
    shown: str = ""
    """Its path in the data, as in `lines[].sku`."""
    wanted: tuple[str, ...] = ()
    """Its path in the schema."""

    def field(self, name: str, wanted_name: str) -> _Place:
        shown = f"{self.shown}.{name}" if self.shown else name
        return _Place(self.owner, shown, (*self.wanted, wanted_name))

    def item(self, suffix: str) -> _Place:
        return _Place(self.owner, self.shown + suffix, (*self.wanted, suffix))

    def __str__(self) -> str:
        return f"`{self.shown}` in {self.owner}" if self.shown else self.owner


class Conformer:
    """Brings one or more sets of columns, such as those of different files, to one schema.

    Where a set lacks a field it gives null. Where it has another kind of value, a value that is not
    null fails the job. `require_fit` refuses a field for which no set has anything better.
    """

    def __init__(
        self,
        schema: T.StructType,
        is_stated: bool,
        text_keys: Collection[str] = (),
        known: Collection[str] = (),
    ) -> None:
        """`known` has the names in all the sets, at any depth."""
        self._known = known
        self._schema = schema
        self._is_stated = is_stated
        self._text_keys = text_keys
        self._mismatches: dict[tuple[str, ...], Callable[[], Failure]] = {}
        self._fitted: set[tuple[str, ...]] = set()

    def values(self, actual: T.StructType, owner: str) -> list[str]:
        """SQL for each of the schema's fields, over columns named `c0`, `c1` and so on."""
        columns = [f"c{position}" for position in range(len(actual))]
        return self._fields(columns, actual, self._schema, _Place(owner))

    def require_fit(self) -> None:
        for path, failure in self._mismatches.items():
            if path not in self._fitted:
                raise failure()

    def _fields(
        self, originals: Sequence[str], actual: T.StructType, wanted: T.StructType, place: _Place
    ) -> list[str]:
        positions = self._positions(actual, wanted, str(place))
        values = []
        for field in wanted:
            position = positions.get(field.name)
            if position is None:
                missing = partial(no_column, field, actual.names, str(place))
                self._mismatches.setdefault((*place.wanted, field.name), missing)
                values.append(_null(field.dataType))
                continue
            value, column = originals[position], actual[position]
            inner = place.field(stored_name(column), field.name)
            if not place.wanted and column.name in self._text_keys:
                self._fitted.add(inner.wanted)
                values.append(partition_value(value, column.name, field.dataType))
            else:
                values.append(self._convert(value, column.dataType, field.dataType, inner))
        return values

    def _positions(self, actual: T.StructType, wanted: T.StructType, owner: str) -> dict[str, int]:
        """Exact names come first, so that `b` and `B` each find their own."""
        names = [stored_name(field) for field in actual]
        exact = {name: at for each in (actual.names, names) for at, name in enumerate(each)}
        claims: dict[int, str] = {}
        others = []
        for field in wanted:
            spellings = spellings_of(field) if self._is_stated else [stored_name(field)]
            position = next((exact[name] for name in spellings if name in exact), None)
            if position is None or claims.setdefault(position, field.name) != field.name:
                others.append(field)
        positions = {name: position for position, name in claims.items()}
        if others:
            free = [position for position in range(len(names)) if position not in claims]
            found = self._inexact_positions(others, [names[position] for position in free], owner)
            positions.update((name, free[index]) for name, index in found.items())
        return positions

    def _inexact_positions(
        self, fields: Sequence[T.StructField], columns: Sequence[str], owner: str
    ) -> dict[str, int]:
        if self._is_stated:
            return find_columns(fields, columns, owner, self._known)
        lower = {column.lower(): position for position, column in enumerate(columns)}
        return {f.name: lower[name] for f in fields if (name := stored_name(f).lower()) in lower}

    def _convert(self, value: str, actual: T.DataType, wanted: T.DataType, place: _Place) -> str:
        if isinstance(actual, Encoded):
            value, actual = actual.decode(value), actual.decoded
        if isinstance(actual, T.NullType):
            self._fitted.add(place.wanted)
            return _null(wanted)
        converted = self._convert_container(value, actual, wanted, place) or _convert_scalar(
            value, actual, wanted, str(place)
        )
        if converted is not None:
            self._fitted.add(place.wanted)
            return converted
        failure = Failure(
            "SCHEMA_MISMATCH",
            f"{place} is {type_name(map_leaves(actual, decoded))}, which does not fit the schema's "
            f"{type_name(wanted)}. Correct the schema, or generate it with `typespark types`.",
        )
        self._mismatches[place.wanted] = lambda: failure
        # pandas makes doubles of whole numbers in a file where one of them is missing.
        if isinstance(actual, T.NumericType) and isinstance(wanted, T.NumericType):
            return _narrowed(value, actual, wanted, str(place))
        stop = fail(failure.code, literal(failure.message))
        return first_of([(f"{value} IS NULL", _null(wanted))], stop)

    def _convert_container(
        self, value: str, actual: T.DataType, wanted: T.DataType, place: _Place
    ) -> str | None:
        if isinstance(actual, T.StructType) and isinstance(wanted, T.StructType):
            if len(place.wanted) % _LONGEST_PATH:
                return self._convert_struct(value, actual, wanted, place)
            struct = self._convert_struct("s", actual, wanted, place)
            return value if struct == "s" else let("s", value, struct)
        if isinstance(actual, T.ArrayType) and isinstance(wanted, T.ArrayType):
            item = self._convert("v", actual.elementType, wanted.elementType, place.item("[]"))
            # Spark 4's `transform` fails where all the items in a Parquet row group are null.
            return value if item == "v" else f"zip_with({value}, array(), (v, unused) -> {item})"
        if isinstance(actual, T.MapType) and isinstance(wanted, T.MapType):
            key = self._convert("k", actual.keyType, wanted.keyType, place.item(" (key)"))
            item = self._convert("v", actual.valueType, wanted.valueType, place.item("[]"))
            value = value if key == "k" else f"transform_keys({value}, (k, v) -> {key})"
            return value if item == "v" else f"transform_values({value}, (k, v) -> {item})"
        return None

    def _convert_struct(
        self, value: str, actual: T.StructType, wanted: T.StructType, place: _Place
    ) -> str:
        originals = [f"{value}[{literal(name)}]" for name in actual.names]
        parts = self._fields(originals, actual, wanted, place)
        if parts == originals and wanted.names == actual.names:
            return value
        pairs = ", ".join(f"{literal(name)}, {part}" for name, part in zip(wanted.names, parts))
        return f"IF({value} IS NULL, NULL, named_struct({pairs}))"


def _null(kind: T.DataType) -> str:
    return f"CAST(NULL AS {type_name(kind)})"


def _convert_scalar(value: str, actual: T.DataType, wanted: T.DataType, what: str) -> str | None:
    source, target = actual.typeName(), wanted.typeName()
    cast = f"CAST({value} AS {type_name(wanted)})"
    if actual == wanted:
        return value
    if target in _WIDER.get(source, ()):
        return cast
    if (source, target) == ("decimal", "double") and not _is_whole(actual):
        return cast
    if source in ("date", "timestamp_ntz") and target == "timestamp":
        # A plain cast would take the session's time zone.
        return f"CAST(concat(CAST(CAST({value} AS TIMESTAMP_NTZ) AS STRING), 'Z') AS TIMESTAMP)"
    if not (isinstance(actual, T.NumericType) and isinstance(wanted, T.NumericType)):
        return None
    if isinstance(wanted, T.IntegralType) and not _is_whole(actual):
        return None
    return _narrowed(value, actual, wanted, what)


def _narrowed(value: str, actual: T.DataType, wanted: T.DataType, what: str) -> str:
    """The number in another type, or a failure if it would change."""
    narrowed = f"try_cast({value} AS {type_name(wanted)})"
    message = concat(
        literal(f"{what} holds "),
        f"CAST({value} AS STRING)",
        literal(f", which does not fit the schema's {type_name(wanted)}. Correct the schema."),
    )
    survives = f"try_cast({narrowed} AS {type_name(actual)}) <=> {value}"
    limit = _INTEGER_LIMITS.get(actual.typeName())
    if limit is not None and wanted.typeName() in ("float", "double"):
        # The largest integers round up to the limit, which Spark casts back to the largest.
        survives += f" AND ({narrowed} < {limit}D OR {value} IS NULL)"
    return first_of([(survives, narrowed)], fail("SCHEMA_MISMATCH", message))


def _is_whole(data_type: T.DataType) -> bool:
    is_whole_decimal = isinstance(data_type, T.DecimalType) and data_type.scale == 0
    return is_whole_decimal or isinstance(data_type, T.IntegralType)


def as_stated(
    context: Context, rows: DataFrame, schema: dict[str, Any] | None, label: str
) -> DataFrame:
    """Rows that know their own columns, with those of the user's schema if there is one."""
    return rows if schema is None else conform(context, rows, T.StructType.fromJson(schema), label)
