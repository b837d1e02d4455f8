"""What a user is told of a snapshot: how it was read, and what may be wrong with it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from replicate.fields.model import ALLOWED_BIAS
from replicate.reading.snapshots.choices import Choices
from replicate.turbulence.cube import CubeFacts
from replicate.turbulence.resolution import interpolation_bias, unresolved_share
from replicate.turbulence.spectrum import Spectrum

# A swap of two axes gives about 0.45, and differences on a staggered mesh 0.1 to 0.2.
_LARGE_DIVERGENCE, _MENDABLE_DIVERGENCE = 0.3, 0.1
_LARGE_SEAM, _NO_SEAM = 1.5, 1e-3
_WITH_KNOWN_GHOSTS = "Athena++", "AMReX", "Enzo", "FLASH", "RAMSES"
_NO_MEAN_FIELD = 0.9999  # in η


def listed(sides: Any, sign: str = " × ") -> str:
    return sign.join(f"{side:.5g}" for side in sides)


def signs_of_misreading(cube: CubeFacts, box: float) -> Iterator[str]:
    divergent = (
        f"the snapshot's B is not free of divergence, so it may have been misread. The share of its longer waves "
        f"that lies along k (the relative divergence) is {cube.divergence:.2f}"
    )
    if cube.best_divergence < cube.divergence / 2 and cube.divergence > _MENDABLE_DIVERGENCE:
        yield (
            f"{divergent}, but {cube.best_divergence:.2g} if its axes "
            f"are stored in the order ({', '.join(cube.best_axes)}): pass --axes {cube.best_axes}"
        )
    elif any(cube.best_sides):
        yield (
            f"{divergent}, but far less in cells of another shape: "
            f"pass --box {listed(np.multiply(cube.best_sides, box), 'x')}, or the exact sides"
        )
    elif cube.divergence > _LARGE_DIVERGENCE:
        yield (
            f"{divergent}, and no order of its axes mends that: "
            "check that it holds B, and give --box with three sides if its cells are not cubic"
        )
    jumping = {axis for axis, seam in zip("xyz", cube.seams, strict=True) if seam > _LARGE_SEAM}
    if broken := sorted(jumping | {*cube.walls}):
        remedy = "use a whole periodic box"
        if cube.format not in _WITH_KNOWN_GHOSTS:
            remedy += ", and leave out any layers of ghost cells with --ghosts"
        yield (
            f"the snapshot is not periodic along {' and '.join(broken)}: B does not go on smoothly from one face "
            f"to the opposite one, as with walls or in a part of a box, and the break scatters particles: {remedy}"
        )
    if repeated := [axis for axis, seam in zip("xyz", cube.seams, strict=True) if seam < _NO_SEAM]:
        yield (
            f"the snapshot's last plane of cells repeats its first along {' and '.join(repeated)}, which distorts "
            "the field where it wraps around: leave that plane out, or drop layers of ghost cells with --ghosts"
        )


def limits_of_resolution(cube: CubeFacts, box: float, rg: float, subgrid: Spectrum | None) -> Iterator[str]:
    if not subgrid and rg < (cell := cube.cells(box).max()):
        yield (
            f"rg = {rg:g} is below the cell size of {cell:.3g}, so the waves that would scatter it are "
            "missing: add --subgrid, or raise rg"
        )
        return
    if (bias := interpolation_bias(cube, box, rg, subgrid)) > ALLOWED_BIAS:
        yield (
            f"interpolation damps the waves that scatter rg = {rg:g}, which lengthens λ∥ by roughly {bias:.0%}: "
            "add --sharpen"
        )
    if not subgrid and (share := unresolved_share(cube, box, rg)) > ALLOWED_BIAS:
        yield (
            "λ∥ depends on waves that are too short for this snapshot to hold, and would be roughly "
            f"{share:.0%} shorter if its spectrum went on as k^(−5/3): add --subgrid to include them, or raise rg"
        )


def description(cube: CubeFacts, box: float) -> Iterator[str]:
    name = cube.source or ("a dataset" if cube.format else "an array")
    yield f"Read {f'{name} ({cube.format})' if cube.format else name}: {'; '.join(_as_read(cube, box))}."
    rms, unit = cube.rms, cube.field_unit or "in the file's unit"
    if cube.field_gauss and not cube.field_unit:
        rms, unit = 1e6 * cube.rms * cube.field_gauss, "µG"
    mean = ", ".join(f"{round(part, 5) * rms + 0:.4g}" for part in cube.mean)
    hint = " If its code keeps a mean field apart, add that with --mean-field." if cube.eta > _NO_MEAN_FIELD else ""
    yield (
        f"B has the rms {rms:.5g} and the mean ({mean}) {unit}; η = {cube.eta:.4g}; "
        f"relative divergence {cube.divergence:.2g}.{hint}"
    )


def _as_read(cube: CubeFacts, box: float) -> Iterator[str]:
    choices = Choices.from_text(cube.choices or "{}")
    if cube.variables:
        yield cube.variables
    if choices.time is not None:
        yield f"time {choices.time}"
    if choices.mesh_level:
        yield f"mesh level {choices.mesh_level}"
    if cube.axes != "xyz":
        yield f"axes stored as {cube.axes}"
    yield f"shape {' × '.join(map(str, cube.shape))}"
    corner = np.round(cube.corner, 6) * cube.cells(box) * cube.shape + 0
    yield f"box {listed(cube.cells(box) * cube.shape)} L" + (f" from ({listed(corner, ', ')})" if corner.any() else "")
    if cube.sharpened:
        yield "sharpened"
