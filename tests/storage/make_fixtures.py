"""Save the named models, and their forecasts, in the current format's folder of fixtures.

    python tests/storage/make_fixtures.py Auto TPSAR SAR DSAR SeasonalNaive

Later releases must open these files, so never remake one that has been released.
"""

import sys
from pathlib import Path

import spherecast as sc
from spherecast._storage.container import VERSION

if __name__ == "__main__":
    folder = Path(__file__).parent / "fixtures" / f"format-{VERSION}"
    folder.mkdir(parents=True, exist_ok=True)
    for name in sys.argv[1:]:
        fit = getattr(sc, name)().fit(sc.datasets.us_energy().loc["2010":"2017"])
        fit.save(folder / f"{name}.spherecast")
        fit.forecast(12).mean.to_csv(folder / f"{name}.csv", float_format="%.12g")
