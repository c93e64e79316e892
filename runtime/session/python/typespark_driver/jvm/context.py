"""What every operation is given: the session, its uploads, and the way from a job to rows."""

from __future__ import annotations

from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, Iterator, Mapping
from urllib.parse import unquote

from pyspark import SparkFiles
from pyspark.sql import DataFrame, SparkSession

from ..common.failure import Failure
from ..common.sql_text import quoted
from ..operations import find_operation

# A cluster may turn these on, and they would change the bytes that Node reads and writes.
_ARROW_LAYOUT = {
    "spark.sql.execution.arrow.useLargeVarTypes": "false",
    "spark.sql.execution.arrow.compression.codec": "none",
}


class Context:
    """One for each session or batch job."""

    def __init__(self, spark: SparkSession) -> None:
        self.spark = spark
        self._stores: dict[str, dict[Any, Any]] = {}
        self.scratch: dict[str, Any] = {}
        """Notes that last until the current call returns."""

    def call(self, call: Mapping[str, Any]) -> Any:
        """Runs a `DriverCall`."""
        try:
            return self._invoke(call)
        finally:
            self.scratch.clear()

    def dataframe(self, job: Mapping[str, Any]) -> DataFrame:
        """Analyses a `Job`. Its views are gone by the time this returns."""
        for key, value in _ARROW_LAYOUT.items():
            if self.spark.conf.get(key, value) != value:
                self.spark.conf.set(key, value)
        with ExitStack() as scope:
            # Otherwise `${...}` in a column's name would read the server's settings.
            scope.enter_context(self.setting("spark.sql.variable.substitute", "false"))
            for view in job["views"]:
                inputs = map(self.spark.sql, view.get("inputs", ()))
                scope.enter_context(self.view(view["name"], self._invoke(view["open"], *inputs)))
            return self.spark.sql(job["sql"])

    def _invoke(self, call: Mapping[str, Any], *inputs: DataFrame) -> Any:
        return find_operation(call["operation"])(self, *inputs, **call["args"])

    @contextmanager
    def setting(self, key: str, value: str) -> Iterator[None]:
        """Changes a Spark SQL setting for the length of a `with` block."""
        conf = self.spark.conf
        before = conf.get(key, None)
        conf.set(key, value)
        try:
            yield
        finally:
            if before is None:
                conf.unset(key)
            else:
                conf.set(key, before)

    def store(self, name: str) -> dict[Any, Any]:
        """A dictionary that lasts as long as the session."""
        return self._stores.setdefault(name, {})

    def uploads(self) -> dict[str, str]:
        """The name of each upload, and the URI from which executors fetch it."""
        listed = self.spark.sparkContext._jsc.sc().listFiles().mkString("\n")
        return {unquote(uri.rpartition("/")[2]): uri for uri in listed.splitlines()}

    @cached_property
    def upload_folder(self) -> Path:
        """Where Spark copies uploads on the driver's disk."""
        return Path(SparkFiles.getRootDirectory()).absolute()

    def local_file(self, name: str) -> str:
        """The path of an upload on the driver's disk."""
        path = self.upload_folder / name
        if not path.exists():
            raise _missing(name)
        return str(path)

    def file_uri(self, name: str) -> str:
        """Where an upload is staged, or else the URI of the driver's own copy."""
        uri = self._listed_uri(name)
        return f"file:{self.local_file(name)}" if uri.startswith("spark:") else unquote(uri)

    def _listed_uri(self, name: str) -> str:
        uri = self.uploads().get(name)
        if uri is None:
            raise _missing(name)
        return uri

    @cached_property
    def _catalog(self) -> Any:
        return self.spark._jsparkSession.sessionState().catalog()

    @contextmanager
    def view(self, name: str, rows: DataFrame) -> Iterator[None]:
        """Gives rows a name in SQL for the length of a `with` block."""
        # PySpark's own ways to drop or replace a view also evict its rows from the cache.
        catalog = self._catalog
        hidden = catalog.getRawTempView(name)
        hides = hidden.isDefined()
        if hides:
            catalog.dropTempView(name)
        try:
            rows.createTempView(quoted(name))
            yield
        finally:
            catalog.dropTempView(name)
            if hides:
                catalog.createTempView(name, hidden.get(), True)


def _missing(name: str) -> Failure:
    return Failure(
        "BUNDLE_NOT_FOUND",
        f"The upload {name} is not on the Spark driver. Check that the server's staging directory "
        "still exists, and start a new session.",
    )
