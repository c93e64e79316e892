"""Stages a batch job from a session, and runs it in an application of its own."""

from __future__ import annotations

import json
import re
import sys
import time
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, Mapping, Sequence

from py4j.protocol import Py4JJavaError
from pyspark.sql import SparkSession

from ..common.failure import Failure
from ..jvm.context import Context
from ..jvm.errors import describe
from ..jvm.hadoop import hadoop_path, make_private
from .silence import without_logging

_FOLDER_PREFIX = "typespark-job-"
# A job removes its own folder. Only one that never started, or whose driver was killed, cannot.
_ABANDONED_AFTER_SECONDS = 7 * 24 * 3600
_SHARED_FOLDERS = ("spark.kubernetes.file.upload.path", "spark.sql.warehouse.dir")


def stage(
    context: Context,
    job_id: str,
    installation: str,
    calls: Sequence[Mapping[str, Any]],
    files: Sequence[str],
    inherit: Sequence[str],
    directory: str | None,
) -> dict[str, str]:
    """Puts a script and its uploads where they outlast the session.

    `installation` names the upload that holds the Python which installs this package.
    """
    parent = directory or _default_directory(context, installation)
    folder = f"{parent}/{_FOLDER_PREFIX}{job_id}"
    try:
        folder = _create_folder(context, folder)
        plan = {
            "folder": folder,
            "files": [_copy(context, name, folder) for name in files],
            "settings": {key: context.spark.conf.get(key) for key in inherit},
            "calls": calls,
        }
        return {"folder": folder, "script": _write_script(context, installation, plan)}
    except Exception as error:
        with suppress(Exception):
            unstage(context, folder)
        raise Failure(
            "JOB_FAILED",
            f"The job could not be staged in {parent}: {describe(error)['message']}\n"
            "Set `stagingDirectory` to a folder that the session may write and Livy may read.",
        ) from error


def unstage(context: Context, folder: str) -> None:
    """For a job that will not get to remove its own folder."""
    file_system, path = hadoop_path(context, folder)
    file_system.delete(path, True)


@without_logging()
def run(plan_json: str) -> None:
    """The whole of a batch script. It stops at the first write that fails."""
    plan = json.loads(plan_json)
    builder = SparkSession.builder
    for key, value in plan["settings"].items():
        builder = builder.config(key, value)
    spark = builder.getOrCreate()
    try:
        _run_calls(Context(spark), plan)
    except Exception as error:
        failure = describe(error)
    else:
        return
    finally:
        spark.stop()
    # Last of all, since Livy keeps only the end of a log.
    print(failure.pop("trace"))
    print(f"[typespark-failure] {json.dumps(failure)}", flush=True)
    sys.exit(1)


def _run_calls(context: Context, plan: Mapping[str, Any]) -> None:
    file_system, folder = hadoop_path(context, plan["folder"])
    # Killing the job ends Python without a word, but lets the JVM run its shutdown hooks.
    file_system.deleteOnExit(folder)
    try:
        for uri in plan["files"]:
            context.spark.sparkContext.addFile(uri)
        for call in plan["calls"]:
            context.call(call)
    finally:
        file_system.delete(folder, True)


def _default_directory(context: Context, upload: str) -> str:
    file_system = hadoop_path(context, "/")[0]
    home = file_system.getHomeDirectory()
    if file_system.getUri().getScheme() != "file":
        return f"{home}/.typespark"
    # Livy takes a local script only from a listed folder, and its own staging folder must be one.
    staged = hadoop_path(context, context.file_uri(upload))[1]
    if staged.toUri().getPath() != context.local_file(upload):
        return str(staged.getParent().getParent())
    settings = context.spark.sparkContext.getConf()
    if settings.get("spark.kubernetes.submitInDriver") != "true":
        return f"{home}/.livy-sessions"
    for key in _SHARED_FOLDERS:
        if re.match(r"(?!file:)\w+:/", folder := settings.get(key, "")):
            return f"{folder.rstrip('/')}/.typespark"
    raise Failure(
        "JOB_FAILED",
        "The job would start in another pod, which cannot read this session's disk. "
        "Set `stagingDirectory` to a folder on a file system that both can reach.",
    )


def _create_folder(context: Context, uri: str) -> str:
    file_system, folder = hadoop_path(context, uri)
    file_system.mkdirs(folder)
    make_private(context, file_system, folder)
    _remove_abandoned(file_system, folder.getParent())
    return str(folder.toString())


def _write_script(context: Context, installation: str, plan: Mapping[str, Any]) -> str:
    install = Path(context.local_file(installation)).read_text("ascii")
    start = f"__import__('importlib').import_module({__name__!a}).run({json.dumps(plan)!a})"
    file_system, script = hadoop_path(context, f"{plan['folder']}/job.py")
    with closing(file_system.create(script)) as stream:
        stream.write(f"{install}\n{start}\n".encode("ascii"))
    return str(script.toUri().toString())


def _copy(context: Context, name: str, folder: str) -> str:
    file_system, target = hadoop_path(context, f"{folder}/files/{name}")
    source = hadoop_path(context, f"file:{context.local_file(name)}")[1]
    file_system.copyFromLocalFile(source, target)
    return str(target.toUri().toString())


def _remove_abandoned(file_system: Any, parent: Any) -> None:
    oldest = (time.time() - _ABANDONED_AFTER_SECONDS) * 1000
    for status in file_system.listStatus(parent):
        path = status.getPath()
        if path.getName().startswith(_FOLDER_PREFIX) and status.getModificationTime() < oldest:
            # In a shared directory it may be another user's.
            with suppress(Py4JJavaError):
                file_system.delete(path, True)
