"""What a user waits for: whole calls on one core, with the making of the fields included."""

import sys
import time
from itertools import count
from statistics import median

import replicate
from benchmarks import with_crpropa
from benchmarks.timing import COMMAND, time_command
from replicate.analysis.statistics import Measured
from replicate.paper.formats import markdown, with_error
from replicate.runs.defaults import choose_parameters

_SCRIPT = """
import json, time, numpy as np, replicate
{set_up}
seconds = []
for _ in range({repeats}):
    started = time.perf_counter()
    result = replicate.{call}
    seconds.append(time.perf_counter() - started)
    steps = None if isinstance(result, dict) else result.summary()["push_seconds"]
    del result
print(json.dumps(dict(first=seconds[0], best=min(seconds), steps=steps)))
"""
_FIELD_AND_STARTS = """
field = replicate.Isotropic(0.5).realise(seed=1, shortest=0.003)
starts = 10 * np.random.default_rng(0).standard_normal((2, 1024, 3))
"""
# Title: the call, what comes before it, and how often it is made.
_CALLS = {
    '`simulate(0.2, 0.5, spectrum="bend-over")`': ('simulate(0.2, 0.5, spectrum="bend-over", workers=1)', "", 5),
    "`simulate(0.36, 0.5)`": ("simulate(0.36, 0.5, workers=1)", "", 5),
    '`simulate(solver="field-line", eta=0.5)`': ('simulate(solver="field-line", eta=0.5, workers=1)', "", 1),
    "`trace`, recording each of 4.2 million steps": (
        "trace(field, 0.01, *starts, 0.003 * np.arange(4096), workers=1)",
        _FIELD_AND_STARTS,
        5,
    ),
}
_ESTIMATE = ("estimate", "--rigidity", "10 TV", "--b-rms", "4 uG", "--lc", "30 pc", "--eta", "0.5", "--json")

_RG, _ETA, _ERROR, _SEEDS = 0.089, 0.5, 0.03, 3


def calls() -> None:
    """The first call in a process also imports libraries and touches fresh memory."""
    rows = []
    for title, (call, set_up, repeats) in _CALLS.items():
        run = time_command(sys.executable, "-c", _SCRIPT.format(call=call, set_up=set_up, repeats=repeats))
        seconds = (f"{value:.2f}" if value else "" for value in run.printed.values())
        rows.append([title, *seconds, f"{run.peak_megabytes:.0f}"])
    runs = [time_command(COMMAND, *_ESTIMATE) for _ in range(5)]
    first, best = runs[0].wall_seconds, min(run.wall_seconds for run in runs)
    rows.append(
        ["The command `replicate estimate`", f"{first:.2f}", f"{best:.2f}", "", f"{runs[0].peak_megabytes:.0f}"]
    )
    print(markdown(["Call", "First (s)", "Best (s)", "Steps (s)", "Peak memory (MB)"], rows))


def _ours(seed: int) -> tuple[Measured, Measured]:
    run = replicate.simulate(_RG, _ETA, error=_ERROR, seed=seed, workers=1)
    return Measured(run.lambda_par, run.lambda_par_err), Measured(run.lambda_perp, run.lambda_perp_err)


def _theirs(seed: int, modes: int | None, particles: int) -> tuple[Measured, Measured]:
    run = choose_parameters(_RG, _ETA)
    fields = (with_crpropa.field(_ETA, run.generator.levels, modes, seed=index) for index in count(1000 * seed))
    return with_crpropa.mean_free_paths_to(_ERROR, fields, run, particles, seed)


def three_per_cent() -> None:
    """The time to both mean free paths with errors of 3%."""
    ways = {"Ours, with `error=0.03`": _ours}
    if with_crpropa.INSTALLED:
        ways["CRPropa 3, 256 plane waves"] = lambda seed: _theirs(seed, 256, 16)
        ways["CRPropa 3, nested grids"] = lambda seed: _theirs(seed, None, 64)  # they are slow to make
    rows = []
    for title, way in ways.items():
        seconds = []
        for seed in range(_SEEDS):
            started = time.perf_counter()
            paths = way(seed)
            seconds.append(time.perf_counter() - started)
        rows.append(
            [title, f"{median(seconds):.2f}", f"{min(seconds):.2f} to {max(seconds):.2f}", *map(with_error, paths)]
        )
    print(markdown([f"rg = {_RG}, η = {_ETA}", "Median (s)", f"Range of {_SEEDS} seeds", "λ∥/Lc", "λ⊥/Lc"], rows))
