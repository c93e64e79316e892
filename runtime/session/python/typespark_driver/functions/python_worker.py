"""The Python process that Spark keeps on an executor from one task to the next."""

from __future__ import annotations

import gc
import sys
from types import ModuleType
from typing import Any
from zipimport import zipimporter


def lasting_store() -> dict[Any, Any]:
    """A dictionary that later tasks see too. Our own modules arrive anew with each task."""
    name = f"{__name__}.store"
    store: dict[Any, Any] = vars(sys.modules.setdefault(name, ModuleType(name))).setdefault(
        "entries", {}
    )
    return store


def prepare_for_next_task() -> None:
    """Takes the weight out of two chores that PySpark does between any two tasks."""
    # In Python 3.10 to 3.12, `importlib.invalidate_caches` has every zip importer read the index of
    # its archive again, which takes a tenth of a second. An import that needs one makes it anew.
    for path, importer in list(sys.path_importer_cache.items()):
        if isinstance(importer, zipimporter):
            del sys.path_importer_cache[path]
    # A full garbage collection walks every module. Frozen objects are never collected, so this is
    # done only once.
    if not gc.get_freeze_count():
        gc.collect()
        gc.freeze()
