"""The types that a column of text could have, which each of its values may rule out."""

from __future__ import annotations

from typing import Collection, Iterator, NamedTuple, Sequence

from pyspark.sql import types as T

from . import date_forms, number_forms
from .notation import Notation, fitting


class Reading(NamedTuple):
    data_type: T.DataType
    pattern: str
    choice: str | None = None
    """The decimal mark or the order of day and month that it takes for granted."""


NO_VALUES = Reading(T.StringType(), "(?!)")


def all_readings(stated: Notation) -> list[Reading]:
    """Narrowest first, and those that take nothing for granted before their rivals."""
    return [
        NO_VALUES,
        Reading(T.BooleanType(), "(?i:true|false|yes|no)"),
        *_temporal(stated.stated_forms, None),
        *_temporal(date_forms.CLEAR, None),
        *(
            reading
            for order, form in date_forms.ORDERED.items()
            for reading in _temporal((*date_forms.CLEAR, form), order)
            if not stated.stated_forms
        ),
        *(
            reading
            for mark in (None, *(stated.mark or ".,"))
            for reading in (
                Reading(T.LongType(), number_forms.evident_whole_number(mark), mark),
                Reading(T.DoubleType(), number_forms.evident_number(mark), mark),
            )
        ),
    ]


def surviving(readings: Sequence[Reading], values: Collection[str]) -> list[Reading]:
    # One value rules most readings out, and saves trying them on the rest.
    one = list(values)[:1]
    possible = (each for each in readings if fitting(one, each.pattern) == one)
    return [each for each in possible if len(fitting(values, each.pattern)) == len(values)]


def contenders(readings: Sequence[Reading]) -> list[Reading]:
    """The narrowest reading or, if that rests on a choice, the narrowest for each choice."""
    if not readings or readings[0].choice is None:
        return list(readings[:1])
    return list({each.choice: each for each in reversed(readings)}.values())[::-1]


def _temporal(forms: Sequence[date_forms.Form], order: str | None) -> Iterator[Reading]:
    dates = [form for form in forms if not form.has_time]
    if dates:
        yield Reading(T.DateType(), date_forms.any_of(dates), order)
    if forms:
        yield Reading(T.TimestampType(), date_forms.any_of(map(date_forms.with_time, forms)), order)
