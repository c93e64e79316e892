"""The keys that the heads of some JSON files use, at any depth, and the values beside them."""

from __future__ import annotations

import json
import re
from typing import Iterable, Sequence

from pyspark.sql.types import StructField, StructType

from ...common.names import distinct_names, loose_name, may_stand_for, spellings_of
from .scan import STRING

# Matching every string keeps the search from starting inside one.
_PAIR = re.compile(rf"({STRING})(\s*:\s*(?:({STRING})(?!\s*:)|([-\d][-+.\deE]*))?)?")


class JsonKeys:
    def __init__(self, sample: str) -> None:
        by_source: dict[str, set[str]] = {}
        for key, colon, text, number in _PAIR.findall(sample):
            if colon:
                by_source.setdefault(key, set()).add(text[1:-1].replace("\\/", "/") or number)
        self._values = {_decode(key): values - {""} for key, values in by_source.items()}
        self._ranks = {key: rank for rank, key in enumerate(self._values)}
        # Inference calls the second of `id` and `ID` by the name `ID_2`, and so may a schema.
        self._real = dict(zip(distinct_names(list(self._values)), self._values))
        self._alike: dict[str, list[str]] = {}
        for key in self._values:
            self._alike.setdefault(loose_name(key), []).append(key)

    def has(self, field: StructField) -> bool:
        return any(loose_name(name) in self._alike for name in spellings_of(field))

    def seen(self, keys: Sequence[str]) -> str:
        """The spelling for a message."""
        return next((key for key in keys if key in self._values), keys[0])

    def values(self, keys: Iterable[str]) -> set[str]:
        return {value for key in keys for value in self._values.get(key, ())}

    def rank(self, key: str) -> int:
        """Keys sort by this into the order in which they first appear."""
        return self._ranks.get(key, len(self._ranks))

    def spellings(self, fields: StructType, exactly: bool) -> list[list[str]]:
        """For each field, the keys that may hold it, best first. No key serves two fields."""
        taken = {self._exact(field)[0] for field in fields}
        result = []
        for field in fields:
            best, *exact = self._exact(field)
            alike = [] if exactly else self._alike.get(loose_name(best), [])
            if real := next((key for key in (best, *exact) if key in self._values), None):
                alike = [key for key in alike if may_stand_for(key, real)]
            # A key can first appear beyond the heads, where its spelling cannot be looked up.
            usual = [] if exactly or self.has(field) else _usual_spellings(field.name)
            others = [key for key in dict.fromkeys([*exact, *alike, *usual]) if key not in taken]
            taken.update(others)
            result.append([best, *others])
        return result

    def _exact(self, field: StructField) -> list[str]:
        return [self._real.get(name, name) for name in spellings_of(field)]


def _usual_spellings(name: str) -> list[str]:
    words = re.sub(r"(?<=[a-z\d])(?=[A-Z])", "_", name).lower().split("_")
    cases = (words, [word.capitalize() for word in words], [word.upper() for word in words])
    return [gap.join(case) for case in cases for gap in ("_", "", " ", "-")]


def _decode(source: str) -> str:
    try:
        return str(json.loads(source))
    except ValueError:
        return source[1:-1]
