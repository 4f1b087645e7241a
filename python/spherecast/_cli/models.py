"""From the flags to models."""

from argparse import Namespace
from dataclasses import fields

from spherecast._base.errors import InputError
from spherecast._base.messages import flag
from spherecast._base.wording import quoted
from spherecast._models.base import Model
from spherecast._models.registry import MODELS


def _short(name: str) -> str:
    """A model's name after --model: SeasonalNaive and "seasonal-naive" are both naive."""
    return name.strip().lower().removeprefix("seasonal").lstrip("-_ ")


_BY_FLAG = {_short(name): model for name, model in MODELS.items()}
_DEFAULTS = {"forecast": ["auto"], "decompose": ["tpsar"], "backtest": list(_BY_FLAG)}
_SETTINGS = ("period", "max_period", "bandwidth", "order")


def chosen_models(args: Namespace) -> dict[str, Model]:
    """The models by name, each with those of the given settings that it has."""
    names = [_name(part) for text in args.model or () for part in text.split(",")]
    names = names or _DEFAULTS[args.command]
    if len(names) > 1 and args.command != "backtest":
        raise InputError(f"{args.command} takes one --model. Use backtest to compare several.")
    given = {key: getattr(args, key) for key in _SETTINGS if getattr(args, key) is not None}
    for key in given:
        takers = [name for name, model in _BY_FLAG.items() if _has(model, key)]
        if not set(takers) & set(names):
            raise InputError(
                f"{flag(key)} belongs to --model {' or '.join(takers)}, not {names[0]}."
            )
    return {
        name: _BY_FLAG[name](**{key: given[key] for key in given if _has(_BY_FLAG[name], key)})
        for name in names
    }


def _has(model: type[Model], setting: str) -> bool:
    return any(field.name == setting for field in fields(model))


def _name(text: str) -> str:
    name = _short(text)
    if name not in _BY_FLAG:
        raise InputError(f"--model {quoted(text)} is unknown. Choose from {', '.join(_BY_FLAG)}.")
    return name
