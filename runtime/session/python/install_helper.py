"""Makes the driver helper importable from memory, so that a cluster needs nothing installed.

This file travels with the helper's source, in a statement or in a batch script.
"""

from __future__ import annotations

import base64
import gzip
import json
import sys
from importlib import import_module
from importlib.abc import InspectLoader
from importlib.machinery import ModuleSpec
from types import CodeType
from typing import Any

from pyspark import __version__, cloudpickle

_OLDEST_SPARK = (3, 5)


class _Importer(InspectLoader):
    def __init__(self, package: str, files: dict[str, str]) -> None:
        self._package = package
        self._files = files

    def _file_of(self, module: str) -> str | None:
        package, *parts = module.split(".")
        if package != self._package:
            return None
        candidates = ("/".join([*parts, "__init__.py"]), "/".join(parts) + ".py")
        return next((file for file in candidates if file in self._files), None)

    def find_spec(self, fullname: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        file = self._file_of(fullname)
        if file is None:
            return None
        return ModuleSpec(fullname, self, is_package=file.endswith("__init__.py"))

    def get_source(self, fullname: str) -> str:
        return self._files[self._file_of(fullname) or ""]

    def get_code(self, fullname: str) -> CodeType:
        file = f"typespark_driver/{self._file_of(fullname)}"
        return compile(self.get_source(fullname), file, "exec", dont_inherit=True)


def install(package: str, packed_files: str) -> None:
    """Does nothing the second time, since the package's name is made from its content."""
    if tuple(map(int, __version__.split(".")[:2])) < _OLDEST_SPARK:
        raise RuntimeError(f"This cluster has Spark {__version__}.")
    if package not in sys.modules:
        files = json.loads(gzip.decompress(base64.b64decode(packed_files)))
        sys.meta_path.insert(0, _Importer(package, files))
        register: Any = cloudpickle.register_pickle_by_value
        register(import_module(package))
