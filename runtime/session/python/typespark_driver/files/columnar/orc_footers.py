"""Reads the footers of ORC files."""

from __future__ import annotations

import json
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Sequence

from pyspark.sql.types import StructType

from ...common.data_types import holds
from ...jvm.footers import orc_footer
from ..shared.location import Location
from .layout import Layout, ReaderSetup, has_names_alike

_THREADS = 8


def orc_layouts(location: Location, files: Sequence[str]) -> list[Layout | None]:
    """The layout of each file, or None if it is not ORC."""
    with ThreadPoolExecutor(_THREADS) as pool:
        footers = list(pool.map(partial(orc_footer, location.context, location.hadoop), files))
    layouts = {footer: _layout(*footer) for footer in set(footers) if footer is not None}
    return [layouts[footer] if footer else None for footer in footers]


def _layout(schema_json: str, is_from_cpp: bool) -> Layout:
    schema = StructType.fromJson(json.loads(schema_json))
    case_sensitive = holds(schema, has_names_alike)
    return Layout(schema, ReaderSetup(case_sensitive=case_sensitive, gregorian=is_from_cpp))
