"""Each claim of the paper, our figure for it, and whether the figure bears it out."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

import spherecast as sc
from validation.paper.applications import Application, weekdays_and_weekends

BASELINES = ["SAR", "DSAR"]
LSTMS = ["LSTM-S", "LSTM-P"]
NETWORKS = [*LSTMS, "TimePFN", "fracast"]
CELL = ["length", "dimension", "order", "steps"]


class Claim(NamedTuple):
    text: str
    figure: str
    holds: bool | None

    def cells(self) -> list[str]:
        return [
            self.text,
            self.figure,
            {True: "holds", False: "**fails**", None: "not run"}[self.holds],
        ]


def mean_errors(errors: pd.DataFrame) -> pd.DataFrame:
    """A column for each model, and a row for each scenario and number of steps."""
    return errors.pivot_table(index=CELL, columns="model", values="error")


def _count(flags: pd.Series) -> str:
    return f"{flags.sum()} of {len(flags)}"


def _means(table: pd.DataFrame, models: list[str]) -> str:
    return ", ".join(f"{model} {table[model].mean():.3f}" for model in models) + " rad"


def _by_length(values: pd.Series, form: str) -> str:
    lengths = ", ".join(map(str, values.index))
    return f"{', '.join(format(value, form) for value in values)} at T = {lengths}"


def _falls(values: pd.Series) -> bool:
    return bool((np.diff(values) < 0).all())


def on_autoregressions(errors: pd.DataFrame) -> Iterator[Claim]:
    table = mean_errors(errors)
    for (length, dimension), rows in table.groupby(["length", "dimension"]):
        wins = rows["TPSAR"] < rows[BASELINES].min(axis=1)
        yield Claim(
            f"TPSAR beats SAR and DSAR at every horizon: T = {length}, d = {dimension}",
            f"{_count(wins)}; {_means(rows, ['TPSAR', *BASELINES])}",
            bool(wins.all()),
        )

    shortest = table.loc[120].loc[7]
    rises = shortest["TPSAR"].groupby("order").diff().dropna() > 0
    yield Claim(
        "TPSAR's error rises with each step of the horizon (T = 120, d = 7)",
        f"{_count(rises)} steps",
        bool(rises.all()),
    )
    lead = (shortest[BASELINES].min(axis=1) - shortest["TPSAR"]).groupby("steps").mean()
    yield Claim(
        "Its lead over the better of SAR and DSAR is larger at 12 steps than at 1 (the same)",
        f"{lead.iloc[-1]:.3f} against {lead.iloc[0]:.3f} rad",
        bool(lead.iloc[-1] > lead.iloc[0]),
    )
    worse = shortest["DSAR"] > shortest["SAR"]
    yield Claim("DSAR is sometimes worse than SAR (the same)", _count(worse), bool(worse.any()))
    by_length = table.query("steps <= 12")["TPSAR"].groupby("length").mean()
    yield Claim(
        "TPSAR's error over 1 to 12 steps falls as T grows",
        _by_length(by_length, ".3f"),
        _falls(by_length) if len(by_length) > 1 else None,
    )


def on_networks(errors: pd.DataFrame | None) -> Iterator[Claim]:
    """A network is compared in the scenarios where it ran."""
    table = pd.DataFrame() if errors is None else mean_errors(errors)

    def rows_with(models: list[str]) -> pd.DataFrame:
        return table.dropna(subset=models) if set(models) <= set(table) else pd.DataFrame()

    def figure(rows: pd.DataFrame, models: list[str]) -> str:
        count = errors["seed"].nunique()
        return f"{_means(rows, models)} ({count} replicate{'s' * (count > 1)})"

    def beats(text: str, rivals: list[str], needs: str, beside: Sequence[str] = ()) -> Claim:
        rows = rows_with(rivals)
        if rows.empty:
            return Claim(text, needs, None)
        wins = rows["TPSAR"] < rows[rivals].min(axis=1)
        means = figure(rows, ["TPSAR", *rivals, *beside])
        return Claim(text, f"{_count(wins)}; {means}", bool(wins.all()))

    needs_torch = "needs torch, and the full run"
    yield beats("TPSAR beats both LSTMs at every horizon in every scenario", LSTMS, needs_torch)
    for length, word, better, worse in [
        (120, "worse", BASELINES, LSTMS),
        (600, "better", LSTMS, BASELINES),
    ]:
        text = f"At T = {length} both LSTMs are {word} than SAR and DSAR"
        if rows_with(LSTMS).empty:
            yield Claim(text, needs_torch, None)
        else:
            rows = table.loc[length]
            holds = rows[better].mean().max() < rows[worse].mean().min()
            yield Claim(text, figure(rows, LSTMS + BASELINES), bool(holds))
    yield beats(
        "TPSAR beats TimePFN at every horizon in every scenario",
        ["TimePFN"],
        "needs its pretrained weights",
    )
    yield beats(
        "Not in the paper: TPSAR beats fracast at every horizon (T = 120, d = 7)",
        ["fracast"],
        "needs fracast, and the full run",
        beside=BASELINES,
    )


def on_estimation(figures: pd.DataFrame) -> Iterator[Claim]:
    means = figures.groupby("length").mean()
    for column, rule in [
        ("printed", "The criterion as printed finds"),
        ("authors", "With a tenth of its penalty, as the authors ran it, it finds"),
        ("auto", 'For comparison, `period="auto"` finds'),
    ]:
        found = means[column]
        yield Claim(
            f"{rule} the period as T grows (at least 95% at the largest)",
            _by_length(found, ".0%"),
            bool(found.iloc[-1] >= 0.95),
        )
    yield Claim(
        "Cross-validation rarely picks a bandwidth that absorbs the season (under 3 rows, in at "
        "most 5% of runs)",
        _by_length(means["narrow"], ".0%"),
        bool(means["narrow"].max() <= 0.05),
    )
    for column, error in [
        ("trend", "The trend's largest error"),
        ("season", "The season's largest error"),
        ("coefficients", "The error of the AR coefficients"),
    ]:
        values = means[column]
        yield Claim(f"{error} falls as T grows", _by_length(values, ".3f"), _falls(values))


def on_applications(applications: list[Application]) -> Iterator[Claim]:
    if not applications:
        yield Claim("The two applications", "the paper's series are absent", None)
        return
    for case in applications:
        periods = case.parts.period, case.leftover.period
        yield Claim(
            f"The period of {case.name} is {case.published_period}, and its residuals have none",
            "{} and {}".format(*periods) + f", with bandwidth {case.parts.bandwidth:.5f}",
            periods == (case.published_period, 1),
        )
        papers = case.errors.drop(columns="fracast", errors="ignore")
        wins = papers.idxmin(axis=1) == "TPSAR"
        yield Claim(
            f"TPSAR is the best forecaster of {case.name} at most horizons",
            f"{_count(wins)}; {_means(papers, list(papers))}",
            bool(wins.mean() > 0.5),
        )
        if "fracast" in case.errors:
            wins = case.errors["TPSAR"] < case.errors["fracast"]
            yield Claim(
                f"Not in the paper: TPSAR beats fracast on {case.name} at most horizons",
                f"{_count(wins)}; {_means(case.errors, ['TPSAR', 'fracast'])}",
                bool(wins.mean() > 0.5),
            )

    electricity, bikes = (case.parts for case in applications)
    change = 100 * (electricity.trend.iloc[-1] - electricity.trend.iloc[0])
    rising = ["gas", "solar", "renewables"]
    yield Claim(
        "Coal's trend falls, while those of gas, solar and other renewables rise",
        ", ".join(f"{name} {change[name]:+.0f}" for name in ["coal", *rising]) + " points",
        bool(change["coal"] < 0 and (change[rising] > 0).all()),
    )
    months = electricity.seasonal.iloc[:12]
    peak, dip = months["gas"].idxmax(), months["nuclear"].idxmin()
    yield Claim(
        "Gas peaks, and nuclear dips, between July and September",
        f"{peak:%B} and {dip:%B}",
        {peak.month, dip.month} <= {7, 8, 9},
    )
    unit = bikes.on_sphere()
    gaps = [
        sc.sphere.distance(*map(sc.frechet_mean, weekdays_and_weekends(days)))
        for days in (unit.observed, unit.detrended, unit.resid)
    ]
    yield Claim(
        "Weekdays and weekends differ after removing the trend (by over half as much), and not "
        "after removing the season (under a tenth)",
        "means {:.3f} rad apart, then {:.3f}, then {:.3f}".format(*gaps),
        bool(gaps[1] > gaps[0] / 2 and gaps[2] < gaps[0] / 10),
    )
