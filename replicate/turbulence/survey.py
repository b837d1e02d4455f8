"""Measuring a user's cube: its spectrum, its divergence, and whether it is periodic."""

import math
from collections.abc import Sequence
from itertools import permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from replicate.arrays import Complexes, Floats, Singles, Triple
from replicate.turbulence import portable

_BLOCK_VALUES = 1 << 20
_MOST_WAVES = 48  # along an axis, for the divergence
_SAMPLED_PLANES, _SAMPLED_LINES = 48, 64
_NO_POWER = 1e-20  # far below the rounding of the nodes, and far above that of the FFT
_LEAST_TO_MEND = 0.02  # the divergence of cells whose sides are a tenth wrong


def mean_and_rms(field: Singles) -> tuple[Floats, float]:
    """`field` has axes (x, y, z, component), here and below."""
    sums, squares = np.zeros(3), 0.0
    for plane in field:
        values = np.moveaxis(plane, -1, 0).astype(float, order="C").reshape(3, -1)
        sums, squares = sums + values.sum(axis=1), squares + float(portable.dot(values.ravel(), values.ravel()))
    return sums / (field.size / 3), float(np.sqrt(squares / (field.size / 3)))


def seam_ratios(field: Singles) -> list[float]:
    """Along each axis, the rms jump from the last plane to the first, over the largest between neighbours."""
    ratios = []
    for axis in range(3):
        planes = np.moveaxis(field, axis, 0)
        sampled = np.unique(np.linspace(1, len(planes) - 1, _SAMPLED_PLANES).astype(int))
        seam, *jumps = (
            float(np.sqrt(np.mean(np.square(planes[i] - planes[i - 1], dtype=float)))) for i in (0, *sampled)
        )
        ratios.append(seam / max(jumps) if max(jumps) else 1.0)
    return ratios


def walled_axes(field: Singles) -> str:
    """The axes across whose faces the field does not go on, though B itself may jump little there.

    A solver smooths every jump inside its box, so third differences show a break long before first ones do.
    At a conducting wall, moreover, the normal component vanishes, and the others level off before they jump.
    """

    def rms(values: NDArray[np.floating]) -> Floats:
        return np.sqrt(np.square(values).reshape(len(values), -1).mean(axis=1))

    walls = ""
    for axis, letter in enumerate("xyz"):
        planes = np.moveaxis(field, axis, 0)
        planes = planes[:, :: -(-planes.shape[1] // _SAMPLED_LINES), :: -(-planes.shape[2] // _SAMPLED_LINES)]
        if len(planes := planes.astype(float)) < 8:
            continue
        first = planes - np.roll(planes, 1, 0)  # from here on, index 0 is across the faces
        jumps, third = rms(first), rms(np.roll(first, 1, 0) - 2 * first + np.roll(first, -1, 0))
        normal, on_faces = planes[..., axis], rms(1.5 * planes[[0, -1], ..., axis] - 0.5 * planes[[1, -2], ..., axis])
        is_closed = on_faces.max() < 0.4 * np.median(rms(normal)) and jumps[0] > 1.3 * max(jumps[1], jumps[-1])
        if is_closed or third[0] > 1.5 * third[2:-1].max() + 1e-5 * rms(planes).max():
            walls += letter
    return walls


def survey(
    field: Singles, mean: Floats, rms: float, aspect: Triple, axes: str, precision: type = float
) -> dict[str, Any]:
    """The `CubeFacts` that the Fourier modes give. `axes` is the order in which the file stores them.

    One component is transformed at a time, in place, so this takes a third of the cube's memory.
    `aspect` is a cell's sides over that along x.
    An FFT's last places depend on the processor, so the results keep far fewer digits than it has.
    With a `precision` of np.float32, the correlation length is that of runs started by release 0.1.
    """
    from scipy import fft  # slow to import

    sides = field.shape[:3]
    waves = [np.fft.fftfreq(sides[0]), np.fft.fftfreq(sides[1]), np.fft.rfftfreq(sides[2])]  # per cell
    # Differences on the snapshot's own mesh are not Fourier's, but the two agree on the longer waves.
    long = [
        np.flatnonzero(np.abs(wave) <= min(0.25, _MOST_WAVES / side)) for wave, side in zip(waves, sides, strict=True)
    ]
    paired = np.where((waves[2] > 0) & (waves[2] < 0.5), 2, 1)
    # From here on, lengths are in cells of x.
    waves, box = [wave / width for wave, width in zip(waves, aspect, strict=True)], np.multiply(sides, aspect)
    power, by_length, long_modes = np.zeros(int(max(box) / min(aspect)) + 2), 0.0, []
    modes = np.empty([len(wave) for wave in waves], np.complex64)
    for component in range(3):
        for x, plane in enumerate(field[..., component]):
            scaled = (plane - np.float32(mean[component])) / np.float32(rms)
            modes[x] = fft.rfft2(scaled.astype(precision), norm="forward")
        step = max(1, _BLOCK_VALUES // modes[:, 0].size)
        for rows in (slice(y, y + step) for y in range(0, sides[1], step)):
            modes[:, rows] = block = fft.fft(
                modes[:, rows].astype(np.result_type(precision, 1j)), axis=0, norm="forward"
            )
            length = np.sqrt(waves[0][:, None, None] ** 2 + waves[1][rows, None] ** 2 + waves[2] ** 2)
            energy = paired * (block.real**2 + block.imag**2)
            power += np.bincount(np.rint(length * max(box)).astype(int).ravel(), energy.ravel(), len(power))
            by_length += np.divide(energy, length, out=np.zeros(length.shape), where=length > 0).sum()
        long_modes.append(modes[np.ix_(*long)].astype(complex))

    k = np.array(np.meshgrid(*(wave[kept] for wave, kept in zip(waves, long, strict=True)), indexing="ij"))
    weight = paired[long[2]] * k.any(axis=0)
    # A cube with no long waves shows no divergence, where rounding alone would give one.
    total = np.sum(weight * np.abs(long_modes) ** 2) + 1e-6 * power[1:].sum()

    def terms(lengths: Floats, order: Sequence[int]) -> Complexes:
        """The terms of k·B/|k|, were these the box's sides."""
        turned = k * (box / lengths)[:, None, None, None]
        along = turned / np.maximum(np.linalg.norm(turned, axis=0), 1e-30)
        return (along * [long_modes[component] for component in order] * np.sqrt(weight / total)).reshape(3, -1)

    def divergence(lengths: Floats, order: Sequence[int] = (0, 1, 2)) -> float:
        return round(math.sqrt(np.sum(np.abs(terms(lengths, order).sum(axis=0)) ** 2)), 6)

    # Cubic cells stay so in another order of the axes, and otherwise the box keeps its sides along x, y and z.
    cubic = min(aspect) == max(aspect)
    divergences = {order: divergence(box if cubic else box[list(order)], order) for order in permutations(range(3))}
    best_sides = np.zeros(3)
    if divergences[0, 1, 2] > _LEAST_TO_MEND:
        parts = terms(box, (0, 1, 2))
        factors = np.linalg.eigh((parts @ parts.conj().T).real)[1][:, 0]  # with which the terms cancel best
        if np.all(factors * factors[0] > 1e-4) and divergence(box / np.abs(factors)) < divergences[0, 1, 2] / 4:
            best_sides = box / factors / (box[0] / factors[0])
    power[power < _NO_POWER] = 0
    spacing = float(2 * np.pi * sides[0] / max(box))
    shells = [(0.5 * spacing, 0.0), *((n * spacing, float(f"{power[n] / spacing:.5g}")) for n in range(1, len(power)))]
    length = float(by_length / power[1:].sum() / 2 / sides[0])
    best = min(divergences, key=divergences.__getitem__)
    return {
        "shells": shells,
        "correlation_length": float(f"{length:.7g}") if precision is float else length,
        "divergence": divergences[0, 1, 2],
        "best_axes": "".join("xyz"[best["xyz".index(axis)]] for axis in axes),
        "best_divergence": divergences[best],
        "best_sides": [float(f"{side:.3g}") for side in best_sides],
    }
