"""Reads an upload, and makes sure that it is all there.

When an upload is repeated, as after a lost reply, Livy rewrites the staged file in place. A task
that starts meanwhile fetches part of it, and a part of a file of rows can pass for the whole.
"""

from __future__ import annotations

import gzip
import time
import zlib
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Iterator, TypedDict

from py4j.protocol import Py4JJavaError
from pyspark import SparkFiles

from ..common.failure import Failure
from ..jvm.context import Context
from ..jvm.hadoop import hadoop_path

_PAUSES = (0, 0.1, 0.4, 1, 3)


class Upload(TypedDict):
    name: str
    size: int


def read_on_driver(context: Context, upload: Upload) -> bytes:
    for content in _copies(context, upload["name"]):
        if len(content) == upload["size"]:
            return content
    raise _incomplete(upload["name"])


def unpack_on_driver(context: Context, name: str) -> bytes:
    """The content of a gzipped upload, which tells by itself whether it is whole."""
    for packed in _copies(context, name):
        with suppress(EOFError, gzip.BadGzipFile, zlib.error):
            if packed:
                return gzip.decompress(packed)
    raise _incomplete(name)


def read_on_executor(upload: Upload) -> bytes:
    content = _content(Path(SparkFiles.get(upload["name"])))
    if len(content) != upload["size"]:
        raise _incomplete(upload["name"])
    return content


def _copies(context: Context, name: str) -> Iterator[bytes]:
    """In local mode tasks overwrite the driver's copy, so this falls back on the staged file."""
    yield _content(context.upload_folder / name)
    for pause in _PAUSES:
        time.sleep(pause)
        with suppress(Py4JJavaError):
            yield _staged_copy(context, name)


def _content(path: Path) -> bytes:
    with suppress(FileNotFoundError):
        return path.read_bytes()
    return b""


def _staged_copy(context: Context, name: str) -> bytes:
    file_system, staged = hadoop_path(context, context.file_uri(name))
    with TemporaryDirectory() as folder:
        copy = Path(folder, "copy")
        file_system.copyToLocalFile(staged, hadoop_path(context, f"file:{copy}")[1])
        return copy.read_bytes()


def _incomplete(name: str) -> Failure:
    return Failure(
        "BUNDLE_NOT_FOUND",
        f"Only a part of the upload {name} reached Spark. Make the query again, with a new `push` "
        "or `broadcast` if it has one.",
    )
