"""The command `verify`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from replicate.cli import options

# Each solver, kind of field and edition, and one realisation of a long run.
SAMPLE = """rg8p9e-2_eta0p5 rg8p9e-1_eta0p2 rg2p67e-1_eta1 rg2p67e-3_eta0p8 rg2p67e-2_eta0p2_half-plane
rg8p9e-2_eta0p5_harmonic rg8p9e-2_eta0p5_modes256 rg8p9e-3_eta0p5_early-literal rg8p9e-4_eta0p5_tolerance1e-05
lines_eta0p5 rg2p67e-3_eta0p2""".split()


def verify(
    runs: Annotated[
        list[str] | None,
        Argument(metavar="RUN", help="Files, or names from `replicate data list`. Default: a minute's sample."),
    ] = None,
    repo: options.Repo = ".",
    rev: options.Rev = None,
    whole: Annotated[bool, Option("--whole", help="Repeat every realisation, even of a long run.")] = False,
    backend: options.BackendFlag = "cpu",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Simulate stored runs again from their own parameters, and fail if any differs. Nothing is overwritten."""
    from replicate.api import wording
    from replicate.cli import display
    from replicate.execution import verify as again
    from replicate.execution.execute import Compute
    from replicate.storage.files import has_trajectories, read_run, read_trajectories
    from replicate.storage.remote import Repository

    repository, stored = Repository(repo, rev), {}
    for name in runs or SAMPLE:  # a mistyped name shows before any work
        if (path := Path(name)).is_file() or path.suffix or len(path.parts) > 1:
            run = read_run(path)
            run = replace(run, parameters=replace(run.parameters, field=run.parameters.field.found_near(path.parent)))
            stored[name] = run, read_trajectories(path, slice(None)) if has_trajectories(path) else None
        else:
            run = repository.run(name)
            at_hand = run.parameters.sampling.keep and repository.file_at_hand(name)
            stored[name] = run, repository.trajectories(name, None, slice(None)) if at_hand else None
    verdicts = []
    for name, (run, paths) in stored.items():
        print(f"{name}: {wording.inputs(run.parameters)}", file=sys.stderr)
        with display.progress(name, resumable=False) as progress:
            verdict = again.verify(run, paths, Compute(backend, workers, scheduler), whole, progress)
        scope = f"{verdict.realisations} of {run.parameters.sampling.realisations} realisations"
        compared = "moments and trajectories" if paths else "moments"
        print(f"{name}: {verdict.word} ({compared}, {scope}){verdict.reason and f': {verdict.reason}'}", flush=True)
        verdicts.append(verdict.word)
    if again.DIFFERS in verdicts:
        raise SystemExit(1)
