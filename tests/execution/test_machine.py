"""The limits of a container or a batch job, from a made-up cgroup tree."""

from types import SimpleNamespace

import pytest

from replicate import ReplicateError, machine
from replicate.execution import resources
from replicate.runs.defaults import choose_parameters
from replicate.transport.backends import Backend

GB = 10**9
TREES = {
    "version 2, set on the job above the step": (
        "0::/slurm/job/step",
        {"slurm/job/memory.max": GB, "slurm/job/memory.stat": "anon 200000000\nfile 700000000"}
        | {"slurm/job/cpu.max": "50000 100000", "slurm/job/step/memory.max": "max", "cpu.max": "max 100000"},
    ),
    "version 1, seen from inside a container": (
        "4:memory:/docker/a\n3:cpu,cpuacct:/docker/a",
        {"memory/memory.limit_in_bytes": GB, "memory/memory.stat": "total_rss 200000000"}
        | {"cpu,cpuacct/cpu.cfs_quota_us": 100000, "cpu,cpuacct/cpu.cfs_period_us": 100000},
    ),
}


@pytest.mark.parametrize(("membership", "files"), TREES.values(), ids=TREES)
def test_cgroup_limits(membership, files, tmp_path, monkeypatch):
    for name, text in {"membership": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.setattr(machine, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(machine, "_CGROUPS", tmp_path)
    assert (machine.usable_cores(), machine.free_memory()) == (1, 0.8 * GB)
    with pytest.raises(ReplicateError, match="800.0 MB is free"):
        resources.choose_workers(choose_parameters(0.1, 0.5, literal=True), Backend("cpu"), 2)


@pytest.mark.parametrize(
    ("particles", "memory", "workers"), [(800_000, 8 * GB, 128), (4096, 256 * GB, 32), (4096, 4 * GB, 6)]
)
def test_a_large_node_is_used(particles, memory, workers, monkeypatch):
    monkeypatch.setattr(resources, "usable_cores", lambda: 128)
    monkeypatch.setattr(resources, "free_memory", lambda: memory)
    parameters = choose_parameters(8.9e-5, 0.5, literal=True, particles=particles)
    assert resources.choose_workers(parameters, Backend("cpu"), None) == workers


def test_a_run_that_may_grow_needs_disk_for_every_particle(tmp_path, monkeypatch):
    monkeypatch.setattr(resources.shutil, "disk_usage", lambda _: SimpleNamespace(free=GB // 2))
    resources.check_disk(choose_parameters(0.1, 0.5, particles=800_000, t_max=100), tmp_path)
    with pytest.raises(ReplicateError, match="of disk"):
        resources.check_disk(choose_parameters(0.1, 0.5, particles=800_000, t_max=100, t_limit=1000), tmp_path)


def test_a_limit_on_the_address_space_counts(monkeypatch):
    limits = {machine.resource.RLIMIT_AS: machine.psutil.Process().memory_info().vms + GB // 100}
    monkeypatch.setattr(machine.resource, "getrlimit", lambda kind: (limits.get(kind, -1), -1))
    assert machine.free_memory() <= GB // 100
