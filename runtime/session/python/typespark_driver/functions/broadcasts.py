"""Spark broadcasts of bytes that only Node can decode."""

from __future__ import annotations

from typing import Sequence

from pyspark import Broadcast

from ..common.failure import Failure
from ..jvm.context import Context
from ..rows import uploads
from ..rows.whole_upload import unpack_on_driver


def find(context: Context, id: str, parts: Sequence[str]) -> Broadcast[bytes]:
    """Makes the broadcast from its uploads on first use, which is all that a batch job can do."""
    known = context.store(__name__)
    if id not in known:
        content = b"".join(unpack_on_driver(context, part) for part in parts)
        known[id] = context.spark.sparkContext.broadcast(content)
    broadcast: Broadcast[bytes] | None = known[id]
    if broadcast is None:
        raise Failure(
            "BROADCAST_DESTROYED",
            "This query uses a broadcast that was destroyed before it ran. "
            "Await the query before calling `destroy`.",
        )
    return broadcast


def destroy(context: Context, id: str, parts: Sequence[str]) -> None:
    known = context.store(__name__)
    broadcast, known[id] = known.get(id), None
    if broadcast is not None:
        broadcast.destroy()
    uploads.remove(context, parts)
