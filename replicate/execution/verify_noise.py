"""Whether two simulations of one run differ by more than the noise of their parted paths.

`old` and `new` are the stored and the fresh arrays, of the realisations that were simulated again. `stored` has all.
"""

from collections.abc import Collection, Iterator

import numpy as np
from scipy.special import stdtrit

from replicate.arrays import Arrays, Floats
from replicate.execution.verify_exact import MEAN_SQUARES, scale_of
from replicate.measurements.kinds import KIND_OF

# For each comparison. A run has a few thousand, so about one honest run in a million would fail.
_FALSE_ALARM = 3e-10
_BIAS = 1e-3  # between backends: the kernel's quick cosine, for one, is good to 2e-4


def departures(stored: Arrays, old: Arrays, new: Arrays, measured: Collection[str]) -> Iterator[str]:
    """`measured` are the moments that have a row for each realisation."""
    everything, before, after = (
        {name: _measure(name, arrays, new) for name in measured} | {"displacement in one step": _one_step(arrays)}
        for arrays in (stored, old, new)
    )
    fewest = new["particles"].min()
    for name, fresh in after.items():
        change = before[name] - fresh
        tests = [(change.mean(axis=0), _allowed(everything[name], before[name], fresh, fewest))]
        # One realisation that is far out would hide in the scatter that it causes.
        if len(fresh) > 1 and name in MEAN_SQUARES:
            tests.append((np.abs(change).max(axis=0), _for_one(fresh, fewest)))
        for found, allowed in tests:
            if np.any(np.abs(found) > allowed):
                worst = np.nanargmax(np.abs(found) / allowed)
                place = f" at vt = {new['lag'][worst]:.3g}" if name in (*MEAN_SQUARES, "vacf_par", "vacf_perp") else ""
                yield f"its {name}{place} is off by {abs(found[worst]):.2%}, where noise allows {allowed[worst]:.2%}"
    if len(new.get("position", ())) > 1:
        change = _reach(old) - _reach(new)
        if np.any(np.abs(change.mean(axis=0)) > _paired(change)):
            yield "its trajectories go further or less far than noise allows"


def escapes_depart(old: Arrays, new: Arrays, t_max: float) -> str | None:
    """The same particles are compared, and rounding is as likely to delay one as to hasten it."""
    if not np.array_equal(np.isnan(old["escape_time"]), np.isnan(new["escape_time"])):
        return "its escape_time has other particles"
    change = np.log(np.minimum(old["escape_time"], t_max) / np.minimum(new["escape_time"], t_max), dtype=float)
    change = change[~np.isnan(new["escape_time"])]
    if abs(change.mean()) <= (allowed := _paired(change)):
        return None
    return f"its escape_time is off by {abs(change.mean()):.2%}, where noise allows {allowed:.2%}"


def resolution(stored: Arrays, old: Arrays, new: Arrays) -> float:
    """The relative change in all realisations' mean square displacements that would show, a quarter into the run."""
    late, fewest = np.searchsorted(new["lag"], new["lag"][-1] / 4), new["particles"].min()
    allowed = []
    for name in ("msd_par", "msd_perp"):
        everything, before, after = (_measure(name, arrays, new) for arrays in (stored, old, new))
        allowed.append(_allowed(everything, before, after, fewest)[late])
    return float(np.expm1(np.fmax.reduce(allowed)))


def _measure(name: str, arrays: Arrays, new: Arrays) -> Floats:
    """The values with two axes, scaled so that a difference is a relative one. NaN says nothing."""
    values = arrays[name].astype(float)
    if name in MEAN_SQUARES:
        return np.log(values)
    if (own := KIND_OF[name].comparable(values, new[name])) is not None:
        return own
    return (values / scale_of(new[name])).reshape(len(values), -1)


def _one_step(arrays: Arrays) -> Floats:
    """Over one step, displacements follow from velocities almost without noise."""
    squares, products = (np.array([arrays[f"{n}_par"], 2 * arrays[f"{n}_perp"]], float) for n in ("msd", "vacf"))
    first = (np.vstack([part, part.sum(axis=0)]) for part in (squares[..., 1], products[..., :2].sum(axis=-1)))
    return np.log(np.divide(*first)).T


def _allowed(everything: Floats, old: Floats, new: Floats, particles: int) -> Floats:
    """The limit on the mean change. Pairs differ little where few paths parted, and the scatter is better known."""
    if (count := len(new)) == 1:
        return _for_one(everything[1:], particles)
    scatter = np.sqrt((old.var(axis=0, ddof=1) + new.var(axis=0, ddof=1)) / count)
    return np.minimum(_paired(old - new), _student(2 * count - 2) * scatter + _BIAS)


def _paired(change: Floats) -> Floats:
    """Neither rounding is the right one, so a change is as likely up as down."""
    return _student(len(change) - 1) * change.std(axis=0, ddof=1) / np.sqrt(len(change)) + _BIAS


def _for_one(others: Floats, particles: int) -> Floats:
    """The limit on one realisation's change. Its tail is not Gaussian: a single particle may do something rare."""
    if len(others) < 2:
        return np.full(others.shape[1], np.inf)
    return _student(len(others) - 1) * np.sqrt(2) * others.std(axis=0, ddof=1) + 10 / particles + _BIAS


def _student(freedom: int) -> float:
    return float(-stdtrit(freedom, _FALSE_ALARM / 2))


def _reach(arrays: Arrays) -> Floats:
    """The logarithm of each trajectory's mean square step between samples, by particle and axis."""
    return np.log(np.mean(np.diff(arrays["position"], axis=1) ** 2, axis=1))
