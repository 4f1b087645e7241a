"""Each check reports a break that is planted in the package, and lets an addition pass."""

import argparse
from contextlib import suppress
from types import SimpleNamespace

import pytest

import spherecast as sc

from . import columns, command_line, python_names, samples
from .record import breaks

# --- Names -------------------------------------------------------------------------------------


def names_of(function):
    return python_names.describe(SimpleNamespace(__name__="m", __all__=["f"], f=function))


def released(a, /, b, c=1, *, d=2): ...


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda a, /, b, c=1, new=0, *, newer=0, d=2, **more: 0, []),
        (lambda renamed, b=0, c=1, d=2: 0, []),
        (lambda a, /, b, c=1: 0, ["lost the parameter d"]),
        (lambda a, /, b, renamed=1, *, d=2: 0, ["lost the parameter c"]),
        (lambda a, /, b, new=0, c=1, *, d=2: 0, ["moved c from position 3 to 4"]),
        (lambda a, /, b, *, c=1, d=2: 0, ["made c keyword-only"]),
        (lambda a, b, /, c=1, *, d=2: 0, ["made b positional-only"]),
        (lambda a, /, b, c=5, *, d=2: 0, ["changed the default of c from 1 to 5"]),
        (lambda a, /, b, c=1, *, d: 0, ["changed the default of d from 2 to required"]),
        (lambda a, /, b, c=1, *, d=2, new: 0, ["requires the new parameter new"]),
        (3, ["changed from function to attribute"]),
    ],
)
def test_parameters(function, expected):
    found = breaks("names", names_of(released), names_of(function))
    assert found == [f"m.f {change}" for change in expected]


class RebasedError(Exception):
    pass


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("Fit.added", property(), None),
        ("sphere.__all__", ["exp", "log", "rotate"], "sphere.distance is gone"),
        (
            "datasets.us_energy",
            lambda year: 0,
            "datasets.us_energy requires the new parameter year",
        ),
        ("rcompat.pol2car", lambda: 0, "rcompat.pol2car lost the parameter p"),
        ("Fit.update", lambda self: 0, "Fit.update lost the parameter new_rows"),
        ("Fit.period", lambda self: 0, "Fit.period changed from attribute to function"),
        ("SAR.__init__", lambda self, order="auto": None, "SAR lost the parameter max_order"),
        ("ConvergenceError", RebasedError, "ConvergenceError no longer derives from RuntimeError"),
    ],
)
def test_a_changed_name(name, value, expected, monkeypatch):
    before = python_names.describe(sc)
    monkeypatch.setattr(f"spherecast.{name}", value, raising=False)
    found = breaks("names", before, python_names.describe(sc))
    assert found[:1] == ([f"spherecast.{expected}"] if expected else [])


@pytest.mark.parametrize("name", ["Forecast.mean", "Forecast.to_frame", "Simulation.__array__"])
def test_a_removed_member(name, monkeypatch):
    before = python_names.describe(sc)
    monkeypatch.delattr(f"spherecast.{name}")
    assert breaks("names", before, python_names.describe(sc)) == [f"spherecast.{name} is gone"]


# --- Flags -------------------------------------------------------------------------------------

FLAGS = {
    "-o --output": {},
    "--horizon": {"default": 12, "help": "steps (default: %(default)s)"},
    "--radians": {"action": "store_true"},
    "--rule-for-repeats": {"metavar": "sum|last", "help": "on the next line (default: sum)"},
}


def flags_of(flags=FLAGS, command="run"):
    parser = argparse.ArgumentParser()
    subparser = parser.add_subparsers(metavar="COMMAND").add_parser(command, help="a command")
    for spellings, options in flags.items():
        if options is not None:
            subparser.add_argument(*spellings.split(), **options)

    def main(words):
        with suppress(SystemExit):
            parser.parse_args(words)
        return 0

    return command_line.describe_flags({"tool": main})


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"--added": {}}, []),
        ({"--rule-for-repeats": {"metavar": "sum|mean|last", "help": "(default: sum)"}}, []),
        ({"--radians": None}, ["--radians is gone"]),
        ({"-o --output": None, "--output": {}}, ["-o is gone"]),
        ({"--radians": {}}, ["--radians now takes a value"]),
        (
            {"--horizon": FLAGS["--horizon"] | {"default": 6}},
            ["--horizon changed its default from 12 to 6"],
        ),
        (
            {"--rule-for-repeats": {"metavar": "mean|last", "help": "(default: mean)"}},
            [
                "--rule-for-repeats changed its default from sum to mean",
                "--rule-for-repeats no longer offers sum",
            ],
        ),
    ],
)
def test_a_changed_flag(change, expected):
    found = breaks("flags", flags_of(), flags_of(FLAGS | change))
    assert found == [f"tool run {sentence}" for sentence in expected]


def test_a_renamed_command():
    assert "tool run is gone" in breaks("flags", flags_of(), flags_of(command="go"))


def test_a_renamed_script(tmp_path):
    renamed = tmp_path / "pyproject.toml"
    renamed.write_text('[project.scripts]\nsc = "spherecast._cli:main"')
    before = command_line.describe_flags(command_line.scripts())
    after = command_line.describe_flags(command_line.scripts(renamed))
    assert "spherecast is gone" in breaks("flags", before, after)


@pytest.fixture
def main():
    with samples.files():
        yield command_line.scripts()["spherecast"]


@pytest.mark.parametrize(
    ("command", "old", "new"),
    [
        ("backtest mix.csv --model sar", "--origins 8", "--origins 4"),
        ("backtest mix.csv --model sar", "--window expanding", "--window sliding"),
        ("read meter.csv --profiles", "--reading start", "--reading end"),
    ],
)
def test_a_default_that_changes_behind_the_help(command, old, new, main):
    def changed(words):
        return main(words if old.split()[0] in words else words + new.split())

    before, after = (command_line.describe_defaults(f, {command: [old]}) for f in (main, changed))
    assert breaks("defaults", before, after) == [f"{command} no longer has the default {old}"]


# --- Columns -----------------------------------------------------------------------------------


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda frame: frame.assign(added=0), None),
        (lambda frame: frame.drop(columns="a"), "lost the column a"),
        (lambda frame: frame.rename(columns={"b": "B"}), "lost the column b"),
        (lambda frame: frame.iloc[:, ::-1], "reordered its columns as"),
        (lambda frame: frame.rename_axis("when"), "lost the column"),
    ],
)
def test_a_changed_table(change, expected, main, monkeypatch):
    def describe():
        return {
            "result columns": {"to_frame": columns.describe_results()["Forecast.to_frame"]},
            "command columns": columns.describe_commands(main, ["forecast mix.csv --model naive"]),
        }

    def changed(forecast, to_frame=sc.Forecast.to_frame):
        frame = to_frame(forecast)
        return change(frame) if "a" in frame else frame

    before = describe()
    monkeypatch.setattr(sc.Forecast, "to_frame", changed)
    for section, after in describe().items():
        found = breaks(section, before[section], after)
        assert [expected in sentence for sentence in found] == ([True] if expected else [])


def test_a_command_that_is_now_refused(main):
    before = columns.describe_commands(main, ["read mix.csv"])
    after = columns.describe_commands(lambda words: main([*words, "--unknown"]), ["read mix.csv"])
    assert breaks("command columns", before, after) == ["read mix.csv is gone"]
