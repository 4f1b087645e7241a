"""Build the sdist, a wheel from it, and run the demo from that wheel in a new environment."""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# A system Eigen would hide a build that cannot get its own.
WITHOUT_SYSTEM_EIGEN = "cmake.define.CMAKE_IGNORE_PREFIX_PATH=/usr;/usr/local;/"

# What is checked here is the packaging, and full optimisation only slows the build.
QUICKLY = "cmake.define.CMAKE_CXX_FLAGS_RELEASE=-Og -DNDEBUG"


def main() -> None:
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)

        def run(*command: object) -> str:
            arguments = list(map(str, command))
            done = subprocess.run(arguments, cwd=scratch, env=clean, capture_output=True, text=True)
            if done.returncode != 0:
                sys.exit(f"{' '.join(arguments)} failed:\n{done.stdout}{done.stderr}")
            return done.stdout + done.stderr

        settings = ["-C", WITHOUT_SYSTEM_EIGEN, "-C", QUICKLY]
        run(sys.executable, "-m", "build", "--outdir", scratch, *settings, ROOT)
        (wheel,) = scratch.glob("*.whl")
        venv.create(scratch / "env", with_pip=True)
        run(scratch / "env/bin/pip", "install", "--no-compile", f"{wheel}[plot]")
        output = run(scratch / "env/bin/spherecast", "demo")
        if "period 12" not in output.lower() or not list(scratch.glob("demo-output/*.png")):
            sys.exit(f"The demo found no period of 12, or saved no figures:\n{output}")
        print(f"{wheel.name}: built from the sdist, and runs the demo")


if __name__ == "__main__":
    main()
