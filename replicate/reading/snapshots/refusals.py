"""Outputs that are known but not read. Each is told apart, so that its user learns the true cause and the way on."""

import re
import struct
from collections.abc import Set
from pathlib import Path

from replicate.errors import ReplicateError

_RESAMPLE = "sample B on a uniform grid, and save it with numpy.save"


def refuse_known_file(path: Path, start: bytes) -> None:
    """`start` is the file's first bytes, or empty for a folder."""
    if start.startswith(b"Athena binary output"):
        raise ReplicateError(f"{path} is AthenaK's binary output: convert it with its vis/python/make_athdf.py.")
    # Athena 4 starts with its coordinate system, from −1 to −3, and then the cells along each axis.
    if len(start) >= 16 and (numbers := struct.unpack("<4i", start[:16]))[0] in (-1, -2, -3) and min(numbers[1:]) > 0:
        raise ReplicateError(
            f"{path} is Athena 4's own binary dump: write it with out_fmt = vtk, or read B with that code's "
            "vis/matlab/ath_readbin.m and save it as a .mat file."
        )
    if b"PAR_DUMP" in start or path.suffix == ".rst":
        raise ReplicateError(f"{path} is a restart file: restart the code from it, and write VTK or HDF5.")
    if re.fullmatch(r"[a-z]+_\d{5}\.out\d{5}", path.name):
        raise ReplicateError(f"{path} is one part of an output of RAMSES: give its folder.")
    if start.startswith(b"FAB (("):
        raise ReplicateError(f"{path} is one part of an output of AMReX: give the folder that holds its Header.")
    if not path.is_dir():
        return
    outputs = sorted(file.parent.name for marker in ("*/info_*.txt", "*/Header") for file in path.glob(marker))
    if outputs and not (path / "Header").is_file():
        raise ReplicateError(f"{path} is a folder of outputs: give one of them, such as {path / outputs[-1]}.")


def refuse_renamed_ramses(path: Path) -> None:
    """`path` is an output's folder, or the info file in it."""
    info = next(path.glob("info_*.txt")) if path.is_dir() else path
    if (name := info.stem.replace("info", "output")) not in (info.parent.name, info.parent.resolve().name):
        raise ReplicateError(f"yt reads an output of RAMSES only under its own name: rename {info.parent} to {name}.")


def refuse_known_hdf5(path: Path, top: Set[str]) -> None:
    """`top` has the names of the attributes, groups and datasets at the top of the file."""
    if {"Header", "PartType0"} <= top:
        raise ReplicateError(f"{path} holds particles: {_RESAMPLE}.")
    if "Integer Plot Metadata" in top:
        raise ReplicateError(
            f"{path} holds the blocks of BATSRUS, which are not read: with a reader such as Batsrus.jl, {_RESAMPLE}."
        )
