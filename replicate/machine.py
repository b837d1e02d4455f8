"""The cores and memory that this process may use, within a container or a batch job.

Dask's helpers read memory limits only at the root of the cgroup tree, and SLURM sets them further down.
"""

import math
import os
import resource
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

_MEMBERSHIP = Path("/proc/self/cgroup")
_CGROUPS = Path("/sys/fs/cgroup")


def _groups(controller: str) -> Iterator[Path]:
    """This process's cgroup and each above it, in version 1 or 2. A limit on any of them holds."""
    with suppress(OSError):
        for line in _MEMBERSHIP.read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                own = Path(group.lstrip("/"))
                yield from (_CGROUPS / controllers / level for level in (own, *own.parents))


def _numbers(group: Path, *files: str) -> list[int]:
    """The numbers in these files, or none where one is absent or says "max"."""
    try:
        return [int(word) for file in files for word in (group / file).read_text().split()]
    except (OSError, ValueError):
        return []


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for group in _groups("cpu"):
        share = _numbers(group, "cpu.max") or _numbers(group, "cpu.cfs_quota_us", "cpu.cfs_period_us")
        if share and share[0] > 0:
            cores = min(cores, math.ceil(share[0] / share[1]))
    return cores


def free_memory() -> int:
    free = [psutil.virtual_memory().available]
    for group in _groups("memory"):
        if limit := _numbers(group, "memory.max") or _numbers(group, "memory.limit_in_bytes"):
            free.append(limit[0] - _anonymous_bytes(group))
    used = psutil.Process().memory_info()
    limits = {
        resource.RLIMIT_RSS: used.rss,
        resource.RLIMIT_AS: used.vms,
        resource.RLIMIT_DATA: getattr(used, "data", 0),
    }
    for kind, counted in limits.items():  # those of ulimit -m, -v and -d
        if (most := resource.getrlimit(kind)[0]) > 0:
            free.append(most - counted)
    return max(0, min(free))


def _anonymous_bytes(group: Path) -> int:
    """A group's own count of its usage includes cached files, which the kernel would drop."""
    with suppress(OSError):
        counts = dict(line.split() for line in (group / "memory.stat").read_text().splitlines())
        return int(counts.get("anon") or counts.get("total_rss") or 0)
    return psutil.Process().memory_info().rss
