"""Whatever a release offered is still there."""

import json
import subprocess
import sys

import pytest

from . import command_line, record

RELEASES = sorted({"0.1.0", *(path.stem for path in record.RECORDS.glob("*.json"))})


@pytest.fixture(scope="module")
def today():
    return record.describe()


@pytest.mark.parametrize("section", record.RULES)
@pytest.mark.parametrize("release", RELEASES)
def test_the_interface_is_kept(release, section, today):
    promised = json.loads((record.RECORDS / f"{release}.json").read_text("utf-8"))[section]
    assert promised
    breaks = record.breaks(section, promised, today[section])
    assert not breaks, "\n".join([f"Against {release}:", *breaks])


def test_the_module_is_the_same_program_as_the_script():
    printed = subprocess.check_output([sys.executable, "-m", "spherecast", "--version"], text=True)
    assert printed == command_line.output(command_line.scripts()["spherecast"], "--version")
