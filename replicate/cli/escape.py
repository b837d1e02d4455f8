"""The command `escape`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Context, Option

from replicate.cli import flags, options

EXAMPLES = """\b
Examples:
  Across B0, from between two planes 1.5 Lc to either side:
    replicate escape --rg 0.15 --eta 0.4 --region across --size 1.5
  A PeV proton within 30 pc of its source, kept for `replicate plot`:
    replicate escape --energy "1 PeV" --b-rms "4 uG" --lc "30 pc" --eta 0.5 --region sphere --size "30 pc" --out pev.h5
"""
_T_MAX = (
    'The longest that a particle is followed: a distance vt, or a time such as "1 Myr". '
    "Default: at least 50 times a rough guess of the mean, and a million steps."
)


def escape(context: Context) -> None:
    """Measure how long particles take to leave a region around their start.

    It prints the mean time, with its standard error. With --out, the same command resumes an interrupted run.
    """
    from replicate.api.escapes import NOT_OF_AN_ESCAPE

    heading = "The region, the output, and where the run is computed"
    flags.run_with_flat_names(escape_with, context, heading, EXAMPLES, without=NOT_OF_AN_ESCAPE)


def escape_with(
    region: Annotated[
        str, Option(metavar="NAME", help="across for |Δx| < size, along for |Δz| < size, or sphere. B0 lies along z.")
    ],
    size: Annotated[str, Option(metavar="LENGTH", help='In the same unit as rg, or a length such as "30 pc".')],
    t_max: Annotated[str | None, Option(metavar="TIME", help=_T_MAX)] = None,
    particles: Annotated[
        int | None, options.number(whole=True, help="Their number N. The error is about 90%/√N. Default: 4096.")
    ] = None,
    error: Annotated[
        float | None, options.number(help="Add realisations until the mean time has this relative error.")
    ] = None,
    out: Annotated[Path | None, Option(help="An HDF5 file to keep each particle's time in.")] = None,
    overwrite: options.Overwrite = False,
    as_json: options.Json = False,
    backend: options.BackendFlag = "cpu",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    **given: Any,
) -> None:
    from replicate.api.escapes import escape_request
    from replicate.cli import display
    from replicate.execution.execute import Compute

    request = escape_request(region, size, t_max=t_max, particles=particles, error=error, **given)
    display.carry_out_aloud(request, out, Compute(backend, workers, scheduler), overwrite, as_json)
