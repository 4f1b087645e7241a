"""Choosing members, their log priors and the weights' constants, by gradient descent."""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from validation.tuning.pool import RELEASED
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

# How far a parameter moves in a step, and the penalty on a prior's square.
_RATES = dict.fromkeys(RELEASED_CONSTANTS, 0.01) | {"loss_power": 0.05, "log_priors": 0.1}
_PENALTY = 1e-5
_STEPS = 40
_REWEIGHING_STEPS = 15  # Stopping early keeps the parameters near the released ones.
_SIZES = (60, 40, 28, 20)  # of the set, as it is pruned


def released() -> tuple[np.ndarray, Parameters]:
    """The members and parameters of version 0.1."""
    priors = jnp.array(list(RELEASED.values()), float)
    return np.arange(len(RELEASED)), RELEASED_CONSTANTS | {"log_priors": priors}


def weights(parameters: Parameters, trials: Trials) -> jax.Array:
    """As cpp/src/auto/weights.cpp: n x members x leads x cells."""
    total = trials.losses.sum(axis=3, keepdims=True) + 1e-28
    own = parameters["own_direction"]
    logs = own * jnp.log(trials.losses + 1e-6 * total) + (1 - own) * jnp.log(total)
    sizes = jnp.maximum(trials.sample_sizes, 1e-9)
    power = sizes ** parameters["sample_size_power"] * LEADS ** -parameters["overlap_power"]
    logs = (
        -parameters["loss_power"]
        * power[:, None, :, None]
        * (logs - logs.mean(axis=1, keepdims=True))
    )
    by_lead = [logs[:, :, 0]]
    for lead in range(1, len(LEADS)):
        enough = (trials.sample_sizes[:, lead] >= LEADS[lead])[:, None, None]
        by_lead.append(jnp.where(enough, logs[:, :, lead], by_lead[-1]))
    logs, parts = jnp.stack(by_lead, axis=2), LEADS ** -parameters["pooled_lead_power"]
    pooled = (logs * (parts / parts.sum())[:, None]).sum(axis=2, keepdims=True)
    logs = parameters["own_lead"] * logs + (1 - parameters["own_lead"]) * pooled
    return jax.nn.softmax(logs + parameters["log_priors"][:, None, None], axis=1)


def errors(parameters: Parameters, trials: Trials, count: int) -> jax.Array:
    """The mean angle between forecast and outcome, for each of `count` series."""
    logs = jnp.log(jnp.maximum(trials.steps, 1))
    by_step = jnp.stack([jnp.interp(logs, np.log(LEADS), unit) for unit in np.eye(len(LEADS))], 2)
    mixed = jnp.einsum("nsl,nmlc->nmsc", by_step, weights(parameters, trials))
    error = (mixed[..., _CELLS] * trials.errors).sum(axis=1)
    outward = (error * trials.outcomes).sum(axis=2)
    across = jnp.sqrt(jnp.maximum((error**2).sum(axis=2) - outward**2, 1e-20))
    angles = jnp.arctan2(across, 1 + outward) * (trials.steps > 0)
    sums = jax.ops.segment_sum(angles.sum(axis=1), trials.series, count)
    return sums / jax.ops.segment_sum((trials.steps > 0).sum(axis=1), trials.series, count)


def with_members(trials: Trials, members: np.ndarray) -> Trials:
    chosen = trials._replace(losses=trials.losses[:, members], errors=trials.errors[:, members])
    return Trials(*map(jnp.asarray, chosen))


@jax.jit
@jax.grad
def _gradient(parameters: Parameters, trials: Trials, importance: jax.Array) -> jax.Array:
    loss = importance @ jnp.log(errors(parameters, trials, len(importance))) / importance.sum()
    return loss + _PENALTY * (parameters["log_priors"] ** 2).sum()


def reweigh(trials: Trials, importance: np.ndarray) -> tuple[np.ndarray, Parameters]:
    """The released members, with new parameters. A series of no `importance` takes no part."""
    members, start = released()
    own = with_members(trials, members)
    return members, _descend(start, own, jnp.asarray(importance), _REWEIGHING_STEPS)


def choose_members(trials: Trials, importance: np.ndarray) -> tuple[np.ndarray, Parameters]:
    """The same, with the members chosen from all that were tried."""
    members, parameters = np.arange(trials.losses.shape[1]), released()[1]
    parameters["log_priors"] = (
        jnp.pad(parameters["log_priors"] + 1, (0, len(members) - len(RELEASED))) - 1
    )
    for size in (*_SIZES, _SIZES[-1]):
        own = with_members(trials, members)
        parameters = _descend(parameters, own, jnp.asarray(importance), _STEPS)
        # A member that a few series lean on is worth more than its mean weight shows.
        squares = (weights(parameters, own).mean(axis=(2, 3)) ** 2).T @ importance[trials.series]
        kept = np.sort(np.argsort(-np.asarray(squares))[:size])
        members, parameters["log_priors"] = members[kept], parameters["log_priors"][kept]
    return members, parameters


def _descend(
    parameters: Parameters, trials: Trials, importance: jax.Array, steps: int
) -> Parameters:
    """Adam (Kingma and Ba, 2015), with one scale for all log priors."""
    parameters = {name: jnp.asarray(value) for name, value in parameters.items()}
    means, squares = dict.fromkeys(parameters, 0.0), dict.fromkeys(parameters, 0.0)
    for step in range(1, steps + 1):
        for name, gradient in _gradient(parameters, trials, importance).items():
            means[name] += 0.2 * (gradient - means[name])
            squares[name] += 0.05 * ((gradient**2).mean() - squares[name])
            scale = jnp.sqrt(squares[name] / (1 - 0.95**step)) + 1e-12
            parameters[name] -= _RATES[name] * means[name] / (1 - 0.8**step) / scale
    return parameters
