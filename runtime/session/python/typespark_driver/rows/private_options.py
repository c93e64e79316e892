"""Options that may hold a password, and so arrive as an upload and not in a statement."""

from __future__ import annotations

import json

from ..common.secrets import note_secrets
from ..jvm.context import Context
from .whole_upload import unpack_on_driver


def read_options(context: Context, upload: str) -> dict[str, str]:
    options: dict[str, str] = json.loads(unpack_on_driver(context, upload))
    note_secrets(options)
    return options
