"""Use the library as outside projects do.

The C++ example is built in each supported way, and compared with Python. A program written against
release 0.1 must still build and pass.
"""

import io
import os
import shlex
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import spherecast as sc

ROOT = Path(__file__).resolve().parents[1]
EIGEN = sysconfig.get_path("purelib")
# `make build-sanitize` builds the example there, with add_subdirectory and a shared library.
SANITIZED = ROOT / "build/sanitize"
SANITIZERS = "-DCMAKE_CXX_FLAGS=-fsanitize=address,undefined"
RELEASED = ROOT / "cpp/tests/released/v0_1.cc"

# Changes that would break a user's program: the header, a text in it, its replacement, and a word
# that the compiler's complaint must hold.
BREAKS = [
    ("model.hpp", " protected:", "virtual void added() const = 0;\n protected:", "added"),
    ("diagnostics.hpp", "p_value =", "probability =", "p_value"),
    ("period.hpp", "double penalty_scale = 0.1", "double penalty_scale", "choose_period"),
]


def cmake(*arguments: object) -> None:
    subprocess.run(["cmake", *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)


def build_example(folder: Path, *options: str) -> None:
    cmake("-G", "Ninja", "-S", ROOT / "cpp/examples", "-B", folder, *options)
    subprocess.run(["cmake", "--build", folder, "--", "--quiet"], check=True)


def check(way: str, folder: Path) -> None:
    program = [folder / "forecast_csv", ROOT / "python/spherecast/datasets/us_energy.csv"]
    output = subprocess.run(program, check=True, capture_output=True, text=True).stdout
    printed = pd.read_csv(io.StringIO(output), header=None, index_col=[0, 1])
    for model in (sc.TPSAR(), sc.Auto()):
        # The program reads no dates, in which Auto would look for effects of the calendar.
        forecast = model.fit(sc.datasets.us_energy().to_numpy()).forecast(12, 95)
        expected = np.c_[forecast.mean, forecast.radius[95]]
        np.testing.assert_allclose(printed.loc[type(model).__name__], expected, rtol=0, atol=1e-10)
    print(f"{way}: prints Python's numbers")


def compile_released(headers: Path, *options: object) -> subprocess.CompletedProcess[str]:
    compiler = shlex.split(os.environ.get("CXX", "c++"))
    includes = [f"-I{headers}", f"-isystem{EIGEN}/cmeel.prefix/include/eigen3"]
    command = [*compiler, "-std=c++17", *includes, RELEASED, *options]
    return subprocess.run(list(map(str, command)), check=False, capture_output=True, text=True)


def check_released(prefix: Path) -> None:
    """Run the frozen program against the static library installed under `prefix`."""
    program = prefix / "released"
    library = next(prefix.rglob("libspherecast.a"))
    built = compile_released(prefix / "include", library, "-pthread", "-o", program)
    if built.returncode != 0:
        raise SystemExit(f"a program written against 0.1 no longer builds:\n{built.stderr}")
    subprocess.run([program], check=True)
    print("a program written against 0.1: builds and passes")


def check_breaks_are_caught(prefix: Path) -> None:
    headers = shutil.copytree(prefix / "include", prefix / "broken")
    for name, old, new, _ in BREAKS:
        header = headers / "spherecast" / name
        header.write_text(header.read_text("utf-8").replace(old, new), "utf-8")
    built = compile_released(headers, "-fsyntax-only")
    missed = [word for *_, word in BREAKS if built.returncode == 0 or word not in built.stderr]
    if missed:
        raise SystemExit(f"the program written against 0.1 did not notice a break in {missed}")
    print(f"{len(BREAKS)} breaks in the headers: each is caught")


def main() -> None:
    check("add_subdirectory", SANITIZED)
    libraries = [("static", ROOT / "build/python", []), ("shared", SANITIZED, [SANITIZERS])]
    with tempfile.TemporaryDirectory() as scratch:
        for library, build, options in libraries:
            prefix = Path(scratch, library)
            cmake("--install", build, "--prefix", prefix)
            build_example(prefix / "example", f"-DCMAKE_PREFIX_PATH={prefix};{EIGEN}", *options)
            check(f"find_package, {library}", prefix / "example")
        check_released(Path(scratch, "static"))
        check_breaks_are_caught(Path(scratch, "static"))


if __name__ == "__main__":
    main()
