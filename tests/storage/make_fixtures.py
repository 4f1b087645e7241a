"""Record saved fits and their point forecasts with the spherecast that is installed.

    python tests/storage/make_fixtures.py tests/storage/fixtures/release-0.1

Run it once for each release, with that release. Every later one must open the files and give the
same forecasts, so never remake a folder.
"""

import sys
import warnings
from contextlib import suppress
from itertools import chain
from pathlib import Path

import numpy as np
import pandas as pd

import spherecast as sc

HORIZON = 1000
STEPS = np.r_[1:30, 30 : HORIZON + 1 : 10]
MODELS = ("Auto", "TPSAR", "SAR", "DSAR", "SeasonalNaive")


def amounts(index, periods, parts, seed):
    """Seasons, a drifting level and noise, with a few wild rows."""
    rng = np.random.default_rng(seed)
    rows = np.arange(len(index))[:, None]
    logs = 0.004 * rng.standard_normal((len(index), parts)).cumsum(axis=0)
    logs += 0.3 * rng.standard_normal(parts) * rows / len(index)
    for period in periods:
        logs += 0.25 * np.sin(2 * np.pi * (rows / period + rng.random(parts)))
    logs += 0.04 * rng.standard_t(3, logs.shape)
    return pd.DataFrame(100 * np.exp(logs), index, [f"part {n}" for n in range(parts)])


def with_gaps(frame, seed):
    """Skipped dates, a long outage, and rows with a blank cell."""
    rng = np.random.default_rng(seed)
    frame = frame.copy()
    frame.iloc[rng.integers(1, len(frame) - 1, 4), 0] = np.nan
    skipped = np.r_[rng.integers(1, len(frame) - 1, 6), len(frame) // 2 + np.arange(9)]
    return frame.drop(frame.index[np.unique(skipped)])


def series_of_each_kind():
    days = pd.date_range("2020-01-01", periods=140)
    hours = pd.date_range("2021-03-22", periods=240, freq="h", tz="Europe/Berlin")
    weeks = pd.period_range("2019-01-07", periods=130, freq="W")
    bearings = (340 + 70 * np.log(amounts(hours, [24], 1, 2).iloc[:, 0] / 100)) % 360
    places = np.log(amounts(weeks, [13], 2, 3) / 100) * [8, 20] + [48, 178]
    return {
        "composition": (sc.datasets.us_energy().loc["2009":, "coal":"nuclear"], {}),
        "density": (with_gaps(amounts(days, [7], 5, 1), 1), {"grid": [0, 1, 2, 4, 8]}),
        "angle": (with_gaps(bearings.to_frame("wind"), 2), {}),
        "latlon": (places.set_axis(["lat", "lon"], axis=1), {}),
        "sphere": (sc.simulate(120, 4, seed=4).observed, {}),
    }


def fits():
    for kind, (data, options) in series_of_each_kind().items():
        for name in MODELS:
            yield f"{name}-{kind}", getattr(sc, name)().fit(data, kind, **options)

    # Auto reads 2,048 rows or 8 cycles, whichever is more; these series are longer than that.
    hours = pd.date_range("2022-01-01", periods=2900, freq="h", tz="America/New_York")
    hourly = with_gaps(amounts(hours, [24, 168], 3, 5), 5)
    daily = with_gaps(amounts(pd.date_range("2010-01-01", periods=3800), [7, 365.25], 2, 6), 6)
    yield "Auto-long-hourly", sc.Auto().fit(hourly)
    yield "Auto-long-daily", sc.Auto().fit(daily)
    yield "Auto-long-unseasonal", sc.Auto().fit(amounts(pd.RangeIndex(2700), [], 2, 7).to_numpy())
    yield "TPSAR-long-hourly", sc.TPSAR(period=(24, 168)).fit(hourly)
    yield "TPSAR-long-daily", sc.TPSAR().fit(daily)

    energy = sc.datasets.us_energy()
    yield "Auto-energy", sc.Auto().fit(energy)
    yield "Auto-short", sc.Auto().fit(energy.iloc[:9, :3])
    yield "TPSAR-paper", sc.TPSAR("cv", "ic", "cv").fit(energy.iloc[:96, :3])
    yield (
        "TPSAR-extrinsic",
        sc.TPSAR(kernel="epan", estimator="extrinsic").fit(energy.iloc[:96, :3]),
    )
    for name in ("Auto", "TPSAR"):
        first = getattr(sc, name)().fit(energy.iloc[:72, :3])
        yield f"{name}-updated", first.update(energy.iloc[72:96, :3])


def fits_that_know_more():
    """Those that release 0.1 cannot make."""
    rng, days = np.random.default_rng(8), pd.date_range("2021-01-01", periods=200)
    ahead = pd.date_range(days[0], periods=200 + HORIZON)
    prices = pd.DataFrame(rng.choice([1, 0.8], (len(ahead), 3)), ahead).add_prefix("price part ")
    sales = (amounts(days, [7], 3, 8) * prices[:200].to_numpy() ** -2.0).round()
    sales.iloc[-2:, 0] = np.nan
    for name in ("Auto", "TPSAR"):
        yield (
            f"{name}-prices",
            getattr(sc, name)().fit(sales, predictors=prices, holidays=list(ahead[::23])),
        )

    times = np.sort(rng.uniform(0, 200, 80))
    new = rng.binomial(200, 1 / (1 + np.exp(0.05 * (190 - times))))
    dates = days[0] + pd.to_timedelta(times.round(), "D")
    yield (
        "Auto-takeover",
        sc.Auto().fit(pd.DataFrame({"new": new, "old": 200 - new}, dates), freq="W"),
    )


def record(folder, named_fits):
    warnings.simplefilter("ignore", sc.SpherecastWarning)
    folder.mkdir(parents=True)
    for name, fit in named_fits:
        fit.save(folder / f"{name}.spherecast")
        forecast = fit.forecast(HORIZON)
        table = pd.DataFrame(forecast.mean).iloc[STEPS - 1]
        table.insert(0, "step", STEPS)
        table.to_csv(folder / f"{name}.csv", float_format="%.14g")
        with suppress(AttributeError, sc.InputError):
            np.savetxt(
                folder / f"{name}.amounts.txt",
                np.asarray(forecast.amounts.mean)[STEPS - 1],
                "%.14g",
            )
        print(repr(fit))


if __name__ == "__main__":
    record(
        Path(sys.argv[1]), chain(fits(), fits_that_know_more() if hasattr(sc, "Amounts") else ())
    )
