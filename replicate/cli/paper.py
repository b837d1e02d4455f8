"""The commands `build`, `check`, `plan` and `report`."""

import sys
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from replicate.cli import options
from replicate.errors import ReplicateError


def build(
    names: Annotated[list[str] | None, Argument(help="Such as figure-7 or table-1. Default: all.")] = None,
    size: options.Size = "default",
    overlay: Annotated[
        Path | None, Option(envvar="REPLICATE_OVERLAY", help="CSV of points to add to Figure 8.")
    ] = None,
) -> None:
    """Make figures and tables from the stored results of the runs. This never simulates."""
    from replicate.paper.workspace import Workspace
    from replicate.pipeline.docs_tables import outdated_pages
    from replicate.pipeline.integrity import altered_files
    from replicate.pipeline.parallel import in_parallel
    from replicate.pipeline.restore import restore_moments
    from replicate.pipeline.targets import find_target, targets
    from replicate.storage.atomic import write_text

    data = Workspace.of_size(size, lenient=True)
    chosen = [find_target(name) for name in names] if names else targets(size)
    if overlay and [target.name for target in chosen] != ["figure-8"]:
        raise ReplicateError("An overlay is for Figure 8 alone: build figure-8.")
    specs = {spec.name: spec for target in chosen for spec in target.runs}
    restore_moments(data, {name: data.wanted(spec) for name, spec in specs.items()})
    for spec in specs.values():
        data.load(spec)
    for fault in altered_files(data, specs):
        print(f"Warning: {fault}", file=sys.stderr)
    if overlay:
        from replicate.cli import display
        from replicate.paper.figures.figure_08 import save_with_overlay
        from replicate.paper.overlay import read_overlay

        points = read_overlay(overlay)
        listed = ([label, *map(float, point)] for label in points for point in points[label])
        display.table(["label", "rg/Lc", "λ/Lc", "error"], listed)
        print("Wrote", *save_with_overlay(data, points))
        return
    for outputs in in_parallel([partial(target.build, data) for target in chosen]):
        print("Wrote", *outputs, flush=True)
    if not names:
        for page, text in outdated_pages(data.root).items():
            write_text(page, text)
            print("Refreshed the tables in", page)


def check(size: options.Size = "default") -> None:
    """Print our numbers beside the published ones, and fail if any is wrong or too rough, or the data is altered."""
    from replicate.cli import display
    from replicate.paper.tables.table_comparison import counted
    from replicate.paper.verdicts import VERDICTS
    from replicate.paper.workspace import Workspace
    from replicate.pipeline.check import review
    from replicate.pipeline.integrity import altered_files

    data = Workspace.of_size(size)
    _fail_on(list(altered_files(data, data.declared)))  # first, or the tables would be blamed
    rows, known, faults = review(data)
    lines = []
    for row in rows:
        ratio, mark = f"{row.ratio:.4g}" if row.published.value else None, " (known)" if row.quantity in known else ""
        lines.append([row.source, row.quantity, row.ours, row.published, ratio, row.verdict + mark])
    display.table(["source", "quantity", "ours", "published", "ratio", "verdict"], lines)
    print()
    display.table(["numbers", *VERDICTS], counted(rows))
    _fail_on(faults)
    print("The check passed.")


def _fail_on(faults: list[str]) -> None:
    for fault in faults:
        print(f"FAILED: {fault}", file=sys.stderr)
    if faults:
        raise SystemExit(1)


def plan(size: options.Size = "default", workers: options.Workers = None) -> None:
    """List the paper's runs, say which are stored, and what the others would cost on this machine."""
    from datetime import timedelta

    from replicate.cli import display
    from replicate.execution.cost import particle_steps, wall_seconds
    from replicate.execution.resources import choose_workers, unit_count
    from replicate.paper.workspace import Workspace
    from replicate.pipeline.targets import declared_runs
    from replicate.transport.backends import Backend

    data = Workspace.of_size(size)
    written = (data.root / "params.yaml").exists()
    runs = data.declared if written else {name: spec.parameters(size) for name, spec in declared_runs(size).items()}
    waiting = {name: run for name, run in runs.items() if not data.is_cached(name, run)}
    # A given number may be meant for another machine, so this one's memory does not limit it.
    cores = {
        name: min(max(1, workers) if workers else choose_workers(run, Backend("cpu"), None), unit_count(run))
        for name, run in waiting.items()
    }
    costs = {name: wall_seconds(run, "cpu", cores[name]) for name, run in waiting.items()}
    times = {name: timedelta(seconds=round(seconds)) for name, seconds in costs.items()}
    rows = (
        [name, run.sampling.particles, f"{particle_steps(run):.1e}", cores.get(name), times.get(name, "cached")]
        for name, run in runs.items()
    )
    display.table(["run", "particles", "steps", "cores", "time"], rows)
    steps = sum(map(particle_steps, runs.values()))
    print(f"{len(runs) - len(costs)} of {len(runs)} runs are cached. All together they take {steps:.2g} steps.")
    if costs:
        total, most = timedelta(seconds=round(sum(costs.values()))), max(cores.values())
        print(f"The others would take about {total} on up to {most} CPU cores, extrapolated from a short timing.")


def report(size: options.Size = "default") -> None:
    """Write the replication as a static site, in site/."""
    from replicate.paper.workspace import Workspace
    from replicate.report.site import write_site

    if size == "quick":
        raise ReplicateError("The quick size has no figures: report on the default or paper size.")
    print("Wrote", write_site(Workspace.of_size(size, lenient=True)))
