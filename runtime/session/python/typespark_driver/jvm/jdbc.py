"""A connection from the driver to a database."""

from __future__ import annotations

from contextlib import closing
from typing import Mapping

from py4j.protocol import Py4JJavaError

from .classes import has_class, java_class
from .context import Context


def has_driver(context: Context, class_name: str) -> bool:
    return has_class(context, class_name)


class Connection:
    def __init__(self, context: Context, options: Mapping[str, str]) -> None:
        as_scala = java_class(context, "org.apache.spark.api.python.PythonUtils").toScalaMap
        parsed = java_class(context, "org.apache.spark.sql.execution.datasources.jdbc.JDBCOptions")(
            as_scala({**options, "dbtable": "unused"})
        )
        dialect = java_class(context, "org.apache.spark.sql.jdbc.JdbcDialects").get(options["url"])
        self._connection = dialect.createConnectionFactory(parsed).apply(-1)
        self._about = self._connection.getMetaData()

    def close(self) -> None:
        self._connection.close()

    def quoted(self, *parts: str) -> str:
        """A name as this database takes it, whatever its characters."""
        mark = self._about.getIdentifierQuoteString().strip() or '"'
        return ".".join(mark + part.replace(mark, mark * 2) + mark for part in parts)

    def folded(self, name: str) -> str:
        """What the database makes of a name that is not in quotes."""
        if self._about.storesUpperCaseIdentifiers():
            return name.upper()
        return name.lower() if self._about.storesLowerCaseIdentifiers() else name

    def column_types(self, source: str) -> dict[str, str]:
        """The database's own name for the type of each column of a table or subquery."""
        with closing(self._connection.createStatement()) as statement:
            about = statement.executeQuery(f"SELECT * FROM {source} WHERE 1 = 0").getMetaData()
            positions = range(1, about.getColumnCount() + 1)
            return {
                about.getColumnLabel(at): about.getColumnTypeName(at).lower() for at in positions
            }

    def has(self, table: str) -> bool:
        try:
            self.column_types(table)
        except Py4JJavaError as error:
            # Class 42 is for names that do not exist, but 42501 is for a lack of rights.
            state = error.java_exception.getSQLState() or "42"
            if state == "42501" or not state.startswith(("42", "S0", "3F")):
                raise
            return False
        return True

    def run(self, *statements: str) -> None:
        """As one transaction."""
        self._connection.setAutoCommit(False)
        try:
            with closing(self._connection.createStatement()) as statement:
                for sql in statements:
                    statement.execute(sql)
            self._connection.commit()
        except BaseException:
            self._connection.rollback()
            raise
        finally:
            self._connection.setAutoCommit(True)
