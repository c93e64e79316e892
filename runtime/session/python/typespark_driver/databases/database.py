"""What reading and writing share: the way to a database, and the names of its tables."""

from __future__ import annotations

from contextlib import closing, contextmanager
from typing import Iterator, Mapping, NamedTuple, Sequence

from pyspark.sql import DataFrameReader

from ..common.sql_text import quoted
from ..jvm.context import Context
from ..jvm.jdbc import Connection, has_driver
from ..rows.private_options import read_options

# Java finds a driver by itself only among the jars that it started with.
_DRIVERS = {
    "db2": "com.ibm.db2.jcc.DB2Driver",
    "mariadb": "org.mariadb.jdbc.Driver",
    "mysql": "com.mysql.cj.jdbc.Driver",
    "oracle": "oracle.jdbc.OracleDriver",
    "postgresql": "org.postgresql.Driver",
    "sqlite": "org.sqlite.JDBC",
    "sqlserver": "com.microsoft.sqlserver.jdbc.SQLServerDriver",
}

_POSTGRESQL_DEFAULTS = {
    # Otherwise the driver holds a whole result in memory.
    "fetchsize": "10000",
    # Otherwise text cannot go into a column of UUIDs, JSON or an enum.
    "stringtype": "unspecified",
}


class Database(NamedTuple):
    context: Context
    connection: Connection
    options: Mapping[str, str]
    is_postgresql: bool

    def reader(self, source: str) -> DataFrameReader:
        """For a table or a subquery. A time with no zone is read as UTC, as it is from a file."""
        reader = self.context.spark.read.format("jdbc").options(**self.options)
        types = self.connection.column_types(source)
        plain_times = [name for name, kind in types.items() if kind == "timestamp"]
        if plain_times and self.is_postgresql:
            schema = ", ".join(f"{quoted(name)} TIMESTAMP_NTZ" for name in plain_times)
            reader = reader.option("customSchema", schema)
        return reader.option("dbtable", source)

    def find(self, table: Sequence[str]) -> str | None:
        """A table's name in SQL: exactly as given, or else in the database's own case."""
        spellings = (table, map(self.connection.folded, table))
        names = dict.fromkeys(self.connection.quoted(*parts) for parts in spellings)
        return next(filter(self.connection.has, names), None)


@contextmanager
def connect(context: Context, upload: str) -> Iterator[Database]:
    given = read_options(context, upload)
    kind = given["url"].split(":")[1].lower()
    driver = _DRIVERS.get(kind)
    options = {
        **({"driver": driver} if driver and has_driver(context, driver) else {}),
        **(_POSTGRESQL_DEFAULTS if kind == "postgresql" else {}),
        **given,
    }
    with closing(Connection(context, options)) as connection:
        yield Database(context, connection, options, kind == "postgresql")
