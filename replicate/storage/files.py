"""The HDF5 file of a run. docs/file-format.md describes the format."""

import errno
import json
import math
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import h5py
import numpy as np

from replicate.arrays import Arrays, Integers, Values, as_tuples
from replicate.errors import NoTrajectoriesError, ReplicateError, UnavailableError
from replicate.fields.model import FieldModel
from replicate.measurements.kinds import KIND_OF
from replicate.runs import flat
from replicate.runs.moments import Run
from replicate.runs.parameters import Parameters
from replicate.runs.work_units import UnitState, WorkUnit, split
from replicate.turbulence.cube import CubeFacts

FORMAT = "replicate-run"
FORMAT_VERSION = 5

NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.ENOTSUP, 524)
"""What `flock` says on a file system without locks, as some clusters have. 524 is Linux's own ENOTSUPP."""

KeptPaths = tuple[int, Values, Values]  # a realisation, and some of its positions and directions
Source = Path | IO[bytes]
Choice = int | slice | Sequence[int] | Values

_MOST_PATHS_IN_MEMORY = 10_000  # about 90 MB
_UNITS = "Lengths in Lc, speeds in v, times in Lc/v, fields in Brms. B0 is along z."
_SEEDING = "numpy.random.SeedSequence(seed, spawn_key=(realisation, purpose, index))"


def write_run(
    path: Path, run: Run, units: Iterable[tuple[WorkUnit, UnitState]] | None = None, earlier: Source | None = None
) -> None:
    """Write `run`, with any trajectories that `units` kept. `earlier` has those of the first realisations."""
    length, meaning = run.parameters.field.unit
    units_in_words = _UNITS if length == "Lc" else f"{_UNITS.replace('Lc', length)} {length} is {meaning}."
    with _created(path, min(run.parameters.sampling.keep, run.parameters.sampling.particles)) as file:
        file.attrs.update(format=FORMAT, format_version=_version_needed(run), units=units_in_words, seeding=_SEEDING)
        _write_parameters(file, run.parameters)
        file.create_group("provenance").attrs.update(dict(sorted(run.provenance.items())))
        if run.physical:
            file.create_group("physical").attrs.update({k: v for k, v in run.physical.items() if v is not None})
        group = file.create_group("moments")
        for name, values in sorted(run.moments.items()):
            unit, meaning = KIND_OF[name].datasets[name]
            packed = {"chunks": values.shape, "shuffle": True, "compression": "gzip"}
            _dataset(group, name, unit.replace("Lc", length), meaning, data=values, **packed)
        if units is not None and run.parameters.sampling.keep:
            _write_trajectories(file.create_group("trajectories"), run, _kept_paths(run, units, earlier))


@contextmanager
def _created(path: Path, paths: int) -> Iterator[h5py.File]:
    # HDF5 crashes if the disk refuses a chunk from its cache. So a file is built in memory, or else without the cache.
    safe = {"driver": "core", "block_size": 4096} if paths <= _MOST_PATHS_IN_MEMORY else {"rdcc_nbytes": 0}
    try:
        # This version of the layout checksums its metadata; and without time stamps, equal data is equal bytes.
        with h5py.File(path, "w", libver=("v110", "v110"), locking=False, **safe) as file:
            yield file
    except RuntimeError as error:
        code = re.search(r"errno = (\d+)", str(error))
        raise OSError(int(code[1]) if code else errno.EIO, str(error)) from None
    with path.open("rb") as written:
        os.fsync(written.fileno())


def _version_needed(run: Run) -> int:
    """The oldest format that can hold the run: earlier releases then read it, and its checksum stays."""
    options = flat.names()
    contents = {2: "z_passages" in run.moments, 4: run.physical, 5: "field_lc" in run.provenance}
    by_name = [options[name].since for name in run.parameters.stated() if name in options]
    return max(run.parameters.field.oldest_format, *by_name, *filter(contents.get, contents))


def _write_parameters(file: h5py.File, parameters: Parameters) -> None:
    stated = parameters.stated()
    table, cube = stated.pop("spectrum_table", None), stated.pop("cube", None)
    # HDF5 has no None, and would not give a tuple back as it was.
    as_json = {name: json.dumps(stated.pop(name)) for name in list(stated) if isinstance(stated[name], tuple | None)}
    file.create_group("parameters").attrs.update(stated)
    if as_json:
        file.create_group("parameters/json").attrs.update(as_json)
    if table:
        _dataset(file, "spectrum_table", "1/L, any", "k and E(k), as given", data=table)
    if cube:
        facts = dict(vars(cube))
        group = file.create_group("cube")
        _dataset(group, "shells", "1/box, Brms^2 box", "k and E(k), as measured", data=facts.pop("shells"))
        group.attrs.update(facts | {"source": os.fsencode(cube.source).decode(errors="replace"), "frame": cube.frame})


def _dataset(group: h5py.Group, name: str, unit: str, meaning: str, **options: Any) -> h5py.Dataset:
    dataset = group.create_dataset(name, track_times=False, fletcher32=True, **options)
    dataset.attrs.update(unit=unit, meaning=meaning)
    return dataset


def _kept_paths(run: Run, units: Iterable[tuple[WorkUnit, UnitState]], earlier: Source | None) -> Iterator[KeptPaths]:
    """A run that has gained realisations keeps fewer in each than it did."""
    for index, (unit, state) in enumerate(units):
        if index == 0 and unit.realisation and earlier:
            with _opened(earlier, str(earlier)) as file:
                group = file["trajectories"]
                firsts = np.searchsorted(group["realisation"], range(unit.realisation))
                for old in split(run.parameters, realisations=unit.realisation):
                    first = firsts[old.realisation] + old.first
                    rows = slice(first, first + old.kept(run.parameters))
                    yield old.realisation, group["position"][rows], group["direction"][rows]
        histories = state.origin_position, state.origin_velocity
        position, direction = (history.transpose(2, 0, 1)[: unit.kept(run.parameters)] for history in histories)
        yield unit.realisation, position, direction


def _write_trajectories(group: h5py.Group, run: Run, paths: Iterable[KeptPaths]) -> None:
    time, length = run.moments["time"], run.parameters.field.unit.symbol
    count = min(run.parameters.sampling.keep, run.parameters.sampling.particles)
    # One chunk per particle, so that a remote reader fetches only the particles it wants.
    layout = {"shape": (count, len(time), 3), "chunks": (1, len(time), 3)}
    _dataset(group, "time", f"{length}/v", "time of each sample", data=time)
    position = _dataset(group, "position", length, "by particle, time and axis", dtype="f8", **layout)
    direction = _dataset(group, "direction", "v", "by particle, time and axis", dtype="f4", **layout)
    realisation = _dataset(group, "realisation", "1", "of each particle", shape=(count,), dtype="i4")
    row = 0
    for index, positions, directions in paths:
        if kept := len(positions):
            rows = slice(row, row + kept)
            position[rows], direction[rows], realisation[rows] = positions, directions, index
            row += kept


def _for_reading(source: Source) -> h5py.File:
    try:
        return h5py.File(source, "r")
    except OSError as error:
        if error.errno not in NO_LOCKS:
            raise
        return h5py.File(source, "r", locking=False)


@contextmanager
def _opened(source: Source, name: str) -> Iterator[h5py.File]:
    if isinstance(source, Path) and not source.is_file():
        raise ReplicateError(f"There is no file {name}: check the path.")
    try:
        with _for_reading(source) as file:
            if file.attrs.get("format") != FORMAT:
                raise ReplicateError(f"{name} is HDF5 but not a run: give a file that replicate wrote.")
            if (version := file.attrs["format_version"]) > FORMAT_VERSION:
                raise ReplicateError(
                    f"{name} has format version {version}, newer than the {FORMAT_VERSION} "
                    "that this release reads: upgrade replicate."
                )
            yield file
    except PermissionError:
        raise UnavailableError(f"{name} may not be read: check its permissions.") from None
    except (OSError, KeyError, RuntimeError) as error:
        if isinstance(error, BlockingIOError) or "already open" in str(error) or "locking" in str(error):
            raise UnavailableError(
                f"{name} is locked, as another program has it open for writing: close it there. "
                "If that program has crashed, `h5clear -s` removes its mark from the file."
            ) from None
        fault = "truncated" if "truncated" in str(error) else "corrupt, or not an HDF5 file"
        raise ReplicateError(f"{name} is {fault}: fetch or simulate it again.") from error


def read_run(source: Source, name: str | None = None, field: FieldModel | None = None) -> Run:
    """The parameters and moments. Errors call the file `name`. If it describes `field`, the run gets that object."""
    name = name or str(source)
    with _opened(source, name) as file:
        moments = {key: dataset[()] for key, dataset in file["moments"].items()}
        physical = _plain(file["physical"]) if "physical" in file else None
        values, provenance = flat.from_stated(_stated(file)), _plain(file["provenance"])
    parameters = Parameters.from_flat(values, field if field and flat.describes(values, field) else None)
    then = provenance.get("field_lc")
    if then and not field and not math.isclose(then, parameters.field.correlation_length, rel_tol=1e-9):
        raise ReplicateError(f"{name} was made with a class that has been changed since: define it as it was then.")
    return Run(parameters, moments, provenance, physical)


def _stated(file: h5py.File) -> dict[str, Any]:
    values = _plain(file["parameters"])
    if "json" in file["parameters"]:
        values |= {name: as_tuples(json.loads(text)) for name, text in file["parameters/json"].attrs.items()}
    if "spectrum_table" in file:
        values["spectrum_table"] = as_tuples(file["spectrum_table"][()])
    if "cube" in file:
        facts = {name: value for name, value in _plain(file["cube"]).items() if name != "frame"}
        values["cube"] = CubeFacts.from_plain(**facts, shells=file["cube/shells"][()])
    return values


def has_trajectories(path: Path) -> bool:
    with _opened(path, str(path)) as file:
        return "trajectories" in file


def read_trajectories(source: Source, particles: Choice, name: str | None = None, run: Run | None = None) -> Arrays:
    """`time`, and the `position`, `direction` and `realisation` of the chosen particles, which must be of `run`."""
    name = name or str(source)
    with _opened(source, name) as file:
        if run and not np.array_equal(file.get("moments/msd_par", ()), run.moments.get("msd_par", ()), True):
            raise ReplicateError(f"{name} now holds the trajectories of another run than this result: open it again.")
        if "trajectories" not in file:
            if not file["parameters"].attrs["keep"]:
                raise NoTrajectoriesError(f"{name} has no trajectories, as keep was 0: simulate it with a larger keep.")
            raise NoTrajectoriesError(f"{name} holds moments only: use the run's trajectory file.")
        group = file["trajectories"]
        rows = _rows(particles, len(group["realisation"]), name)
        # HDF5 reads rows in increasing order, each once.
        distinct, order = np.unique(rows, return_inverse=True)
        span = slice(distinct[0], distinct[-1] + 1) if rows.size and np.ptp(distinct) < len(distinct) else distinct
        chosen = {key: group[key][span][order.reshape(rows.shape)] for key in ("position", "direction", "realisation")}
        return {"time": group["time"][()], **chosen}


def _rows(particles: Choice, count: int, name: str) -> Integers:
    try:
        return np.asarray(np.arange(count)[list(particles) if isinstance(particles, tuple | range) else particles])
    except (IndexError, TypeError, ValueError):
        raise ReplicateError(
            f"{name} has no particle {particles}: choose from 0 to {count - 1}, by a number, a slice, a list or a mask."
        ) from None


def _plain(group: h5py.Group) -> dict[str, Any]:
    return {key: value.item() if isinstance(value, np.generic) else value for key, value in group.attrs.items()}
