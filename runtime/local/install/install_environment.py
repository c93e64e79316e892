"""Builds a virtual environment, safely beside other installers and after interrupted ones.

Usage: install_environment.py FOLDER REQUIREMENTS STAMP_FILE STAMP

The stamp is written last, so a folder without it is unfinished and is built afresh.
"""

from __future__ import annotations

import fcntl
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import IO

LOCK_NAME = ".lock"


def acquire(lock: IO[str]) -> None:
    """The kernel frees this lock when its holders die, so it cannot go stale."""
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        print("Waiting for another process that is installing the same packages", flush=True)
        fcntl.flock(lock, fcntl.LOCK_EX)


def clear(folder: Path) -> None:
    for entry in folder.iterdir():
        if entry.is_dir() and not entry.is_symlink():
            shutil.rmtree(entry)
        elif entry.name != LOCK_NAME:
            entry.unlink()


def install(folder: Path, requirements: str, stamp_file: Path, stamp: str) -> int:
    python = folder / "bin" / "python"
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / LOCK_NAME, "w") as lock:
        acquire(lock)
        if python.exists() and stamp_file.exists() and stamp_file.read_text() == stamp:
            return 0
        stamp_file.unlink(missing_ok=True)
        clear(folder)

        # Kept inside the folder, so that the next attempt clears what an interrupted one left.
        scratch = folder / "tmp"
        scratch.mkdir()
        pip_options = ["--no-input", "--no-user", "--disable-pip-version-check"]
        for command in (
            [sys.executable, "-I", "-m", "venv", str(folder)],
            [str(python), "-I", "-u", "-m", "pip", "install", *pip_options, "-r", requirements],
        ):
            environment = {**os.environ, "TMPDIR": str(scratch)}
            if status := subprocess.call(command, env=environment, pass_fds=[lock.fileno()]):
                return status
        shutil.rmtree(scratch)
        stamp_file.write_text(stamp)
        return 0


if __name__ == "__main__":
    sys.exit(install(Path(sys.argv[1]), sys.argv[2], Path(sys.argv[3]), sys.argv[4]))
