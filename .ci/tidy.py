"""Run clang-tidy on the C++, a group of files at a time so that Eigen is parsed once for each."""

import subprocess
import sys
import sysconfig
from pathlib import Path

import pybind11

ROOT = Path(__file__).resolve().parents[1]
FLAGS = [
    "-std=c++17",
    "-mavx512f",
    "-mfma",
    "-DEIGEN_DONT_VECTORIZE",
    "-DSPHERECAST_X86",
    '-DSPHERECAST_VERSION=""',
    f"-I{ROOT}/cpp/include",
    f"-I{ROOT}/cpp/src",
    f"-isystem{sysconfig.get_path('purelib')}/cmeel.prefix/include/eigen3",
    f"-isystem{pybind11.get_include()}",
    f"-isystem{sysconfig.get_path('include')}",
    f"-isystem{ROOT}/build/tests/downloads",  # doctest, where it is not installed
]


def groups() -> dict[str, list[Path]]:
    files = sorted(ROOT.glob("cpp/**/*.cpp"))
    found: dict[str, list[Path]] = {}
    for file in files:
        # Each instruction set has its own Pack, and each program its own main.
        alone = file.stem in ("avx2", "avx512", "main")
        found.setdefault(file.stem if alone else file.relative_to(ROOT).parts[1], []).append(file)
    return found


def main() -> int:
    folder = ROOT / "build" / "tidy"
    folder.mkdir(parents=True, exist_ok=True)
    for name, files in groups().items():
        (folder / f"{name}.cpp").write_text("".join(f'#include "{f}"  // NOLINT\n' for f in files))
    units = [folder / f"{name}.cpp" for name in groups()]
    return subprocess.call(["clang-tidy", "--quiet", *units, "--", *FLAGS])


if __name__ == "__main__":
    sys.exit(main())
