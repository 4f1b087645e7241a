"""The command as a process: pipes, terminals and signals."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import spherecast as sc

COMMAND = [sys.executable, "-m", "spherecast"]
pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses POSIX pipes and signals")


@pytest.fixture(autouse=True)
def _same_package(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(sc.__file__).parents[1]))


def test_help_and_version(run):
    assert run("--version") == (0, f"spherecast {sc.__version__}\n", "")
    for command in ([], ["forecast"], ["decompose"], ["backtest"], ["read"], ["demo"]):
        status, out, _ = run(*command, "--help")
        assert status == 0
        assert f"examples:\n  spherecast {''.join(command)}" in out


def test_standard_input_and_a_closed_pipe(mix):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*COMMAND, "read", "-"],
        input=mix.to_csv(),
        text=True,
        stdout=writer,
        stderr=subprocess.PIPE,
        timeout=120,
    )
    os.close(writer)
    assert done.returncode == 0
    (note,) = done.stderr.splitlines()
    assert note.startswith("Read 72 rows")


def test_a_terminal_gets_progress_and_ctrl_c_is_clean():
    ours, theirs = os.openpty()
    with subprocess.Popen(
        [*COMMAND, "read", "-"],
        stdin=subprocess.PIPE,
        stderr=theirs,
        env=os.environ | {"TERM": "xterm", "TTY_COMPATIBLE": "1", "TTY_INTERACTIVE": "1"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        os.close(theirs)
        seen = b""
        while seen.count(b"Reading") < 3:  # it waits for its input
            seen += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        while b"interrupted" not in seen:
            seen += os.read(ours, 4096)
        assert process.wait(60) == 130
    os.close(ours)
    assert b"Traceback" not in seen
