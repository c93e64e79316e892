"""Finds the Node that an executor will run, unpacking the shipped one if it comes to that."""

from __future__ import annotations

import fcntl
import gzip
import os
import re
import shutil
import subprocess
from typing import NamedTuple, Sequence

from pyspark import SparkFiles

from ..common.failure import Failure

OLDEST_MAJOR = 20
INSTALL = (
    f"Install Node {OLDEST_MAJOR} or later on every executor, on the PATH or at the place that "
    "`config: { 'spark.executorEnv.TYPESPARK_NODE': '/path/to/node' }` names."
)

_VERSION_SECONDS = 60
# Left to itself, V8 keeps doubling its young generation over a long task, for no gain in speed.
_DEFAULT_OPTIONS = "--max-semi-space-size=8"


class Node(NamedTuple):
    path: str
    version: str
    source: str


class Unusable(Exception):
    """Says why there is no Node to run, as a clause."""


def installed() -> Node:
    """The executor's own Node."""
    chosen = os.environ.get("TYPESPARK_NODE")
    if chosen:
        try:
            return _checked(chosen, "TYPESPARK_NODE")
        except Unusable as problem:
            # Someone asked for this one, so quietly running another would be wrong.
            raise _not_found(f"TYPESPARK_NODE is set, but {problem}") from None
    on_path = shutil.which("node")
    if on_path is None:
        raise Unusable("TYPESPARK_NODE is not set and the PATH has no `node`")
    return _checked(on_path, "PATH")


def find(shipped: Sequence[str]) -> Node:
    """The executor's own Node, or else the one whose parts are these uploads."""
    try:
        return installed()
    except Unusable as problem:
        if not shipped:
            raise _not_found(str(problem)) from None
    try:
        return _checked(_unpacked(shipped), "shipped")
    except Unusable as problem:
        raise _not_found(f"the program's own Node was shipped there, but {problem}") from None


def _checked(path: str, source: str) -> Node:
    try:
        answer = subprocess.run(
            [path, "--version"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_VERSION_SECONDS,
            env=environment(),
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Unusable(f"{path} does not run ({error})") from None
    version = re.match(rb"v((\d+)\.\S+)", answer.stdout)
    if version is None:
        said = (answer.stderr or answer.stdout).decode(errors="replace").strip()
        raise Unusable(f"{path} does not give a Node version ({said[:300] or 'it says nothing'})")
    if int(version[2]) < OLDEST_MAJOR:
        raise Unusable(f"{path} is Node {version[1].decode()}, which is too old")
    return Node(path, version[1].decode(), source)


def environment() -> dict[str, str]:
    """The executor's own, but for NODE_OPTIONS, which in local mode is the user's program's."""
    options = f"{_DEFAULT_OPTIONS} {os.environ.get('TYPESPARK_NODE_OPTIONS', '')}"
    variables = {**os.environ, "NODE_OPTIONS": options}
    # Reading these triples the time that Node takes to start, and no synchronous code has TLS.
    variables.pop("NODE_EXTRA_CA_CERTS", None)
    return variables


def _unpacked(parts: Sequence[str]) -> str:
    """Unpacks beside the uploads, where Spark cleans up after the executor."""
    path = SparkFiles.get(f"{parts[0]}.unpacked")
    if os.path.exists(path):
        return path
    with open(f"{path}.lock", "wb") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not os.path.exists(path):
            with open(f"{path}.partial", "wb") as binary:
                for part in parts:
                    with gzip.open(SparkFiles.get(part)) as content:
                        shutil.copyfileobj(content, binary, 2**20)
            os.chmod(binary.name, 0o755)
            os.replace(binary.name, path)
    return path


def _not_found(reason: str) -> Failure:
    return Failure(
        "NODE_NOT_FOUND", f"An executor ({os.uname().nodename}) has no Node: {reason}. {INSTALL}"
    )
