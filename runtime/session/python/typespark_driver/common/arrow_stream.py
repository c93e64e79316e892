"""Cuts an Arrow IPC stream into messages, and packs them for the trip to or from Node.

The JVM and Node do all the encoding, so none of this needs pyarrow. On the wire each piece is a
frame: its compressed length in four bytes, then its zlib data.
"""

from __future__ import annotations

import struct
import zlib
from typing import BinaryIO, Iterator

_RECORD_BATCH = 3

# Positions of fields in Arrow's Message and RecordBatch tables.
_HEADER_TYPE, _HEADER, _BODY_LENGTH = 1, 2, 3
_ROW_COUNT, _NODES, _BUFFERS = 0, 1, 2

# A continuation marker, then the length of the metadata.
_PREFIX_SIZE = 8


def messages(stream: BinaryIO) -> Iterator[bytes]:
    """Each message, up to the end-of-stream marker."""
    while True:
        prefix = read_exactly(stream, _PREFIX_SIZE)
        size = _read(prefix, 4, "<i")
        if size == 0:
            return
        head = prefix + read_exactly(stream, size)
        yield head + read_exactly(stream, _number(head, _root(head), _BODY_LENGTH, "<q"))


def is_batch(message: bytes) -> bool:
    return _number(message, _root(message), _HEADER_TYPE, "<B") == _RECORD_BATCH


def row_count(batch: bytes) -> int:
    return _number(batch, _header(batch), _ROW_COUNT, "<q")


def layout(batch: bytes) -> tuple[Iterator[tuple[int, int]], Iterator[bytes]]:
    """The length and null count of each vector in a batch, and its buffers, depth first."""
    header = _header(batch)
    body = _PREFIX_SIZE + _read(batch, 4, "<i")
    buffers = (batch[body + at : body + at + size] for at, size in _pairs(batch, header, _BUFFERS))
    return _pairs(batch, header, _NODES), buffers


def frame(content: bytes) -> bytes:
    # Higher levels cost more time than their few percent save on the wire.
    packed = zlib.compress(content, 1)
    return struct.pack("<I", len(packed)) + packed


def unframe(stream: BinaryIO) -> Iterator[bytes]:
    """The content of each frame."""
    while prefix := stream.read(4):
        yield zlib.decompress(read_exactly(stream, _read(prefix, 0, "<I")))


def read_exactly(stream: BinaryIO, size: int) -> bytes:
    data = stream.read(size)
    if len(data) < size:
        raise EOFError("The Arrow stream ended in the middle of a message.")
    return data


# The metadata of a message is a FlatBuffer.


def _read(data: bytes, position: int, layout: str) -> int:
    return int(struct.unpack_from(layout, data, position)[0])


def _follow(data: bytes, pointer: int) -> int:
    return pointer + _read(data, pointer, "<I")


def _root(message: bytes) -> int:
    return _follow(message, _PREFIX_SIZE)


def _header(message: bytes) -> int:
    return _follow(message, _field(message, _root(message), _HEADER))


def _pairs(data: bytes, table: int, index: int) -> Iterator[tuple[int, int]]:
    field = _field(data, table, index)
    if not field:
        return iter(())
    vector = _follow(data, field)
    return struct.iter_unpack("<qq", data[vector + 4 : vector + 4 + 16 * _read(data, vector, "<I")])


def _field(data: bytes, table: int, index: int) -> int:
    """Where a field of a table is, or 0 if it was left out for having its default value."""
    directory = table - _read(data, table, "<i")
    entry = 4 + 2 * index
    offset = _read(data, directory + entry, "<H") if entry < _read(data, directory, "<H") else 0
    return table + offset if offset else 0


def _number(data: bytes, table: int, index: int, layout: str) -> int:
    position = _field(data, table, index)
    return _read(data, position, layout) if position else 0
