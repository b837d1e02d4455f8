"""A real Dask scheduler with two worker processes, on loopback."""

import socket

import psutil
import pytest
from distributed import Client, LocalCluster
from support.commands import assert_same_arrays, error_line, shell, start, wait_until

import replicate
from replicate.execution import cluster as executor
from replicate.runs import parameters

RUN = {"rg": 0.1, "eta": 0.5, "particles": 96, "realisations": 6, "t_max": 30000}
ARGUMENTS = ["simulate", *(f"--{name.replace('_', '-')}={value}" for name, value in RUN.items())]


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def address(client):
    client.wait_for_workers(2)
    set_on_workers(client, executor.__name__, "_LEG_SECONDS", 0.2)  # so that each unit takes several legs
    return client.scheduler.address


def set_on_workers(client, module, name, value, workers=None):
    client.run(exec, f"import {module} as module; module.{name} = {value}", {}, workers=workers)


@pytest.fixture(scope="module")
def local_run(tmp_path_factory):
    out = tmp_path_factory.mktemp("local") / "run.h5"
    replicate.simulate(**RUN, out=out)
    return out


def under_way(folder):
    return lambda: len(list(folder.glob("*.partial/*/*6.npz"))) >= 2


def test_arrays_equal_a_local_run(address, local_run, tmp_path):
    replicate.simulate(**RUN, scheduler=address, out=tmp_path / "run.h5")
    assert_same_arrays(tmp_path / "run.h5", local_run)


def test_a_worker_is_killed(client, address, local_run, tmp_path):
    victim = next(iter(client.run(eval, "__import__('os').getpid()", {}).values()))
    process = start("replicate", *ARGUMENTS, "--out", tmp_path / "run.h5", REPLICATE_SCHEDULER=address)
    wait_until(under_way(tmp_path))
    psutil.Process(victim).kill()
    assert process.poll() is None
    _, errors = process.communicate()
    assert process.returncode == 0, errors
    assert_same_arrays(tmp_path / "run.h5", local_run)


def test_the_client_is_killed_and_started_again(address, local_run, tmp_path):
    command = ("replicate", *ARGUMENTS, "--scheduler", address, "--out", tmp_path / "run.h5")
    process = start(*command)
    wait_until(under_way(tmp_path))
    process.kill()
    process.communicate()
    assert "resuming at" in shell(*command).stderr
    assert_same_arrays(tmp_path / "run.h5", local_run)


def test_a_worker_with_other_numerics_is_refused(client, address):
    odd_one = [next(iter(client.nthreads()))]
    set_on_workers(client, parameters.__name__, "NUMERICS_VERSION", 999, odd_one)
    try:
        with pytest.raises(replicate.ReplicateError, match=f"{odd_one[0]}.*numerics version 999"):
            replicate.simulate(**RUN, scheduler=address)
    finally:
        set_on_workers(client, parameters.__name__, "NUMERICS_VERSION", parameters.NUMERICS_VERSION)


def test_a_worker_that_joins_late_is_checked_too():
    with pytest.raises(replicate.ReplicateError, match="numerics version"):
        executor._leg(parameters.NUMERICS_VERSION + 1, None, "cpu", None, None)


def test_an_unreachable_scheduler(tmp_path):
    with socket.socket() as reserved:  # bound, and so nobody else's, but not listening
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        assert f"No Dask scheduler answers at {address}" in error_line(
            *ARGUMENTS, "--scheduler", address, "--out", tmp_path / "run.h5"
        )
