"""What Spark makes of the SQL in an `expr`."""

from __future__ import annotations

from typing import Any, Mapping, Sequence

from ..jvm import errors
from ..jvm.context import Context
from ..jvm.planner import is_deterministic, is_projection

_NOT_ONE_VALUE = (
    "it must give one value from the values of one row. Use `groupBy`, `withWindow` or "
    "`selectMany` for an aggregate, a window or `explode`."
)
_NO_PYTHON_TYPE = (
    "a value of its type, such as a calendar interval, cannot leave it. Use it up in the same "
    "`expr`, or cast it."
)


def describe(context: Context, probes: Sequence[Mapping[str, Any]]) -> list[dict[str, Any] | str]:
    with context.setting("spark.sql.variable.substitute", "false"):
        return [_describe(context, **probe) for probe in probes]


def _describe(context: Context, sql: str, columns: Sequence[str]) -> dict[str, Any] | str:
    try:
        values = context.spark.range(0).selectExpr(*columns or ["NULL AS _value"])
        result = values.selectExpr(f"{sql} AS result")
    except Exception as error:
        failure = errors.describe(error)
        if failure["code"] == "UNKNOWN_COLUMN":
            name = failure["message"].split("`")[1]
            return (
                f"it names `{name}`. Put each value between ${{ and }}, as in expr`abs(${{o.x}})`."
            )
        return failure["message"]
    if not is_projection(result, values):
        return _NOT_ONE_VALUE
    try:
        schema = result.schema
    except ValueError:
        return _NO_PYTHON_TYPE
    return {"schema": schema.jsonValue(), "deterministic": is_deterministic(result)}
