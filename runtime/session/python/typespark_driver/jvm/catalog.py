"""Where a table is, and how it is laid out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple, Sequence
from urllib.parse import unquote

from ..common.sql_text import quoted
from .classes import java_class
from .context import Context
from .dataframes import java_strings
from .delta import has_delta_table

OWN_CATALOG = "spark_catalog"


class Buckets(NamedTuple):
    number: int
    columns: Sequence[str]
    sorted_by: Sequence[str] = ()


class Transform(NamedTuple):
    """One part of a table's partitioning, such as `days(at)`."""

    sql: str
    columns: Sequence[str]
    is_identity: bool


@dataclass(frozen=True)
class Definition:
    """What Spark's own catalog has on a table that no other library manages."""

    is_view: bool
    is_external: bool
    options: dict[str, str]
    properties: dict[str, str]
    buckets: Buckets | None


@dataclass(frozen=True)
class Table:
    parts: Sequence[str]
    provider: str
    location: str
    partitioning: Sequence[Transform]
    definition: Definition | None

    @property
    def name(self) -> str:
        return quoted(*self.parts)

    @property
    def partition_columns(self) -> list[str]:
        return [each.columns[0] for each in self.partitioning if each.is_identity]


def full_name(context: Context, name: Sequence[str]) -> list[str]:
    """With its database, and with its catalog unless that is Spark's own and the current one."""
    manager = _state(context).catalogManager()
    current = manager.currentCatalog().name()
    if len(name) > 1 and manager.isCatalogRegistered(name[0]):
        return list(name)
    parts = list(name) if len(name) > 1 else [*manager.currentNamespace(), *name]
    return parts if current == OWN_CATALOG else [current, *parts]


def is_in_own_catalog(context: Context, parts: Sequence[str]) -> bool:
    return _split(context, parts)[0] == OWN_CATALOG


def is_temporary_view(context: Context, name: Sequence[str]) -> bool:
    catalog = _state(context).catalog()
    if len(name) == 2 and name[0].lower() == "global_temp":
        return True
    return len(name) == 1 and bool(catalog.getRawTempView(name[0]).isDefined())


def find_table(context: Context, parts: Sequence[str]) -> Table | None:
    """The table or lasting view of a full name, in any catalog."""
    catalog_name, (*namespace, name) = _split(context, parts)
    catalog = _state(context).catalogManager().catalog(catalog_name)
    identifiers = java_class(context, "org.apache.spark.sql.connector.catalog.Identifier")
    identifier = identifiers.of(java_strings(context, namespace), name)
    if namespace == ["delta"] and "/" in name:
        exists = has_delta_table(context, name)
    else:
        exists = context.spark.catalog.tableExists(quoted(*parts))
    if not exists:
        return None
    table = catalog.loadTable(identifier)
    partitioning = [_transform(each) for each in table.partitioning()]
    if table.getClass().getSimpleName() != "V1Table":
        said = table.properties()
        provider, location = (said.get(key) or "" for key in ("provider", "location"))
        return Table(parts, provider.lower(), location, partitioning, None)
    metadata = table.v1Table()
    uri = _optional(metadata.storage().locationUri())
    location = unquote(uri.toString()).rstrip("/") if uri else ""
    provider = (_optional(metadata.provider()) or "").lower()
    return Table(parts, provider, location, partitioning, _definition(metadata, provider))


def is_file_format(context: Context, provider: str) -> bool:
    """Whether a source of this name is simply the files of a folder, as Avro is."""
    package = "org.apache.spark.sql.execution.datasources"
    source = java_class(context, f"{package}.DataSource").lookupDataSource(
        provider, _state(context).conf()
    )
    kinds = f"{package}.FileFormat", f"{package}.v2.FileDataSourceV2"
    return any(source.forName(kind).isAssignableFrom(source) for kind in kinds)


def forget_statistics(context: Context, database: str, name: str) -> None:
    """Those of the old rows could make Spark broadcast a table that is now large."""
    state = _state(context)
    table = state.sqlParser().parseTableIdentifier(quoted(database, name))
    state.catalog().alterTableStats(table, java_class(context, "scala.Option").empty())


def table_location(context: Context, database: str, name: str) -> str:
    """Where a table's files are, or would be."""
    state = _state(context)
    catalog = state.catalog()
    table = state.sqlParser().parseTableIdentifier(quoted(database, name))
    exists = catalog.tableExists(table)
    uri = catalog.getTableMetadata(table).location() if exists else catalog.defaultTablePath(table)
    return unquote(uri.toString())


def has_partition_elsewhere(context: Context, database: str, name: str, folder: str) -> bool:
    catalog = context.spark._jsparkSession.sharedState().externalCatalog()
    nothing = java_class(context, "scala.Option").empty()
    partitions = catalog.listPartitions(database, name, nothing).iterator()
    while partitions.hasNext():
        if not unquote(partitions.next().location().toString()).startswith(f"{folder}/"):
            return True
    return False


def _split(context: Context, parts: Sequence[str]) -> tuple[str, Sequence[str]]:
    is_named = len(parts) > 1 and _state(context).catalogManager().isCatalogRegistered(parts[0])
    return (parts[0], parts[1:]) if is_named else (OWN_CATALOG, parts)


def _state(context: Context) -> Any:
    return context.spark._jsparkSession.sessionState()


def _transform(transform: Any) -> Transform:
    columns = [reference.fieldNames()[0] for reference in transform.references()]
    return Transform(transform.describe(), columns, transform.name() == "identity")


def _definition(metadata: Any, provider: str) -> Definition:
    storage = metadata.storage()
    options = _dictionary(storage.properties())
    if provider == "hive":
        for option in ("inputFormat", "outputFormat", "serde"):
            if value := _optional(getattr(storage, option)()):
                options[option] = value
    properties = _dictionary(metadata.properties())
    if (comment := _optional(metadata.comment())) is not None:
        properties["comment"] = comment
    spec = _optional(metadata.bucketSpec())
    buckets = spec and Buckets(
        spec.numBuckets(), _items(spec.bucketColumnNames()), _items(spec.sortColumnNames())
    )
    kind = metadata.tableType().name()
    return Definition(kind == "VIEW", kind == "EXTERNAL", options, properties, buckets)


def _optional(option: Any) -> Any:
    return option.get() if option.isDefined() else None


def _dictionary(scala_map: Any) -> dict[str, str]:
    return {pair._1(): pair._2() for pair in _items(scala_map)}


def _items(collection: Any) -> list[Any]:
    items, rest = [], collection.iterator()
    while rest.hasNext():
        items.append(rest.next())
    return items
