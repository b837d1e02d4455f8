"""The `replicate` command. Each command imports what it needs when it runs, which keeps `--help` quick."""

import os
import sys
from typing import Annotated

import typer

import replicate
from replicate.cli import console, data, escape, estimate, export, flags, paper, runs, stage, sweep, verify
from replicate.errors import ReplicateError

app = typer.Typer(
    help="Cosmic-ray diffusion in isotropic turbulence, after Kuhlen, Mertsch & Phan (arXiv:2211.05881).",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
app.command(**flags.UNPARSED)(runs.simulate)
app.command(**flags.UNPARSED)(escape.escape)
_OF_THE_PAPER = paper.build, paper.check, paper.plan, paper.report
for _command in (sweep.sweep, runs.plot, verify.verify, estimate.estimate, export.export, *_OF_THE_PAPER):
    app.command()(_command)


@app.command()
def cite() -> None:
    """How to cite this package and the paper, as BibTeX."""
    print(replicate.__bibtex__, end="")


app.add_typer(data.app, name="data")
app.add_typer(stage.app, name="stage", hidden=True)
for _listed in (*app.registered_commands, *data.app.registered_commands):  # or --help cuts its sentence short
    _listed.short_help = (_listed.callback.__doc__ or "").split("\n\n")[0]


def _print_version(wanted: bool) -> None:
    if wanted:
        from replicate.runs.parameters import NUMERICS_VERSION
        from replicate.storage.files import FORMAT_VERSION

        print(f"replicate {replicate.__version__} (numerics version {NUMERICS_VERSION}, file format {FORMAT_VERSION})")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the versions.")] = False,
) -> None:
    pass


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, and compete with ours
    console.set_up()
    try:
        sys.exit(app(standalone_mode=False))
    except typer.TyperException as error:  # a mistyped command line, or none: then the message is the help
        message = error.format_message()
        print(message if message.startswith("Usage:") else f"Error: {message} See --help.", file=sys.stderr)
        sys.exit(2)
    except ReplicateError as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        sys.exit(f"Error: {error.filename or 'input or output failed'}: {error.strerror or error}.")
