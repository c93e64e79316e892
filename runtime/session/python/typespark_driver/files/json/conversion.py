"""The conversions of JSON's objects and arrays, whose result is a struct of `value` and `fault`.

Slots count from the object or array itself, and fields are named by position, so that two of the
same shape are equal wherever they are.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, Sequence

from ...common.sql_text import array, first_of, let, named_struct
from ..shared.conversion import (
    TEXT,
    Conversion,
    Converter,
    Field,
    Scalar,
    each,
    fault,
    fault_among,
    first_fault,
)


class Part(NamedTuple):
    """A field, or the items of a collection."""

    conversion: Conversion
    nullable: bool
    slot: int
    """Counted from what holds it."""
    keys: tuple[str, ...] = ()
    """For a field, those that may hold it in what Spark has parsed."""


class _Composite:
    def value(self, result: str) -> str:
        return f"{result}.value"

    def is_faulty(self, source: str, result: str, is_required: str) -> str:
        return f"IF({source} IS NULL, {is_required}, {result}.fault IS NOT NULL)"

    def fault(self, source: str, result: str, slot: str) -> str:
        inner = first_of([(f"{source} IS NULL", "0")], f"{result}.fault.slot")
        return fault(f"{slot} + {inner}", f"{result}.fault.text")


@dataclass(frozen=True)
class Items(_Composite):
    item: Part

    def result(self, source: str) -> str:
        body = _result(_values("r", self.item), _fault_among(source, "r", self.item))
        return let("r", each(source, self.item.conversion), body)


@dataclass(frozen=True)
class Entries(_Composite):
    key: Part
    item: Part

    def result(self, source: str) -> str:
        sources = {"keys": f"map_keys({source})", "items": f"map_values({source})"}
        results = {
            "keys": each("s.keys", self.key.conversion),
            "items": each("s.items", self.item.conversion),
        }
        # A key that does not fit is reported as a fault, and must not fail the job first.
        entries = f"map_from_arrays(r.keys, {_values('r.items', self.item)})"
        value = first_of([("NOT exists(r.keys, k -> k IS NULL)", entries)])
        faults = [
            _fault_among("s.keys", "r.keys", self.key),
            _fault_among("s.items", "r.items", self.item),
        ]
        body = let("r", named_struct(results), _result(value, first_fault(faults)))
        return let("s", named_struct(sources), body)


@dataclass(frozen=True)
class Fields(_Composite):
    parts: tuple[Part, ...]

    def result(self, source: str) -> str:
        flat = FlatFields(self, source, "s.", "r.")
        value = _struct(f"{source} IS NOT NULL", flat.values)
        body, results = _result(value, flat.converter.fault()), flat.converter.results()
        body = let("r", named_struct(results), body) if results else body
        return let("s", named_struct(flat.sources()), body)


class FlatFields:
    """The fields of an object and of those nested in it, converted as if they lay side by side."""

    def __init__(self, fields: Fields, source: str, sources: str, results: str) -> None:
        """`sources` and `results` are as for a `Converter`."""
        self._sources = sources
        self._fields: list[Field] = []
        self._texts: dict[int, str] = {}
        self._objects: dict[int, int] = {}
        self._present: list[str] = []
        self._add(fields, source, 0, None)
        self.converter = Converter(self._fields, sources, results)
        self.values = self._values(fields, 0)
        """SQL for each field of the outermost object."""

    def sources(self) -> dict[str, str]:
        sources = {"present": array(self._present or ["true"])}
        for group in self.converter.groups:
            texts = [self._texts[field.slot] for field in group.fields]
            sources[group.name] = texts[0] if group.is_single else array(texts)
        return sources

    def _add(self, fields: Fields, source: str, start: int, parent: int | None) -> None:
        for conversion, nullable, offset, keys in fields.parts:
            slot, parts = start + offset, [f"{source}.{key}" for key in keys]
            part = parts[0] if len(parts) == 1 else f"coalesce({', '.join(parts)})"
            if not isinstance(conversion, Fields):
                self._fields.append(Field(conversion, nullable, slot, parent))
                self._texts[slot] = part
                continue
            if not nullable:
                # It is checked as a text would be that is null when the object is.
                self._fields.append(Field(TEXT, False, slot, parent))
                self._texts[slot] = first_of([(f"{part} IS NOT NULL", "''")])
            self._objects[slot] = len(self._present)
            self._present.append(f"{part} IS NOT NULL")
            self._add(conversion, part, slot, self._objects[slot])

    def _values(self, fields: Fields, start: int) -> list[str]:
        return [self._value(part.conversion, start + part.slot) for part in fields.parts]

    def _value(self, conversion: Conversion, slot: int) -> str:
        if not isinstance(conversion, Fields):
            return self.converter.value(slot)
        is_present = f"{self._sources}present[{self._objects[slot]}]"
        return _struct(is_present, self._values(conversion, slot))


def _result(value: str, first: str) -> str:
    return named_struct({"value": value, "fault": first})


def _struct(is_present: str, values: Sequence[str]) -> str:
    fields = {f"f{index}": value for index, value in enumerate(values)}
    return first_of([(is_present, named_struct(fields))])


def _values(results: str, item: Part) -> str:
    return results if isinstance(item.conversion, Scalar) else f"{results}.value"


def _fault_among(sources: str, results: str, item: Part) -> str:
    is_required = str(not item.nullable).lower()
    return fault_among(sources, results, item.conversion, is_required, str(item.slot))
