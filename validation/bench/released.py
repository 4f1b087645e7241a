"""Version 0.1, installed from its commit into an environment of its own."""

import os
import resource
import subprocess
import sys
from importlib.metadata import distributions
from pathlib import Path
from tempfile import TemporaryDirectory

from validation.pages import ROOT

COMMIT = "72ac2b6"
NAME = "version 0.1"
# Both versions get the same releases of these, so that only spherecast differs.
_SHARED = {"numpy", "pandas", "matplotlib", "python-dateutil", "pyarrow"}
_FOLDER = ROOT / "build" / "version-0.1"
_READY = _FOLDER / "ready"


def isolated(**settings: str) -> dict[str, str]:
    """The variables for a process that must not find this checkout."""
    return {name: text for name, text in os.environ.items() if name != "PYTHONPATH"} | settings


def is_available() -> bool:
    """Whether this checkout has the commit. A shallow clone and a source archive do not."""
    command = ["git", "cat-file", "-e", COMMIT]
    return subprocess.run(command, cwd=ROOT, capture_output=True, check=False).returncode == 0


def python() -> Path:
    """That of version 0.1, which is installed on first use."""
    if not _READY.exists():
        reinstall()
    return _FOLDER / "bin" / "python"


def reinstall() -> float:
    """As `install`, for version 0.1 in its own environment."""
    seconds = install(COMMIT, _FOLDER)
    _READY.touch()
    return seconds


def install(commit: str, folder: Path) -> float:
    """Build `commit` into a new environment. Gives the processor seconds of ``pip install .``."""
    print(f"Installing {commit} in {folder}, which takes a few minutes", file=sys.stderr)
    subprocess.run([sys.executable, "-m", "venv", "--clear", folder], check=True)
    pip = [folder / "bin" / "python", "-m", "pip", "--disable-pip-version-check", "install", "-q"]
    variables = isolated(CCACHE_DISABLE="1")
    same = {f"{each.name}=={each.version}" for each in distributions() if each.name in _SHARED}
    subprocess.run([*pip, *same], env=variables, check=True)
    with TemporaryDirectory() as source:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
        before = _seconds_of_children()
        subprocess.run([*pip, "."], cwd=source, env=variables, check=True)
        return _seconds_of_children() - before


def _seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
