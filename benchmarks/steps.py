"""What one Boris step costs."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

from benchmarks import with_crpropa
from benchmarks.cubes import turbulent_cube
from benchmarks.timing import Timing, time_simulation
from replicate.compiled import SETTING, chosen_instruction_set, instruction_sets
from replicate.paper.formats import markdown

# Title: rg, further flags, and steps per particle.
CASES = {
    "rg = 0.178, 5 levels": (0.178, "", 300_000),
    "rg = 8.9e-3, 9 levels": (8.9e-3, "", 300_000),
    "rg = 8.9e-5, 14 levels": (8.9e-5, "", 300_000),
    "rg = 8.9e-5, literal, 16 levels": (8.9e-5, "--literal", 30_000),
    "rg = 8.9e-3, 1,024 harmonic modes": (8.9e-3, "--field harmonic", 30_000),
}
REPEATS = 7
_FEW = "--particles 64 --realisations 2 --workers 1"


def _flags(rg: float, steps: int, further: str) -> str:
    return f"--rg {rg} --t-max {0.3 * rg * steps} {further}"


def _nanoseconds(timings: Iterable[Timing]) -> float:
    return median(timing.nanoseconds_per_step for timing in timings)


def compared_instruction_sets() -> list[str]:
    """The one that the environment names, or else all that use the processor's own vector instructions."""
    if os.environ.get(SETTING, "").strip():
        return [chosen_instruction_set()]
    return instruction_sets()[:-1] or instruction_sets()


def title_of(instruction_set: str) -> str:
    return instruction_set.upper().replace("512", "-512")


def _side_by_side(flags: str, names: list[str]) -> tuple[list[float], float | None]:
    """Ours on each instruction set, and CRPropa. They take turns, so that a change in the machine's speed hits all."""
    ours, theirs, field = [], [], None
    for seed in range(REPEATS):
        ours.append([time_simulation(f"{flags} --seed {seed}", name) for name in names])
        if with_crpropa.INSTALLED:
            run = ours[0][0].printed
            modes = run["modes"] if run["field"] == "harmonic" else None
            field = with_crpropa.field(run["eta"], run["levels"], modes) if field is None else field
            theirs.append(with_crpropa.trace(field, run["rg"], run["dt"], particles=8, steps=30_000, seed=seed)[1])
    return [_nanoseconds(timings) for timings in zip(*ours, strict=True)], median(theirs) if theirs else None


def speed() -> None:
    names, rows = compared_instruction_sets(), []
    print(f"Nanoseconds a step on one core, at η = 0.5 with the default step and levels; the median of {REPEATS}.\n")
    for title, (rg, flags, steps) in CASES.items():
        ours, theirs = _side_by_side(_flags(rg, steps, f"--eta 0.5 {_FEW} {flags}"), names)
        beside = [f"{theirs:,.0f}", *(f"{theirs / one:.1f}×" for one in ours)] if theirs else []
        rows.append([title, *(f"{one:.1f}" for one in ours), *beside])
    titles = list(map(title_of, names))
    compared = ["CRPropa 3", *(f"Ratio, {title}" for title in titles)] if with_crpropa.INSTALLED else []
    print(markdown(["Case", *titles, *compared], rows))


def own_fields() -> None:
    """A slab level, a 2D level and a cube each count as one level."""
    with tempfile.TemporaryDirectory() as folder:
        k = np.geomspace(0.5, 1e4, 100)
        np.savetxt(table := Path(folder, "table.txt"), np.transpose([k, k**2 / (1 + k**1.3) ** 2.8]))
        for side in (64, 256):
            np.save(Path(folder, f"{side}.npy"), turbulent_cube(side))
        cube = f"--box 20 --field-file {folder}"
        cases = {
            "The paper's field": (8.9e-3, "--eta 0.5"),
            "Bend-over": (8.9e-3, "--eta 0.5 --spectrum bend-over"),
            "A table that is curved throughout": (8.9e-3, f"--eta 0.5 --spectrum {table}"),
            "Helicity 1": (8.9e-3, "--eta 0.5 --helicity 1"),
            "Slab": (8.9e-3, "--eta 0.5 --slab-fraction 1"),
            "20% slab, 80% 2D": (8.9e-3, "--eta 0.5 --slab-fraction 0.2"),
            "64³ cube, rg = 1.3 cells": (0.4, f"{cube}/64.npy"),
            "256³ cube, rg = 1.3 cells": (0.1, f"{cube}/256.npy"),
            "256³ cube with `--subgrid`": (8.9e-3, f"{cube}/256.npy --subgrid"),
        }
        rows = []
        for title, (rg, flags) in cases.items():
            timings = [time_simulation(_flags(rg, 150_000, f"{_FEW} {flags}")) for _ in range(3)]
            rows.append([title, str(_levels(timings[0].printed)), f"{_nanoseconds(timings):.1f}"])
    print(markdown(["Field", "Levels", "ns a step"], rows))


def _levels(run: dict[str, Any]) -> int:
    if run.get("cube"):
        return int(1 + run["subgrid"] * run["levels"])
    return int(run["levels"] * (1 if run.get("slab_fraction") in (None, 0, 1) else 2))
