"""Options that several commands share."""

from typing import Annotated

from typer import Option

Backend = Annotated[str, Option(envvar="REPLICATE_BACKEND", help="cpu, numpy, cuda, or auto for a GPU if one works.")]
Workers = Annotated[int | None, Option(envvar="REPLICATE_WORKERS", help="Local threads. Default: one per core.")]
Scheduler = Annotated[
    str | None,
    Option(envvar="REPLICATE_SCHEDULER", metavar="ADDRESS", help="Send the work to this Dask scheduler."),
]
Json = Annotated[bool, Option("--json", help="Print JSON on standard output.")]
Overwrite = Annotated[bool, Option("--overwrite", help="Replace the output if it exists.")]
Size = Annotated[str, Option(help="quick, default or paper.")]

Eta = Annotated[float, Option(help="Turbulence level δB²/(B0² + δB²), above 0 and at most 1.")]
RIGIDITY = Option(help='Rigidity, such as "10 TV".')
B_RMS = Option(help='Total rms field, such as "4 uG".')
LC = Option(help='Correlation length, such as "30 pc".')
Repo = Annotated[str, Option(metavar="PATH_OR_GIT_URL", help="The repository.")]
Rev = Annotated[str | None, Option(help="A commit, branch or tag.")]
