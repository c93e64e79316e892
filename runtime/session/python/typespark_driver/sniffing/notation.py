"""How a column writes its numbers and dates, judged from the values in the heads of the files."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Collection, Mapping

from pyspark.sql import types as T

from ..common.failure import Failure
from . import date_forms, number_forms

SPACES = " \t\r\n\u00a0\u202f"
TEMPORAL = (T.DateType, T.TimestampType, T.TimestampNTZType)

_ORDERS = {order: date_forms.with_time(form).pattern for order, form in date_forms.ORDERED.items()}
_MARKS = {mark: number_forms.number(mark) for mark in ".,"}


@dataclass(frozen=True)
class Notation:
    """Where the mark or the order is unknown, only values that need neither are accepted."""

    mark: str | None = None
    order: str | None = None
    stated_forms: tuple[date_forms.Form, ...] = ()
    zone: str = "UTC"
    is_plain: bool = False
    """Whether Spark's own cast reads nearly all values, which makes it worth trying first."""


@dataclass(frozen=True)
class Sample:
    """Some distinct values of a column, trimmed, and the type that they should have."""

    what: str
    data_type: T.DataType
    values: Collection[str]
    finding: str | None = None
    """The mark or order that inference found in all the rows."""


def stated_notation(options: Mapping[str, str]) -> Notation:
    return Notation(
        mark=options.get("decimalseparator"),
        stated_forms=date_forms.stated_forms(options),
        zone=options.get("timezone", "UTC"),
    )


def marks_shown(samples: Collection[Sample]) -> set[str]:
    """The decimal marks that some columns show beyond doubt."""
    numeric = (sample for sample in samples if isinstance(sample.data_type, T.NumericType))
    return {mark for mark in (_vote(sample.values, _MARKS) for sample in numeric) if mark}


def find_notation(
    sample: Sample, stated: Notation, delimiter: str = ",", marks_elsewhere: Collection[str] = ()
) -> Notation:
    values = sample.values
    if isinstance(sample.data_type, T.NumericType):
        mark = stated.mark or sample.finding or _vote(values, _MARKS)
        mark = mark or _guess_mark(sample, delimiter, marks_elsewhere)
        is_whole = isinstance(sample.data_type, T.IntegralType)
        plain = r"-?\d+" if is_whole else r"-?\d*\.?\d+(?:[eE][-+]?\d+)?"
        return replace(
            stated, mark=mark, is_plain=(is_whole or mark == ".") and _mostly(values, plain)
        )
    if isinstance(sample.data_type, TEMPORAL) and not stated.stated_forms:
        order = sample.finding or _vote(values, _ORDERS)
        unclear = fitting(values, _ORDERS[date_forms.DAY_FIRST]) if order is None else []
        if unclear:
            raise Failure("AMBIGUOUS_FORMAT", unclear_date(sample.what, min(unclear)))
        plain = r"\d{4}-\d\d-\d\d(?:[T ][-+:.\dZ]+)?"
        return replace(stated, order=order, is_plain=_mostly(values, plain))
    return stated


def unclear_date(what: str, value: str) -> str:
    return (
        f'{what} has dates such as "{value}", which could be day-first or month-first. '
        "Pass a `dateFormat`, such as 'd/M/yyyy' or 'M/d/yyyy'."
    )


def unclear_number(what: str, value: str) -> str:
    return (
        f'{what} has numbers such as "{value}", whose separator could mark thousands or the '
        "fraction. Pass `decimalSeparator: '.'` or `','`."
    )


def fitting(values: Collection[str], pattern: str) -> list[str]:
    return list(filter(re.compile(pattern, re.ASCII).fullmatch, values))


def _guess_mark(sample: Sample, delimiter: str, marks_elsewhere: Collection[str]) -> str | None:
    unclear = fitting(sample.values, number_forms.EITHER_WAY)
    # With nothing to go on, a file that is not comma-separated could still turn out either way.
    if not unclear and not marks_elsewhere and delimiter != ",":
        return None
    mark = number_forms.likely_mark(unclear, marks_elsewhere, delimiter)
    if mark is None and unclear:
        raise Failure("AMBIGUOUS_FORMAT", unclear_number(sample.what, min(unclear)))
    return mark


def _vote(values: Collection[str], patterns: Mapping[str, str]) -> str | None:
    """The choice that fits the most values, unless both fit the very same ones."""
    fits = {choice: fitting(values, pattern) for choice, pattern in patterns.items()}
    first, second = fits.values()
    return None if first == second else max(fits, key=lambda choice: len(fits[choice]))


def _mostly(values: Collection[str], pattern: str) -> bool:
    return len(fitting(values, pattern)) >= 0.95 * len(values)
