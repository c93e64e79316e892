"""Checks that Spark has split each CSV row into the right number of fields, at the right places."""

from __future__ import annotations

import re
from typing import Mapping

from ...common.sql_text import (
    any_true,
    concat,
    fail,
    first_of,
    literal,
    look_up,
    replace_all,
    shown,
)
from ...sniffing.csv_layout import Layout
from ..shared.checked_rows import FILE, Check
from ..shared.parse_value import trimmed
from .scan import RAGGED, CsvScan

_NEVER_CLOSED = "a quote seems never to be closed, and to hold whole rows"


def shape_check(scan: CsvScan, options: Mapping[str, str]) -> Check:
    layout = scan.layout
    width = len(layout.header) - layout.surplus
    source, count = layout.encoding.text(trimmed(RAGGED)), _field_count(layout)
    last_names = [each.names[width - 1] for each in scan.layouts]
    last_text = scan.text(scan.cell(lambda _: len(layout.header) - 1))

    def wrong_count(comparison: str, advice: str) -> str:
        return concat(
            literal(f"a row has too {comparison} fields ("),
            f"CAST({count} AS STRING)",
            literal(f", where the {width} columns end with `"),
            look_up(last_names, scan.layout_number),
            literal("`): "),
            shown(source),
            literal(f". {advice}"),
        )

    too_many = wrong_count("many", "Put quotes around a value that holds the delimiter")
    too_few = wrong_count("few", "Complete the row, or pass `padShortRows: true`")
    ragged = [
        (is_cut_in_quotes(layout, options), _stop("a quoted value spans lines", source)),
        (f"{_has_odd_quotes(layout)} AND {source} RLIKE '[\\r\\n]'", _stop(_NEVER_CLOSED, source)),
        (f"{count} >= {len(layout.header)}", too_many),
        (f"{count} < {width}", "NULL" if options.get("padshortrows") == "true" else too_few),
    ]
    others = []
    if layout.surplus:
        extra = concat(literal("a row has a field after its last column: "), shown(last_text))
        others.append((f"{trimmed(last_text)} != ''", extra))
    if layout.line_break and layout.has_unseen_quotes and "multiline" not in options:
        others.append(_swallowed_rows(layout, layout.line_break, last_text))
    branches = [(f"{RAGGED} IS NOT NULL", first_of(ragged)), *others]
    return Check(any_true([condition for condition, _ in branches]), first_of(branches))


def is_cut_in_quotes(layout: Layout, options: Mapping[str, str]) -> str:
    """SQL for whether reading by lines seems to have cut a quoted value in two."""
    return "false" if layout.line_break or "multiline" in options else _has_odd_quotes(layout)


def _has_odd_quotes(layout: Layout) -> str:
    unquoted = f"replace({RAGGED}, {literal(layout.dialect.quote)})"
    return f"(length({RAGGED}) - length({unquoted})) % 2 = 1"


def _field_count(layout: Layout) -> str:
    """Spark says that a row has the wrong number of fields, but not how many."""
    delimiter, source = re.escape(layout.dialect.delimiter), layout.encoding.text(RAGGED)
    quote, escape = re.escape(layout.dialect.quote), re.escape(layout.dialect.escape)
    if quote:
        quoted = rf"(?<=\A|{delimiter}|[\r\n]) *{quote}(?:{escape}{quote}|[^{quote}])*+{quote}"
        source = replace_all(source, quoted, "")
    return f"size(split({source}, {literal(delimiter)}))"


def _swallowed_rows(layout: Layout, line_break: str, last: str) -> tuple[str, str]:
    """In the last column, a quote that never closes leaves the number of fields as it should be."""
    gaps = len(layout.header) - 1
    delimiter = re.escape(layout.dialect.delimiter)
    row = rf"[\r\n](?:[^\r\n]*?{delimiter}){{{max(gaps, 1)}}}[^\r\n]*[\r\n]*\z"
    ends_in_row = f"endswith({last}, {literal(line_break)}) AND {last} RLIKE {literal(row)}"
    has_quote = f"contains({last}, {literal(layout.dialect.quote)})"
    return f"{ends_in_row} AND NOT {has_quote}", _stop(_NEVER_CLOSED, last)


def _stop(problem: str, text: str) -> str:
    """An error even under `skipBadRows`, because the rows around are in doubt too."""
    advice = ". If the quotes are right, pass `multiLine: true`."
    message = concat("'In '", FILE, literal(f", {problem}: "), shown(text), literal(advice))
    return fail("MALFORMED_FILE", message)
