import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import psutil
import pytest
from pandas.testing import assert_frame_equal

import spherecast as sc

NAIVE = sc.SeasonalNaive(12)


def many(crowd, model=NAIVE, **options):
    return sc.forecast_many(crowd, 2, id="shop", time="date", model=model, **options)


def test_threads_and_processes_give_the_same_results(long):
    def forecast(executor):
        return sc.forecast_many(long, 6, level=90, id="region", executor=executor)

    expected = forecast(None)
    spawn = multiprocessing.get_context("spawn")
    for executor in (ThreadPoolExecutor(3), ProcessPoolExecutor(1, spawn)):
        with executor:
            assert_frame_equal(forecast(executor), expected, check_exact=True)
            assert executor.submit(abs, -1).result() == 1, "the caller's executor stays open"


@pytest.mark.parametrize(
    ("series", "pooled", "threads"), [(4, False, 1), (1, False, 4), (1, True, 1)]
)
def test_threads_are_not_oversubscribed(crowd, monkeypatch, series, pooled, threads):
    seen = set()

    class Watching(sc.SeasonalNaive):
        def _tune(self, points, options):
            seen.add(sc.get_threads())
            return super()._tune(points, options)

    monkeypatch.setenv("SPHERECAST_THREADS", "4")
    with ThreadPoolExecutor(2) as pool:
        many(crowd[crowd["shop"] < series], Watching(12), executor=pool if pooled else None)
    assert seen == {threads}


def test_a_series_that_loses_its_batch_takes_no_other_with_it(crowd):
    sizes = []

    class Fragile(ThreadPoolExecutor):
        def submit(self, task, batch):
            sizes.append(len(batch))
            if all(member.number != 7 for member in batch):
                return super().submit(task, batch)
            lost = Future()
            lost.set_exception(OSError("the worker died"))
            return lost

    with Fragile(1) as pool, pytest.warns(sc.SpherecastWarning, match="1 of 130"):
        result = many(crowd, executor=pool)
    assert max(sizes) > 1
    assert result.attrs["failures"] == {7: "OSError: the worker died"}
    assert_frame_equal(result, many(crowd[crowd["shop"] != 7]))


def test_an_executor_that_runs_nothing_raises_its_own_error(crowd):
    pool = ThreadPoolExecutor(1)
    pool.shutdown()
    with pytest.raises(RuntimeError, match="shutdown"):
        many(crowd, executor=pool)


def test_an_interrupt_cancels_the_waiting_batches(crowd):
    fits = []

    class Slow(sc.SeasonalNaive):
        def _tune(self, points, options):
            fits.append(time.sleep(0.01))
            return super()._tune(points, options)

    def interrupt(done, total):
        raise KeyboardInterrupt

    with ThreadPoolExecutor(1) as pool, pytest.raises(KeyboardInterrupt):
        many(crowd, Slow(12), executor=pool, progress=interrupt)
    assert len(fits) < 130


@pytest.mark.parametrize("pooled", [False, True])
def test_ctrl_c_stops_the_batch_that_is_running(pooled):
    workers = []

    class Endless(sc.TPSAR):  # This fit would take hours.
        def _tune(self, *args):
            workers.append(threading.current_thread())
            threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
            return super()._tune(*args)

    table = pd.DataFrame(np.random.default_rng(0).dirichlet([5] * 7, 300_000)).assign(shop=1)
    pool = ThreadPoolExecutor(1)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            sc.forecast_many(
                table, 2, id="shop", model=Endless("cv", 12, 1), executor=pool if pooled else None
            )
    finally:
        signal.signal(signal.SIGINT, previous)
        pool.shutdown(wait=False)
    workers[0].join(60)
    assert not workers[0].is_alive()


def test_a_pool_that_is_shut_down_midway_gives_the_series_that_it_finished(crowd):
    pool, stopped = ThreadPoolExecutor(1), threading.Event()
    fits = []

    class Held(sc.SeasonalNaive):
        def _tune(self, *args):
            fits.append(len(fits) < 2 or stopped.wait())
            return super()._tune(*args)

    def stop(done, total):
        pool.shutdown(wait=False, cancel_futures=True)
        stopped.set()

    with pytest.warns(sc.SpherecastWarning, match="could not be forecast"):
        result = many(crowd, Held(12), executor=pool, progress=stop)
    assert result["shop"].nunique() == len(fits) == 130 - len(result.attrs["failures"])


def test_batches_that_are_all_cancelled_are_tried_again(crowd):
    class Restarted(ThreadPoolExecutor):
        def submit(self, task, batch):
            if len(batch) == 1:
                return super().submit(task, batch)
            cancelled = Future()
            cancelled.cancel()
            return cancelled

    with Restarted(1) as pool:
        assert_frame_equal(many(crowd, executor=pool), many(crowd))


# Dask leaves sockets to the garbage collector when a worker dies.
@pytest.mark.filterwarnings("ignore::ResourceWarning")
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_dask_cluster_gives_the_same_results_after_a_death_or_a_restart(crowd, tmp_path):
    distributed = pytest.importorskip("distributed")
    expected = many(crowd)
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=tmp_path,
    )
    with cluster, distributed.Client(cluster) as client:
        assert_frame_equal(many(crowd[:120], executor=client), expected[:8], check_exact=True)

        # A worker is frozen until it is killed, so it is sure to die with batches still to run.
        address, pid = next(iter(client.run(os.getpid).items()))
        victim, unfinished = psutil.Process(pid), []
        victim.suspend()

        def kill(done, total):
            if not unfinished:
                unfinished.append(len(cluster.scheduler.workers[address].processing))
                victim.kill()

        try:
            result = many(crowd, executor=client, progress=kill)
        finally:
            if not unfinished:
                victim.kill()

        restarts = []

        def restart(done, total):
            if not restarts:
                restarts.append(client.restart())

        client.wait_for_workers(2)
        restarted = many(crowd, executor=client.get_executor(), progress=restart)
    assert_frame_equal(restarted, expected, check_exact=True)
    assert unfinished[0] > 0
    assert result.attrs["failures"] == {}
    assert_frame_equal(result, expected, check_exact=True)
