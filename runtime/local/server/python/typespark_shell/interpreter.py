"""Runs a statement, and describes what came of it as Livy does."""

from __future__ import annotations

import ast
import io
import itertools
import traceback
from contextlib import redirect_stderr, redirect_stdout
from typing import Any, Dict

from pyspark.sql import SparkSession, SQLContext

from .jobs import Jobs
from .sql import describe_sql_error, run_sql

Output = Dict[str, Any]

# The most UTF-16 units that Livy's JSON parser takes in one string.
LONGEST_TEXT = 20_000_000
SOURCE_NAME = "<stdin>"


class UnknownMagic(Exception):
    pass


class Interpreter:
    def __init__(self, spark: SparkSession, jobs: Jobs) -> None:
        self._spark = spark
        self._jobs = jobs
        self._globals: dict[str, Any] = {
            "spark": spark,
            "sc": spark.sparkContext,
            "sqlContext": SQLContext(spark.sparkContext, spark),
        }

    def execute(self, statement: int, kind: str, code: str) -> Output:
        self._jobs.begin(statement)
        return self._execute_sql(code) if kind == "sql" else self._execute_python(code)

    def _execute_sql(self, code: str) -> Output:
        try:
            return {"status": "ok", "data": {"application/json": run_sql(self._spark, code)}}
        except Exception as error:
            return failure("Error", *describe_sql_error(error))

    def _execute_python(self, code: str) -> Output:
        out, err = io.StringIO(), io.StringIO()
        data: Output = {}
        try:
            with redirect_stdout(out), redirect_stderr(err):
                for part in parse(code):
                    data = self._run_magic(part) if isinstance(part, str) else self._run(part)
        except BaseException as error:  # Even `sys.exit` only fails its statement.
            return failure(type(error).__name__, str(error), users_traceback(error))

        text = (out.getvalue() + err.getvalue()).rstrip()
        length = len(text.encode("utf-16-le", "surrogatepass")) // 2
        if length > LONGEST_TEXT:
            return failure(
                "com.fasterxml.jackson.core.exc.StreamConstraintsException",
                f"String length ({length}) exceeds the maximum length ({LONGEST_TEXT})",
                [],
            )
        if text or not data:
            data["text/plain"] = text
        return {"status": "ok", "data": data}

    def _run(self, module: ast.Module) -> Output:
        # Compiled as at a prompt, the last statement prints its value.
        leading = ast.Module(module.body[:-1], [])
        last = ast.Interactive(module.body[-1:])
        exec(compile(leading, SOURCE_NAME, "exec", dont_inherit=True), self._globals)
        exec(compile(last, SOURCE_NAME, "single", dont_inherit=True), self._globals)
        return {}

    def _run_magic(self, line: str) -> Output:
        magic, _, name = line[1:].partition(" ")
        if magic != "json":
            raise UnknownMagic(f"unknown magic command '{magic}'")
        return {"application/json": self._globals[name]}


def parse(code: str) -> list[ast.Module | str]:
    """Python, and between it any magic lines. Valid Python has none, whatever its strings hold."""
    try:
        return [ast.parse(code, SOURCE_NAME)]
    except SyntaxError:
        parts: list[ast.Module | str] = []
        lines = code.rstrip().split("\n")
        for is_magic, run in itertools.groupby(lines, lambda line: line.startswith("%")):
            if is_magic:
                parts.extend(run)
            else:
                parts.append(ast.parse("\n".join(run), SOURCE_NAME))
        return parts


def users_traceback(error: BaseException) -> list[str]:
    """The trace below the statement's own top level."""
    frame = error.__traceback__
    while frame and frame.tb_frame.f_code.co_filename != SOURCE_NAME:
        frame = frame.tb_next
    heading = ["Traceback (most recent call last):\n"] if frame else []
    calls = traceback.format_tb(frame.tb_next) if frame else []
    return heading + calls + traceback.format_exception_only(type(error), error)


def failure(name: str, message: str, trace: list[str]) -> Output:
    return {"status": "error", "ename": name, "evalue": message, "traceback": trace}
