"""Reads the first bytes of each file."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from typing import Sequence

from py4j.protocol import Py4JJavaError

from ...common.failure import Failure
from ...common.paths import display
from ...jvm.hadoop import Hadoop
from ...sniffing.head import Head

# A few files tell how values are spelled. Of the rest, only the header is needed.
_SAMPLED_FILES = 8
_SAMPLE_BYTES = 128 * 1024
_HEADER_BYTES = 4 * 1024
_THREADS = 8

_NOT_TEXT = {
    b"\x1f\x8b": "is compressed with gzip, which Spark undoes only for a name that ends in `.gz`",
    b"PK\x03\x04": "is a zip archive or an Excel workbook. Unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "is an Excel workbook. Save the sheet as CSV",
    b"PAR1\x15": "is a Parquet file. Use `read.parquet`",
    b"ORC\x11": "is an ORC file. Use `read.orc`",
}


def read_heads(hadoop: Hadoop, paths: Sequence[str]) -> list[Head]:
    sampled = [read_head(hadoop, path, _SAMPLE_BYTES) for path in paths[:_SAMPLED_FILES]]
    with ThreadPoolExecutor(_THREADS) as pool:
        rest = pool.map(lambda path: read_head(hadoop, path, _HEADER_BYTES), paths[_SAMPLED_FILES:])
        return [*sampled, *rest]


def read_head(hadoop: Hadoop, path: str, size: int) -> Head:
    file = hadoop.path(path)
    file_system = file.getFileSystem(hadoop.conf)
    file_size = file_system.getFileStatus(file).getLen()
    codec = hadoop.codecs.getCodec(file)
    if file_size == 0:
        return Head(path, b"", True, False, 0)
    stream = file_system.open(file)
    try:
        stream = stream if codec is None else codec.createInputStream(stream)
        data = hadoop.read(stream, size + 1)
    except Py4JJavaError as error:
        if codec is None:
            raise
        raise Failure(
            "MALFORMED_FILE",
            f"{display(path)} cannot be decompressed as its name says "
            f"({error.java_exception.getMessage()}). Replace the file, or correct its extension.",
        ) from error
    finally:
        stream.close()
    for signature, problem in _NOT_TEXT.items():
        if data.startswith(signature):
            raise Failure("MALFORMED_FILE", f"{display(path)} {problem}.")
    return Head(path, data[:size], len(data) <= size, codec is not None, file_size)
