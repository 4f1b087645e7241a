"""Amounts, takeovers and polls on the corpus, beside the peers that scores.csv records."""

from collections.abc import Callable

import numpy as np
import pandas as pd

import spherecast as sc
from validation import classes, corpus, pages, peers
from validation.corpus import Table, geometric_mean
from validation.targets import Target

LEVEL = 90
TAKEOVER_STEPS = {"weekly": 4, "daily": 28}
POLL_DAYS = 14


def amounts_scores(table: Table) -> dict[str, float]:
    """The absolute error summed over parts, and how often the bounds held."""
    scores = []
    for train, outcome in table.splits():
        forecast = table.fit(train).forecast(table.horizon, LEVEL)
        known = outcome.notna().all(axis=1).to_numpy()
        truth = outcome.to_numpy()[known]
        score = {"error": np.abs(forecast.amounts.mean.to_numpy()[known] - truth).sum(axis=1)}
        for name, values in (("amounts", truth), ("total", truth.sum(axis=1))):
            result = getattr(forecast, name)
            lower, upper = (side[LEVEL].to_numpy()[known] for side in (result.lower, result.upper))
            held = (lower <= values) & (values <= upper)
            score[name] = held.mean(axis=1) if name == "amounts" else held
        scores.append(pd.DataFrame(score))
    return {str(name): mean for name, mean in pd.concat(scores).astype(float).mean().items()}


def takeover_error(table: Table, forecast: Callable[..., pd.DataFrame] | None = None) -> float:
    """Of Auto, or of ``forecast(train, steps)``."""
    data, steps = table.data(), TAKEOVER_STEPS[table.frequency]
    errors = []
    for end in np.linspace(0.3 * len(data), len(data) - steps, corpus.DENSE_ORIGINS).astype(int):
        train = data[:end]
        mean = forecast(train, steps) if forecast else table.fit(train).forecast(steps).mean
        errors.append(table.distances(mean, data[end : end + steps]))
    return float(np.nanmean(errors))


def polls_error(table: Table) -> float:
    """Each poll of the next fortnight against the forecast for its date."""
    data, errors = table.data(), []
    parts = list(data.columns.drop("sample_size"))
    for row in np.linspace(0.4 * len(data), len(data) - 10, corpus.DENSE_ORIGINS).astype(int):
        train = data[: data.index[row]]
        mean = sc.forecast(
            train, POLL_DAYS, freq="D", sample_size="sample_size", columns=parts
        ).mean
        later = data.loc[data.index.isin(mean.index), parts]
        errors.append(table.distances(mean.loc[later.index], later))
    return float(np.nanmean(np.concatenate(errors)))


def amounts_targets() -> list[Target]:
    theirs = peers.errors("amounts")
    scores = pd.DataFrame(corpus.score_each(amounts_scores, list(theirs.index))).T
    theirs["the best for each table"] = theirs.min(axis=1)
    ratios = theirs.rdiv(scores["error"], axis=0)
    parts, totals = scores["amounts"].mean(), scores["total"].mean()
    held = f"The {LEVEL}% bounds held {parts:.1%} of the parts and {totals:.1%} of the totals."
    pages.write_section("accuracy.md", "amounts", f"{classes.ratio_table(ratios)}\n\n{held}")
    return [
        Target("the error of amounts", geometric_mean(ratios.iloc[:, -1]), most=0.94),
        Target("the coverage of amounts", parts, least=0.85, most=0.95),
        Target("the coverage of totals", totals, least=0.85, most=0.95),
    ]


def _against(task: str, peer: str, error: Callable[[Table], float], most: float) -> list[Target]:
    recorded = corpus.recorded(task)[peer]
    ours = pd.Series(corpus.score_each(error, list(recorded.index)))
    ratios = ours / recorded
    rows = [[str(n), f"{ours[n]:.4f}", f"{recorded[n]:.4f}", f"{r:.3f}"] for n, r in ratios.items()]
    pages.write_section("accuracy.md", task, pages.table(["Table", "Auto", "Peer", "Ratio"], rows))
    return [Target(f"the error on {name}", ratio, most=most) for name, ratio in ratios.items()]


def takeover_targets() -> list[Target]:
    return _against("takeover", "logistic", takeover_error, 0.97)


def polls_targets() -> list[Target]:
    return _against("polls", "best_average", polls_error, 1)
