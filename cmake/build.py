"""Run ``cmake --build`` and show signs of life, since one file can take a minute to compile."""

import itertools
import os
import subprocess
import sys

SECONDS_BETWEEN_SIGNS = 15


def main() -> int:
    # On a terminal, Ninja would keep rewriting one line, and ours would break into it.
    environment = os.environ | {"NINJA_STATUS": "[%f/%t] ", "TERM": "dumb"}
    with subprocess.Popen(["cmake", "--build", *sys.argv[1:]], env=environment) as build:
        for seconds in itertools.count(SECONDS_BETWEEN_SIGNS, SECONDS_BETWEEN_SIGNS):
            try:
                return build.wait(SECONDS_BETWEEN_SIGNS)
            except subprocess.TimeoutExpired:
                print(f"      still compiling after {seconds} s", flush=True)
            except KeyboardInterrupt:
                break
    return 130


if __name__ == "__main__":
    sys.exit(main())
