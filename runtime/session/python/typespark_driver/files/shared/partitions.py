"""The columns that folders named `year=2024` add to the rows beneath them."""

from __future__ import annotations

import re
from datetime import datetime
from decimal import Decimal
from posixpath import splitext
from typing import Sequence

from pyspark.sql import types as T

from ...common.failure import Failure
from ...common.paths import NULL_PARTITION, display, enclosing_folders, keys_above
from ...common.sql_text import concat, fail, first_of, literal, matches, shown, type_name
from ...sniffing.notation import TEMPORAL
from .location import Location
from .text_keys import is_marked_as_text

_DATE = r"\d{4}-\d\d-\d\d"
_WHOLE = r"-?(?:0|[1-9]\d{0,14})"
_MOST_DECIMAL_DIGITS = 38


def partition_types(
    location: Location, files: Sequence[str], columns: Sequence[str]
) -> dict[str, T.DataType]:
    """Those of the columns that come from folder names, each with a type that loses nothing."""
    if location.options.get("recursivefilelookup") == "true" or not columns:
        return {}
    bases = location.bases
    values: dict[str, set[str]] = {}
    inside: list[str] = []
    outside: list[str] = []
    for file in (each for each in files if each not in bases):
        keys = [(name, value) for name, value in keys_above(file, bases).items() if name in columns]
        (inside if keys else outside).append(file)
        for name, value in keys:
            values.setdefault(name, set()).add(value)
    _require_none_left_out(inside, outside)

    def type_of(name: str) -> T.DataType:
        kind = _type_of(values[name] - {NULL_PARTITION})
        if kind == T.StringType() or is_marked_as_text(location.hadoop, _written_to(inside), name):
            return T.StringType()
        return kind

    return {name: type_of(name) for name in columns if name in values}


def partition_value(text: str, name: str, wanted: T.DataType) -> str:
    """SQL for a partition column, read as text, in the type that a schema gives it."""
    if isinstance(wanted, T.StringType):
        return text
    value = f"try_cast({text} AS {type_name(wanted)})"
    if isinstance(wanted, TEMPORAL):
        # The cast would take a bare number for a year, and cut the time off a date.
        time = "(?:[ T][0:.]+Z?)?" if isinstance(wanted, T.DateType) else ".*"
        value = f"IF({matches(text, _DATE + time)}, {value}, NULL)"
    elif isinstance(wanted, T.DecimalType):
        # It would round.
        value = f"IF({value} = try_cast({text} AS DOUBLE), {value}, NULL)"
    message = concat(
        literal(f"A folder gives the column `{name}` the value "),
        shown(text),
        literal(f", which is not a {type_name(wanted)}. Correct the schema."),
    )
    mismatch = f"{text} IS NOT NULL AND {value} IS NULL"
    return first_of([(mismatch, fail("SCHEMA_MISMATCH", message))], value)


def _written_to(files: Sequence[str]) -> list[str]:
    """The folders that a write of these files may have been given."""
    tops = {enclosing_folders(file)[-1] for file in files}
    return sorted({*enclosing_folders(files[0])[1:], *tops})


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


def _type_of(values: set[str]) -> T.DataType:
    """A type in which each value is spelled as it is. Spark would turn `zip=00501` into 501."""

    def all_match(pattern: str) -> bool:
        return bool(values) and all(re.fullmatch(pattern, value, re.ASCII) for value in values)

    if all_match(r"0|-?[1-9]\d{0,8}"):
        return T.IntegerType()
    if all_match(r"0|-?[1-9]\d{0,14}"):
        return T.LongType()
    if all_match(rf"{_WHOLE}(\.\d+(E-?\d{{1,3}})?)?"):
        return _fractional_type(values)
    if all_match("true|false"):
        return T.BooleanType()
    if all_match(_DATE) and all(map(_is_on_calendar, values)):
        return T.DateType()
    if all_match(rf"{_DATE} \d\d:\d\d:\d\d(\.\d{{1,6}}0*)?") and all(map(_is_on_calendar, values)):
        return T.TimestampType()
    return T.StringType()


def _fractional_type(values: set[str]) -> T.DataType:
    """A DOUBLE ends in no needless zero, and a DECIMAL has one scale. `1.9` and `1.10` are text."""
    numbers = {repr(float(value)): Decimal(value) for value in values}
    if len(numbers) < len(values) or any(Decimal(text) != n for text, n in numbers.items()):
        return T.StringType()
    if not any(re.search(r"\.\d+0(E|$)", value) for value in values):
        return T.DoubleType()
    scale, *others = {len(value.partition(".")[2]) for value in values}
    if others or scale + 15 > _MOST_DECIMAL_DIGITS or any("E" in value for value in values):
        return T.StringType()
    return T.DecimalType(scale + 15, scale)


def _is_on_calendar(value: str) -> bool:
    try:
        datetime.fromisoformat(value.partition(".")[0])
    except ValueError:
        return False
    return True
