"""The console script's commands and flags, read from --help, and the defaults that they act on."""

import io
import os
import re
import tomllib
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from pkgutil import resolve_name
from unittest import mock

PYPROJECT = Path(__file__).parents[2] / "pyproject.toml"

# A command, on the files of samples.py, and flags that spell out its defaults.
DEFAULTS = {
    "forecast mix.csv": ["--horizon 12", "--model auto", "--period auto", "--kind composition"],
    "forecast mix.csv --model tpsar": ["--bandwidth auto", "--order auto", "--period auto"],
    "decompose mix.csv": ["--model tpsar", "--bandwidth auto", "--period auto"],
    "backtest mix.csv --origins 1": ["--model auto,tpsar,sar,dsar,naive"],
    "backtest mix.csv --model sar": ["--horizon 12", "--origins 8", "--window expanding"],
    "read mix.csv": ["--output -"],
    "read events.csv --profiles --events": ["--step 30min"],
    "read meter.csv --profiles": ["--step 1h", "--reading start"],
}


def scripts(pyproject=PYPROJECT):
    """The function of each console script, by name."""
    declared = tomllib.loads(pyproject.read_text("utf-8"))["project"].get("scripts", {})
    return {name: resolve_name(target) for name, target in declared.items()}


def output(main, command):
    """What `command` prints on standard output, or None if it fails."""
    printed = io.StringIO()
    unwrapped = mock.patch.dict(os.environ, COLUMNS="1000", PYTHON_COLORS="0")
    with unwrapped, redirect_stdout(printed), redirect_stderr(io.StringIO()):
        status = main(command.split())
    return printed.getvalue() if status == 0 else None


def describe_flags(scripts):
    """Each script, command and flag, with what --help says of a flag's value."""
    found = {}
    for script, main in scripts.items():
        commands = re.findall(r"^ {4}(\w[\w-]*)", output(main, "--help"), re.MULTILINE)
        for command in ("", *commands):
            program = f"{script} {command}".strip()
            found[program] = {}
            for flag, description in _flags(output(main, f"{command} --help")):
                found[f"{program} {flag}"] = description
    return found


def _flags(page):
    # An entry is "  -o FILE, --output FILE", then its help on the same line or the next.
    for spellings, text in re.findall(r"^  (-\S+(?: \S+)*)(?:\n {3})?(.*)", page, re.MULTILINE):
        _, *placeholder = spellings.split(", ")[-1].split()
        description = {"takes a value": bool(placeholder)}
        if placeholder and placeholder[0].islower():
            description["choices"] = re.findall(r"\w+", placeholder[0])
        if default := re.search(r"\(default: (\S+)\)", text):
            description["default"] = default[1]
        for spelling in spellings.split(", "):
            yield spelling.split()[0], description


def flag_changes(old, new):
    if old.get("takes a value") != new.get("takes a value"):
        yield "now takes a value" if new["takes a value"] else "no longer takes a value"
    if "default" in old and new.get("default") != old["default"]:
        yield f"changed its default from {old['default']} to {new.get('default')}"
    for choice in old.get("choices", ()):
        if choice not in new.get("choices", ()):
            yield f"no longer offers {choice}"


def describe_defaults(main, defaults=DEFAULTS):
    """For each command, those of its `defaults` that indeed leave its output as it is."""
    return {
        command: [flag for flag in flags if output(main, f"{command} {flag}") == plain]
        for command, flags in defaults.items()
        if (plain := output(main, command))
    }


def default_changes(old, new):
    return (f"no longer has the default {flag}" for flag in old if flag not in new)
