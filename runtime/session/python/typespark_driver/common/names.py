"""Matches a schema's fields to real columns, by the rules of codegen/types/naming.ts."""

from __future__ import annotations

import difflib
import re
import unicodedata
from typing import Container, Iterable, Sequence

from pyspark.sql.types import StructField

from .failure import Failure

_MOST_LISTED = 12
_BETWEEN_DIGITS = re.compile(r"(?<=\d)[\W_]+(?=\d)")


def loose_name(name: str) -> str:
    """What is left of a name without its case and punctuation."""
    composed = unicodedata.normalize("NFC", name)
    return "".join(c for c in composed if unicodedata.category(c)[0] in "LMN").lower() or name


def strict_name(name: str) -> str:
    """Like `loose_name`, but it tells `Q1_1` from `Q11`, and `Price ($)` from `Price (€)`."""
    parts = _BETWEEN_DIGITS.split(name)
    symbols = (c for c in name if c in "%#" or unicodedata.category(c)[0] == "S")
    return f"{'_'.join(map(loose_name, parts))} {''.join(symbols)}"


def may_stand_for(column: str, name: str) -> bool:
    """Whether one file's column may be the one that another file calls `name`."""
    return strict_name(column) == strict_name(name)


def property_of(field: StructField) -> str:
    return str(field.metadata.get("property", field.name))


def spellings_of(field: StructField) -> list[str]:
    """The names that are an exact match for a field, best first."""
    return list(field.metadata.get("spellings", [field.name]))


def find_columns(
    fields: Iterable[StructField], columns: Sequence[str], owner: str, known: Container[str] = ()
) -> dict[str, int]:
    """For the name of each field that has a column, that column's position.

    `known` has the columns of all the files. A field that names one of them exactly is that column,
    so in a file that lacks it, it takes neither another field's nor one that is only nearly alike.
    """
    fields = list(fields)
    named = {name for field in fields for name in spellings_of(field)}
    exact = {column: position for position, column in reversed(list(enumerate(columns)))}
    alike: dict[str, list[int]] = {}
    for position, column in enumerate(columns):
        alike.setdefault(loose_name(column), []).append(position)

    claims: dict[int, StructField] = {}
    for field in fields:
        spellings = spellings_of(field)
        found = [exact[name] for name in spellings if name in exact][:1] or sorted(
            {position for name in spellings for position in alike.get(loose_name(name), [])}
        )
        real = next((name for name in spellings if name in known), None)
        if real is not None and exact.keys().isdisjoint(spellings):
            others = (position for position in found if columns[position] not in named)
            found = [position for position in others if may_stand_for(columns[position], real)]
        if len(found) > 1:
            raise Failure(
                "AMBIGUOUS_COLUMN",
                f"`{property_of(field)}` in the schema could mean "
                f"{' or '.join(f'`{columns[position]}`' for position in found)} in {owner}. "
                "Name one with `.column(…)`.",
            )
        if found and claims.setdefault(found[0], field) is not field:
            raise Failure(
                "SCHEMA_MISMATCH",
                f"`{property_of(claims[found[0]])}` and `{property_of(field)}` in the schema both "
                f"mean the column `{columns[found[0]]}` of {owner}. Remove one.",
            )
    return {field.name: position for position, field in claims.items()}


def no_column(field: StructField, columns: Sequence[str], owner: str, advice: str = "") -> Failure:
    by_loose_name = {loose_name(column): column for column in columns}
    near = difflib.get_close_matches(loose_name(field.name), by_loose_name, n=1, cutoff=0.7)
    listed = ", ".join(f"`{column[:80]}`" for column in columns[:_MOST_LISTED])
    more = ", …" if len(columns) > _MOST_LISTED else ""
    hint = (
        f"Did you mean `{by_loose_name[near[0]]}`?" if near else f"It has {listed}{more}.{advice}"
    )
    return Failure(
        "SCHEMA_MISMATCH", f"{owner} has no column for `{property_of(field)}` in the schema. {hint}"
    )


def distinct_names(names: Sequence[str]) -> list[str]:
    """Numbers each name that repeats an earlier one in any case: `id`, `id_2`."""
    reserved = {name.lower() for name in names}
    seen: set[str] = set()
    distinct = []
    for name in names:
        candidate, number = name, 1
        while name.lower() in seen and candidate.lower() in reserved:
            number += 1
            candidate = f"{name}_{number}"
        reserved.add(candidate.lower())
        seen.add(name.lower())
        distinct.append(candidate)
    return distinct
