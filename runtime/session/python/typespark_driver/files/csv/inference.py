"""Infers the types of CSV columns from every row.

The heads propose a type for each column, and Spark searches the files for values that refute one.
So a file that fits in its head needs no job, and most others need one.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Sequence

from pyspark.sql import types as T

from ...common.names import strict_name
from ...common.paths import display
from ...common.sql_text import (
    array,
    concat,
    constant,
    first_of,
    let,
    literal,
    matches,
    named_struct,
)
from ...sniffing import number_forms
from ...sniffing.csv_layout import Layout
from ...sniffing.limits import require_few_columns
from ...sniffing.notation import (
    SPACES,
    TEMPORAL,
    fitting,
    stated_notation,
    unclear_date,
    unclear_number,
)
from ...sniffing.readings import NO_VALUES, Reading, all_readings, contenders, surviving
from ..shared.text_files import TextFiles
from .scan import RAGGED, CsvScan, scans
from .shape import is_cut_in_quotes
from .table import CsvTable, by_delimiter, find_tables

# Stands among the numbers of columns for a row that was cut inside quotes.
_CUT = -1
_GAP = "\x1f"


@dataclass
class _Column:
    name: str
    readings: list[Reading]
    values: set[str] = field(default_factory=set)
    positions: dict[Layout, int] = field(default_factory=dict)
    is_named: bool = False

    def learn(self, values: set[str]) -> None:
        self.values |= values
        self.readings = surviving(self.readings, values)


class _CutInQuotes(Exception):
    pass


def infer(files: TextFiles) -> tuple[T.StructType, dict[str, Any], list[str]]:
    """The schema, the findings that `csv_reader` needs, and warnings."""
    try:
        return _infer(files)
    except _CutInQuotes:
        files.assume({"multiline": "true"})
        schema, findings, warnings = _infer(files)
        return schema, {**findings, "options": {"multiline": "true"}}, warnings


def _infer(files: TextFiles) -> tuple[T.StructType, dict[str, Any], list[str]]:
    tables = find_tables(files)
    if not tables:
        raise files.no_columns()
    warnings = [file.warning for table in tables for file in table.members if file.warning][:1]
    names: dict[str, None] = {}
    types: dict[str, list[T.DataType]] = {}
    choices: dict[str, dict[str, str]] = {}
    for delimiter, family in by_delimiter(tables).items():
        columns = _columns(files, family, names)
        require_few_columns(len(names), files.location.path)
        for scan in scans(files, family):
            _refute(files, scan, columns)
        # A delimiter at the end of every line is not a column.
        columns = [column for column in columns if column.is_named or column.values]
        marks = _decimal_marks(columns)
        choices[delimiter] = {}
        for column in columns:
            reading = _choose_reading(files, column, delimiter, marks, warnings)
            types.setdefault(column.name, []).extend([reading.data_type] if column.values else [])
            if reading.choice:
                choices[delimiter][column.name] = reading.choice
    fields = [T.StructField(name, _common_type(each)) for name, each in types.items()]
    return (
        T.StructType(fields + files.partition_fields(list(types))),
        {"choices": choices},
        warnings,
    )


def _columns(files: TextFiles, family: Sequence[CsvTable], names: dict[str, None]) -> list[_Column]:
    """Adds to `names`, in which a column keeps the spelling of the first file that has it."""
    is_inferring = files.options.get("inferschema") != "false"
    readings = all_readings(stated_notation(files.options)) if is_inferring else []
    columns: dict[str, _Column] = {}
    for table in family:
        header = table.layout.header
        own = dict.fromkeys(table.layout.names[: len(header) - table.layout.surplus])
        unclaimed = {strict_name(name): name for name in names if name not in own}
        for position, given in enumerate(own):
            name = given if given in names else unclaimed.pop(strict_name(given), given)
            names.setdefault(name)
            column = columns.setdefault(name, _Column(name, readings))
            column.positions[table.layout] = position
            column.is_named |= bool(header[position]) or files.options.get("header") == "false"
            column.learn(table.values(position, files.options.get("nullvalue")))
    return list(columns.values())


def _refute(files: TextFiles, scan: CsvScan, columns: Sequence[_Column]) -> None:
    """Rules out readings until no row beyond the heads contradicts those that would be chosen."""
    if scan.is_whole:
        return
    rows = scan.rows()
    undecided = [c for c in columns if any(layout in c.positions for layout in scan.layouts)]
    is_first_pass = scan.layout.line_break is None
    while (undecided := [column for column in undecided if column.readings]) or is_first_pass:
        mismatches = rows.selectExpr(f"inline({_mismatches(files, scan, undecided)})")
        found = {
            row[0]: row[1] for row in mismatches.groupBy("number").agg({"text": "max"}).collect()
        }
        if _CUT in found:
            raise _CutInQuotes
        for number, value in found.items():
            undecided[number].learn({value.strip(SPACES)})
        undecided, is_first_pass = [undecided[number] for number in sorted(found)], False


def _mismatches(files: TextFiles, scan: CsvScan, columns: Sequence[_Column]) -> str:
    """SQL for an array of the `number` and `text` of each column that a row contradicts."""
    alike: dict[tuple[Reading, ...], list[int]] = {}
    for number, column in enumerate(columns):
        alike.setdefault(tuple(contenders(column.readings)), []).append(number)
    is_counted = "true" if files.options.get("padshortrows") == "true" else f"({RAGGED} IS NULL)"
    is_cut = is_cut_in_quotes(scan.layout, files.options)
    searches = [array([first_of([(is_cut, named_struct({"number": str(_CUT), "text": "''"}))])])]
    for readings, numbers in alike.items():
        texts = scan.texts(scan.cells([columns[number].positions.get for number in numbers]))
        patterns = [f"[{SPACES}]*(?:{reading.pattern})?[{SPACES}]*" for reading in readings]
        fits = " AND ".join(matches("t", pattern) for pattern in patterns)
        mismatch = named_struct({"number": f"{constant(numbers, 'ARRAY<INT>')}[i]", "text": "t"})
        search = f"transform(texts, (t, i) -> {first_of([(f'NOT ({fits})', mismatch)])})"
        all_fit = " AND ".join(_all_match("texts", len(numbers), pattern) for pattern in patterns)
        searches.append(
            let("texts", texts, f"IF({all_fit} OR NOT {is_counted}, array(), {search})")
        )
    return f"filter({concat(*searches)}, m -> m IS NOT NULL)"


def _all_match(texts: str, count: int, pattern: str) -> str:
    """One search of the texts joined takes a fraction of the time of one search for each."""
    joined = f"concat(array_join({texts}, {literal(_GAP)}, ''), {literal(_GAP)})"
    return matches(joined, f"(?:{pattern}{_GAP}){{{count}}}+")


def _decimal_marks(columns: Sequence[_Column]) -> set[str]:
    """The marks that stand before a fraction in some column."""
    settled = (each[0] for each in (contenders(c.readings) for c in columns) if len(each) == 1)
    return {r.choice for r in settled if r.choice and isinstance(r.data_type, T.DoubleType)}


def _choose_reading(
    files: TextFiles, column: _Column, delimiter: str, marks: set[str], warnings: list[str]
) -> Reading:
    what = f"Column `{column.name}` of {display(files.location.path)} stays text: it"
    rivals = contenders(column.readings)
    if not rivals:
        warnings += _nearly_typed(files, column, what)
        return NO_VALUES
    if len(rivals) == 1:
        # `192.168.100.200` and the list `"1,2"` are numbers only in a file that writes them so.
        is_unlikely = "," not in marks or (delimiter == "," and "." in marks)
        is_guess = rivals[0].choice == "," and "decimalseparator" not in files.options
        return NO_VALUES if is_guess and is_unlikely else rivals[0]
    if isinstance(rivals[0].data_type, TEMPORAL):
        warnings.append(unclear_date(what, min(column.values)))
        return NO_VALUES
    unclear = fitting(column.values, number_forms.EITHER_WAY)
    mark = number_forms.likely_mark(unclear, marks, delimiter)
    if mark is None:
        warnings.append(unclear_number(what, min(unclear or column.values)))
    return next((reading for reading in rivals if reading.choice == mark), NO_VALUES)


def _nearly_typed(files: TextFiles, column: _Column, what: str) -> list[str]:
    """A warning for numbers that a few words keep as text. Codes like `00501` are no surprise."""
    if files.options.get("inferschema") == "false":
        return []
    numbers = fitting(column.values, f"{number_forms.number('.')}|{number_forms.number(',')}")
    words = column.values.difference(numbers)
    if not words or len(words) > 3 or len(numbers) < 3 * len(words):
        return []
    word = min(words)[:80]
    return [f'{what} has "{word}" among its numbers. If that means null, pass `nullValue`.']


def _common_type(types: Sequence[T.DataType]) -> T.DataType:
    distinct = set(types)
    if len(distinct) == 1:
        return types[0]
    if distinct == {T.LongType(), T.DoubleType()}:
        return T.DoubleType()
    if distinct == {T.DateType(), T.TimestampType()}:
        return T.TimestampType()
    return T.StringType()
