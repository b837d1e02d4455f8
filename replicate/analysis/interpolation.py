"""λ∥ and λ⊥ between and beyond the cells of the paper's own tables, by the paper's own formulae.

Table 2's formulae give the shape in η, with λ₁ and λ₀ interpolated in rg. What they miss at the cells
of Table 1 is interpolated too, so a cell is returned as it is. Below the cells, the slope is 1/3.
"""

import numpy as np
from scipy.interpolate import PchipInterpolator

from replicate.analysis.fits import eta_model
from replicate.analysis.statistics import Measured
from replicate.analysis.tables import Tables, measured
from replicate.arrays import Floats, Mask
from replicate.runs.parameters import Axis

_LOW_RIGIDITY_SLOPE = 1 / 3
_HIGH_RIGIDITY_SLOPE = {"lambda_1": 2, "lambda_0_par": 2, "lambda_0_perp": 0}


def _fit_parameter(tables: Tables, name: str, log_rg: Floats) -> Floats:
    known = np.log(tables.fits.rg_over_lc.to_numpy())
    inside = np.clip(log_rg, known[0], known[-1])
    slope = np.where(log_rg < inside, _LOW_RIGIDITY_SLOPE, _HIGH_RIGIDITY_SLOPE[name])
    return np.exp(PchipInterpolator(known, np.log(tables.fits[name]))(inside) + slope * (log_rg - inside))


def _formula(tables: Tables, axis: Axis, log_rg: Floats, eta: Floats | float) -> Floats:
    lambda_1, lambda_0 = (_fit_parameter(tables, name, log_rg) for name in ("lambda_1", f"lambda_0_{axis}"))
    return eta_model(axis, eta, lambda_1, lambda_0)


def _eta_weights(tables: Tables, eta: Floats) -> dict[float, Floats]:
    """The weight of each simulated η in a linear interpolation."""
    columns = [*sorted(set(tables.cells.eta)), 1.0]
    return {column: np.interp(eta, columns, np.equal(columns, column)) for column in columns}


def interpolate(tables: Tables, axis: Axis, rg: Floats, eta: Floats) -> Measured:
    """λ in Lc. The error adds the cells' own, their roughness in rg, and the formulae's misses between η."""
    log_rg = np.log(rg)
    weights = _eta_weights(tables, eta)
    correction, noise, misses = np.zeros(rg.shape), np.zeros(rg.shape), []
    for column, weight in weights.items():
        rows = tables.column(column)
        known, cells = np.log(rows.rg_over_lc.to_numpy()), measured(rows, f"lambda_{axis}")
        miss = np.log(cells.value / _formula(tables, axis, known, column))
        roughness = np.sqrt(np.mean((miss[1:-1] - (miss[2:] + miss[:-2]) / 2) ** 2))
        correction += weight * np.interp(log_rg, known, miss)
        noise += weight * np.hypot(np.interp(log_rg, known, cells.relative_error), roughness)
        misses.extend(miss)
    # 0 on a simulated η, 1 half-way between two, and growing below the lowest.
    distance = 2 * (1 - np.max(list(weights.values()), axis=0)) + np.maximum(0, np.log2(min(weights) / eta))
    value = _formula(tables, axis, log_rg, eta) * np.exp(correction)
    return Measured(value, value * np.hypot(noise, distance * np.sqrt(np.mean(np.square(misses)))))


def extrapolated(tables: Tables, rg: Floats, eta: Floats) -> Mask:
    """Whether a point lies beyond the cells of an η that it is interpolated from."""
    weights = _eta_weights(tables, eta)
    outside = eta < min(weights)
    for column, weight in weights.items():
        known = tables.column(column).rg_over_lc
        outside = outside | ((weight > 0) & ((rg < 0.999 * known.min()) | (rg > 1.001 * known.max())))
    return outside
