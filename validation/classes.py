"""Shares, deciles and coverage on the corpus, by class of data, beside every peer."""

import pandas as pd

from validation import corpus, pages, peers
from validation.corpus import Table, geometric_mean
from validation.targets import Target

LEVEL = 90
CLASSES = ["annual", "monthly", "weekly", "daily", "hourly", "profiles", "directions"]
RELEASE = "v0.1"


def scores(table: Table) -> dict[str, float]:
    """Auto's errors in both tasks, and how often its region held the outcome."""
    found = []
    levels = [] if table.kind == "angle" else [20, 40, 60, 80]
    for train, outcome in table.splits():
        forecast = table.fit(train).forecast(table.horizon, [*levels, LEVEL])
        distances = table.distances(forecast.mean, outcome)
        score = {"shares": distances, "held": distances <= forecast.radius[LEVEL]}
        if levels:
            lower = [forecast.lower[level] for level in reversed(levels)]
            deciles = [*lower, forecast.mean, *(forecast.upper[level] for level in levels)]
            score["deciles"] = corpus.decile_losses(deciles, outcome)
        found.append(pd.DataFrame(score).dropna())
    return {str(name): mean for name, mean in pd.concat(found).astype(float).mean().items()}


def _by_class(ratios: pd.DataFrame) -> pd.DataFrame:
    classes = [corpus.tables()[name].group for name in ratios.index]
    means = ratios.groupby(classes).agg(geometric_mean).reindex(CLASSES).dropna(how="all")
    means.loc["all"] = geometric_mean(ratios)
    return means


def ratio_table(ratios: pd.DataFrame, held: pd.Series | None = None) -> str:
    """Losses are in bold."""
    counts = pd.Series([corpus.tables()[name].group for name in ratios.index]).value_counts()
    rows = [
        [f"{group} ({counts.get(group, len(ratios))})"]
        + [f"**{ratio:.3f}**" if ratio > 1 else f"{ratio:.3f}" for ratio in means]
        + ([] if held is None else [f"{held[group]:.1%}"])
        for group, means in _by_class(ratios).iterrows()
    ]
    rows.append(["worst table", *(f"{worst:.2f}" for worst in ratios.max())])
    rows[-1] += [] if held is None else [f"{held['worst']:.1%}"]
    region = [] if held is None else [f"In the {LEVEL}% region"]
    return pages.table(["Class (tables)", *ratios.columns, *region], rows)


def targets() -> list[Target]:
    names = list(corpus.recorded("shares").index)
    ours = pd.DataFrame(corpus.score_each(scores, names)).T
    held = ours["held"].groupby(lambda name: corpus.tables()[name].group).mean()
    held["all"], held["worst"] = ours["held"].mean(), ours["held"].min()
    found = [Target("the pooled coverage", held["all"], least=0.88, most=0.92)]
    found += [Target(f"the coverage of {group}", held[group], least=0.86) for group in CLASSES]
    for task, most in (("shares", 0.97), ("deciles", 0.96)):
        theirs = peers.errors(task)
        ratios = theirs.rdiv(ours[task][theirs.index], axis=0)
        pages.write_section(
            "accuracy.md", task, ratio_table(ratios, held if task == "shares" else None)
        )
        means = _by_class(ratios)
        found.append(Target(f"{task} over version 0.1", means.loc["all", RELEASE], most=most))
        if task == "shares":
            found.append(Target("the worst table", ratios[RELEASE].max(), most=1.15))
            losses = means.drop(columns=RELEASE).stack()
            found += [Target(f"{g} over {peer}", r, most=1) for (g, peer), r in losses.items()]
    return found
