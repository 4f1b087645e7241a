"""The core on other threads than the main one: cancellation, and the interpreter's exit."""

import subprocess
import sys
from concurrent.futures import CancelledError, ThreadPoolExecutor

import numpy as np
import pytest

import spherecast as sc
from spherecast import _core

PORTABLE = _core.Kernels.__members__["portable"]
OPTIONS = _core.AutoOptions(_core.Select.auto, _core.SeasonSearch(0, []))

# Python ends daemon threads before it clears the main module, so the slow destructor gives the
# thread time to ask for the GIL during shutdown.
DAEMON = """
import threading, time
import numpy as np
import spherecast as sc
from spherecast import _core

points = np.random.default_rng(0).normal(5, 1, (4000, 4))
points /= np.linalg.norm(points, axis=1, keepdims=True)
execution = _core.Execution(2, _core.Kernels.__members__["portable"])
smoothing = _core.Smoothing(_core.Kernel.epan, _core.Estimator.intrinsic, False)
x, xout = np.linspace(0, 1, 4000), np.linspace(0, 1, 1_000_000)

def slow_error(self, message, sleep=time.sleep):
    sleep(0.05)

sc.InputError.__init__ = slow_error
started = threading.Event()

def work():
    while True:
        started.set()
        try:
            {call}
        except ValueError:
            pass

class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)

import sys
sys.modules["slow"] = Slow()
threading.Thread(target=work, daemon=True).start()
started.wait()
time.sleep(0.02)
"""


@pytest.mark.parametrize(
    "call",
    [
        pytest.param("_core.distance(points, points)", id="returning"),
        pytest.param("_core.local_frechet(x, points, xout, 0.5, smoothing, execution)", id="busy"),
        pytest.param("_core.distance(points, points[:2])", id="raising"),
        pytest.param("_core.distance(points[::-1], points.T.copy().T)", id="converting"),
    ],
)
def test_python_exits_cleanly_with_a_daemon_thread_in_the_core(call):
    program = [sys.executable, "-c", DAEMON.format(call=call)]
    ended = subprocess.run(program, capture_output=True, text=True, timeout=120, check=False)
    assert (ended.returncode, ended.stderr) == (0, "")


def points(rows):
    values = np.random.default_rng(0).normal(5, 1, (rows, 4))
    return values / np.linalg.norm(values, axis=1, keepdims=True)


def test_a_cancellation_stops_a_call_on_a_worker_thread():
    cancellation = _core.Cancellation()
    execution = _core.Execution(2, PORTABLE, cancellation)
    smoothing = _core.Smoothing(_core.Kernel.epan, _core.Estimator.intrinsic, False)
    x = np.linspace(0, 1, 50_000)
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(_core.local_frechet, x, points(len(x)), x, 0.5, smoothing, execution)
        with pytest.raises(TimeoutError):
            call.result(0.05)
        cancellation.cancel()
        assert isinstance(call.exception(), CancelledError)
    assert cancellation.cancelled


def test_an_unused_cancellation_changes_nothing():
    cancellation = _core.Cancellation()
    executions = _core.Execution(1, PORTABLE), _core.Execution(1, PORTABLE, cancellation)
    plain, watched = (_core.Auto.fit(points(40), OPTIONS, e).forecast(3, e) for e in executions)
    np.testing.assert_array_equal(watched.mean, plain.mean)
    assert not cancellation.cancelled


def test_the_core_raises_the_package_s_own_errors():
    with pytest.raises(sc.InputError, match="rows"):
        _core.Auto.fit(points(2), OPTIONS, _core.Execution(1, PORTABLE))
