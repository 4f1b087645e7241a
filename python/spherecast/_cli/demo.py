"""A tour on the bundled US energy mix."""

from argparse import Namespace
from pathlib import Path

import spherecast as sc
from spherecast._base.errors import InputError
from spherecast._base.writing import write_whole
from spherecast._cli.commands import SHOWN_LEVELS, ranking
from spherecast._cli.console import Console
from spherecast._cli.outputs import GET_MATPLOTLIB, can_plot, picture_bytes
from spherecast._models.registry import MODELS
from spherecast._output import findings

_HORIZON = 12  # a year of months


def demo(args: Namespace, console: Console) -> None:
    folder = Path(args.output)
    if can_plot():
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"Cannot make the folder {args.output!r}: {error.strerror}. Name another with "
                "--output."
            ) from None
    energy = sc.datasets.us_energy()
    parts = sc.decompose(energy)
    view = parts._view()
    console.write(
        f"US primary energy by source, {energy.index[0]:%Y} to {energy.index[-1]:%Y} "
        f"(US Energy Information Administration)\n\n{parts.summary()}\n\n"
        f"{findings.trend(view)}\n{findings.seasons(view)}\n\n"
    )

    forecast = sc.forecast(energy, _HORIZON, level=SHOWN_LEVELS)
    shares = (100 * forecast.mean).to_period().rename_axis(None).to_string(float_format="%.1f")
    console.write(f"Forecast for {_HORIZON} months, in percent of the total:\n{shares}\n\n")

    with console.progress("Backtesting") as progress:
        models = {name: model() for name, model in MODELS.items()}
        scores = sc.backtest(models, energy, _HORIZON, progress=progress)
    console.write(f"Backtest. {ranking(scores)}\n\n")

    if can_plot():
        with console.progress("Drawing"):
            figures = {
                folder / "decomposition.png": parts.plot(),
                folder / "period.png": parts.plot_period(),
                folder / "forecast.png": forecast.plot(),
                folder / "backtest.png": sc.plot_backtest(scores),
            }
            for path, figure in figures.items():
                write_whole(path, picture_bytes(figure, path))
        console.write("".join(f"Saved {path}\n" for path in figures))
    else:
        console.note(GET_MATPLOTLIB)
    console.show_notes()
