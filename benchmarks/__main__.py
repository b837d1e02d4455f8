"""The benchmark's sections, each printed as a Markdown table."""

import logging
import sys
from importlib import import_module
from importlib.util import find_spec

import numpy as np

import replicate
from benchmarks import physics, with_crpropa
from benchmarks.timing import time_simulation
from replicate.paper.formats import markdown
from replicate.transport.cpu_backend import instruction_sets
from replicate.transport.cuda_backend import device_bytes

HEADLINE = "--rg 8.9e-3 --dt 0.1 --levels 10"
# Title: rg, levels, harmonic modes, further flags, and steps per particle.
CASES = {
    "rg = 8.9e-3, 10 levels": (8.9e-3, 10, None, "", 1_000_000),
    "rg = 8.9e-5, 16 levels": (8.9e-5, 16, None, "", 1_000_000),
    "rg = 8.9e-3, 10 levels, literal": (8.9e-3, 10, None, "--literal", 200_000),
    "rg = 8.9e-5, 16 levels, literal": (8.9e-5, 16, None, "--literal", 200_000),
    "rg = 8.9e-3, 1,024 harmonic modes": (8.9e-3, 10, 1024, "--field harmonic --modes 1024", 100_000),
}
REPEATS = 3


def speed() -> None:
    print(f"One core, {instruction_sets()[0]}, η = 0.5, Ω·dt = 0.1; ns per Boris step, median of {REPEATS}.\n")
    rows = []
    for title, (rg, levels, modes, flags, steps) in CASES.items():
        command = (
            f"--rg {rg} --dt 0.1 --levels {levels} --t-max {0.1 * rg * steps} --particles 64 --realisations 2 {flags}"
        )
        timings = [time_simulation(f"{command} --workers 1") for _ in range(REPEATS)]
        ours, beside = np.median([timing.nanoseconds_per_step for timing in timings]), ["not installed", "–"]
        if find_spec("crpropa"):
            theirs = np.median(
                [
                    with_crpropa.trace(with_crpropa.field(0.5, levels, modes), rg, 0.1, particles=8, steps=100_000)[1]
                    for _ in range(REPEATS)
                ]
            )
            beside = [f"{theirs:.0f}", f"{theirs / ours:.1f}×"]
        rows.append([title, f"{ours:.1f}", *beside])
    print(markdown(["Case", "Ours", "CRPropa 3", "Speed-up"], rows))


def scaling() -> None:
    one, two = (time_simulation(f"{HEADLINE} --particles 1024 --realisations 16 --workers {n}") for n in (1, 2))
    rows = [
        [
            str(n),
            f"{run.wall_seconds:.1f}",
            f"{1e9 * run.wall_seconds / run.steps:.1f}",
            f"{one.wall_seconds / run.wall_seconds:.2f}×",
        ]
        for n, run in ((1, one), (2, two))
    ]
    print(markdown(["Workers", "Whole command (s)", "ns per step, all included", "Speed-up"], rows))


def memory() -> None:
    cases = {
        "8,192 particles, 100 steps": "--particles 8192 --t-max 0.089",
        "800,000 particles, 100 steps": "--particles 800000 --t-max 0.089",
        "32 particles, 10⁷ steps": "--particles 32 --realisations 2 --t-max 8900",
        "Literal set-up, 16 levels": "--literal --levels 16 --particles 128 --realisations 4 --t-max 10",
    }
    rows = (
        [title, f"{time_simulation(f'{HEADLINE} {flags} --workers 2').peak_megabytes:.0f}"]
        for title, flags in cases.items()
    )
    print(markdown(["Run, on two workers", "Peak memory (MB)"], rows))


def cluster() -> None:
    minute, short = f"{HEADLINE} --particles 3072", f"{HEADLINE} --t-max 0.089 --particles"
    local = time_simulation(f"{minute} --workers 2")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": logging.ERROR}
    with import_module("distributed").LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as workers:
        sent = f"--scheduler {workers.scheduler_address}"
        remote = time_simulation(f"{minute} {sent}")
        few, many = (time_simulation(f"{short} {particles} {sent}") for particles in (8192, 800_000))
    rows = [
        ["Two local threads", f"{local.wall_seconds:.1f} s"],
        ["Two Dask workers", f"{remote.wall_seconds:.1f} s ({remote.wall_seconds / local.wall_seconds - 1:+.1%})"],
        ["Client's peak memory, 8,192 particles", f"{few.peak_megabytes:.0f} MB"],
        ["Client's peak memory, 800,000 particles", f"{many.peak_megabytes:.0f} MB"],
    ]
    print(markdown(["Dask on loopback", "Measured"], rows))


def gpu() -> None:
    try:
        device_bytes()
    except replicate.ReplicateError as error:
        sys.exit(f"Error: {error}")
    rows = []
    for title, (rg, levels, _, flags, steps) in CASES.items():
        command = (
            f"--rg {rg} --dt 0.1 --levels {levels} --t-max {0.01 * rg * steps} --particles 262144 --realisations 2"
        )
        rows.append(
            [title, f"{time_simulation(f'{command} {flags} --backend cuda --workers 1').nanoseconds_per_step:.3f}"]
        )
    print(markdown(["Case", "ns per step on the GPU"], rows))


if __name__ == "__main__":
    sections = {
        section.__name__: section
        for section in (speed, scaling, memory, cluster, physics.agreement, physics.plane, gpu)
    }
    if not set(sys.argv[1:]) <= set(sections):
        sys.exit(f"Choose sections from: {', '.join(sections)}.")
    for name in sys.argv[1:] or list(sections)[:-1]:
        sections[name]()
        sys.stdout.flush()
