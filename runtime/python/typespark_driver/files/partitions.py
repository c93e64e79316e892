"""The columns that folders named `year=2024` add to the rows beneath them."""

from __future__ import annotations

import re
from posixpath import splitext
from typing import Iterator, Sequence
from urllib.parse import unquote

from pyspark.sql.types import (
    BooleanType,
    DataType,
    DateType,
    DecimalType,
    DoubleType,
    IntegerType,
    LongType,
    StringType,
    TimestampType,
)

from ..failure import Failure
from .location import Location, display
from .notation import TEMPORAL
from .sql_text import concat, fail, first_of, literal, matches, shown, type_name

NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__"
_DATE = r"\d{4}-\d\d-\d\d"

# The spellings that Spark writes. Its own inference would also turn `zip=00501` into 501.
_TYPES: Sequence[tuple[str, DataType]] = (
    (r"0|-?[1-9]\d{0,8}", IntegerType()),
    (r"0|-?[1-9]\d{0,14}", LongType()),
    (r"-?(0|[1-9]\d{0,14})(\.\d+(E-?\d+)?)?", DoubleType()),
    (r"true|false", BooleanType()),
    (_DATE, DateType()),
    (rf"{_DATE} \d\d:\d\d:\d\d(\.\d+)?", TimestampType()),
)


def partition_types(
    location: Location, files: Sequence[str], columns: Sequence[str]
) -> dict[str, DataType]:
    """Those of the columns that come from folder names, each with the type its values suggest."""
    if location.options.get("recursivefilelookup") == "true":
        return {}
    base = location.options.get("basepath")
    roots = {location.hadoop.qualified(base)} if base else set(location.roots)
    values: dict[str, set[str]] = {}
    inside: list[str] = []
    outside: list[str] = []
    for file in (each for each in files if each not in roots):
        keys = [(name, value) for name, value in _keys_above(file, roots) if name in columns]
        (inside if keys else outside).append(file)
        for name, value in keys:
            values.setdefault(name, set()).add(value)
    _require_none_left_out(inside, outside)
    return {name: _type_of(values[name] - {NULL_PARTITION}) for name in columns if name in values}


def partition_value(text: str, name: str, wanted: DataType) -> str:
    """SQL for a partition column, read as text, in the type that a schema gives it."""
    if isinstance(wanted, StringType):
        return text
    value = f"try_cast({text} AS {type_name(wanted)})"
    if isinstance(wanted, TEMPORAL):
        # The cast would take a bare number for a year, and cut the time off a date.
        time = "(?:[ T][0:.]+Z?)?" if isinstance(wanted, DateType) else ".*"
        value = f"IF({matches(text, _DATE + time)}, {value}, NULL)"
    elif isinstance(wanted, DecimalType):
        # It would round.
        value = f"IF({value} = try_cast({text} AS DOUBLE), {value}, NULL)"
    message = concat(
        literal(f"A folder gives the column `{name}` the value "),
        shown(text),
        literal(f", which is not a {type_name(wanted)}. Correct the schema."),
    )
    misfit = f"{text} IS NOT NULL AND {value} IS NULL"
    return first_of([(misfit, fail("SCHEMA_MISMATCH", message))], value)


def _keys_above(file: str, roots: set[str]) -> Iterator[tuple[str, str]]:
    folder = file.rpartition("/")[0]
    while folder and folder not in roots:
        folder, _, segment = folder.rpartition("/")
        name, equals, value = segment.partition("=")
        if equals:
            yield unquote(name), unquote(value)


def _require_none_left_out(inside: Sequence[str], outside: Sequence[str]) -> None:
    """Spark reads no file that lies beside partitions. One of another kind is only a note."""
    extensions = {splitext(file)[1] for file in inside}
    for file in outside:
        if splitext(file)[1] in extensions:
            raise Failure(
                "MALFORMED_FILE",
                f"{display(file)} lies beside partition folders, so Spark would leave its rows "
                "out. Move it into one, or pass `recursiveFileLookup: true` to read every file "
                "with no partition columns.",
            )


def _type_of(values: set[str]) -> DataType:
    for pattern, data_type in _TYPES:
        if values and all(re.fullmatch(pattern, value, re.ASCII) for value in values):
            return data_type
    return StringType()
