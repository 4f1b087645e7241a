"""Choosing candidates by their errors, and log priors and constants by gradient descent."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from validation.tuning.pool import RELEASED, Candidate
from validation.tuning.trials import DIRECTIONS, REST, Trials

Parameters = dict[str, Any]

LEADS = np.array([1, 3, 8, 21])
RELEASED_CONSTANTS = {
    "loss_power": 5.0,
    "sample_size_power": 0.35,
    "overlap_power": 0.25,
    "own_direction": 0.4,
    "own_lead": 0.6,
    "pooled_lead_power": 1.5,
}
_CELLS = np.minimum(np.arange(DIRECTIONS + REST), DIRECTIONS)

# The core runs candidates in fours.
_MEMBERS = 16
_TWINS = 12


# A gain counts for less by this many standard errors, taken over the sources.
_CAUTION = 1.5

# How far a parameter moves in a step. Stopping early keeps them near the released ones.
_RATES = dict.fromkeys(RELEASED_CONSTANTS, 0.01) | {"loss_power": 0.05, "log_priors": 0.08}
_STEPS = 15


class Table(NamedTuple):
    """All that the core compiles."""

    candidates: tuple[Candidate, ...] = tuple(RELEASED)
    constants: tuple[float, ...] = tuple(RELEASED_CONSTANTS.values())

    def adding(self, *new: Candidate) -> "Table":
        return self._replace(candidates=(*self.candidates, *new))

    def without(self, old: Candidate) -> "Table":
        return self._replace(candidates=tuple(c for c in self.candidates if c != old))

    def replacing(self, old: Candidate, new: Candidate) -> "Table":
        return self._replace(candidates=tuple(new if c == old else c for c in self.candidates))

    @property
    def parameters(self) -> Parameters:
        priors = jnp.array([each.log_prior for each in self.candidates], float)
        return dict(zip(RELEASED_CONSTANTS, self.constants, strict=True)) | {"log_priors": priors}


class Search:
    """Each step takes a table and gives a better one. A series of no `importance` takes no part."""

    def __init__(self, pool: Sequence[Candidate], trials: Trials, sources: np.ndarray) -> None:
        self._pool, self._trials, self._sources = pool, trials, sources
        self._places = {each.member: place for place, each in enumerate(pool)}
        self.log_errors = cache(self._log_errors)

    def thin(self, table: Table, importance: np.ndarray) -> Table:
        """Drops the candidates that are missed least."""
        while len(table.candidates) > _MEMBERS:
            fewer = [table.without(each) for each in table.candidates]
            table = min(fewer, key=lambda new, old=table: self._change(old, new, importance))
        return table

    def add_twins(self, table: Table, importance: np.ndarray) -> Table:
        """A twin also models the seasons that the calendar suggests and the search did not find."""
        twins = [each.changed(faint=1) for each in table.candidates if each.member.season]
        twins.sort(key=lambda twin: importance @ self.log_errors(Table().adding(twin)))
        return table.adding(*twins[:_TWINS])

    def vary(self, table: Table, importance: np.ndarray) -> Table:
        """Replaces each released candidate by its best variation, where the gain is clear."""
        for old in (each for each in RELEASED if each in table.candidates):
            family = [each for each in self._pool if each[:2] == old[:2] and not each.member.faint]
            changes = [self._change(Table(), Table().replacing(old, c), importance) for c in family]
            table = table.replacing(old, family[np.argmin(changes)])
        return table

    def _change(self, old: Table, new: Table, importance: np.ndarray) -> float:
        """A cautious figure: the change in log error, plus some of its standard errors."""
        sums = np.bincount(
            self._sources, importance * (self.log_errors(new) - self.log_errors(old))
        )
        weights = np.bincount(self._sources, importance)
        scatter = np.linalg.norm(sums - weights * sums.sum() / weights.sum())
        return float(sums.sum() + _CAUTION * scatter)

    def reweigh(self, table: Table, importance: np.ndarray) -> Table:
        found = _descend(table.parameters, self._trials_of(table), jnp.asarray(importance))
        priors = zip(table.candidates, found["log_priors"].tolist(), strict=True)
        return Table(
            tuple(each._replace(log_prior=round(prior, 2) + 0.0) for each, prior in priors),
            tuple(round(float(found[name]), 3) for name in RELEASED_CONSTANTS),
        )

    def _trials_of(self, table: Table) -> Trials:
        places = [self._places[each.member] for each in table.candidates]
        own = {name: getattr(self._trials, name)[:, places] for name in _BY_MEMBER}
        return Trials(*map(jnp.asarray, self._trials._replace(**own)))

    def _log_errors(self, table: Table) -> np.ndarray:
        return np.log(_errors(table.parameters, self._trials_of(table), len(self._sources)))


_BY_MEMBER = ("losses", "errors", "is_tried")


def _weights(parameters: Parameters, trials: Trials) -> jax.Array:
    """As cpp/src/auto/weights.cpp: n x members x leads x cells."""
    total = trials.losses.sum(axis=3, keepdims=True) + 1e-28
    own = parameters["own_direction"]
    logs = own * jnp.log(trials.losses + 1e-6 * total) + (1 - own) * jnp.log(total)
    sizes = jnp.maximum(trials.sample_sizes, 1e-9)
    power = sizes ** parameters["sample_size_power"] * LEADS ** -parameters["overlap_power"]
    logs = -parameters["loss_power"] * power[:, None, :, None] * (logs - logs[:, :1])
    by_lead = [logs[:, :, 0]]
    for lead in range(1, len(LEADS)):
        enough = (trials.sample_sizes[:, lead] >= LEADS[lead])[:, None, None]
        by_lead.append(jnp.where(enough, logs[:, :, lead], by_lead[-1]))
    logs, parts = jnp.stack(by_lead, axis=2), LEADS ** -parameters["pooled_lead_power"]
    pooled = (logs * (parts / parts.sum())[:, None]).sum(axis=2, keepdims=True)
    logs = parameters["own_lead"] * logs + (1 - parameters["own_lead"]) * pooled
    priors = jnp.where(trials.is_tried, parameters["log_priors"], -jnp.inf)
    return jax.nn.softmax(logs + priors[:, :, None, None], axis=1)


@jax.jit(static_argnames="count")
def _errors(parameters: Parameters, trials: Trials, count: int) -> jax.Array:
    """The mean angle between forecast and outcome, for each of `count` series."""
    logs = jnp.log(jnp.maximum(trials.steps, 1))
    by_step = jnp.stack([jnp.interp(logs, np.log(LEADS), unit) for unit in np.eye(len(LEADS))], 2)
    mixed = jnp.einsum("nsl,nmlc->nmsc", by_step, _weights(parameters, trials))
    error = (mixed[..., _CELLS] * trials.errors).sum(axis=1)
    outward = (error * trials.outcomes).sum(axis=2)
    across = jnp.sqrt(jnp.maximum((error**2).sum(axis=2) - outward**2, 1e-20))
    angles = jnp.arctan2(across, 1 + outward) * (trials.steps > 0)
    sums = jax.ops.segment_sum(angles.sum(axis=1), trials.series, count)
    return sums / jax.ops.segment_sum((trials.steps > 0).sum(axis=1), trials.series, count)


@jax.jit
@jax.grad
def _gradient(parameters: Parameters, trials: Trials, importance: jax.Array) -> jax.Array:
    return importance @ jnp.log(_errors(parameters, trials, len(importance))) / importance.sum()


def _descend(parameters: Parameters, trials: Trials, importance: jax.Array) -> Parameters:
    """Adam (Kingma and Ba, 2015), with one scale for all log priors."""
    parameters = {name: jnp.asarray(value, jnp.float32) for name, value in parameters.items()}
    means, squares = dict.fromkeys(parameters, 0.0), dict.fromkeys(parameters, 0.0)
    for step in range(1, _STEPS + 1):
        for name, gradient in _gradient(parameters, trials, importance).items():
            means[name] += 0.2 * (gradient - means[name])
            squares[name] += 0.05 * ((gradient**2).mean() - squares[name])
            scale = jnp.sqrt(squares[name] / (1 - 0.95**step)) + 1e-12
            parameters[name] -= _RATES[name] * means[name] / (1 - 0.8**step) / scale
    return parameters
