"""Effects in words."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from spherecast._tables.embedding import Embedding

if TYPE_CHECKING:
    import pandas as pd

_MOST_LINES = 20


def unit_of(embedding: Embedding) -> tuple[float, str]:
    """The factor and the word with which a change is told."""
    if embedding.kind in ("angle", "latlon"):
        return 1, "radians" if embedding.radians else "degrees"
    return (
        (1, "")
        if embedding.kind == "sphere" or embedding.grid
        else (100 / embedding.whole, "points")
    )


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


def effect_lines(effects: pd.DataFrame, embedding: Embedding) -> list[str]:
    """For each effect, the part that it moves most."""
    factor, unit = unit_of(embedding)
    groups = by_effect(effects)
    lines = ["Effects, on the part that each moves most (95% interval):"] if groups else []
    for title, rows in groups[:_MOST_LINES]:
        row = rows.iloc[int(rows["change"].abs().to_numpy().argmax())]
        change, lower, upper = (f"{factor * row[n]:+.3g}" for n in ("change", "lower", "upper"))
        found = f"{row['part']} {change} {unit}".rstrip() + f" ({lower} to {upper})"
        lines.append(f"  {title}: {found if row['change'] else 'no effect was found'}")
    if len(groups) > _MOST_LINES:
        lines.append(f"  and {len(groups) - _MOST_LINES:,} smaller ones")
    return lines


def _shown(value: Any) -> str:
    return repr(value) if isinstance(value, str) else f"{value:.4g}"
