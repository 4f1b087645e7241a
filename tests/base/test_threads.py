import os
import signal
import subprocess
import sys
import threading

import pytest
from numpy.testing import assert_allclose, assert_array_equal

import spherecast as sc
from spherecast import _core
from spherecast._base.threads import execution

MODELS = [sc.Auto(), sc.TPSAR(), sc.TPSAR("cv", "ic", "cv"), sc.DSAR()]


@pytest.fixture(autouse=True)
def _default_threads():
    yield
    sc.set_threads(None)


def numbers(model):
    return model.fit(sc.simulate(700, 12)).forecast(12, 90).to_frame()


@pytest.mark.parametrize("model", MODELS)
def test_the_thread_count_changes_no_result(model):
    sc.set_threads(1)
    alone = numbers(model)
    sc.set_threads(5)
    assert_array_equal(numbers(model), alone)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("kernels", ["portable", "avx2"])
def test_narrower_kernels_give_the_same_answers(model, kernels, monkeypatch):
    default = numbers(model)
    monkeypatch.setenv("SPHERECAST_KERNELS", kernels)
    assert _core.kernel_name(execution()) in ("portable", kernels)
    assert_allclose(numbers(model), default, 0, 1e-9)


def test_unknown_kernels_are_an_error(monkeypatch):
    monkeypatch.setenv("SPHERECAST_KERNELS", "neon")
    with pytest.raises(sc.InputError, match="SPHERECAST_KERNELS is 'neon'"):
        sc.frechet_mean([[1, 0], [0, 1]])


def test_the_thread_count_comes_from_the_call_or_the_environment(monkeypatch):
    monkeypatch.setenv("SPHERECAST_THREADS", "3")
    assert sc.get_threads() == 3
    monkeypatch.setenv("SPHERECAST_THREADS", "many")
    with pytest.raises(sc.InputError, match="SPHERECAST_THREADS"):
        sc.get_threads()
    sc.set_threads(7)
    assert sc.get_threads() == 7
    with pytest.raises(sc.InputError, match="thread count"):
        sc.set_threads(0)


def test_ctrl_c_stops_a_long_fit():
    # The fit would take hours, and the timer's thread can run only if the GIL is released.
    points = sc.simulate(300_000)
    timer = threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            sc.TPSAR("cv", 12, 1).fit(points)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


def test_arrays_need_no_pandas():
    program = (
        "import sys, spherecast as sc; sc.forecast(sc.simulate(), 3, level=80).lower[80];"
        "print({'pandas', 'matplotlib', 'polars'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


def test_every_public_name_loads():
    assert all(hasattr(sc, name) for name in sc.__all__)
    assert not hasattr(sc, "missing")
