"""What is peculiar to Athena 4 and Athena++: outputs in many files, and variables that need care."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from replicate.errors import ReplicateError
from replicate.reading.snapshots.blocks import Block, BlockMesh
from replicate.reading.snapshots.choices import Choices, chosen_time, time_in_words
from replicate.reading.snapshots.coordinates import spacing
from replicate.reading.snapshots.stored import StoredField, without_range
from replicate.reading.snapshots.variables import StoredAxis, magnetic_names
from replicate.reading.snapshots.vtk import VtkFile, read_vtk

ON_FACES = ["B1", "B2", "B3"]
"""Athena++ writes these on each cell's lower faces, in arrays of the same shape as the cells'."""

VTK_TITLE = re.compile(r"Athena\+\+ data|(CONSERVED|PRIMITIVE) vars|Really cool Athena")
_BLOCK = re.compile(r"(.*\.block)(\d+)(\..*)")
_RANK = re.compile(r"(.+?)(?:-id(\d+))?(-lev\d+)?(?:-dom\d+)?(\.\d+(?:\.[^.]+)?\.vtk)")


def refuse_unusable_athdf(file: Any, name: str) -> None:
    """`file` is an open .athdf file."""
    if "RootGridSize" not in file.attrs:
        raise ReplicateError(f"{name} is Athena++'s, but without its mesh: write it again with mesh_data = true.")
    if min(file.attrs["MeshBlockSize"]) == 1 and min(file.attrs["RootGridSize"]) > 1:
        raise ReplicateError(f"{name} holds a slice or a sum through the box: give an output of the whole box.")
    if any(file[dataset].dtype.kind != "f" for dataset in file.attrs["DatasetNames"]):
        raise without_range(name, "write it again without data_format")


def vtk_field(given: VtkFile, named: Sequence[str], choices: Choices) -> StoredField:
    """Any one file of an output stands for all of them."""
    name, is_pp = str(given.path), "++" in given.title
    files = [read_vtk(path) for path in (_blocks_beside if is_pp else _ranks_beside)(given.path)]
    time = given.attributes.get("time", 0.0)
    chosen_time(name, [time], choices.time)
    if stray := [file.path for file in files if file.attributes.get("time", 0.0) != time]:
        raise ReplicateError(f"{stray[0]} is of another time than {name}: remove what an earlier run left there.")
    names, _ = magnetic_names(given.contents("VTK"), named, None)
    if len(names) != 3:
        raise ReplicateError(f"{names[0]} in {name} is one component: name all three.")
    found = BlockMesh(name, [_block(file, names) for file in files], choices.ghosts).field(
        names, choices, on_faces=is_pp and names == ON_FACES
    )
    return replace(
        found,
        format="Athena++" if is_pp else "Athena",
        choices=replace(found.choices, time=time_in_words(time)),
        notes=(f"the box is joined from {len(files)} files", *found.notes) if len(files) > 1 else found.notes,
    )


def _block(file: VtkFile, names: list[str]) -> Block:
    for letter, edges in zip("xyz", file.points, strict=True):
        spacing(str(file.path), StoredAxis(letter, edges))
    left, right = (np.array([edges[end] for edges in file.points], float) for end in (0, -1))
    shape = file.variables[names[0]].shape[::-1]
    return Block(left, right, shape, lambda component: file.variables[names[component]].open().T)


def _blocks_beside(path: Path) -> list[Path]:
    """Athena++ writes NAME.blockN.ID.00001.vtk for each block."""
    if not (own := _BLOCK.fullmatch(path.name)):
        return [path]
    matches = ((other, _BLOCK.fullmatch(other.name)) for other in path.parent.iterdir())
    numbered = {int(parts[2]): other for other, parts in matches if parts and parts.group(1, 3) == own.group(1, 3)}
    _refuse_gaps(path, set(numbered), "block")
    return [numbered[number] for number in sorted(numbered)]


def _ranks_beside(path: Path) -> list[Path]:
    """Athena 4 writes idN/NAME-idN.0001.vtk for each MPI rank, and refined levels to levN/ below that."""
    if not (own := _RANK.fullmatch(path.name)):
        return [path]
    top = path.parent.parent if re.fullmatch(r"lev\d+", path.parent.name) else path.parent
    folders = sorted(top.parent.glob("id[0-9]*")) if re.fullmatch(r"id\d+", top.name) else [top]
    near = (
        other for folder in folders for pattern in ("*.vtk", "lev*/*.vtk") for other in sorted(folder.glob(pattern))
    )
    matches = ((other, _RANK.fullmatch(other.name)) for other in near)
    alike = {other: parts for other, parts in matches if parts and parts.group(1, 4) == own.group(1, 4)}
    if all(parts[3] for parts in alike.values()):
        raise ReplicateError(f"{path} holds only a refined part of the box: put it back beside the root level's files.")
    _refuse_gaps(path, {int(parts[2] or 0) for parts in alike.values()}, "MPI rank")
    first, *others = sorted(alike, key=lambda other: (bool(alike[other][3]), int(alike[other][2] or 0)))
    if others and not alike[others[0]][3] and _holds(read_vtk(first), read_vtk(others[0])):
        return [first]  # join_vtk has been run
    return [first, *others]


def _holds(whole: VtkFile, part: VtkFile) -> bool:
    pairs = zip(whole.points, part.points, strict=True)
    return all(outer[0] < (inner[0] + inner[-1]) / 2 < outer[-1] for outer, inner in pairs)


def _refuse_gaps(path: Path, numbers: set[int], part: str) -> None:
    if missing := set(range(max(numbers))) - numbers:
        raise ReplicateError(
            f"{path} holds one {part}'s part of the box, and the file of {part} {min(missing)} is missing: "
            "keep all the files of an output together, as the code wrote them."
        )
