"""The folders of a run in progress, and the record in each of what was asked for and how far it has got."""

import json
from contextlib import suppress
from pathlib import Path
from zipfile import BadZipFile

import numpy as np

from replicate.errors import ReplicateError
from replicate.fields.model import FieldModel
from replicate.runs import flat
from replicate.runs.moments import Run
from replicate.storage.files import read_run

RECORD = "record.h5"
"""A run's file without moments. Its provenance has the last `report` that the run printed."""


def partial_of(out: Path) -> Path:
    return out.with_name(out.name + ".partial")


def folders_of(out: Path) -> list[Path]:
    """The folder of each run that was started in `out`, the latest first."""
    try:
        return sorted(filter(Path.is_dir, partial_of(out).iterdir()), key=lambda folder: -folder.stat().st_mtime)
    except OSError:
        return []


def record_in(folder: Path, field: FieldModel | None = None) -> Run | None:
    with suppress(ReplicateError):
        return read_run(folder / RECORD, field=field)
    return None


def refuse_unfinished(out: Path, name: str) -> None:
    """If `out` has only checkpoints so far, say how far it is, and how to go on."""
    if out.name == "" or not (folders := folders_of(out)) or out.exists():
        return
    state, words = "", ""
    if record := record_in(folders[0]):
        sampling, steps = record.parameters.sampling, 0
        for file in folders[0].glob("*[0-9].npz"):
            with suppress(OSError, BadZipFile, EOFError, ValueError), np.load(file) as unit:
                steps += int(unit["steps_done"]) * int(file.stem.split("-")[2])
        state = f" It is {steps / record.provenance['particle_steps']:.0%} of the way to vt = {sampling.t_max:.3g} "
        state += f"with {sampling.particles} particles. {record.provenance['report']}".rstrip()
        field = flat.stated(record.parameters.field.flat(), record.parameters.field)
        asked = {name: field[name] for name in field if isinstance(field[name], str | float)}
        asked |= json.loads(record.provenance["request"])
        words = f" ({', '.join(f'{name} = {value}' for name, value in asked.items())})"
    raise ReplicateError(
        f"{name} is not finished.{state} To resume it, repeat the command or call that began it{words}."
    )
