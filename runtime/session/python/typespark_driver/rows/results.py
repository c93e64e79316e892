"""Returns rows to Node, as a stream of frames (see `arrow_stream`) that is cut into pages."""

from __future__ import annotations

import base64
from contextlib import contextmanager
from io import BytesIO
from typing import Any, Iterator, Mapping

from ..jvm.context import Context
from .partition_reader import PartitionReader
from .whole_result import fetch, fetch_few, fetch_guarded

# In base64 this is just under what one statement returns.
_PAGE_BYTES = 2_200_000
# Node's peak memory during a long pull grows with the size of a page.
_STREAMED_PAGE_BYTES = 1_000_000


class _Cursor:
    def __init__(self, frames: list[bytes], later: Iterator[list[bytes]] | None = None) -> None:
        self._later = later
        self._page_bytes = _PAGE_BYTES if later is None else _STREAMED_PAGE_BYTES
        self._load(frames)

    @property
    def done(self) -> bool:
        return self._left == 0 and self._later is None

    def read(self) -> bytes:
        while self._left == 0 and self._later is not None:
            frames = next(self._later, None)
            if frames is None:
                self._later = None
            else:
                self._load(frames)
        page = self._buffer.read(self._page_bytes)
        self._left -= len(page)
        return page

    def _load(self, frames: list[bytes]) -> None:
        self._buffer = BytesIO(b"".join(frames))
        self._left = sum(map(len, frames))


def collect(context: Context, job: Mapping[str, Any], cursor: str) -> dict[str, Any]:
    """Computes a whole result, within the limit of `toArray`, and gives its first page."""
    rows = context.dataframe(job)
    with _arrow_settings(context):
        frames = fetch_few(context, rows) or fetch_guarded(context, rows)
        if frames is None:
            frames = fetch(context, rows.limit(0)) + PartitionReader(context, rows).within_limit()
    return _open(context, cursor, _Cursor(frames))


def pull(context: Context, job: Mapping[str, Any], cursor: str, batch_size: int) -> dict[str, Any]:
    """Gives the first page of a result that is computed as its pages are asked for."""
    rows = context.dataframe(job)
    batches = context.setting("spark.sql.execution.arrow.maxRecordsPerBatch", str(batch_size))
    with _arrow_settings(context), batches:
        frames = fetch_few(context, rows)
        if frames is not None:
            return _open(context, cursor, _Cursor(frames))
        schema = fetch(context, rows.limit(0))
        reader = PartitionReader(context, rows)
    return _open(context, cursor, _Cursor(schema, reader.chunks()))


def next_page(context: Context, cursor: str) -> dict[str, Any]:
    # Taken out first, so that a cursor whose job fails is gone.
    return _open(context, cursor, context.store("cursors").pop(cursor))


def close(context: Context, cursor: str) -> None:
    """Dropping a cursor closes its generator, which frees what the executors had stored."""
    context.store("cursors").pop(cursor, None)


def _open(context: Context, name: str, cursor: _Cursor) -> dict[str, Any]:
    page = base64.b64encode(cursor.read()).decode("ascii")
    if not cursor.done:
        context.store("cursors")[name] = cursor
    return {"data": page, "done": cursor.done}


@contextmanager
def _arrow_settings(context: Context) -> Iterator[None]:
    # In its default mode Spark refuses a struct in which two fields have one name.
    with context.setting("spark.sql.execution.pandas.structHandlingMode", "row"):
        yield
