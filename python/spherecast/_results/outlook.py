"""The regions, bounds and paths around a forecast, widened where its predictors are uncertain."""

from dataclasses import dataclass

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats
from spherecast._base.threads import execution
from spherecast._results.future import Future
from spherecast._tables.embedding import Embedding


@dataclass(frozen=True, eq=False)
class Outlook:
    """A forecast of every step, of which all but the `closed` ones are shown.

    `scenarios` (n x steps x d) are the forecasts under other values of the predictors. Their spread
    is independent of the model's errors, so the two add in quadrature.
    """

    mean: Floats
    closed: tuple[int, ...] = ()
    scenarios: Floats | None = None

    @property
    def points(self) -> Floats:
        return self._shown(self.mean)

    def radius(self, errors: _core.Uncertainty, level: float) -> Floats:
        radius = errors.radius(len(self.mean), level)
        if self.scenarios is not None:
            angles = np.arccos((self.scenarios * self.mean).sum(axis=2).clip(-1, 1))
            radius = np.hypot(radius, np.percentile(angles, level, axis=0)).clip(max=np.pi)
        return self._shown(radius)

    def bounds(
        self, errors: _core.Uncertainty, embedding: Embedding, level: float
    ) -> tuple[Floats, Floats]:
        found = errors.bounds(self.mean, embedding.core, level, execution())
        lower, upper = found.lower, found.upper
        if self.scenarios is not None:
            centre = embedding.from_sphere(self.mean)
            others = np.stack([embedding.from_sphere(points) for points in self.scenarios])
            tails = [50 - level / 2, 50 + level / 2]
            down, up = np.percentile(embedding.difference(others, centre), tails, axis=0)
            below, above = embedding.reach(centre, lower, upper)
            lower = embedding.moved(centre, -np.hypot(below, down.clip(max=0)))
            upper = embedding.moved(centre, np.hypot(above, up.clip(min=0)))
        return self._shown(lower), self._shown(upper)

    def paths(self, errors: _core.Uncertainty, count: int, seed: int) -> Floats:
        """The shown steps of each path in turn."""
        steps, width = self.mean.shape
        paths = errors.paths(self.mean, count, seed, execution()).reshape(count, steps, width)
        if self.scenarios is not None:
            drawn = np.random.default_rng(seed).integers(len(self.scenarios), size=count)
            paths = paths + self.scenarios[drawn] - self.mean
            paths /= np.linalg.norm(paths, axis=2, keepdims=True)
        return self._shown(paths, axis=1).reshape(-1, width)

    def _shown(self, values: Floats, axis: int = 0) -> Floats:
        return np.delete(values, self.closed, axis) if self.closed else values


def outlook_of(fit: _core.FittedModel, future: Future, spread: bool) -> tuple[Outlook, list[str]]:
    """The outlook and the core's notes. Scenarios are run only if the `spread` is wanted."""
    forecast, scenarios = fit.forecast(future.core, execution()), None
    if spread and future.scenarios is not None:
        other = _core.Future()
        other.horizon, other.dates = future.core.horizon, future.core.dates
        other.events = future.core.events
        scenarios = np.empty((len(future.scenarios), *forecast.mean.shape))
        for points, other.predictors in zip(scenarios, future.scenarios, strict=True):
            points[:] = fit.forecast(other, execution()).mean
    return Outlook(forecast.mean, future.closed, scenarios), forecast.notes
