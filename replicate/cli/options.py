"""Options that several commands share."""

from typing import Annotated, Any

from typer import BadParameter, Option

from replicate.errors import ReplicateError
from replicate.reading.numbers import read_number


def number(help: str, whole: bool = False, **options: Any) -> Any:
    """An option that takes 5/3, 1e4, 10^-3 and 0,5."""

    def parse(text: Any) -> float:
        try:
            return read_number(str(text), "it", whole=whole)
        except ReplicateError as error:
            raise BadParameter(str(error)) from None

    return Option(parser=parse, help=help, **{"metavar": "N" if whole else "X", **options})


BackendFlag = Annotated[
    str,
    Option(
        envvar="REPLICATE_BACKEND",
        help="What moves the particles: cpu, cuda for a GPU, auto for a GPU if one works, or the slow numpy.",
    ),
]
Workers = Annotated[
    int | None, number("The number of threads. Default: one for each core.", True, envvar="REPLICATE_WORKERS")
]
Scheduler = Annotated[
    str | None,
    Option(envvar="REPLICATE_SCHEDULER", metavar="ADDRESS", help="Send the work to this Dask scheduler."),
]
Json = Annotated[bool, Option("--json", help="Print JSON on standard output.")]
Overwrite = Annotated[bool, Option("--overwrite", help="Replace the output if it exists.")]
Size = Annotated[
    str,
    Option(help="Which runs: default (the shipped ones), quick (a small sample), or paper (the paper's statistics)."),
]

EtaFlag = Annotated[float, number("Turbulence level δB²/(B0² + δB²), above 0 and at most 1.")]
GammaFlag = Annotated[float, number("Spectral index, from 3/2 (Kraichnan) to 5/3 (Kolmogorov).", show_default="5/3")]
B_RMS = Option(help='Total rms field, such as "4 uG".')
LC = Option(help='Correlation length, such as "30 pc".')
Repo = Annotated[str, Option(metavar="PATH_OR_GIT_URL", help="The folder of a clone, or a git URL.")]
Rev = Annotated[str | None, Option(help="A commit, branch or tag.")]
