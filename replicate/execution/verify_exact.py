"""What other rounding cannot do to a run, however many of its paths it parts.

`old` and `new` are the stored and the fresh arrays, of the realisations that were simulated again.
"""

from collections.abc import Collection, Iterator

import numpy as np

from replicate.arrays import Arrays, Mask, Values
from replicate.runs.parameters import Parameters

OF_PARTICLES = "position", "direction"
MEAN_SQUARES = "msd_par", "msd_perp", "msd_centre"

_ROUNDING = 1e-4  # far above that of a sum in single precision
_UNSAMPLED = 1000  # two paths' directions may differ this many times more between the samples than at them


def impossibilities(parameters: Parameters, old: Arrays, new: Arrays, measured: Collection[str]) -> Iterator[str]:
    """`measured` are the moments that have a row for each realisation."""
    same = same_paths(old, new)
    for name in new:
        if name in measured or name in OF_PARTICLES:
            rows = same if name in measured else same[new["realisation"]]
            floor = _ROUNDING * (scale_of(new[name]) if name in measured else name == "direction")
            wrong = not np.allclose(old[name][rows], new[name][rows], _ROUNDING, floor, equal_nan=True)
            wrong |= bool(np.any(np.isfinite(new[name]) & ~np.isfinite(old[name])))
            wrong |= name in MEAN_SQUARES and not np.array_equal(np.sign(old[name]), np.sign(new[name]), True)
        else:
            wrong = not np.allclose(old[name], new[name], rtol=1e-9, atol=0)
        if wrong:
            yield f"its {name} is not what the simulation gives, and rounding cannot explain that"
    if "position" in new:
        yield from _of_trajectories(old, new)
    if parameters.solver.name == "boris":
        yield from _of_boris(parameters.step, old)


def scale_of(moment: Values) -> Values:
    """A moment's largest size up to each lag. One that decays or changes sign is not rounded any more finely."""
    return np.maximum.accumulate(np.atleast_1d(np.nan_to_num(np.abs(moment)).max(axis=0)))


def same_paths(old: Arrays, new: Arrays) -> Mask:
    """Whether each realisation kept its paths. Velocities part first, so their correlations tell.

    Along B0 they tell only if they decay: in a slab, every field line has the same Bz.
    """
    across, along = ((old[name] == new[name]).all(axis=1) for name in ("vacf_perp", "vacf_par"))
    return across | (along & (np.ptp(new["vacf_par"], axis=1) > 0.1 * new["vacf_par"][:, 0]))


def _of_trajectories(old: Arrays, new: Arrays) -> Iterator[str]:
    """Paths start together, part only by turning, and never join again."""
    moved, turned = (np.linalg.norm(old[name] - new[name], axis=-1) for name in ("position", "direction"))
    time = new["trajectories' time"]
    # Only a field line's first direction is computed, from the field.
    if np.any(moved[:, 0] > 1e-9 * np.abs(new["position"][:, 0]).max(axis=1)) or np.any(turned[:, 0] > 0.05):
        yield "its particles start elsewhere"
    joined = np.logical_or.accumulate(((moved == 0) | (turned == 0))[:, :0:-1], axis=1)[:, ::-1]
    most_turned = np.where(joined, 0, np.maximum.accumulate(turned, axis=1)[:, 1:])
    wrong = (moved[:, 1:] > (_ROUNDING + _UNSAMPLED * most_turned) * time[1:]) | (joined & (turned[:, 1:] > 1e-3))
    for particle, sample in np.argwhere(wrong)[:1]:
        yield f"its trajectory {particle} is off at vt = {time[sample + 1]:.3g}, before rounding has parted it"


def _of_boris(step: float, old: Arrays) -> Iterator[str]:
    """The push keeps the speed, and a step moves a particle by the mean of its velocities before and after."""
    squares, products = (old[f"{name}_par"] + 2.0 * old[f"{name}_perp"] for name in ("msd", "vacf"))
    ones = {"speed": old["speed"], "velocity correlation at lag zero": products[:, 0]}
    if np.isclose(old["lag"][1], step, rtol=1e-9, atol=0):
        ones["displacement in one step"] = squares[:, 1].astype(float) / step**2 + (1 - products[:, 1]) / 2
    if "position" in old:
        ones["trajectories' speed"] = np.linalg.norm(old["direction"], axis=-1)
        reach = np.linalg.norm(np.diff(old["position"], axis=1), axis=-1) / np.diff(old["trajectories' time"])
        ones["trajectories' progress"] = np.maximum(reach, 1)
    for name, values in ones.items():
        if np.any(np.abs(values - 1) > 10 * _ROUNDING):
            yield f"its {name} is not what a Boris push gives"
