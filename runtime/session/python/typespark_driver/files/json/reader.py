"""Reads JSON files as a schema's columns.

Spark parses each row with every leaf as text. Values are then read as CSV's are, so that the same
spellings are accepted, nothing is rounded, and an error can name the key.
"""

from __future__ import annotations

import re
from typing import Any, Mapping, NamedTuple

from pyspark.sql import types as T

from ...common.paths import display
from ...common.sql_text import concat, first_of, literal, look_up, named_struct, shown, type_name
from ...sniffing.limits import require_few_fields
from ...sniffing.notation import Sample, find_notation, stated_notation
from ..shared.checked_rows import Check, CheckedRows, all_checks, value_check
from ..shared.conversion import TEXT, Conversion, Scalar
from ..shared.text_files import TextFiles
from .conversion import Entries, Fields, FlatFields, Items, Part
from .keys import JsonKeys
from .scan import AFTER_CONTENT, JsonScan, is_misfit

_MISFIT = ", which is not one valid JSON object with its arrays and objects where they should be"


class _Plan(NamedTuple):
    """How to get a value of some type from what Spark has parsed."""

    parsed: T.DataType
    """What Spark is asked to parse, under the real keys."""
    numbered: T.DataType
    """The same with fields named by position, since Spark cannot tell `id` from `ID` later."""
    conversion: Conversion


def read(
    files: TextFiles, schema: T.StructType, findings: Mapping[str, Any] | None
) -> list[CheckedRows]:
    scan = JsonScan(files)
    records = scan.records(exact_fractions=bool(re.search(r'"decimal\(', schema.json())))
    if records is None:
        return []
    planner = _Planner(files, JsonKeys(scan.sample), is_inferred=findings is not None)
    partitions = files.partition_values([f for f in schema if not planner.keys.has(f)])
    own = T.StructType([field for field in schema if field.name not in partitions])
    require_few_fields(own, files.location.path)
    parsed, numbered, fields = planner.fields(own, "", planner.add_slot("", own))

    flat = FlatFields(fields, "x.content", "", "")
    row_type = f"STRUCT<content {type_name(numbered)}, {AFTER_CONTENT}>"
    row = f"CAST({scan.parse('record', parsed)} AS {row_type})"
    # Inside a lambda, Spark neither generates code for each key nor tries to prune the struct.
    sources = named_struct({**flat.sources(), "problem": _problem("x")})
    columns = f"inline(transform(array({row}), x -> {sources}))"
    rows = records.selectExpr(*files.partition_columns, columns)

    values = dict(partitions)
    for field, value in zip(own, flat.values):
        # The cast gives the fields of structs their names.
        is_flat = isinstance(field.dataType, T.AtomicType)
        values[field.name] = value if is_flat else f"CAST({value} AS {type_name(field.dataType)})"
    checks = [
        Check("problem IS NOT NULL", "problem"),
        value_check(flat.converter, planner.types, lambda slot: look_up(planner.paths, slot)),
    ]
    in_order = {name: values[name] for name in schema.names}
    return [CheckedRows(rows, flat.converter.results(), in_order, all_checks(checks))]


def _problem(parsed: str) -> str:
    """What is wrong with a row as a whole, or null."""
    record = shown("coalesce(record, 'null')")
    problems = [
        ("damage IS NOT NULL", concat("'the row '", record, "' '", "damage")),
        (is_misfit(parsed), concat("'a row is '", record, literal(_MISFIT))),
    ]
    return first_of(problems)


class _Planner:
    def __init__(self, files: TextFiles, keys: JsonKeys, is_inferred: bool) -> None:
        self.keys = keys
        self.paths: list[str] = []
        """What messages call each slot."""
        self.types: list[T.DataType] = []
        self._is_inferred = is_inferred
        self._file = display(files.location.path)
        self._stated = stated_notation({**files.options, "decimalseparator": "."})

    def add_slot(self, path: str, wanted: T.DataType) -> int:
        self.paths.append(path)
        # No text fits or fails to fit a type with parts, so no message names one.
        self.types.append(wanted if isinstance(wanted, T.AtomicType) else T.StringType())
        return len(self.paths) - 1

    def fields(
        self, wanted: T.StructType, prefix: str, slot: int
    ) -> tuple[T.StructType, T.StructType, Fields]:
        parsed: list[T.StructField] = []
        numbered, parts = [], []
        for field, keys in zip(wanted, self.keys.spellings(wanted, exactly=self._is_inferred)):
            names = tuple(f"f{len(parsed) + offset}" for offset in range(len(keys)))
            path = f"{prefix}{self.keys.seen(keys)}"
            plan, part = self._part(field.dataType, field.nullable, keys, path, slot)
            parsed += [T.StructField(key, plan.parsed) for key in keys]
            numbered += [T.StructField(name, plan.numbered) for name in names]
            parts.append(part._replace(keys=names))
        return T.StructType(parsed), T.StructType(numbered), Fields(tuple(parts))

    def _part(
        self, wanted: T.DataType, nullable: bool, keys: list[str], path: str, holder: int
    ) -> tuple[_Plan, Part]:
        slot = self.add_slot(path, wanted)
        plan = self._plan(wanted, keys, path, slot)
        return plan, Part(plan.conversion, nullable, slot - holder)

    def _plan(self, wanted: T.DataType, keys: list[str], path: str, slot: int) -> _Plan:
        if isinstance(wanted, T.StructType):
            return _Plan(*self.fields(wanted, f"{path}.", slot))
        if isinstance(wanted, T.ArrayType):
            plan, item = self._part(
                wanted.elementType, wanted.containsNull, keys, f"{path}[]", slot
            )
            return _Plan(T.ArrayType(plan.parsed), T.ArrayType(plan.numbered), Items(item))
        if isinstance(wanted, T.MapType):
            _, key = self._part(wanted.keyType, False, [], f"{path} (key)", slot)
            plan, item = self._part(
                wanted.valueType, wanted.valueContainsNull, keys, f"{path}[]", slot
            )
            parsed, numbered = (T.MapType(T.StringType(), t) for t in (plan.parsed, plan.numbered))
            return _Plan(parsed, numbered, Entries(key, item))
        if isinstance(wanted, T.StringType):
            return _Plan(T.StringType(), T.StringType(), TEXT)
        sample = Sample(f"`{path}` in {self._file}", wanted, self.keys.values(keys))
        notation = find_notation(sample, self._stated)
        return _Plan(T.StringType(), T.StringType(), Scalar(wanted, notation))
