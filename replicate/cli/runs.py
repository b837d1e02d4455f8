"""The commands `simulate` and `plot`."""

import gc
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Option

from replicate.cli import flags, options
from replicate.errors import ReplicateError

EXAMPLES = """\b
Examples:
  The paper's field, at rg = 0.089 Lc:
    replicate simulate --rg 0.089 --eta 0.5 --out run.h5
  In physical units, to 2%:
    replicate simulate --energy "40 PeV" --b-rms "4 uG" --lc "30 pc" --eta 0.5 --error 0.02 --out galaxy.h5
  Slab and 2D modes, with another spectrum:
    replicate simulate --rg 0.3 --eta 0.5 --spectrum bend-over --q 2 --slab-fraction 0.2 --out wind.h5
  Your own snapshot:
    replicate simulate --field-file cube.npy --box 1 --rg 0.05 --out cube.h5
  Field lines:
    replicate simulate --solver field-line --eta 0.5 --out lines.h5
"""


def simulate(context: Context) -> None:
    """Measure the mean free paths of test particles in turbulence.

    The simplest run needs only --rg, --eta and --out. It prints λ∥ and λ⊥, along and across the mean field B0, with
    their standard errors. If it is interrupted, the same command resumes it.
    """
    gc.disable()  # the imports make no garbage, and searching them for it takes a tenth of a short run
    flags.run_with_flat_names(simulate_with, context, "Output, and where the run is computed", EXAMPLES)


def simulate_with(
    out: Annotated[Path, Option(help="The HDF5 file to keep the run in.")],
    overwrite: options.Overwrite = False,
    as_json: options.Json = False,
    backend: options.BackendFlag = "cpu",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    **given: Any,
) -> None:
    from replicate.cli import display
    from replicate.execution.execute import Compute
    from replicate.runs.request import read_request

    gc.freeze()
    gc.enable()
    request = read_request(**given)
    display.carry_out_aloud(request, out, Compute(backend, workers, scheduler), overwrite, as_json)


def plot(
    file: Annotated[Path, Argument(help="A run's HDF5 file.")],
    out: Annotated[Path | None, Option(help="A .png, .pdf or .svg file. Default: FILE as .png.")] = None,
    time: Annotated[
        str | None,
        Option(metavar="T", help='When to show any displacements: a distance vt, or a time such as "100 yr".'),
    ] = None,
) -> None:
    """Draw a run's running diffusion coefficients and what else it measured, or an escape."""
    from replicate.api.runs import open_run
    from replicate.api.wording import inputs
    from replicate.drawing import style

    result, out = open_run(file), out or file.with_suffix(".png")
    if out.exists() and file.samefile(out):
        raise ReplicateError(f"The picture would replace {file}: choose another --out.")
    style.save(lambda: result._overview(time), out)
    print(inputs(result._run.parameters))
    print(f"Wrote {out}")
