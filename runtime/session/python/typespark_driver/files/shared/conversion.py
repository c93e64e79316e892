"""SQL that converts the text of many fields at once, and finds the first that does not fit.

The SQL that reads one number or date is long, and Spark's planner spends milliseconds on each copy.
So fields that are read alike go into one array, and one lambda converts it. A plan then has one
copy for each kind of field, and only a few nodes for each field.

A fault is a struct of `slot`, which numbers a field in the order of the schema, and `text`, which
is what the file has there. Names enter only when a fault becomes a message.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, Protocol, Sequence

from pyspark.sql.types import DataType, StringType

from ...common.sql_text import any_true, array, constant, first_of, index_or_none, named_struct
from ...sniffing.notation import Notation
from .parse_value import parse_value, trimmed

NO_FAULT = "CAST(NULL AS STRUCT<slot: INT, text: STRING>)"


class Conversion(Protocol):
    """How a source, which is what Spark has parsed, becomes a value. Equal ones share their SQL."""

    def result(self, source: str) -> str:
        """Does the work. The other methods only look at what this gives."""

    def value(self, result: str) -> str: ...

    def is_faulty(self, source: str, result: str, is_required: str) -> str: ...

    def fault(self, source: str, result: str, slot: str) -> str:
        """For when `is_faulty` holds."""


@dataclass(frozen=True)
class Scalar:
    """From text to a type with no parts."""

    data_type: DataType
    notation: Notation

    def result(self, source: str) -> str:
        return parse_value(source, self.data_type, self.notation)

    def value(self, result: str) -> str:
        return result

    def is_faulty(self, source: str, result: str, is_required: str) -> str:
        return f"{result} IS NULL AND ({is_required} OR {trimmed(source)} != '')"

    def fault(self, source: str, result: str, slot: str) -> str:
        return fault(slot, source)


TEXT = Scalar(StringType(), Notation())


class Field(NamedTuple):
    conversion: Conversion
    nullable: bool
    slot: int
    parent: int | None = None
    """For a field of a nested struct, where the source `present` says whether that is there."""


class Group(NamedTuple):
    """Fields that are read alike. Their source is an array, unless there is just one."""

    name: str
    fields: Sequence[Field]

    @property
    def conversion(self) -> Conversion:
        return self.fields[0].conversion

    @property
    def is_single(self) -> bool:
        return len(self.fields) == 1


class Converter:
    """The caller computes a source under each group's name, then `results`, and then the rest."""

    def __init__(
        self, fields: Sequence[Field], sources: str, results: str, is_grouped: bool = True
    ) -> None:
        """`sources` and `results` are the SQL that comes before those names, such as `s.`."""
        self._sources, self._results = sources, results
        alike: dict[object, list[Field]] = {}
        for index, field in enumerate(fields):
            alike.setdefault(field.conversion if is_grouped else index, []).append(field)
        self.groups = [Group(f"g{index}", each) for index, each in enumerate(alike.values())]
        self._checked = [
            group
            for group in self.groups
            if group.conversion != TEXT or not all(field.nullable for field in group.fields)
        ]
        self._places = {
            field.slot: (group, index)
            for group in self.groups
            for index, field in enumerate(group.fields)
        }

    def results(self) -> dict[str, str]:
        results = {}
        for group in self.groups:
            conversion, source = group.conversion, self._source(group)
            if conversion != TEXT:
                results[f"{group.name}_result"] = (
                    conversion.result(source) if group.is_single else each(source, conversion)
                )
        return results

    def value(self, slot: int) -> str:
        group, index = self._places[slot]
        result = self._result(group) if group.is_single else f"{self._result(group)}[{index}]"
        return group.conversion.value(result)

    def may_be_faulty(self) -> str:
        """A quicker test than `fault`, where there is one."""
        if not all(group.is_single for group in self._checked):
            return "true"
        return any_true([self._is_faulty(group) for group in self._checked])

    def fault(self) -> str:
        """The first fault, or null."""
        return first_fault([self._fault(group) for group in self._checked])

    def _is_faulty(self, single: Group) -> str:
        source, result = self._source(single), self._result(single)
        return single.conversion.is_faulty(source, result, self._is_required(single))

    def _fault(self, group: Group) -> str:
        source, result = self._source(group), self._result(group)
        slot = _each_own([field.slot for field in group.fields], "INT")
        if group.is_single:
            return first_of(
                [(self._is_faulty(group), group.conversion.fault(source, result, slot))]
            )
        return fault_among(source, result, group.conversion, self._is_required(group), slot)

    def _is_required(self, group: Group) -> str:
        is_required = _each_own([not field.nullable for field in group.fields], "BOOLEAN")
        if all(field.nullable or field.parent is None for field in group.fields):
            return is_required
        parent = _each_own([index_or_none(field.parent) for field in group.fields], "INT")
        return f"({is_required} AND coalesce(get({self._sources}present, {parent}), true))"

    def _source(self, group: Group) -> str:
        return f"{self._sources}{group.name}"

    def _result(self, group: Group) -> str:
        is_as_read = group.conversion == TEXT
        return self._source(group) if is_as_read else f"{self._results}{group.name}_result"


def _each_own(values: Sequence[int], type_text: str) -> str:
    """SQL for the one of these that belongs to field `i` of a group."""
    if len(set(values)) == 1:
        return str(values[0]).lower()
    return f"{constant(values, f'ARRAY<{type_text}>')}[i]"


def each(sources: str, conversion: Conversion) -> str:
    """The results for an array of sources."""
    return sources if conversion == TEXT else f"transform({sources}, x -> {conversion.result('x')})"


def fault_among(
    sources: str, results: str, conversion: Conversion, is_required: str, slot: str
) -> str:
    """The first fault in an array, or null. `is_required` and `slot` may use the index `i`."""
    is_faulty = conversion.is_faulty(f"{sources}[i]", "y", is_required)
    found = first_of([(is_faulty, conversion.fault(f"{sources}[i]", "y", slot))])
    return f"array_min(transform({results}, (y, i) -> {found}))"


def first_fault(faults: Sequence[str]) -> str:
    if len(faults) > 1:
        return f"array_min({array(faults)})"
    return faults[0] if faults else NO_FAULT


def fault(slot: str, text: str) -> str:
    return named_struct({"slot": slot, "text": text})
