"""Build the sdist, and a wheel from it. Run the demo from that wheel, with no compiler in reach."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

# A system Eigen would hide a build that cannot get its own.
WITHOUT_SYSTEM_EIGEN = "-Ccmake.define.CMAKE_IGNORE_PREFIX_PATH=/usr;/usr/local;/"

# Where only the packaging is checked, full optimisation only slows the build. One batch takes
# the least processor time.
QUICKLY = [
    "-Ccmake.define.CMAKE_CXX_FLAGS_RELEASE=-Og -DNDEBUG",
    "-Ccmake.define.CMAKE_UNITY_BUILD_BATCH_SIZE=0",
]


def run(folder: Path, *command: object, **variables: str) -> str:
    arguments = list(map(str, command))
    done = subprocess.run(
        arguments, cwd=folder, env=ENVIRONMENT | variables, capture_output=True, text=True
    )
    if done.returncode != 0:
        sys.exit(f"{' '.join(arguments)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout + done.stderr


def build(scratch: Path, settings: list[str]) -> tuple[Path, Path]:
    run(scratch, sys.executable, "-m", "build", "--outdir", scratch, *settings, ROOT)
    (sdist,), (wheel,) = scratch.glob("*.tar.gz"), scratch.glob("*.whl")
    return sdist, wheel


def as_manylinux(wheel: Path) -> Path:
    """auditwheel gives it the oldest tag that its symbols allow, or fails."""
    folder = wheel.with_name("repaired")
    run(wheel.parent, sys.executable, "-m", "auditwheel", "repair", "--wheel-dir", folder, wheel)
    (repaired,) = folder.glob("*.whl")
    if "manylinux" not in repaired.name:
        sys.exit(f"auditwheel made {repaired.name}, which is no manylinux wheel.")
    return repaired


def check(wheel: Path, scratch: Path) -> None:
    venv.create(scratch / "env", with_pip=True)
    programs = str(scratch / "env/bin")
    install = "pip", "install", "--no-compile", "--only-binary=:all:", f"{wheel}[plot]"
    run(scratch, *install, PATH=programs)

    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    if (said := run(scratch, "spherecast", "--version", PATH=programs)).split()[-1] != version:
        sys.exit(f"pyproject.toml has version {version}, and the core says: {said}")
    output = run(scratch, "spherecast", "demo", PATH=programs)
    if "period 12" not in output.lower() or not list(scratch.glob("demo-output/*.png")):
        sys.exit(f"The demo found no period of 12, or saved no figures:\n{output}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="optimise, and keep the files here")
    folder = parser.parse_args().folder
    print("Building the sdist and the wheel, which takes a few minutes", flush=True)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        sdist, wheel = build(scratch, [WITHOUT_SYSTEM_EIGEN, *([] if folder else QUICKLY)])
        if sys.platform == "linux":
            wheel = as_manylinux(wheel)
        check(wheel, scratch)
        if folder:
            folder.mkdir(exist_ok=True)
            shutil.copy(sdist, folder)
            wheel = shutil.copy(wheel, folder)
        print(f"{wheel if folder else wheel.name}: runs the demo with no compiler on the path")


if __name__ == "__main__":
    main()
