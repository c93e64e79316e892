"""Runs each client's calls at most once, however often a statement is repeated.

Livy cannot tell a retried request from a new one. So a client numbers its calls and makes one at a
time, and a statement that repeats the latest number gets the reply that was kept from the first.
"""

from __future__ import annotations

import base64
import gzip
import json
import sys
from concurrent.futures import Future
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from pyspark.sql import SparkSession

from ..common.failure import Failure
from ..jvm.context import Context
from ..jvm.errors import describe
from ..jvm.gateway import pin_current_thread
from ..jvm.jobs import is_running
from ..rows import transfers, uploads
from ..rows.whole_upload import unpack_on_driver
from .background import Background
from .silence import without_logging

# Livy keeps the output of its last few statements, and breaks for good once they pass 50 MiB.
PART_LENGTH = 3_200_000
# A program that was killed never says that it no longer needs its last reply.
KEPT_REPLIES = 16
_BUSY = (
    "The session is still running a call that was aborted, so this one was not started. Spark can "
    "stop a job, but not the planning of a query or other work on the driver. Try again later, or "
    "close() the session and connect again."
)


@dataclass
class _Client:
    context: Context
    number: int = 0
    reply: str | None = None
    running: Future[str] | None = None
    """Its latest call, while that runs in the background."""


_context: Context | None = None
# The client that called most recently comes last.
_clients: dict[str, _Client] = {}


def attach(client: str, spark: SparkSession) -> None:
    """Lets a client make calls."""
    global _context
    pin_current_thread(spark)
    _context = _context or Context(spark)
    _clients.setdefault(client, _Client(_context))


def serve(client: str, number: int, request: str) -> None:
    """Runs a call unless it, or a later one, has run. Prints the first part of the reply."""
    if state := _admit(client, number):
        state.reply = _run(state.context, json.loads(request))
    send(client, number, 0)


def start(client: str, number: int, request: str) -> None:
    """The same as `serve`, but in the background. Until the call ends, its reply is empty."""
    if state := _admit(client, number):
        background = _background(state.context)
        if background.is_blocked():
            state.reply = _failed(Failure("SESSION_BUSY", _BUSY))
        else:
            state.running = background.start(partial(_run, state.context, json.loads(request)))
    send(client, number, 0)


def send(client: str, number: int, offset: int) -> None:
    """Prints one part of a reply."""
    reply = _reply(client, number)
    _print(client, number, reply[offset : offset + PART_LENGTH], len(reply))


def abandon(client: str, number: int) -> None:
    """Drops a call's reply, and keeps it from running if its statement is still on its way."""
    if client in _clients and number >= _clients[client].number:
        _advance(client, number)


def detach(client: str) -> None:
    """Forgets a client. Statements of its that arrive late are refused."""
    _clients.pop(client, None)


def has_upload(client: str, name: str) -> None:
    answer = str(name in _clients[client].context.uploads())
    _print(client, "upload", answer, len(answer))


def receive(client: str, transfer: str, *part: Any) -> None:
    """Takes a part of an upload, and prints how many of its bytes have arrived."""
    received = str(transfers.receive(_clients[client].context, transfer, *part))
    _print(client, transfer, received, len(received))


def discard(client: str, transfer: str) -> None:
    transfers.discard(_clients[client].context, transfer)


def _print(client: str, label: str | int, part: str, total: int) -> None:
    """In a frame, because other output may surround it."""
    sys.stdout.write(f"[{client} {label} {total}]{part}[/{client}]")


def _admit(client: str, number: int) -> _Client | None:
    """The client, if this call of its is new."""
    state = _clients.get(client)
    if state is None or number <= state.number:
        return None
    _advance(client, number)
    return state


def _advance(client: str, number: int) -> None:
    state = _clients[client] = _clients.pop(client)
    if state.running:
        _background(state.context).stop(state.running)
    state.number = number
    state.reply = state.running = None
    for stale in list(_clients.values())[:-KEPT_REPLIES]:
        stale.reply = None


@lru_cache(maxsize=None)
def _background(context: Context) -> Background:
    return Background(context)


def _reply(client: str, number: int) -> str:
    state = _clients.get(client)
    if state is None:
        return _failed(
            Failure(
                "SESSION_EXPIRED",
                "The session was restarted, and what it held is gone. Connect again.",
            )
        )
    if state.number == number and state.running:
        state.reply = _background(state.context).reply_of(state.running)
        if state.reply is None:
            return ""
        state.running = None
    if state.number != number or state.reply is None:
        return _failed(
            Failure(
                "REQUEST_FAILED",
                "The call was started, but its result is no longer on the driver, so it was not "
                "repeated. If it was a write, check its target before running it again.",
            )
        )
    return state.reply


@without_logging()
def _run(context: Context, request: dict[str, Any]) -> str:
    try:
        uploads.sweep(context)
        result = context.call(_unpack(context, request))
        return json.dumps({"result": result}, allow_nan=False, separators=(",", ":"))
    except Exception as error:
        if is_running(context):
            return _failed(error)
        return _failed(
            Failure("SESSION_DEAD", "Spark has stopped in this session. Start a new one.")
        )


def _failed(error: Exception) -> str:
    return json.dumps({"failure": describe(error)})


def _unpack(context: Context, request: dict[str, Any]) -> Any:
    if "packed" in request:
        return json.loads(gzip.decompress(base64.b64decode(request["packed"])))
    if "upload" in request:
        call = unpack_on_driver(context, request["upload"])
        uploads.remove(context, [request["upload"]])
        return json.loads(call)
    return request
