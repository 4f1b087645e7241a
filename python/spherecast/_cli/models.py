"""From the flags to models."""

from argparse import Namespace
from dataclasses import fields

from spherecast._errors import InputError
from spherecast._models import DSAR, SAR, TPSAR, Auto, Model, SeasonalNaive
from spherecast._reading.notes import quoted
from spherecast._reading.options import flag

MODELS: dict[str, type[Model]] = {
    "auto": Auto,
    "tpsar": TPSAR,
    "sar": SAR,
    "dsar": DSAR,
    "naive": SeasonalNaive,
}
_DEFAULTS = {"forecast": ["auto"], "decompose": ["tpsar"], "backtest": list(MODELS)}
_SETTINGS = ("period", "max_period", "bandwidth", "order")


def chosen_models(args: Namespace) -> dict[str, Model]:
    """The models by name, each with those of the given settings that it has."""
    names = [_name(part) for text in args.model or () for part in text.split(",")]
    names = names or _DEFAULTS[args.command]
    if len(names) > 1 and args.command != "backtest":
        raise InputError(f"{args.command} takes one --model. Use backtest to compare several.")
    given = {key: getattr(args, key) for key in _SETTINGS if getattr(args, key) is not None}
    for key in given:
        takers = [name for name, model in MODELS.items() if _has(model, key)]
        if not set(takers) & set(names):
            raise InputError(
                f"{flag(key)} belongs to --model {' or '.join(takers)}, not {names[0]}."
            )
    return {
        name: MODELS[name](**{key: given[key] for key in given if _has(MODELS[name], key)})
        for name in names
    }


def _has(model: type[Model], setting: str) -> bool:
    return any(field.name == setting for field in fields(model))


def _name(text: str) -> str:
    name = text.strip().lower().removeprefix("seasonal").lstrip("-_ ")
    if name not in MODELS:
        raise InputError(f"--model {quoted(text)} is unknown. Choose from {', '.join(MODELS)}.")
    return name
