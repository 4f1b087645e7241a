"""Splitting a series into trend, season and residuals."""

from typing import Any, Unpack

from numpy.typing import ArrayLike

from spherecast import _core
from spherecast._base.notes import sentences, warn
from spherecast._base.settings import DecompositionSettings, Period
from spherecast._base.threads import execution
from spherecast._files.options import FrameKeywords
from spherecast._results.decomposition import Decomposition
from spherecast._tables.observations import observations_of


def decompose(
    data: Any,
    kind: str | None = None,
    *,
    bandwidth: str | float = "auto",
    period: Period = "auto",
    max_period: int | None = None,
    kernel: str = "gauss",
    estimator: str = "intrinsic",
    penalty_scale: float = 0.1,
    grid: ArrayLike | None = None,
    radians: bool = False,
    **table: Unpack[FrameKeywords],
) -> Decomposition:
    """Split a series into trend, season and residuals on the sphere.

    Parameters
    ----------
    data : array_like or frame, shape (T, d)
        A row for each time step. Skipped dates and rows with a NaN are gaps.
    kind : {"composition", "density", "angle", "latlon", "sphere"}, optional
        By default sphere if every row has length 1, else composition if nothing is negative.
    bandwidth : "auto", "cv" or float
        Of the trend, as a fraction of the series' length. "cv" is the paper's cross-validation.
    period : "auto", "ic", float or sequence of float
        In rows; 1 for no season. "ic" is the paper's information criterion.
    max_period : int, optional
        The longest period to look for.
    kernel : {"gauss", "rect", "epan", "gausvar", "quar"}
    estimator : {"intrinsic", "extrinsic"}
        The true Fréchet mean, or the normalised average that R's frechet returns.
    penalty_scale : float
        Multiplies the penalty of "ic": 1 as printed, 0.1 as the paper's authors use it.
    grid : array_like, shape (d,), optional
        The points at which a density is given.
    radians : bool
        Angles are in radians, not degrees.
    **table
        For a frame, the keywords of `read` that say what is in it, such as `columns`,
        `time` and `negative`. An error names the one that it needs.
    """
    settings = DecompositionSettings(
        bandwidth, period, max_period, kernel, estimator, penalty_scale
    )
    series = observations_of(data, kind, grid, radians, table)
    parts = _core.decompose(series.points, settings.options(series.presentation.hints), execution())
    result = Decomposition(
        series.presentation, series.notes + sentences(parts.notes), parts, settings
    )
    warn(result.notes)
    return result
