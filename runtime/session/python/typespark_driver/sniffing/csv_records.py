"""Splits the head of a CSV file into records, as Spark's parser will."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Iterator, NamedTuple

from .notation import SPACES


@dataclass(frozen=True)
class Dialect:
    delimiter: str
    quote: str = '"'
    escape: str = '"'
    comment: str = ""


class Record(NamedTuple):
    cells: list[str]
    line: int
    """Where it starts, counting from 1."""
    source: str
    quoted_cells: int
    has_space_before_quote: bool
    stray_quotes: list[str]
    """The cells that start with a quote and are not properly quoted."""

    @property
    def filled(self) -> list[str]:
        return [text for text in (cell.strip(SPACES) for cell in self.cells) if text]

    @property
    def spans_lines(self) -> bool:
        return "\n" in self.source or "\r" in self.source


def read_records(text: str, dialect: Dialect, is_whole: bool) -> Iterator[Record]:
    """Every record but comments and, in a text that is cut short, the last."""
    delimiter, quote, escape = map(re.escape, (dialect.delimiter, dialect.quote, dialect.escape))
    escaped = f"{quote}{quote}" if escape in (quote, "") else rf"{escape}[\s\S]"
    plain = f"[^{quote}{escape}]*" if quote else ""
    content = f"{plain}(?:{escaped}{plain})*"
    gap = "" if " " in dialect.delimiter else " *"
    quoted = f"{gap}{quote}({content}){quote}{gap}" if quote else "(?!)()"
    bare = rf"[^{delimiter}\r\n]*" if len(dialect.delimiter) == 1 else r"[^\r\n]*?"
    cell_pattern = re.compile(rf"(?:{quoted}|({bare}))(?:({delimiter})|(\r\n|\r|\n)|\Z)")
    open_quote = re.compile(rf"{quote}{content}{escape}?\Z" if quote else "(?!)")
    comment = re.compile(rf"{re.escape(dialect.comment) or '(?!)'}[^\r\n]*(?:\r\n|\r|\n|\Z)")

    position, line = 0, 1
    while position < len(text):
        start = position
        ignored = comment.match(text, position)
        if ignored:
            position, line = ignored.end(), line + 1
            continue
        cells, quoted_cells, is_spaced, stray_quotes = [], 0, False, []
        for cell in cell_pattern.finditer(text, position):
            inside, outside, more, ending = cell.groups()
            if inside is not None:
                cells.append(inside.replace(dialect.escape + dialect.quote, dialect.quote))
                quoted_cells += 1
                is_spaced = is_spaced or text[cell.start()] == " "
            elif not is_whole and open_quote.match(text, cell.start()):
                return
            else:
                cells.append(outside)
                if quote and outside.startswith(dialect.quote):
                    stray_quotes.append(outside)
            position = cell.end()
            if not more:
                break
        if not ending and not is_whole:
            return
        source = text[start : position - len(ending or "")]
        yield Record(cells, line, source, quoted_cells, is_spaced, stray_quotes)
        line += 1 + (len(re.findall(r"\r\n|\r|\n", source)) if quoted_cells else 0)
