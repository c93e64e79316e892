"""The Python process that Spark keeps on an executor from one task to the next."""

from __future__ import annotations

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


def forget_zip_importers() -> None:
    """Spares the next task a tenth of a second, and costs later imports nothing.

    PySpark starts a task with `importlib.invalidate_caches`. In Python 3.10 to 3.12 that has every
    zip importer, of which each package has one, read the index of its archive again.
    """
    for path, importer in list(sys.path_importer_cache.items()):
        if isinstance(importer, zipimporter):
            del sys.path_importer_cache[path]
