"""The phrases that summaries, figures and reports share."""

from collections.abc import Collection, Hashable

from spherecast._base.arguments import Floats
from spherecast._output.dates import Dates, joined
from spherecast._tables.observations import Presentation, count_gaps

_ERRORS = {
    "error_points": "percentage points per share",
    "error_degrees": "degrees",
    "error": "radians",
}


def describe_periods(periods: tuple[float, ...]) -> str:
    return " and ".join(f"{period:.6g}" for period in periods) or "1 (no season)"


def describe_seasons(periods: tuple[float, ...], dates: Dates, *, noun: bool = False) -> str:
    """Such as "yearly (period 12)", or "yearly season (period 12)". Arguments take the period."""
    if not periods:
        return "no season" if noun else "none"
    if dates.row_days is None:
        return f"period {describe_periods(periods)}"
    names = dates.seasons(periods) if noun else joined([dates.season(p) for p in periods])
    return f"{names} (period {describe_periods(periods)})"


def describe_rows(points: Floats, presentation: Presentation) -> str:
    """Such as "348 x 9 composition, monthly, 2 gaps"."""
    words = [f"{len(points)} x {len(presentation.labels.columns)} {presentation.embedding.kind}"]
    if presentation.labels.timeline is not None:
        words.append(presentation.labels.timeline.frequency)
    if gaps := count_gaps(points):
        words.append(f"{gaps} {'gap' if gaps == 1 else 'gaps'}")
    return ", ".join(words)


def error_column(columns: Collection[Hashable]) -> tuple[str, str]:
    """The column of a backtest's scores that is in the user's units, and those in words."""
    return next((name, unit) for name, unit in _ERRORS.items() if name in columns)


def aligned(facts: dict[str, str]) -> str:
    """One fact a line, with the values in a column."""
    return "\n".join(f"{name:<19}{value}" for name, value in facts.items())
