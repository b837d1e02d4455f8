"""The fits, all made with lmfit."""

from collections.abc import Callable
from typing import Any, NamedTuple

import lmfit
import numpy as np
from numpy.typing import ArrayLike

from replicate.analysis.statistics import Measured, jackknife, propagate
from replicate.arrays import Floats
from replicate.runs.moments import Run
from replicate.runs.parameters import Axis


def least_squares(residual: Callable[..., Any], *, scale_covar: bool = True, **guesses: float) -> Any:
    return lmfit.minimize(lambda p: residual(**p.valuesdict()), lmfit.create_params(**guesses), scale_covar=scale_covar)


def eta_model(axis: Axis, eta: ArrayLike, lambda_1: ArrayLike, lambda_0: ArrayLike) -> Floats:
    """λ∥ = λ₁ + λ₀ B0²/δB², and 1/λ⊥ = 1/λ₁ + B0²/(λ₀ δB²)."""
    order = (1 - np.asarray(eta)) / eta
    return lambda_1 + order * lambda_0 if axis == "par" else 1 / (1 / np.asarray(lambda_1) + order / lambda_0)


def fit_lambda_0(axis: Axis, eta: ArrayLike, values: Measured, lambda_1: Measured) -> Measured:
    """Unweighted least squares on ln λ with λ₁ held fixed. The error is that of the inputs, propagated."""

    def best(fixed: float, *cells: float) -> float:
        def residual(log: float) -> Any:
            return np.log(eta_model(axis, eta, fixed, np.exp(log)) / cells)

        return float(np.exp(least_squares(residual, log=np.log(cells).mean()).params["log"].value))

    return propagate(best, lambda_1, *map(Measured, *values))


class FittedPowerLaw(NamedTuple):
    slope: Measured
    at_pivot: Measured
    chi_squared: float
    freedom: int


def fit_power_law(x: ArrayLike, y: Measured, pivot: float = 1.0) -> FittedPowerLaw:
    """Weighted least squares on ln y. Errors grow by √(χ²/dof) where the points scatter more than they should."""
    log_x = np.log(np.asarray(x) / pivot)

    def residual(slope: float, log: float) -> Any:
        return (log + slope * log_x - np.log(y.value)) / y.relative_error

    fit = least_squares(residual, scale_covar=False, slope=1.0, log=1.0)
    inflation = np.sqrt(max(1.0, fit.chisqr / max(fit.nfree, 1)))
    slope, log = (Measured(fit.params[name].value, inflation * fit.params[name].stderr) for name in ("slope", "log"))
    return FittedPowerLaw(slope, log.exp(), fit.chisqr, fit.nfree)


def fit_correlation_decay(run: Run, fade: float = 0.02, logarithmic: bool = False) -> tuple[Measured, Measured]:
    """A and τ of C(t) = A exp(−t/τ), from Ωt = 2π until C first falls below `fade`.

    The points are spread evenly in t. `logarithmic` fits ln C, which gives more weight to the tail.
    """
    lag, blocks = run.moments["lag"], run.moments["vacf_par"].astype(float)
    first = 2 * np.pi * run.parameters.rg
    mean = blocks.mean(axis=0)
    t = np.linspace(first, lag[(lag > 2 * first) & (mean < fade * mean[0])][0], 400)

    def best(vacf: Floats) -> Floats:
        correlation = np.interp(t, lag, vacf) / vacf[0]

        def residual(amplitude: float, rate: float) -> Any:
            if logarithmic:
                return np.log(abs(amplitude)) - rate * t - np.log(correlation)
            return amplitude * np.exp(-rate * t) - correlation

        found = least_squares(residual, amplitude=0.5, rate=3 / t[-1]).params
        return np.array([found["amplitude"].value, 1 / found["rate"].value])

    value, error = jackknife(best, blocks)
    return Measured(value[0], error[0]), Measured(value[1], error[1])
