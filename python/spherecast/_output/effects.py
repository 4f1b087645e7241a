"""Effects in words."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from spherecast._output.units import Units, number

if TYPE_CHECKING:
    import pandas as pd

_MOST_LINES = 20
_MOST_SENTENCES = 3


def by_effect(effects: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    """Each effect's title and rows, the largest first."""
    compared = zip(
        effects["effect"], effects["from"], effects["to"], effects["source"], strict=True
    )
    titles = [
        f"{name} from {_shown(low)} to {_shown(high)}" if source == "predictor" else str(name)
        for name, low, high, source in compared
    ]
    groups = effects.groupby([titles, effects["source"]], sort=False)
    named = [(str(title), rows) for (title, _), rows in groups]
    return sorted(named, key=lambda group: -group[1]["change"].abs().max())


def effect_lines(effects: pd.DataFrame, units: Units) -> list[str]:
    """For each effect, the part that it moves most."""
    groups = by_effect(effects)
    lines = ["Effects, on the part that each moves most (95% interval):"] if groups else []
    for title, rows in groups[:_MOST_LINES]:
        row = _largest(rows)
        lines.append(f"  {title}: {_told(row, units) if row['change'] else 'no effect was found'}")
    if len(groups) > _MOST_LINES:
        lines.append(f"  and {len(groups) - _MOST_LINES:,} smaller ones")
    return lines


def largest_effects(effects: pd.DataFrame, units: Units) -> str:
    """A sentence on each of the largest whose interval leaves out 0."""
    clear = effects[effects["lower"] * effects["upper"] > 0]
    names = effects["part"].drop_duplicates().tolist()
    sentences = []
    for title, rows in by_effect(clear)[:_MOST_SENTENCES] if len(clear) else []:
        row = _largest(rows)
        rises, size = row["change"] > 0, units.size(units.factor * row["change"])
        cause = f"A change in {title}" if row["source"] == "predictor" else title
        subject = units.subject(names, 0 if len(names) == 1 else names.index(row["part"]))
        does = f"{'raises' if rises else 'lowers'} {subject}"
        if units.kind == "angle":
            does = f"turns the direction {'' if rises else 'anti'}clockwise"
        sentences.append(f"{cause} {does} by {size}.")
    return " ".join(sentences) or "No predictor or holiday has a clear effect."


def _largest(rows: pd.DataFrame) -> pd.Series:
    return rows.iloc[int(rows["change"].abs().to_numpy().argmax())]


def _told(row: pd.Series, units: Units) -> str:
    change, *ends = (units.factor * row[name] for name in ("change", "lower", "upper"))
    decimals = len(number(abs(change), 2).partition(".")[2])
    lower, upper = (
        f"{end:+.{decimals}f}" if abs(change) >= 1e-5 else f"{end:+.2g}" for end in ends
    )
    return f"{row['part']} {units.change(change)} ({lower} to {upper})"


def _shown(value: Any) -> str:
    return repr(value) if isinstance(value, str) else f"{value:.4g}"
