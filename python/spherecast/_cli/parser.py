"""The commands and their flags. Values are checked by the library, which names the remedy."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

import spherecast as sc
from spherecast._base.errors import InputError

_EXAMPLES = {
    "forecast": [
        "spherecast forecast energy.csv --horizon 24 --level 80,95 --report energy.html",
        "spherecast forecast wind.xlsx --kind angle --columns direction --plot wind.png",
        "spherecast forecast regions.csv --id region --output forecasts.csv",
    ],
    "decompose": [
        "spherecast decompose energy.csv --period 12 --plot parts.pdf",
        "spherecast decompose trips.csv --profiles --events",
    ],
    "backtest": ["spherecast backtest energy.csv --model auto,naive --level 90"],
    "read": ["spherecast read download.csv --where country=Canada --subtotals parts"],
    "demo": ["spherecast demo --output figures"],
}
_SUMMARIES = {
    "forecast": "forecast the steps after the last row",
    "decompose": "split a series into trend, season and residuals",
    "backtest": "score models on the series' own past",
    "read": "print a file as it is understood",
    "demo": "decompose, forecast and backtest the bundled US energy mix",
}
# The keywords of `spherecast.read`: each one's placeholder and help.
READING = {
    "columns": ("NAMES", "use only these columns, or categories of a long table; * is a wildcard"),
    "exclude": ("NAMES", "leave these out"),
    "where": ("COLUMN=LABEL", "keep the rows with this label; may be repeated"),
    "id": ("COLUMN", "keep every series, told apart by this column; may be repeated"),
    "category": ("COLUMN", "in a long table, the column whose values become the columns"),
    "time": ("NAMES", "the column of dates or the columns of their parts, or none"),
    "start": ("DATE", "leave out the rows before this date, such as 2014 or 2014-03-01"),
    "end": ("DATE", "leave out the rows after this year, month or day"),
    "date_order": ("dmy|mdy|ymd", "how to read 01/02/03"),
    "timezone": ("ZONE", "the zone of the times, such as Europe/Berlin"),
    "decimal": ("point|comma", "the decimal mark: is 1,234 a thousand or about one?"),
    "na": ("MARK", "another mark or number that means missing; may be repeated"),
    "missing": ("zero|unknown", "read every blank beside other values as 0, or none"),
    "zero_rows": ("missing", "treat a row of zeros as a gap, not as a total of 0"),
    "negative": ("zero|drop", "set negative amounts to 0, or leave out their columns"),
    "repeated": ("sum|first|last", "what to do with several rows for one date"),
    "subtotals": ("parts|totals", "where columns are sums of others, which to keep"),
    "cumulative": (
        "difference|keep",
        "where columns are running totals, whether to take their rises",
    ),
    "freq": ("STEP", "forecast on this calendar, such as D, W or MS; rows may come at any time"),
    "sample_size": ("COLUMN", "the column that holds each row's sample size"),
    "sheet": ("SHEET", "a workbook's sheet, by name or number"),
    "header": ("LINE", "the line that holds the column names; 0 if none does"),
    "delimiter": ("CHARACTER", "what separates cells: one character, tab or space"),
    "encoding": ("NAME", "the text encoding, such as cp1250"),
}
_REPEATABLE = ("columns", "exclude", "where", "id", "time", "na")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See {self.prog} --help.")


class _Version(argparse.Action):
    """As the "version" action, without loading the compiled core for every other command."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        print(f"spherecast {sc.__version__}")
        parser.exit()


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """The parsed arguments. --help and --version print, and raise SystemExit."""
    style: dict[str, Any] = {
        "formatter_class": argparse.RawDescriptionHelpFormatter,
        "allow_abbrev": False,
    }
    parser = _Parser(
        prog="spherecast",
        description=sc.__doc__,
        epilog=_examples([examples[0] for examples in _EXAMPLES.values()]),
        **style,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in _SUMMARIES.items():
        command = commands.add_parser(
            name,
            prog=f"spherecast {name}",
            usage=f"%(prog)s {'' if name == 'demo' else 'FILE '}[options]",
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=_examples(_EXAMPLES[name]),
            **style,
        )
        if name == "demo":
            command.add_argument(
                "-o",
                "--output",
                default="demo-output",
                metavar="FOLDER",
                help="where the figures go (default: %(default)s)",
            )
            continue
        command.add_argument(
            "file", metavar="FILE", help="CSV, TSV, Excel or Parquet; - for standard input"
        )
        command.add_argument(
            "-o", "--output", metavar="FILE", help="write the CSV here, not to standard output"
        )
        if name != "read":
            _add_modelling(command, name)
        _add_reading(command)
    return parser.parse_args(_with_lists_joined(argv))


def _examples(lines: list[str]) -> str:
    return "\n  ".join(["examples:", *lines])


def _add_modelling(command: argparse.ArgumentParser, name: str) -> None:
    command.add_argument("--plot", metavar="FILE", help="draw the result as .png, .svg or .pdf")
    command.add_argument("--report", metavar="FILE", help="write a self-contained HTML report")
    add = command.add_argument_group("the data").add_argument
    add(
        "--kind",
        help="composition, density, proportion, angle, latlon or sphere (default: evident)",
    )
    add(
        "--grid",
        type=_numbers_or_word,
        metavar="POINTS",
        help="a density's points, or names to take the column names",
    )
    add("--radians", action="store_true", help="angles are in radians, not degrees")
    add = command.add_argument_group("what else is known").add_argument
    add(
        "--predictors",
        action="append",
        metavar="FILE|NAMES",
        help="a dated file of predictors, or the columns that hold them; * is a wildcard",
    )
    add(
        "--holidays",
        action="append",
        metavar="PLACE|FILE",
        help="a country (US), a region (DE-BY), or a file of dates and names; may be repeated",
    )
    add(
        "--missing-predictors",
        choices=["forecast"],
        help="forecast the predictors where their future is not given",
    )
    add = command.add_argument_group("the model").add_argument
    add(
        "--horizon",
        type=int,
        default=12,
        metavar="STEPS",
        help="how far ahead (default: %(default)s)",
    )
    add(
        "--level",
        type=_numbers,
        action="extend",
        metavar="PERCENTS",
        help="intervals, such as 80,95",
    )
    if name != "decompose":
        add("--amounts", action="store_true", help="forecast the amounts and their total")
    default = {"forecast": "auto", "decompose": "tpsar", "backtest": "all five"}[name]
    add(
        "--model",
        action="append",
        metavar="NAME",
        help=f"auto, tpsar, sar, dsar or naive (default: {default})",
    )
    add(
        "--period",
        type=_numbers_or_word,
        metavar="ROWS",
        help="the season: auto, ic, 12, 7,365.25, or 1 for none",
    )
    add("--max-period", type=int, metavar="ROWS", help="the longest season to look for")
    add(
        "--bandwidth",
        type=_numbers_or_word,
        help="of tpsar's trend: auto, cv or a fraction of the length",
    )
    add(
        "--order", type=_numbers_or_word, help="of the autoregression: auto, cv or a number of lags"
    )
    if name == "backtest":
        add("--origins", type=int, metavar="COUNT", help="how many past origins (default: up to 8)")
        add(
            "--window",
            type=_numbers_or_word,
            default="expanding",
            help="train on: expanding (default), sliding or a number of rows",
        )
    add(
        "--threads", type=int, metavar="COUNT", help="the most threads to use (default: one a core)"
    )


def _add_reading(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group(
        "reading the file (a message asks for these when they are needed)"
    ).add_argument
    for keyword, (placeholder, text) in READING.items():
        add(
            "--" + keyword.replace("_", "-"),
            action="append" if keyword in _REPEATABLE else "store",
            type=int if keyword == "header" else str,
            metavar=placeholder,
            help=text,
        )
    add = command.add_argument_group("daily profiles").add_argument
    add(
        "--profiles",
        action="store_true",
        help="turn meter readings or events into one distribution a day",
    )
    add("--events", action="store_true", help="each row is one event; --columns may name its size")
    add(
        "--step",
        metavar="WIDTH",
        help="of a bin, such as 15min or 1h (default: 30min, or the readings')",
    )
    add(
        "--reading",
        metavar="start|end|cumulative",
        help="what a reading's time marks, or that it is a running total",
    )


def _numbers(text: str) -> list[float]:
    try:
        numbers = [float(part.removesuffix("%")) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a number, or numbers between commas"
        ) from None
    return [int(number) if number.is_integer() else number for number in numbers]


def _numbers_or_word(text: str) -> str | float | list[float]:
    if text.isalpha():
        return text.lower()
    numbers = _numbers(text)
    return numbers if len(numbers) > 1 else numbers[0]


def _with_lists_joined(argv: Sequence[str]) -> list[str]:
    """Read "--level 80 95" as "--level 80,95". With nargs="+", a FILE after it would be a level."""
    joined: list[str] = []
    for word in argv:
        if joined[-2:-1] in (["--level"], ["--period"]) and re.fullmatch(r"[\d.]+%?", word):
            joined[-1] += f",{word}"
        else:
            joined.append(word)
    return joined
