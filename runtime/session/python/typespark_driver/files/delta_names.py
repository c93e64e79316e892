"""The name ``delta.`folder` ``, by which Spark knows a Delta table that no catalog lists."""

from __future__ import annotations

from typing import Sequence

from ..common.failure import Failure
from ..common.paths import display
from ..jvm.context import Context
from ..jvm.delta import has_delta_table, what_delta_lacks
from ..jvm.hadoop import Hadoop
from .shared.location import without_url_escapes


def delta_folder(context: Context, name: Sequence[str]) -> str | None:
    """The folder in full, if a name is of that kind."""
    if len(name) != 2 or name[0].lower() != "delta" or "/" not in name[1]:
        return None
    require_delta(context)
    hadoop = Hadoop(context, {})
    return hadoop.qualified(without_url_escapes(name[1], hadoop.exists))


def existing_name(context: Context, name: Sequence[str]) -> Sequence[str]:
    """A name as Spark takes it. If it is that of a folder, a Delta table must be there."""
    folder = delta_folder(context, name)
    if folder is None:
        return name
    if not has_delta_table(context, folder):
        raise Failure(
            "TABLE_NOT_FOUND",
            f"There is no Delta table at {display(folder)}. Check the path, or make one with "
            "`writeDelta`.",
        )
    return ["delta", folder]


def require_delta(context: Context) -> None:
    if lack := what_delta_lacks(context):
        raise Failure(
            "INVALID_ARGUMENT",
            f"This session is not set up for Delta Lake. Connect with `delta: true`. {lack}",
        )
