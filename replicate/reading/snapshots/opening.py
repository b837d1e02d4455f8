"""Telling a snapshot's format from its contents, and opening it with the reader of that family."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from replicate.errors import ReplicateError
from replicate.reading.snapshots import athena, hdf5, netcdf, numpy_files, pluto, refusals, vtk, yt_datasets
from replicate.reading.snapshots.arrays import field_in
from replicate.reading.snapshots.choices import Choices
from replicate.reading.snapshots.fits import fits_images
from replicate.reading.snapshots.openpmd import openpmd_field
from replicate.reading.snapshots.raw import raw_floats
from replicate.reading.snapshots.stored import StoredField, not_cartesian

_NOT_RAW = (
    ".npy .npz .h5 .hdf5 .hdf .txt .csv .fits .nc .mat .athdf .gz .zip .tar .vtk .vti .vtr .vtu .xmf .out".split()
)
_FORMATS = "docs/snapshots.md lists those that are read; any other can be saved with numpy.save"


def split_source(source: str | Path) -> tuple[Path, list[str]]:
    """The file or folder, and the variables named after its colon."""
    whole = Path(source).expanduser()
    file, _, names = str(source).rpartition(":")
    if not whole.exists() and file and (path := Path(file).expanduser()).exists():
        return path.absolute(), [name.strip() for name in names.split(",")]
    if not str(source) or not (whole.is_file() or whole.is_dir()):
        raise ReplicateError(f"There is no file {source}: check the path of the field.")
    return whole.absolute(), []


@contextmanager
def stored_field(source: Any, choices: Choices) -> Iterator[StoredField]:
    """`source` is a path, an array, three, a dict, or a dataset of xarray or yt."""
    is_path = isinstance(source, str | Path)
    with ExitStack() as stack:
        try:
            if is_path:
                path, named = split_source(source)
                yield _in_file(path, named or [*(choices.variables or ())], choices, stack)
            else:
                yield _in_python(source, [*(choices.variables or ())], choices, stack)
        except (ReplicateError, MemoryError):
            raise
        except Exception as error:  # each library has its own, for a file that is damaged or cut short
            cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
            name = source if is_path else "The field"
            raise ReplicateError(f"{name} cannot be read as a snapshot ({cause}): check that it is whole.") from error


def _in_python(source: Any, named: list[str], choices: Choices, stack: ExitStack) -> StoredField:
    if hasattr(source, "domain_dimensions"):
        yt_datasets.quieten(stack)
        # yt-idefix scrambles VECTORS, and yt takes one MPI rank's file of Athena 4 for the whole.
        if (kind := type(source).__name__).endswith("VtkDataset") or (kind == "AthenaDataset" and not named):
            return yt_datasets.with_units(_in_vtk(Path(source.filename), named, choices), source)
        return yt_datasets.dataset_field(source, "The yt dataset", named, choices)
    if isinstance(source, list | tuple) and len(source) == 3 and all(hasattr(part, "dims") for part in source):
        source = dict(zip(("Bx", "By", "Bz"), source, strict=True))
    parts = source.values() if isinstance(source, dict) and source else [source]
    if all(type(part).__module__.startswith("xarray") for part in parts):
        return field_in(netcdf.of_xarray(source), named, choices)
    contents, plain_names = numpy_files.in_memory(source)
    return field_in(contents, named or plain_names, choices)


def _in_file(path: Path, named: list[str], choices: Choices, stack: ExitStack) -> StoredField:
    import h5py

    start = b""
    if path.is_file():
        with path.open("rb") as file:
            start = file.read(256)
        if h5py.is_hdf5(path):
            return _in_hdf5(path, start, named, choices, stack)
    refusals.refuse_known_file(path, start)
    if start.startswith(b"# vtk"):
        return _in_vtk(path, named, choices)
    if code := _code_of(path, start):
        return _through_yt(path, code, named, choices, stack)
    if start.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05")):
        return field_in(netcdf.netcdf(path, stack), named, choices)
    if start.startswith(b"SIMPLE  =") or path.name.lower().endswith(".fits.gz"):
        return field_in(fits_images(path, stack), named, choices)
    if start.startswith(b"MATLAB 5"):
        return field_in(numpy_files.mat(path), named, choices)
    if start.startswith(b"PK\x03\x04") and b".npy" in start:
        return field_in(numpy_files.npz(path), named, choices)
    if pluto.BINARY.fullmatch(path.name) and (choices.shape is None or path.with_name("grid.out").exists()):
        return pluto.with_definitions(field_in(pluto.binary_output(path), named, choices), path)
    is_npy = start.startswith(b"\x93NUMPY")
    if not is_npy and (path.is_dir() or path.suffix.lower() in _NOT_RAW or re.match(rb"[ -~\t\r\n]{24}", start)):
        raise ReplicateError(f"{path} is damaged, or in a format that is not known: {_FORMATS}.")
    if named:
        raise ReplicateError(f"{path} holds one array, with no name: leave out what follows the colon.")
    return field_in(numpy_files.npy(path) if is_npy else raw_floats(path, choices.shape), [], choices)


def _in_hdf5(path: Path, start: bytes, named: list[str], choices: Choices, stack: ExitStack) -> StoredField:
    import h5py

    try:
        file = stack.enter_context(h5py.File(path, "r", locking=False))  # some clusters' disks have no locks
    except OSError:  # or this process has it open already, with one
        file = stack.enter_context(h5py.File(path, "r"))
    if "openPMD" in file.attrs:
        return openpmd_field(file, str(path), named, choices)
    if {"cell_coords", "node_coords"} <= {*file}:
        pluto.refuse_curvilinear(path)
        return pluto.with_definitions(field_in(hdf5.contents_of(file, str(path)), named, choices), path)
    refusals.refuse_known_hdf5(path, {*file, *file.attrs})
    if code := hdf5.code_that_wrote(file):
        if code == "Athena++":
            athena.refuse_unusable_athdf(file, str(path))
        file.close()  # HDF5 will not open a file twice with different locking
        return _through_yt(path.with_suffix("") if code == "Enzo" else path, code, named, choices, stack)
    if path.suffix.lower() in (".nc", ".nc4") or hdf5.is_netcdf(file):
        file.close()
        return field_in(netcdf.netcdf(path, stack), named, choices)
    return field_in(hdf5.contents_of(file, str(path), start.startswith(b"MATLAB")), named, choices)


def _in_vtk(path: Path, named: list[str], choices: Choices) -> StoredField:
    file = vtk.read_vtk(path)
    if athena.VTK_TITLE.search(file.title):
        return athena.vtk_field(file, named, choices)
    if "PLUTO" in file.title:
        return pluto.with_definitions(field_in(pluto.vtk_output(file), named, choices), path)
    if "Idefix" in file.title and np.any(file.attributes.get("GEOMETRY", 0)):
        raise not_cartesian(str(path), "as its GEOMETRY says")
    return field_in(file.contents("Idefix" if "Idefix" in file.title else "VTK"), named, choices)


def _code_of(path: Path, start: bytes) -> str | None:
    """The code that wrote an output which is not HDF5, and which yt reads."""
    if start.startswith(b"Idefix"):
        return "Idefix"
    if (path / "Header").is_file() or path.name == "Header":
        return "AMReX"
    if re.fullmatch(r"info_\d+\.txt", path.name) or (path.is_dir() and any(path.glob("info_*.txt"))):
        return "RAMSES"
    if path.suffix == ".hierarchy" or Path(f"{path}.hierarchy").is_file() or any(path.glob("*.hierarchy")):
        return "Enzo"
    return None


def _through_yt(path: Path, code: str, named: list[str], choices: Choices, stack: ExitStack) -> StoredField:
    name = str(path)
    if code == "RAMSES":
        refusals.refuse_renamed_ramses(path)
    elif code == "AMReX" and path.name == "Header":
        path = path.parent
    elif code == "Enzo" and path.is_dir():
        path = next(path.glob("*.hierarchy"))
    yt_datasets.quieten(stack)
    return yt_datasets.dataset_field(yt_datasets.load(path, code, stack), name, named, choices)
