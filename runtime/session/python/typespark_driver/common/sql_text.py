"""Pieces of SQL. Readers build text because each call on a `Column` is a trip to the JVM."""

from __future__ import annotations

import json
import re
from typing import Iterable, Mapping, Sequence

from pyspark.sql.types import ArrayType, DataType, MapType, StructType

_LONGEST_SHOWN = 120


def quoted(*parts: str) -> str:
    """A name as Spark SQL takes it, whatever its characters."""
    return ".".join("`" + part.replace("`", "``") + "`" for part in parts)


def literal(text: str) -> str:
    """A string literal in which no character has a meaning, not even `${`."""
    return "'" + re.sub(r"[\\'$\x00-\x1f]", lambda found: f"\\u{ord(found[0]):04x}", text) + "'"


def constant(value: object, type_text: str) -> str:
    """Lists and dictionaries of any size as one literal, which the optimiser parses."""
    return f"from_json({_json(value)}, {literal(type_text)})"


def index_or_none(position: int | None) -> int:
    """An index for `get`, which gives null for -1. Spark 4 can lose a null in a `constant`."""
    return -1 if position is None else position


def look_up(table: Sequence[object], *indexes: str) -> str:
    """An entry of nested lists, as text. It is slow, but unlike `constant` costs nothing unused."""
    if len(table) == 1 and len(indexes) == 1:
        return literal(str(table[0]))
    path = concat("'$'", *(f"'[', CAST({index} AS STRING), ']'" for index in indexes))
    return f"get_json_object({_json(table)}, {path})"


def _json(value: object) -> str:
    return literal(json.dumps(value, ensure_ascii=False, separators=(",", ":")))


def array(items: Iterable[str]) -> str:
    return f"array({', '.join(items)})"


def named_struct(fields: Mapping[str, str]) -> str:
    return f"named_struct({', '.join(f'{literal(name)}, {sql}' for name, sql in fields.items())})"


def type_name(data_type: DataType) -> str:
    """A type as CAST spells it."""
    if isinstance(data_type, StructType):
        fields = (f"{quoted(field.name)}: {type_name(field.dataType)}" for field in data_type)
        return f"STRUCT<{', '.join(fields)}>"
    if isinstance(data_type, ArrayType):
        return f"ARRAY<{type_name(data_type.elementType)}>"
    if isinstance(data_type, MapType):
        return f"MAP<{type_name(data_type.keyType)}, {type_name(data_type.valueType)}>"
    return data_type.simpleString().upper()


def matches(value: str, pattern: str) -> str:
    """Whether the whole of a value matches a pattern."""
    whole = rf"\A(?:{pattern})\z"
    return f"({value} RLIKE {literal(whole)})"


def replace_all(value: str, pattern: str, replacement: str) -> str:
    return f"regexp_replace({value}, {literal(pattern)}, {literal(replacement)})"


def let(name: str, value: str, body: str) -> str:
    """`body` with `name` standing for `value`, which is computed once.

    Spark interprets a lambda where it would otherwise generate code. That keeps long, rarely taken
    branches out of the method that runs for every row, which the JVM only compiles while small.
    """
    return f"transform(array({value}), {name} -> {body})[0]"


def first_of(branches: Sequence[tuple[str, str]], otherwise: str | None = None) -> str:
    """The value beside the first condition that holds, or else null."""
    if not branches:
        return otherwise or "NULL"
    cases = " ".join(f"WHEN {condition} THEN {value}" for condition, value in branches)
    # An `ELSE NULL` would cost the analyser one more pass, to find the type of that null.
    return f"CASE {cases} END" if otherwise is None else f"CASE {cases} ELSE {otherwise} END"


def any_true(conditions: Sequence[str]) -> str:
    """Unlike a chain of ORs, this is no deeper for a thousand conditions than for two."""
    return first_of([(condition, "true") for condition in conditions], "false")


def concat(*parts: str) -> str:
    return f"concat({', '.join(parts)})"


def shown(value: str) -> str:
    """A value as a message quotes it: cut short, and on one line."""
    cut = (
        f"IF(length({value}) > {_LONGEST_SHOWN}, "
        f"concat(substr({value}, 1, {_LONGEST_SHOWN}), '…'), {value})"
    )
    return concat("'\"'", replace_all(cut, r"\r\n|\r|\n", r"\\n"), "'\"'")


def fail(code: str, message: str) -> str:
    """Stops the job with a TypesparkError."""
    return (
        f"raise_error({concat(literal(f'[typespark:{code}] '), message, literal(' [/typespark]'))})"
    )
