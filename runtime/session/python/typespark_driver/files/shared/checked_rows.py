"""Rows that carry what is wrong with them, and the things to do about that."""

from __future__ import annotations

from typing import Callable, Mapping, NamedTuple, Sequence

from pyspark.sql import DataFrame
from pyspark.sql.types import DataType, NumericType

from ...common.sql_text import (
    any_true,
    concat,
    fail,
    first_of,
    let,
    literal,
    look_up,
    named_struct,
    replace_all,
    shown,
    type_name,
)
from ...sniffing.notation import TEMPORAL
from .conversion import Converter
from .parse_value import trimmed

_SKIP_ADVICE = " To leave such rows out, pass `skipBadRows: true`."

# The name is a URI, in which `+` is not the space that url_decode takes it for.
FILE = replace_all("url_decode(replace(input_file_name(), '+', '%2B'))", "^file:/+", "/")


class Check(NamedTuple):
    """SQL over a row."""

    suspect: str
    """A short test that every bad row meets, and few others. It alone runs for every row."""
    problem: str
    """What is wrong, or null."""


class CheckedRows(NamedTuple):
    rows: DataFrame
    results: Mapping[str, str]
    """Columns to add to `rows`, each computed once, for the values and the check to use."""
    values: Mapping[str, str]
    """SQL for each column of the result, by its name."""
    check: Check

    def good(self, skip: bool) -> DataFrame:
        stop = fail("MALFORMED_FILE", concat(_message("m"), literal(_SKIP_ADVICE)))
        verdict = "m IS NULL" if skip else f"IF(m IS NULL, true, {stop} IS NULL)"
        return as_columns(self._where(verdict, "true"), self.values)

    def bad(self) -> DataFrame:
        """A message for each bad row."""
        return self._where("m IS NOT NULL", "false").selectExpr(_message(self.check.problem))

    def _where(self, if_suspect: str, otherwise: str) -> DataFrame:
        suspect, problem = self.check
        # Spark moves nothing across an expression that it takes to be random. Otherwise it would
        # put the filter first, with a copy of each conversion wherever the check uses its result.
        results = (f"{sql} AS {name}" for name, sql in self.results.items())
        parsed = self.rows.selectExpr("*", *results, "spark_partition_id() AS fence")
        suspect = any_true(["fence != spark_partition_id()", suspect])
        return parsed.where(f"IF({suspect}, {let('m', problem, if_suspect)}, {otherwise})")


def as_columns(rows: DataFrame, values: Mapping[str, str]) -> DataFrame:
    """Selects the values, by way of a generator of one row.

    Its columns are not aliases, which under a filter or a join cost Spark time in the square of
    their number. And the optimiser does not look through it, so neither a query's filter nor its
    choice of columns gets ahead of the checks.
    """
    return rows.selectExpr(f"inline(array({named_struct(values)}))")


def all_checks(checks: Sequence[Check]) -> Check:
    """Of several problems in one row, the first is reported."""
    problems = ", ".join(check.problem for check in checks)
    return Check(any_true([check.suspect for check in checks]), f"coalesce({problems})")


def value_check(
    converter: Converter, types: Sequence[DataType], label: Callable[[str], str]
) -> Check:
    """`types` has the type of each slot, and `label` gives SQL for the name of one."""
    kinds = {data_type: index for index, data_type in enumerate(dict.fromkeys(types))}
    kind = look_up([kinds[data_type] for data_type in types], "f.slot")
    complaints = [f"{type_name(data_type)}. {_advice(data_type)}" for data_type in kinds]
    mismatch = concat(shown("f.text"), "', which does not fit '", look_up(complaints, kind))
    absent = literal("no value in some row. Allow that with `.nullable()`")
    found = first_of([(f"{trimmed('f.text')} != ''", mismatch)], absent)
    problem = first_of([("f IS NOT NULL", column_has(label("f.slot"), found))])
    return Check(converter.may_be_faulty(), let("f", converter.fault(), problem))


def column_has(label: str, *what: str) -> str:
    return concat("'column `'", label, "'` has '", *what)


def _message(problem: str) -> str:
    return concat("'In '", FILE, "', '", problem, "'.'")


def _advice(data_type: DataType) -> str:
    if isinstance(data_type, TEMPORAL):
        return "Correct the value or the schema, or pass a `dateFormat` or `timestampFormat`"
    if isinstance(data_type, NumericType):
        return "Correct the value or the schema (CSV also takes `nullValue` and `decimalSeparator`)"
    return "Correct the value or the schema"
