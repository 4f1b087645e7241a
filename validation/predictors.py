"""What predictors and holidays gain on the corpus, and what useless ones cost."""

import zlib

import holidays
import numpy as np
import pandas as pd

from validation import corpus, pages
from validation.corpus import Table, geometric_mean
from validation.targets import Target

NOISE_PREDICTORS = 10
EVENTS_A_YEAR = 10
LEVEL = 90


def with_predictors(table: Table) -> dict[str, float]:
    """The mean error of task dense, and how often the region held the outcome."""
    known = {"predictors": table.predictors()}
    country = table.country if table.frequency == "daily" else None
    errors, radii = [], []
    for train, outcome in table.splits(corpus.DENSE_ORIGINS):
        forecast = table.fit(train, holidays=country, **known).forecast(table.horizon, LEVEL)
        errors.append(table.distances(forecast.mean, outcome))
        radii.append(np.asarray(forecast.radius[LEVEL]))
    error, radius = np.concatenate(errors), np.concatenate(radii)
    scored = ~np.isnan(error)
    return {"error": error[scored].mean(), "coverage": (error <= radius)[scored].mean()}


def on_holidays(table: Table) -> float:
    """The mean error on public holidays from Monday to Friday, given only the country."""
    calendar = holidays.country_holidays(str(table.country))
    errors = []
    for train, outcome in table.splits(corpus.DENSE_ORIGINS):
        scored = [day in calendar and day.day_of_week < 5 for day in outcome.index]
        if any(scored):
            forecast = table.fit(train, holidays=table.country).forecast(table.horizon)
            errors.append(table.distances(forecast.mean, outcome)[scored])
    return float(np.nanmean(np.concatenate(errors)))


def with_useless_knowledge(table: Table) -> dict[str, float]:
    """The error with noise as predictors, and with random events, over that with neither."""
    index = table.data().index
    random = np.random.default_rng(zlib.crc32(table.name.encode()))
    noise = pd.DataFrame(random.normal(size=(len(index), NOISE_PREDICTORS)), index=index)
    days = pd.date_range(index[0], index[-1] + pd.Timedelta(days=366), normalize=True)
    dates = days[random.random(len(days)) < EVENTS_A_YEAR / 365]
    events = pd.DataFrame({"date": dates, "name": random.choice(list("ABCDE"), len(dates))})

    def error(**known: pd.DataFrame) -> float:
        forecasts = (
            table.distances(table.fit(train, **known).forecast(table.horizon).mean, outcome)
            for train, outcome in table.splits()
        )
        return float(np.nanmean(np.concatenate(list(forecasts))))

    plain = error()
    return {
        "noise": error(predictors=noise.add_prefix("noise_")) / plain,
        "events": error(holidays=events) / plain,
    }


def dense_targets() -> list[Target]:
    released = corpus.recorded("dense")["v0.1"]
    names = [name for name in released.index if corpus.tables()[name].has_predictors]
    scores = pd.DataFrame(corpus.score_each(with_predictors, names)).T
    ratios, coverage = scores["error"] / released[names], scores["coverage"]
    rows = [[name, f"{ratios[name]:.3f}", f"{coverage[name]:.1%}"] for name in names]
    rows.append(["All", f"{geometric_mean(ratios):.3f}", f"{coverage.mean():.1%}"])
    header = ["Table", "Error over version 0.1", f"In the {LEVEL}% region"]
    pages.write_section("accuracy.md", "predictors", pages.table(header, rows))
    return [
        Target("the error with predictors", geometric_mean(ratios), most=0.87),
        Target("the worst error with predictors", ratios.max(), most=1.03),
        Target("the coverage with predictors", coverage.mean(), least=0.85, most=0.95),
    ]


def holiday_targets() -> list[Target]:
    released = corpus.recorded("holidays")["v0.1"]
    ratios = pd.Series(corpus.score_each(on_holidays, list(released.index))) / released
    rows = [[str(name), f"{ratio:.3f}"] for name, ratio in ratios.items()]
    rows.append(["All", f"{geometric_mean(ratios):.3f}"])
    header = ["Table", "Error over version 0.1"]
    pages.write_section("accuracy.md", "holidays", pages.table(header, rows))
    return [Target("the error on holidays", geometric_mean(ratios), most=0.45)]


def useless_targets() -> list[Target]:
    names = list(corpus.recorded("shares").index)
    ratios = pd.DataFrame(corpus.score_each(with_useless_knowledge, names)).T
    labels = {"noise": "Ten predictors of noise", "events": "Ten random events a year"}
    rows = [
        [label, f"{geometric_mean(ratios[key]):.4f}", f"{ratios[key].max():.3f}"]
        for key, label in labels.items()
    ]
    header = ["Given", f"Error over none, {len(names)} tables", "Worst table"]
    pages.write_section("accuracy.md", "useless", pages.table(header, rows))
    return [Target(label, geometric_mean(ratios[key]), most=1.01) for key, label in labels.items()]
