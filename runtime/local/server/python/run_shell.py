"""Starts a session's shell. A script, because `python -m` would import from the user's folder."""

import sys

from typespark_shell.shell import main

if __name__ == "__main__":
    main(local_staging=sys.argv[1])
