"""Build the C++ example as an outside project in each supported way; compare it with Python."""

import io
import subprocess
import sysconfig
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import spherecast as sc

ROOT = Path(__file__).resolve().parents[1]
EIGEN = sysconfig.get_path("purelib")


def cmake(*arguments: object) -> None:
    subprocess.run(["cmake", *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)


def check(way: str, folder: Path, *options: str) -> None:
    cmake("-G", "Ninja", "-S", ROOT / "cpp/examples", "-B", folder, *options)
    subprocess.run(["cmake", "--build", folder, "--", "--quiet"], check=True)
    program = [folder / "forecast_csv", ROOT / "python/spherecast/datasets/us_energy.csv"]
    output = subprocess.run(program, check=True, capture_output=True, text=True).stdout
    printed = pd.read_csv(io.StringIO(output), header=None, index_col=[0, 1])
    for model in (sc.TPSAR(), sc.Auto()):
        forecast = model.fit(sc.datasets.us_energy()).forecast(12, 95)
        expected = np.c_[forecast.mean, forecast.radius[95]]
        np.testing.assert_allclose(printed.loc[type(model).__name__], expected, rtol=0, atol=1e-10)
    print(f"{way}: prints Python's numbers")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        subdirectory = Path(scratch, "subdirectory")
        check(
            "add_subdirectory",
            subdirectory,
            f"-DSPHERECAST_CHECKOUT={ROOT}",
            f"-DCMAKE_PREFIX_PATH={EIGEN}",
            "-DCMAKE_UNITY_BUILD=ON",
            "-DBUILD_SHARED_LIBS=ON",
        )
        for library, build in (("static", ROOT / "build/python"), ("shared", subdirectory)):
            prefix = Path(scratch, library)
            cmake("--install", build, "--prefix", prefix)
            found = f"-DCMAKE_PREFIX_PATH={prefix};{EIGEN}"
            check(f"find_package, {library}", prefix / "example", found)


if __name__ == "__main__":
    main()
