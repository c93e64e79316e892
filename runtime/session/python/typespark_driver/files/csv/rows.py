"""Turns the cells of CSV files into checked rows, once it is known where each column is."""

from __future__ import annotations

from typing import Mapping, NamedTuple, Sequence

from pyspark.sql import DataFrame
from pyspark.sql.types import StringType, StructField, StructType

from ...common.sql_text import constant, first_of, let, literal, look_up, shown
from ...jvm.dataframes import union
from ...sniffing.csv_layout import Layout
from ...sniffing.notation import Notation
from ..shared.checked_rows import Check, CheckedRows, all_checks, column_has, value_check
from ..shared.conversion import TEXT, Converter, Field, Scalar
from ..shared.text_files import TextFiles
from .scan import CsvScan, Position, scans
from .shape import shape_check
from .table import CsvTable

# Up to this width each column gets SQL of its own, which Spark compiles and so runs faster.
_FEW_COLUMNS = 12

Positions = Mapping[Layout, Mapping[str, int]]


def checked_rows(
    files: TextFiles,
    tables: Sequence[CsvTable],
    schema: StructType,
    positions: Positions,
    partitions: Mapping[str, str],
    notations: Mapping[str, Notation],
) -> list[CheckedRows]:
    """A field that is a partition column comes from the folder only for files that lack it."""
    alike: dict[frozenset[str], list[CsvTable]] = {}
    for table in tables:
        lacking = frozenset(partitions.keys() - positions[table.layout].keys())
        alike.setdefault(lacking, []).append(table)
    parts = []
    for lacking, each in alike.items():
        fields = [field for field in schema if field.name not in lacking]
        columns = _Columns(fields, {table.layout: positions[table.layout] for table in each})
        part = _convert(files, each, columns, notations)
        values = {**partitions, **part.values}
        parts.append(part._replace(values={name: values[name] for name in schema.names}))
    return parts


class _Columns:
    """Where the files of each layout have each field, and what they call it."""

    def __init__(self, fields: Sequence[StructField], positions: Positions) -> None:
        self.fields, self._positions = fields, positions
        namings: dict[tuple[str, ...], int] = {}
        self._namings = {
            layout: namings.setdefault(
                tuple(layout.names[own[f.name]] if f.name in own else "" for f in fields),
                len(namings),
            )
            for layout, own in positions.items()
        }
        self._names = list(namings)

    def position(self, slot: int) -> Position:
        return lambda layout: self._positions[layout].get(self.fields[slot].name)

    def naming(self, scan: CsvScan) -> str:
        """SQL for a number that stands for the names in a row's header."""
        numbers = [self._namings[layout] for layout in scan.layouts]
        if len(set(numbers)) == 1:
            return str(numbers[0])
        return f"{constant(numbers, 'ARRAY<INT>')}[{scan.layout_number}]"

    def label(self, naming: str, slot: str) -> str:
        return look_up(self._names, naming, slot)


class _Texts(NamedTuple):
    """What one scan gives."""

    rows: DataFrame
    sources: Sequence[str]
    """Columns to select from `rows`: the text for each group of fields, and `naming`."""
    check: Check
    """For the number of cells and their bytes."""


def _convert(
    files: TextFiles,
    tables: Sequence[CsvTable],
    columns: _Columns,
    notations: Mapping[str, Notation],
) -> CheckedRows:
    fields = [
        # A missing text is the empty string where null is not allowed, and so never a fault.
        Field(TEXT, True, slot)
        if isinstance(field.dataType, StringType)
        else Field(Scalar(field.dataType, notations[field.name]), field.nullable, slot)
        for slot, field in enumerate(columns.fields)
    ]
    is_narrow = len(fields) <= _FEW_COLUMNS
    converter = Converter(fields, "", "", is_grouped=not is_narrow)
    parts = [_texts(files, scan, columns, converter) for scan in scans(files, tables)]
    if is_narrow and len(parts) == 1:
        # Checking the cells where the values are checked saves a copy of each row.
        rows, cell_check = parts[0].rows.selectExpr("*", *parts[0].sources), parts[0].check
    else:
        rows = union([_with_problem(files, part) for part in parts])
        cell_check = Check("problem IS NOT NULL", "problem")

    values = {}
    for slot, field in enumerate(columns.fields):
        value = converter.value(slot)
        is_filled = isinstance(field.dataType, StringType) and not field.nullable
        values[field.name] = f"coalesce({value}, '')" if is_filled else value
    types = [field.dataType for field in columns.fields]
    checks = [
        cell_check,
        value_check(converter, types, lambda slot: columns.label("naming", slot)),
    ]
    return CheckedRows(rows, converter.results(), values, all_checks(checks))


def _texts(files: TextFiles, scan: CsvScan, columns: _Columns, converter: Converter) -> _Texts:
    sources = [f"{columns.naming(scan)} AS naming"]
    for group in converter.groups:
        positions = [columns.position(field.slot) for field in group.fields]
        if group.is_single:
            sources.append(f"{scan.text(scan.cell(positions[0]))} AS {group.name}")
        else:
            sources.append(f"{scan.texts(scan.cells(positions))} AS {group.name}")
    check = all_checks([shape_check(scan, files.options), *_decoding(scan, columns)])
    return _Texts(scan.rows(), sources, check)


def _with_problem(files: TextFiles, texts: _Texts) -> DataFrame:
    """The same few columns for any scan."""
    suspect, problem = texts.check
    return texts.rows.selectExpr(
        *files.partition_columns,
        *texts.sources,
        # Last, or Spark's constraint about it would double for each later alias.
        f"{first_of([(suspect, let('m', problem, 'm'))])} AS problem",
    )


def _decoding(scan: CsvScan, columns: _Columns) -> list[Check]:
    """Only text needs it: no number or date has a byte that does not decode."""
    slots = [i for i, field in enumerate(columns.fields) if isinstance(field.dataType, StringType)]
    if not slots:
        return []
    encoding = scan.layout.encoding
    cells = scan.cells([columns.position(slot) for slot in slots])
    joined = f"concat_ws(' ', {cells})"
    label = columns.label(columns.naming(scan), look_up(slots, "i"))
    message = column_has(label, shown(scan.text("c")), literal(f", which {encoding.complaint}"))
    problem = first_of([(encoding.is_undecodable("c", scan.text("c")), message)])
    problems = f"filter(transform({cells}, (c, i) -> {problem}), m -> m IS NOT NULL)"
    suspect = encoding.is_undecodable(joined, encoding.text(joined))
    return [Check(suspect, f"try_element_at({problems}, 1)")]
