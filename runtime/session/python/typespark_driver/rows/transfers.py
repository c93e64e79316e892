"""Puts an upload together from statements, for a server whose `upload-file` is of no use.

A part counts only if it is whole and the next one due, so parts may be repeated, lost or late.
"""

from __future__ import annotations

import base64
import zlib
from contextlib import suppress
from pathlib import Path

from ..jvm.context import Context


def receive(
    context: Context, transfer: str, name: str, size: int, offset: int, checksum: int, data: str
) -> int:
    """Gives the number of bytes that have arrived, which is `size` once Spark has the upload."""
    if transfer in context.store(__name__) or name in context.uploads():
        discard(context, transfer)
        return size
    partial = _partial_file(context, transfer)
    with partial.open("ab") as stream:
        if stream.tell() == offset:
            stream.write(_checked(data, checksum))
        received = stream.tell()
    if received == size:
        _add(context, partial, name)
        discard(context, transfer)
    return received


def discard(context: Context, transfer: str) -> None:
    """Ends a transfer, so that a part which arrives late is ignored."""
    context.store(__name__)[transfer] = None
    _partial_file(context, transfer).unlink(missing_ok=True)


def _partial_file(context: Context, transfer: str) -> Path:
    return context.upload_folder / f"{transfer}.partial"


def _checked(data: str, checksum: int) -> bytes:
    with suppress(ValueError):
        content = base64.b64decode(data)
        if zlib.crc32(content) == checksum:
            return content
    return b""


def _add(context: Context, partial: Path, name: str) -> None:
    """The file goes where Spark would copy it, so that the driver holds it only once."""
    whole = partial.replace(context.upload_folder / name)
    try:
        context.spark.sparkContext.addFile(whole.as_uri())
    except BaseException:
        # The statement that asks next meets the same error, and is one that the program reads.
        whole.replace(partial)
        raise
