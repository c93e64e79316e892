"""Turns any exception into a code, Spark's own reason, and the trace behind it."""

from __future__ import annotations

import re
import traceback

from ..common.failure import Failure
from ..common.secrets import without_secrets

LONGEST_MESSAGE = 4_000
LONGEST_TRACE = 30_000

_CHECK_TABLE = "Check the name, and that the session has the catalog that holds it (see `hive`)."
_CHECK_PATH = "Check the path: it is read by the cluster, not by this program."
_CHOOSE_MODE = "Use .overwrite() or .append(), or write somewhere else."
_CHECK_ALL = "The files differ in their types. Read them by path, with `read.parquet`."
_SHORTEN = (
    "The query is too deep for Java's stack. Divide its largest lambda among several `select`s, "
    "write its rows out half way, or add `-Xss16m` to the Java options of driver and executors."
)
_CHOOSE_CALENDAR = (
    "The file does not say which calendar it is in. Pass `sparkOptions` with `datetimeRebaseMode` "
    "and `int96RebaseMode`: 'LEGACY' if Spark 2 or Hive wrote it, and otherwise 'CORRECTED'."
)
_NAME_BASE = "To read some partitions of a folder, pass that folder as `basePath`."
_FILTER = "Replace the file, or leave it out with `pathGlobFilter`."
_LEAVE_OUT_LISTS = (
    "Only Spark's row-by-row reader can decode this file, and it refuses lists of UUIDs, times of "
    "day, intervals and wide decimals. Read the file by path, with a schema that leaves those out."
)
_ONE_SOURCE_ROW = "Keep one source row for each key first, as `distinctBy` does."
_ADD_JAR = "Put its jar on the cluster, as with the option `jars` of `Spark.connect`."
_REWRITE = "Spark cannot decode this file. Write it again as Parquet, with pyarrow's defaults."


def _because(cause: str) -> str:
    """Each release of Spark wraps what its file readers throw in other words."""
    return rf"(?s).*(?:{cause})"


# How Spark's reason starts, and the code and advice for it.
_KNOWN = (
    (r"\[PATH_NOT_FOUND|Path does not exist", "PATH_NOT_FOUND", _CHECK_PATH),
    (r"\[FAILED_READ_FILE.FILE_NOT_EXIST|\w*FileNotFoundException", "PATH_NOT_FOUND", _CHECK_PATH),
    (r"\[TABLE_OR_VIEW_NOT_FOUND|Table or view not found", "TABLE_NOT_FOUND", _CHECK_TABLE),
    (r"\[SCHEMA_NOT_FOUND", "TABLE_NOT_FOUND", _CHECK_TABLE),
    (r"\[(PATH|LOCATION|TABLE_OR_VIEW)_ALREADY_EXISTS", "TARGET_EXISTS", _CHOOSE_MODE),
    (r"\[UNSUPPORTED_OVERWRITE", "UNSAFE_OVERWRITE", "Write somewhere else."),
    (r"\[(UNRESOLVED_COLUMN|UNRESOLVED_FIELD|FIELD_NOT_FOUND)", "UNKNOWN_COLUMN", ""),
    (
        _because("DELTA_MULTIPLE_SOURCE_ROW_MATCHING|MERGE_CARDINALITY_VIOLATION"),
        "MORE_THAN_ONE_ROW",
        _ONE_SOURCE_ROW,
    ),
    (_because("No suitable driver|DATA_SOURCE_NOT_FOUND"), "SPARK_ERROR", _ADD_JAR),
    (r"\[AMBIGUOUS_REFERENCE", "AMBIGUOUS_COLUMN", ""),
    (
        _because("Parquet column cannot be converted|PARQUET_COLUMN_DATA_TYPE_MISMATCH"),
        "SCHEMA_MISMATCH",
        _CHECK_ALL,
    ),
    (_because("StackOverflowError"), "SPARK_ERROR", _SHORTEN),
    (_because("Conflicting directory struct"), "SPARK_ERROR", _NAME_BASE),
    (_because("READ_ANCIENT_DATETIME"), "AMBIGUOUS_FORMAT", _CHOOSE_CALENDAR),
    (
        _because("is not a Parquet file|Malformed ORC file|Not a valid ORC"),
        "MALFORMED_FILE",
        _FILTER,
    ),
    (_because("Invalid bit-packed run"), "MALFORMED_FILE", _LEAVE_OUT_LISTS),
    (_because("ParquetDecodingException|nanos > 999999999"), "MALFORMED_FILE", _REWRITE),
    (r"Total size of serialized results", "RESULT_TOO_LARGE", "Use pull(), or write to files."),
)

_TAG = re.compile(r"\[typespark:([A-Z_]+)\] ?(.*?) ?\[/typespark\]", re.DOTALL)
# Traces quote the Python and the SQL that failed, where a tag is only part of the program.
_QUOTED_CODE = re.compile(r'^  File ".*\n(?:    .*\n)*|^== SQL.*\n(?:.+\n)*?[ ]*\^+$', re.MULTILINE)
_JAVA_EXCEPTION = re.compile(
    r"^(?:: |Caused by: )?(?:[a-z][\w$]*\.)+([\w$]*(?:Exception|Error)[\w$]*)"
    r"(?:: (.*(?:\n(?!\t).+)*))?",
    re.MULTILINE,
)
_PYTHON_EXCEPTION = re.compile(r"^(?:\w+\.)*[A-Z]\w*(?:Error|Exception)\b.*", re.MULTILINE)
_WRAPPER = re.compile(
    r"Job aborted\.|Exception thrown in awaitResult|\[TASK_WRITE_FAILED|Multiple failures in stage"
)
_STAGE_FAILURE = re.compile(r"^Job aborted due to stage failure: (?:Task .*?\): (?=[a-z]+\.)|)")
# The position is in SQL that we generated, and the hint about DROP never applies.
_PLAN = re.compile(r"(\nTo tolerate the error on drop|; line \d+ pos \d+|;\n).*", re.DOTALL)


def describe(error: Exception) -> dict[str, str]:
    """The `code`, `message` and `trace` of the TypesparkError that reports this."""
    trace = _trace(error)
    failure = error if isinstance(error, Failure) else _tagged(error, trace) or _classified(error)
    return {
        "code": failure.code,
        "message": _shortened(without_secrets(failure.message), LONGEST_MESSAGE),
        "trace": _shortened(without_secrets(trace), LONGEST_TRACE),
    }


def _trace(error: Exception) -> str:
    behind = error.__cause__ if error.__suppress_context__ else error.__context__
    if isinstance(error, Failure) and behind is None:
        # It would only repeat the message, below frames of ours.
        return ""
    python = "".join(traceback.format_exception(type(error), error, error.__traceback__))
    return f"{python}{_jvm_trace(error)}"


def _jvm_trace(error: Exception) -> str:
    """PySpark keeps this beside the exceptions that it converts, under a name that has changed."""
    return str(getattr(error, "stackTrace", None) or getattr(error, "_stackTrace", None) or "")


def _is_static(error: Exception) -> bool:
    """Whether the query failed before it ran. Then the message holds the whole plan."""
    return any(
        kind.__name__ in ("AnalysisException", "ParseException") for kind in type(error).mro()
    )


def _tagged(error: Exception, trace: str) -> Failure | None:
    tag = None if _is_static(error) else _TAG.search(_QUOTED_CODE.sub("", trace))
    return Failure(tag[1], tag[2]) if tag else None


def _classified(error: Exception) -> Failure:
    reason = _reason(error)
    for start, code, advice in _KNOWN:
        if re.match(start, reason):
            return Failure(code, f"{reason}\n{advice}".strip())
    return Failure("SPARK_ERROR", reason)


def _reason(error: Exception) -> str:
    kind, text = type(error).__name__, str(error).strip()
    if _is_static(error):
        return _PLAN.sub("", text).strip()
    if kind == "Py4JJavaError" or _jvm_trace(error):
        return _jvm_reason(_jvm_trace(error) or text) or text
    return f"{kind}: {text}"


def _jvm_reason(trace: str) -> str | None:
    """The outermost cause that says something, followed by the innermost if that adds to it."""
    reasons = [_explain(kind, text) for kind, text in _JAVA_EXCEPTION.findall(trace)]
    reasons = [reason for reason in reasons if not _WRAPPER.match(reason)] or reasons
    if not reasons:
        return None
    first, last = reasons[0], reasons[-1]
    return first if last in first else f"{first}\nCaused by {last}"


def _explain(kind: str, text: str) -> str:
    text = _STAGE_FAILURE.sub("", text.strip())
    inner = _JAVA_EXCEPTION.match(text)
    if inner:
        return _explain(inner[1], inner[2] or "")
    if kind == "PythonException":
        return str((_PYTHON_EXCEPTION.findall(text) or [text])[-1])
    if text.startswith("[") or (text and kind in ("SparkException", "IllegalStateException")):
        return text
    return f"{kind}: {text}" if text else kind


def _shortened(text: str, length: int) -> str:
    half = length // 2
    return text if len(text) <= length else f"{text[:half]}\n...\n{text[-half:]}"
