"""Splitting a series into trend, season and residuals."""

from typing import Any, Unpack

from numpy.typing import ArrayLike

from spherecast import _core
from spherecast._base.notes import sentences, warn
from spherecast._base.settings import PENALTY_SCALE, DecompositionSettings, Period
from spherecast._base.threads import execution
from spherecast._files.options import FrameKeywords
from spherecast._results.decomposition import Decomposition
from spherecast._tables.covariates import observations_of
from spherecast._tables.row_notes import blaming_blanks


def decompose(
    data: Any,
    kind: str | None = None,
    *,
    bandwidth: str | float = "auto",
    period: Period = "auto",
    max_period: int | None = None,
    kernel: str = "gauss",
    estimator: str = "intrinsic",
    penalty_scale: float = PENALTY_SCALE,
    grid: ArrayLike | None = None,
    radians: bool = False,
    predictors: Any = None,
    holidays: Any = None,
    **table: Unpack[FrameKeywords],
) -> Decomposition:
    r"""Split a series into trend, season and residuals on the sphere.

    Parameters
    ----------
    data : array_like or frame, shape (T, d)
        A row for each time step: an array, or a pandas or polars frame or series. Skipped dates and
        rows with a NaN are gaps. At least 6 rows, and at least half of all, must be present.
    kind : {"composition", "density", "proportion", "angle", "latlon", "sphere"}, optional
        What a row is: amounts or shares, a distribution's counts or values, one angle, a latitude
        and a longitude, or a unit vector. By default it is inferred, and doubt is an error.
    bandwidth : "auto", "cv" or float, default="auto"
        The width of the trend's kernel, as a positive fraction of the series' length. "auto" takes
        one that predicts whole cycles well, and lets the trend jump at breaks. "cv" is the
        cross-validation of [1]_. With ``period="ic"`` it must be below 1, and there are no jumps.
    period : "auto", "ic", float or sequence of float, default="auto"
        The length of each season in rows, from 2 to T / 2, or 1 for no season. "auto" finds any
        number of them in the spectrum, and "ic" finds one by the information criterion of [1]_.
    max_period : int, optional
        The longest period to look for, at least 1. By default "ic" stops at min(40, T / 3), and
        only the series' length limits "auto".
    kernel : {"gauss", "rect", "epan", "gausvar", "quar"}, default="gauss"
        The trend's kernel, as for `local_frechet`.
    estimator : {"intrinsic", "extrinsic"}, default="intrinsic"
        The true Fréchet mean, or the normalised average that R's frechet returns.
    penalty_scale : float, default=0.1
        A positive factor on the penalty of "ic": 1 as printed in [1]_, 0.1 as its authors use it.
    grid : array_like, shape (d,), optional
        The increasing points at which a density is given. With it results integrate to 1, and
        without it they sum to 1.
    radians : bool, default=False
        Angles, latitudes and longitudes are in radians, not degrees.
    predictors, holidays
        As for `forecast`. What they do becomes one more component, `Decomposition.regression`.
    **table
        For a frame, the keywords of `read` that say what is in it, such as `columns`, `time` and
        `negative`. `freq` lets rows come at any time, and `sample_size`, which may be a vector,
        weighs them in `Auto`. An error names the one that it needs.

    Returns
    -------
    Decomposition
        The components, with the labels and in the container of `data`.

    Raises
    ------
    InputError
        If the data cannot be used as that kind, or a setting is out of range.

    Warns
    -----
    SpherecastWarning
        If rows are missing, or a fallback was needed.

    See Also
    --------
    TPSAR : Forecasts from this decomposition.

    Notes
    -----
    Each row becomes a unit vector :math:`y_t`; shares do so by their square roots. The trend
    :math:`f_t` is the `local_frechet` regression of :math:`y_t` on :math:`t / T`. A component is
    removed by the rotation :math:`R` (`sphere.rotate`) that takes it to the series' Fréchet mean:

    .. math:: x_t = R_{f_t \to \bar y} \, y_t, \qquad r_t = R_{g_t \to \bar x} \, x_t

    The season :math:`g_t` is the mean of the detrended rows :math:`x_t` at each phase, and
    :math:`r_t` are the residuals. Fourier terms replace the phase means for fractional periods, for
    several at once, and for a period above 24 that "auto" found.

    Predictors and holidays add a third rotation, from their global Fréchet regression to
    :math:`\bar x`. It has a ridge penalty, and is learnt from what the trend and the season leave
    of both the series and the predictors. Trend and season are then fitted without its effect.

    With bandwidth :math:`h` and `penalty_scale` :math:`c`, "ic" takes the period :math:`p` on the
    lower convex hull of the residual sums of squares that minimises

    .. math:: \log(\mathrm{RSS}_p / T) + c \, p \log(1 / h) \max(h^2, (T h)^{-1/2}).

    References
    ----------
    .. [1] J. Xu and H. L. Shang (2026). Spherically embedded time series with unknown trend and
       periodic components. arXiv:2604.03574.

    Examples
    --------
    Coal's share has fallen, and within a year it peaks in summer:

    >>> dec = sc.decompose(sc.datasets.us_energy(), bandwidth=0.1)
    >>> dec.period
    12
    >>> dec.trend["coal"].iloc[[0, -1]].round(2).tolist()
    [0.23, 0.13]
    >>> dec.seasonal.loc["2018", "coal"].idxmax().month_name()
    'July'
    """
    settings = DecompositionSettings(
        bandwidth, period, max_period, kernel, estimator, penalty_scale
    )
    series, _ = observations_of(data, kind, grid, radians, table, predictors, holidays)
    with blaming_blanks(series):
        options = settings.options(series.presentation.hints)
        parts = _core.decompose(series.core_to_decompose, options, execution())
    notes = series.notes + sentences(parts.notes)
    result = Decomposition(
        series.presentation, notes, parts, settings, series.predictors, series.holidays
    )
    warn(result.notes)
    return result
