"""λ∥, λ⊥ and the drift λ_A between and beyond our entries. See docs/estimate.md.

Each is a rough formula that has the exact limit at high rigidity, times a smooth fit to what the formula misses.
λ⊥ comes from the anisotropy λ∥/λ⊥ − 1, which vanishes with B0 as the drift does.
"""

import math
from typing import NamedTuple

import numpy as np

from replicate.analysis.entries import KRAICHNAN, Entries
from replicate.analysis.smoothing import Points, Smoothness
from replicate.analysis.statistics import Measured
from replicate.arrays import Floats, Mask

# These are near the most likely values for our entries.
PARALLEL = Smoothness(size=0.35, rg_length=2, eta_length=3.3, gamma_length=2.1, slope=0.15, scatter=0.007)
ANISOTROPY = Smoothness(size=0.4, rg_length=1.4, eta_length=4.2, gamma_length=2.1, slope=0.03, scatter=0.004)
DRIFT = Smoothness(size=0.5, rg_length=2.7, eta_length=1.9, gamma_length=12, slope=0.02, scatter=0.004)

_NEAR = 1.15  # a point this close to the last entry in rg does not count as extrapolated
# At η = 1 the first plateau says nothing, and a power law and a form with a limit part by twice this slope.
_OPEN_SLOPE = 0.05
_POOR_FIT = 2.33  # in σ: a chance of 1%


class Coefficient(NamedTuple):
    """A mean free path in Lc."""

    path: Measured
    extrapolated: Mask


def _points(entries: Entries) -> Points:
    return Points(entries["rg_over_lc"], entries["eta"], entries["gamma"])


def _having(entries: Entries, name: str) -> Entries:
    return entries[np.isfinite(entries[name])]


def _relative_error(entries: Entries, name: str) -> Floats:
    return entries[f"{name}_err"] / entries[name]


def _rough_parallel(at: Points) -> Floats:
    return (3 * (1 - 0.9 * at.eta) * at.rg ** (2 - at.gamma) + 4 * at.rg**2) / at.eta


def _rough_anisotropy(at: Points) -> Floats:
    return (1 - at.eta) / at.eta**2 * (10 + 16 * at.rg**2)


def _rough_drift(at: Points) -> Floats:
    """The classical λ_A = (rg/B0) A/(1 + A) for an anisotropy A, written so that it holds at B0 = 0 too."""
    return at.rg * np.sqrt(1 - at.eta) * (10 + 16 * at.rg**2) / at.eta**2 / (1 + _rough_anisotropy(at))


def _scaled(rough: Floats, log: Measured) -> Measured:
    """The error reaches the farther end of the logarithm's."""
    value = rough * np.exp(log.value)
    return Measured(value, value * np.expm1(log.error))


def _e_folds_below(rg: Floats | float, at: Points) -> Floats:
    return np.log(np.maximum(rg / at.rg, 1))


def _parallel(entries: Entries, at: Points) -> Measured:
    """The logarithm of λ∥ over its rough formula."""
    entries = _having(entries, "lambda_par")
    known, error = _points(entries), _relative_error(entries, "lambda_par")
    assumed = np.where(np.isnan(entries["lambda_perp"]), error**2 - _relative_error(entries, "first_plateau") ** 2, 0)
    measured = Measured(np.log(entries["lambda_par"] / _rough_parallel(known)), error)
    found = PARALLEL.predict(known, measured, at, shared=np.sqrt(np.maximum(assumed, 0)))
    unknown = _OPEN_SLOPE * at.eta**4 * _e_folds_below(known.rg[known.eta == 1].min(), at)
    return Measured(found.value, np.hypot(found.error, unknown))


def _steepest_slope(column: Entries) -> float:
    """The steepest power law of λ⊥/λ∥ that fits the lowest three or more entries gives this, with its error added."""
    column = np.sort(column, order="rg_over_lc")
    x, y = np.log(column["rg_over_lc"]), np.log(column["lambda_perp"] / column["lambda_par"])
    weights = 1 / np.hypot(_relative_error(column, "lambda_perp"), _relative_error(column, "lambda_par"))
    slopes = []
    for count in range(3, len(column) + 1):
        line, covariance = np.polyfit(x[:count], y[:count], 1, w=weights[:count], cov="unscaled")
        chi_squared, spread = np.sum(((np.polyval(line, x) - y) * weights)[:count] ** 2), 2 / 9 / (count - 2)
        if count == 3 or np.cbrt(chi_squared / (count - 2)) < 1 - spread + _POOR_FIT * math.sqrt(spread):
            slopes.append(line[0] + math.sqrt(covariance[0, 0]))  # the test is Wilson and Hilferty's
    return float(max(slopes))


def _end_of_the_ratio(rows: Entries, at: Points) -> tuple[Floats, Floats]:
    """The lowest rg at which λ⊥/λ∥ was measured, and its steepest slope there. Each spectrum has its own."""
    lowest, slope, spectra = np.ones_like(at.rg), np.zeros_like(at.rg), np.unique(rows["gamma"])
    for gamma in spectra:
        own, weight = rows[rows["gamma"] == gamma], np.interp(at.gamma, spectra, spectra == gamma)
        last = np.sort(own[own["rg_over_lc"] == own["rg_over_lc"].min()], order="eta")
        slopes = [_steepest_slope(own[own["eta"] == eta]) for eta in last["eta"]]
        lowest *= last["rg_over_lc"][0] ** weight
        slope += weight * np.interp(at.eta, last["eta"], slopes)
    return lowest, slope


def _anisotropy(entries: Entries, at: Points) -> Measured:
    """The logarithm of λ∥/λ⊥ − 1 over its rough formula.

    Below the entries it may level off, or go on as a power law. The value lies half-way, and the error reaches both.
    """
    rows = _having(entries[entries["eta"] < 1], "lambda_perp")
    known, (lowest, slope) = _points(rows), _end_of_the_ratio(rows, at)
    ratio = rows["lambda_par"] / rows["lambda_perp"]
    error = np.hypot(_relative_error(rows, "lambda_par"), _relative_error(rows, "lambda_perp")) * ratio / (ratio - 1)
    measured = Measured(np.log((ratio - 1) / _rough_anisotropy(known)), error)
    found = ANISOTROPY.predict(known, measured, at._replace(rg=np.maximum(at.rg, lowest)))

    below = _e_folds_below(lowest, at)
    # A constant that is fitted to the lowest decade may have the level of any point in that decade.
    levelled, falling = -slope * np.minimum(below, math.log(10)), slope * below
    return Measured(found.value + (falling + levelled) / 2, np.hypot(found.error, (falling - levelled) / 2))


def _drift(entries: Entries, at: Points) -> Measured:
    """The logarithm of λ_A over its rough formula. That is exact in weak turbulence, so the miss goes with η."""
    rows = _having(entries, "lambda_drift")
    known, rough = _points(rows), _rough_drift(_points(rows))
    measured = Measured(np.log(rows["lambda_drift"] / rough), _relative_error(rows, "lambda_drift"))
    return DRIFT.predict(known, measured.times(1 / known.eta), at).times(at.eta)


def _outside(rows: Entries, at: Points) -> Mask:
    """Whether entries that reach so far in rg are lacking on either side in η, for a spectrum that is needed."""
    outside = at.rg > _NEAR * rows["rg_over_lc"].max()
    for gamma in set(rows["gamma"]):
        of_spectrum, below, above = rows[rows["gamma"] == gamma], False, False
        for eta in set(of_spectrum["eta"]):
            reached = _NEAR * at.rg >= of_spectrum["rg_over_lc"][of_spectrum["eta"] == eta].min()
            below, above = below | (reached & (eta <= at.eta)), above | (reached & (eta >= at.eta))
        needed = at.gamma < 1.666 if gamma == KRAICHNAN else at.gamma > KRAICHNAN
        outside |= needed & ~(below & above)
    return outside


def coefficients(entries: Entries, at: Points) -> dict[str, Coefficient]:
    """The keys are "par", "perp" and "drift". The drift is that of a positive charge."""
    log, log_anisotropy = _parallel(entries, at), _anisotropy(entries, at)
    anisotropy = _rough_anisotropy(at) * np.exp(log_anisotropy.value)
    across = Measured(log.value, np.hypot(log.error, log_anisotropy.error * anisotropy / (1 + anisotropy)))
    paths = {
        "par": _scaled(_rough_parallel(at), log),
        "perp": _scaled(_rough_parallel(at) / (1 + anisotropy), across),
        "drift": _scaled(_rough_drift(at), _drift(entries, at)),
    }
    outside = {axis: _outside(_having(entries, f"lambda_{axis}"), at) for axis in ("par", "perp")}
    drifting = _having(entries, "lambda_drift")  # towards η = 1 the drift is known to vanish
    outside["drift"] = _outside(drifting, at._replace(eta=np.minimum(at.eta, drifting["eta"].max()))) & (at.eta < 1)
    return {name: Coefficient(path, outside[name]) for name, path in paths.items()}
