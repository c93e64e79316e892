"""Reads JSON files as a schema's columns.

Spark parses each row with every leaf as text. Values are then read as CSV's are, so that the same
spellings are accepted, nothing is rounded, and an error can name the key.
"""

from __future__ import annotations

import re
from typing import Any, Mapping, NamedTuple

from pyspark.sql.types import (
    ArrayType,
    DataType,
    MapType,
    StringType,
    StructField,
    StructType,
)

from .checked_rows import Check, CheckedRows, first_problem, no_value, value_check
from .json_keys import JsonKeys
from .json_scan import AFTER_CONTENT, JsonScan, is_misfit
from .location import display
from .notation import Sample, find_notation, stated_notation
from .parse_value import parse_value
from .sql_text import concat, first_of, literal, shown, type_name
from .text_files import TextFiles

_IS_MISFIT = is_misfit("row")
_MISFIT = ", which is not one valid JSON object with its arrays and objects where they should be"


class _Plan(NamedTuple):
    """How to get a value of some type from what Spark has parsed."""

    parsed: DataType
    """What Spark is asked to parse, under the real keys."""
    numbered: DataType
    """The same with fields named by position, since Spark cannot tell `id` from `ID` later."""
    value: str
    check: Check


def read(
    files: TextFiles, schema: StructType, findings: Mapping[str, Any] | None
) -> list[CheckedRows]:
    scan = JsonScan(files)
    records = scan.records(exact_fractions=bool(re.search(r'"decimal\(', schema.json())))
    if records is None:
        return []
    planner = _Planner(files, JsonKeys(scan.sample), is_inferred=findings is not None)
    partitions = files.partition_values([f for f in schema if not planner.keys.has(f)])
    values = [None if field.name in partitions else f"v{i}" for i, field in enumerate(schema)]
    own = StructType([field for field in schema if field.name not in partitions])
    parsed, numbered, plans = planner.fields("row.content", own, "", [v for v in values if v])

    row_type = f"STRUCT<content {type_name(numbered)}, {AFTER_CONTENT}>"
    row = f"CAST({scan.parse('record', parsed)} AS {row_type}) AS row"
    record = shown("coalesce(record, 'null')")
    shape = first_of(
        [
            ("damage IS NOT NULL", concat("'the row '", record, "' '", "damage")),
            (_IS_MISFIT, concat("'a row is '", record, literal(_MISFIT))),
        ]
    )
    by_name = {**partitions, **{field.name: plan.value for field, plan in zip(own, plans)}}
    return [
        CheckedRows(
            records.selectExpr("*", row),
            [by_name[field.name] for field in schema],
            [Check(f"damage IS NOT NULL OR {_IS_MISFIT}", shape), *(plan.check for plan in plans)],
        )
    ]


class _Planner:
    def __init__(self, files: TextFiles, keys: JsonKeys, is_inferred: bool) -> None:
        self.keys = keys
        self._is_inferred = is_inferred
        self._path = display(files.location.path)
        self._stated = stated_notation({**files.options, "decimalseparator": "."})

    def fields(
        self, source: str, wanted: StructType, path: str, results: list[str] | None = None
    ) -> tuple[StructType, StructType, list[_Plan]]:
        """`results` names the values where they are columns, to save working them out twice."""
        parsed, numbered, plans = StructType(), StructType(), []
        spellings = self.keys.spellings(wanted, exactly=self._is_inferred)
        for index, (field, keys) in enumerate(zip(wanted, spellings)):
            names = [f"f{len(parsed) + offset}" for offset in range(len(keys))]
            parts = [f"{source}.{name}" for name in names]
            part = parts[0] if len(parts) == 1 else f"coalesce({', '.join(parts)})"
            result = results[index] if results else None
            plan = self._plan(part, field, keys, f"{path}{self.keys.seen(keys)}", result)
            for key, name in zip(keys, names):
                parsed.add(key, plan.parsed)
                numbered.add(name, plan.numbered)
            plans.append(plan)
        return parsed, numbered, plans

    def _plan(
        self, source: str, slot: StructField, keys: list[str], path: str, result: str | None = None
    ) -> _Plan:
        wanted = slot.dataType
        parsed: DataType
        numbered: DataType
        if isinstance(wanted, StructType):
            parsed, numbered, inner = self.fields(source, wanted, f"{path}.")
            parts = ", ".join(f"{literal(f.name)}, {plan.value}" for f, plan in zip(wanted, inner))
            value = f"IF({source} IS NULL, NULL, named_struct({parts}))"
            problems = [plan.check.problem for plan in inner]
        elif isinstance(wanted, ArrayType):
            item = self._item(wanted.elementType, wanted.containsNull, keys, f"{path}[]")
            parsed, numbered = ArrayType(item.parsed), ArrayType(item.numbered)
            value = f"transform({source}, x -> {item.value})"
            problems = [_any_problem(source, item)]
        elif isinstance(wanted, MapType):
            key = self._item(wanted.keyType, False, [], f"{path} (key)")
            item = self._item(wanted.valueType, wanted.valueContainsNull, keys, f"{path}[]")
            parsed, numbered = (MapType(StringType(), t) for t in (item.parsed, item.numbered))
            # A key that does not fit is reported by the check, and must not fail the job first.
            value = f"map_filter({source}, (x, y) -> {key.value} IS NOT NULL)"
            value = f"transform_keys({value}, (x, y) -> {key.value})"
            value = f"transform_values({value}, (y, x) -> {item.value})"
            problems = [
                _any_problem(f"map_keys({source})", key),
                _any_problem(f"map_values({source})", item),
            ]
        else:
            sample = Sample(f"`{path}` in {self._path}", wanted, self.keys.values(keys))
            value = parse_value(source, wanted, find_notation(sample, self._stated))
            check = value_check(source, result or value, path, wanted, slot.nullable)
            return _Plan(StringType(), StringType(), value, check)
        absent = "NULL" if slot.nullable else no_value(path)
        problem = first_of([(f"{source} IS NULL", absent)], first_problem(problems))
        return _Plan(parsed, numbered, value, Check("true", problem))

    def _item(self, wanted: DataType, nullable: bool, keys: list[str], path: str) -> _Plan:
        """For `x`, an element, key or value in a collection."""
        return self._plan("x", StructField("", wanted, nullable), keys, path)


def _any_problem(items: str, item: _Plan) -> str:
    return f"array_min(transform({items}, x -> CAST({item.check.problem} AS STRING)))"
