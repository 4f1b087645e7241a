"""The phrases that summaries, figures and reports share."""

from spherecast._base.arguments import Floats
from spherecast._tables.observations import Presentation, count_gaps


def describe_periods(periods: tuple[float, ...]) -> str:
    return " and ".join(f"{period:.6g}" for period in periods) or "1 (no season)"


def describe_rows(points: Floats, presentation: Presentation) -> str:
    """Such as "348 x 9 composition, monthly, 2 gaps"."""
    words = [f"{len(points)} x {len(presentation.labels.columns)} {presentation.embedding.kind}"]
    if presentation.labels.timeline is not None:
        words.append(presentation.labels.timeline.frequency)
    if gaps := count_gaps(points):
        words.append(f"{gaps} {'gap' if gaps == 1 else 'gaps'}")
    return ", ".join(words)


def aligned(facts: dict[str, str]) -> str:
    """One fact a line, with the values in a column."""
    return "\n".join(f"{name:<19}{value}" for name, value in facts.items())
