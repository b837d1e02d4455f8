"""A real Dask scheduler with two worker processes, on loopback."""

import asyncio
import gc
import pickle
import socket
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import psutil
import pytest
from distributed import Client, LocalCluster, Status
from support.commands import assert_same_arrays, shell, start, wait_until
from support.physics import turbulent_cube
from support.servers import slow_relay

import replicate
from replicate.execution import chunks, ledger, on_worker
from replicate.execution import cluster as executor
from replicate.execution.checkpoints import Checkpoints
from replicate.execution.dispatch import Activity, Dispatcher, PlacedJob
from replicate.execution.work import Job
from replicate.runs import parameters
from replicate.runs.defaults import choose_parameters
from replicate.runs.work_units import split

pytestmark = [pytest.mark.slow, pytest.mark.short_run]

# Each realisation is one unit, with a state of about 160 kB.
BRIEF = {"rg": 0.3, "eta": 0.5, "particles": 256, "realisations": 2, "large_levels": 0, "t_max": 6}
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
IN_PROCESS = LOOPBACK | {"threads_per_worker": 1, "processes": False, "protocol": "tcp", "memory_limit": 0}


@pytest.fixture(scope="module")
def client():
    with LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def address(client):
    client.wait_for_workers(2)
    set_on_workers(client, on_worker.__name__, "SLICE_SECONDS", 1)
    return client.scheduler.address


def set_on_workers(client, module, name, value, workers=None):
    client.run(exec, f"import {module} as module; module.{name} = {value}", {}, workers=workers)


@pytest.fixture(scope="module")
def brief_run(tmp_path_factory):
    out = tmp_path_factory.mktemp("brief") / "run.h5"
    replicate.simulate(**BRIEF, out=out)
    return out


@pytest.fixture
def stepwise(client, address):
    """Each time slice is a single call of the kernel."""
    set_on_workers(client, on_worker.__name__, "SLICE_SECONDS", 0)
    return address


def interrupt():
    raise KeyboardInterrupt


class Progress:
    """Fails if it ever falls back. Calls `meanwhile` once, when there first is any."""

    def __init__(self, meanwhile=lambda: None, work_may_be_lost=False):
        self.most, self.meanwhile, self.work_may_be_lost = 0, meanwhile, work_may_be_lost

    def __call__(self, done, total):
        assert done >= self.most or self.work_may_be_lost, "work was lost"
        if done > self.most == 0:
            self.meanwhile()
        self.most = max(self.most, done)


def on_workers(client, expression):
    return list(
        client.run(eval, expression.replace("$", "__import__('replicate.execution.on_worker').execution."), {}).values()
    )


COUNT_FIELDS = """
from replicate.execution import shared_tracers
from replicate.runs.parameters import Parameters
shared_tracers.made, make = [], Parameters.make_field
Parameters.make_field = lambda self, index: shared_tracers.made.append(index) or make(self, index)
"""


def test_a_job_stays_on_its_worker_and_leaves_nothing_there(client, stepwise, brief_run, tmp_path, monkeypatch):
    client.run(exec, COUNT_FIELDS, {})
    saved, save, slices = [], Checkpoints.save, []
    monkeypatch.setattr(Checkpoints, "save", lambda self, unit, state: saved.append(unit) or save(self, unit, state))
    monkeypatch.setattr(ledger, "SAVE_EVERY_SECONDS", 1e9)
    replicate.simulate(**BRIEF, scheduler=stepwise, out=tmp_path / "run.h5", progress=lambda *both: slices.append(both))
    assert len(saved) == 2 < len(slices) - 1
    assert sorted(sum(on_workers(client, "$shared_tracers.made"), [])) == [0, 1]
    assert on_workers(client, "len($shared_tracers._in_use) + len($on_worker._sessions)") == [0, 0]
    assert_same_arrays(tmp_path / "run.h5", brief_run)


def test_a_worker_is_killed(client, stepwise, brief_run, tmp_path):
    victim = psutil.Process(on_workers(client, "__import__('os').getpid()")[0])
    kill = Progress(victim.kill, work_may_be_lost=True)
    replicate.simulate(**BRIEF, scheduler=stepwise, out=tmp_path / "run.h5", progress=kill)
    assert not victim.is_running()
    assert_same_arrays(tmp_path / "run.h5", brief_run)


def test_the_client_is_killed_and_started_again(stepwise, tmp_path):
    run = BRIEF | {"particles": 64, "realisations": 4}
    flags = (f"--{name.replace('_', '-')}={value}" for name, value in run.items() if name != "large_levels")
    command = ("replicate", "simulate", *flags, "--out", tmp_path / "run.h5")
    process = start(*command, REPLICATE_SCHEDULER=stepwise)
    wait_until(lambda: list(tmp_path.glob("*.partial/*/*6.npz")))
    process.kill()
    process.communicate()
    assert "resuming at" in shell(*command, "--scheduler", stepwise).stderr
    replicate.simulate(**run | {"large_levels": None}, out=tmp_path / "local.h5")
    assert_same_arrays(tmp_path / "run.h5", tmp_path / "local.h5")


@pytest.mark.parametrize(("fault", "said"), [("leave", "there are none"), ("pause", "1 paused")])
def test_the_client_says_what_it_waits_for_and_goes_on(fault, said, brief_run, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(executor, "_SILENCE_SECONDS", 0.3)
    with LocalCluster(n_workers=1, **IN_PROCESS) as cluster, Client(cluster) as own, ThreadPoolExecutor() as pool:

        def take_the_worker_away():
            cluster.scale(0) if fault == "leave" else own.run(set_status("paused"))
            wait_until(lambda: not cluster.scheduler.running)

        progress = Progress(take_the_worker_away, work_may_be_lost=True)
        where = {"scheduler": cluster.scheduler_address, "out": tmp_path / "run.h5"}
        run = pool.submit(replicate.simulate, **BRIEF, **where, progress=progress)
        try:
            wait_until(lambda: caplog.text.count(said) >= 2)
        finally:
            cluster.scale(1) if fault == "leave" else own.run(set_status("running"))
        run.result()
    assert_same_arrays(tmp_path / "run.h5", brief_run)


def set_status(name):
    return lambda dask_worker: setattr(dask_worker, "status", Status[name])


def test_a_worker_with_other_numerics_is_refused(client, address):
    odd_one = [next(iter(client.nthreads()))]
    set_on_workers(client, parameters.__name__, "NUMERICS_VERSION", 999, odd_one)
    try:
        with pytest.raises(replicate.ReplicateError, match=f"{odd_one[0]}.*numerics version 999"):
            replicate.simulate(**BRIEF, scheduler=address)
    finally:
        set_on_workers(client, parameters.__name__, "NUMERICS_VERSION", parameters.NUMERICS_VERSION)


def test_a_worker_that_joins_late_is_checked_too():
    with pytest.raises(replicate.ReplicateError, match="numerics version"):
        on_worker.run_slice((parameters.NUMERICS_VERSION + 1, None, ""), "cpu", "", 0, None, False)


def test_an_unreachable_scheduler(monkeypatch):
    monkeypatch.setattr(executor, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:  # bound, and so nobody else's, but not listening
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(replicate.ReplicateError, match=f"No Dask scheduler answers at {address}"):
            replicate.simulate(**BRIEF, scheduler=address)


@pytest.mark.parametrize("own", ["file", "array", "table"])
def test_own_fields_reach_the_workers(own, address, tmp_path):
    np.save(tmp_path / "cube.npy", cube := turbulent_cube())
    run = {
        "file": {"field_file": tmp_path / "cube.npy", "box": 5, "subgrid": True},
        "array": {"field_file": -cube, "box": 5},
        "table": {"eta": 0.5, "spectrum": [(1, 1), (10, 0.1), (99, 0.001)], "slab_fraction": 0.5},
    }[own] | {"rg": 0.3, "particles": 32, "realisations": 2, "t_max": 20}
    replicate.simulate(**run, out=tmp_path / "local.h5")
    replicate.simulate(**run, out=tmp_path / "sent.h5", scheduler=address)
    assert_same_arrays(tmp_path / "local.h5", tmp_path / "sent.h5")


def test_other_measurements_come_back_too(address):
    small = BRIEF | {"particles": 32}
    for run in (
        partial(replicate.simulate, **small, measure="pitch-angle, displacements"),
        partial(replicate.escape, **small, region="sphere", size=1),
    ):
        np.testing.assert_equal(run(scheduler=address)._run.moments, run()._run.moments)


def test_a_run_that_grows_is_sent_its_cube_once(address, tmp_path, monkeypatch):
    run = {"rg": 0.3, "field_file": turbulent_cube(seed=5), "box": 5, "particles": 32, "realisations": 2}
    run |= {"t_max": 6, "t_limit": 100}
    sent, send = [], Dispatcher._send
    monkeypatch.setattr(Dispatcher, "_send", lambda *given: sent.append(type(given[2]).__name__) or send(*given))
    replicate.simulate(**run, out=tmp_path / "local.h5")
    grown = replicate.simulate(**run, out=tmp_path / "sent.h5", scheduler=address)
    assert grown.parameters["doublings"] and sent.count("Cube") == 2 < len(sent)
    assert_same_arrays(tmp_path / "local.h5", tmp_path / "sent.h5")


@pytest.fixture
def fetch_seconds(monkeypatch):
    """Each job is saved after its first time slice only. Gives how long each set of states took to arrive."""
    asked, seconds, save = set(), [], ledger.Ledger.save

    def timed(self, states, started):
        seconds.append(time.monotonic() - started)
        save(self, states, started)

    monkeypatch.setattr(ledger.Ledger, "save_is_due", lambda _, units, within: not (units in asked or asked.add(units)))
    monkeypatch.setattr(ledger.Ledger, "save", timed)
    return seconds


def hurry(client, relay):
    """The part of the run that a test is about is over."""
    relay.rate = 1e9
    set_on_workers(client, on_worker.__name__, "SLICE_SECONDS", 1)


def test_a_slow_download_is_waited_for(client, stepwise, brief_run, fetch_seconds, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(executor, "_CONNECT_SECONDS", 2)
    monkeypatch.setattr(executor, "_SILENCE_SECONDS", 0.5)
    with slow_relay(stepwise, 60e3) as relay:
        progress = Progress(lambda: hurry(client, relay))
        replicate.simulate(**BRIEF, scheduler=relay.address, out=tmp_path / "run.h5", progress=progress)
    assert max(fetch_seconds) > 2 and "waiting for a worker's results to arrive" in caplog.text
    assert_same_arrays(tmp_path / "run.h5", brief_run)


def test_an_interruption_during_a_download_is_quiet(stepwise, monkeypatch, caplog):
    def interrupted(self, ledger):
        wait_until(lambda: all(time_slice.activity is Activity.FETCHING for time_slice in self._slices))
        if self._slices:
            interrupt()

    monkeypatch.setattr(ledger.Ledger, "save_is_due", lambda *_, **__: True)
    monkeypatch.setattr(executor.ClusterExecutor, "_take_back", interrupted)
    with slow_relay(stepwise, 30e3) as relay, pytest.raises(KeyboardInterrupt):
        replicate.simulate(**BRIEF, scheduler=relay.address)
    gc.collect()
    assert "Traceback" not in caplog.text


def test_a_worker_is_killed_during_a_download(client, stepwise, brief_run, fetch_seconds, tmp_path):
    victim = on_workers(client, "__import__('os').getpid()")[0]
    with slow_relay(stepwise, 30e3) as relay, ThreadPoolExecutor() as pool:
        run = pool.submit(replicate.simulate, **BRIEF, scheduler=relay.address, out=tmp_path / "run.h5")
        wait_until(lambda: all(client.has_what().values()))
        psutil.Process(victim).kill()
        relay.rate = 1e9
        run.result()
    assert_same_arrays(tmp_path / "run.h5", brief_run)


def test_giving_up_one_download_leaves_the_others(client, stepwise, monkeypatch):
    run, held, gather = choose_parameters(**BRIEF), asyncio.Event(), Client._gather_remote

    async def slow_gather(*arguments):
        await held.wait()
        return await gather(*arguments)

    monkeypatch.setattr(Client, "_gather_remote", slow_gather)
    with Client(stepwise, set_as_default=False) as own:
        dispatcher = Dispatcher(own, (parameters.NUMERICS_VERSION, run, run.fingerprint()), "cpu")
        first, second = slices = [
            dispatcher.start(PlacedJob(number, worker, (unit,)), {unit: None}, True)
            for number, (worker, unit) in enumerate(zip(client.nthreads(), split(run), strict=True))
        ]
        wait_until(lambda: all(time_slice.activity is Activity.FETCHING for time_slice in slices))
        first.close()
        own.loop.add_callback(held.set)
        assert dispatcher.completed.get(timeout=10) is second and second.answer[1]
        second.close()
        own.run(on_worker.forget, own.id)


@pytest.mark.parametrize(("sent", "last_chunk"), [("cube", False), ("cube", True), ("checkpoint", True)])
def test_a_worker_starts_afresh_at_its_address_during_an_upload(
    client, stepwise, sent, last_chunk, tmp_path, monkeypatch
):
    run = BRIEF | (
        {"eta": None, "field_file": turbulent_cube((16, 16, 16), seed=int(last_chunk)), "box": 5}
        if sent == "cube"
        else {}
    )
    where, call, restarts = {"scheduler": stepwise, "out": tmp_path / "sent.h5"}, Dispatcher._call, []

    async def forgetful(self, worker, function, *arguments):
        answer = await call(self, worker, function, *arguments)
        if function is on_worker.receive and not restarts:
            chunk = arguments[1]
            if not last_chunk or sum(chunk.sizes[chunk.part :]) == chunk.start + len(chunk.content):
                restarts.append(worker)
                await call(self, worker, on_worker.forget)
        return answer

    if sent == "checkpoint":
        monkeypatch.setattr(ledger.Ledger, "save_is_due", lambda *_, **__: True)
        with pytest.raises(KeyboardInterrupt):
            replicate.simulate(**run, **where, progress=Progress(interrupt))
        monkeypatch.undo()
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 30_000)
    monkeypatch.setattr(Dispatcher, "_call", forgetful)
    replicate.simulate(**run, **where)
    replicate.simulate(**run, out=tmp_path / "local.h5")
    assert restarts
    assert_same_arrays(tmp_path / "local.h5", tmp_path / "sent.h5")


def test_work_that_is_lost_again_and_again_stops_the_run(client, stepwise):
    reports = []

    def lose_every_job(done, total):
        reports.append(done)
        assert len(reports) < 60, "it would go on for ever"
        on_workers(client, "$on_worker._sessions.clear()")

    with pytest.raises(replicate.ReplicateError, match="same work was lost 5 times"):
        replicate.simulate(**BRIEF, scheduler=stepwise, progress=lose_every_job)
    assert max(reports) > 0


def test_a_client_is_forgotten_when_it_has_gone_and_not_before(client, stepwise, monkeypatch):
    monkeypatch.setattr(executor, "_close_sessions", lambda _: None)  # as if it were killed
    on_workers(client, "$on_worker._sessions.clear()")
    set_on_workers(client, on_worker.__name__, "_ASK_EVERY_SECONDS", 0.3)
    try:
        replicate.simulate(**BRIEF, scheduler=stepwise, progress=Progress(lambda: time.sleep(1.5)))
        wait_until(lambda: on_workers(client, "len($on_worker._sessions)") == [0, 0], 20)
    finally:
        set_on_workers(client, on_worker.__name__, "_ASK_EVERY_SECONDS", on_worker._ASK_EVERY_SECONDS)


def test_cubes_and_checkpoints_travel_in_chunks(stepwise, fetch_seconds, tmp_path, monkeypatch):
    run = {"rg": 0.3, "particles": 512, "realisations": 4, "t_max": 6, "field_file": 2 * turbulent_cube(), "box": 5}
    messages = []

    def measured(send):
        def wrapper(self, *arguments, **options):
            messages.append(len(pickle.dumps(arguments)))
            return send(self, *arguments, **options)

        return wrapper

    with pytest.raises(KeyboardInterrupt):
        replicate.simulate(**run, scheduler=stepwise, out=tmp_path / "sent.h5", progress=Progress(interrupt))
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 50_000)
    for name in ("run", "submit"):
        monkeypatch.setattr(Client, name, measured(getattr(Client, name)))
    replicate.simulate(**run, scheduler=stepwise, out=tmp_path / "sent.h5")
    assert 50_000 < max(messages) < 51_000
    monkeypatch.undo()
    replicate.simulate(**run, out=tmp_path / "local.h5")
    assert_same_arrays(tmp_path / "local.h5", tmp_path / "sent.h5")


def test_an_adaptive_cluster_grows_keeps_its_workers_and_shrinks(fetch_seconds, tmp_path, monkeypatch):
    started, work = weakref.WeakSet(), Job.work

    def in_two_slices(job, seconds):
        first = job not in started
        started.add(job)
        return work(job, 0 if first else 60)

    monkeypatch.setattr(Job, "work", in_two_slices)
    brief = BRIEF | {"particles": 384, "realisations": 3}  # so that one worker runs out of work before the other
    seen, progress = set(), Progress()

    def note_the_workers(done, total):
        seen.update(cluster.scheduler.workers)
        progress(done, total)

    with (
        LocalCluster(n_workers=0, **IN_PROCESS) as cluster,
        slow_relay(cluster.scheduler_address, 60e3) as relay,
        ThreadPoolExecutor() as pool,
    ):
        cluster.adapt(maximum=2, interval="400ms")
        where = {"scheduler": relay.address, "out": tmp_path / "run.h5"}
        run = pool.submit(replicate.simulate, **brief, **where, progress=note_the_workers)
        try:
            wait_until(lambda: cluster.scheduler.workers, 20)
        except AssertionError:
            cluster.adapt(minimum=1)  # or the run would wait for ever
            raise
        run.result()
        wait_until(lambda: not cluster.scheduler.workers, 20)
        assert not [name for name in cluster.scheduler.plugins if name.startswith("protect")]
    assert len(seen) == 2
    monkeypatch.undo()
    replicate.simulate(**brief, out=tmp_path / "local.h5")
    assert_same_arrays(tmp_path / "run.h5", tmp_path / "local.h5")
