"""The operations on a session as a whole."""

from __future__ import annotations

import platform
from contextlib import suppress
from typing import Any, Mapping, Sequence

from ..common.failure import Failure
from ..jvm.context import Context
from ..jvm.delta import what_delta_lacks


def describe(context: Context, settings: Sequence[str]) -> dict[str, Any]:
    """The session's uploads, and the values that these settings really have."""
    return {
        "uploads": list(context.uploads()),
        "settings": {key: context.spark.conf.get(key, None) for key in settings},
    }


def require_delta(context: Context) -> None:
    if lack := what_delta_lacks(context):
        raise Failure("SESSION_START_FAILED", f"`delta: true` cannot be met. {lack}")


def release(context: Context, calls: Sequence[Mapping[str, Any]]) -> None:
    """Makes calls that free things. Nobody waits for them, so a failure does not stop the rest."""
    for call in calls:
        with suppress(Exception):
            context.call(call)


def versions(context: Context) -> dict[str, str | None]:
    """What the driver runs on."""
    return {
        "spark": context.spark.version,
        "python": platform.python_version(),
        "pyarrow": _pyarrow_version(),
    }


def _pyarrow_version() -> str | None:
    try:
        import pyarrow
    except ImportError:
        return None
    return str(pyarrow.__version__)
